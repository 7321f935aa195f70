"""A mean over seeds, with the interval that `setlist compare` gives it."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    mean: float
    margin: float
    """Half the width of the 95% confidence interval, by Student's t; NaN for one seed."""

    @staticmethod
    def of(samples: Sequence[float]) -> "Estimate":
        count = len(samples)
        if count < 2:
            return Estimate(statistics.fmean(samples), math.nan)
        error = statistics.stdev(samples) / math.sqrt(count)
        return Estimate(statistics.fmean(samples), _critical_t(count - 1) * error)

    def __str__(self) -> str:
        return f"{self.mean:,.2f}" + ("" if math.isnan(self.margin) else f" ± {self.margin:,.2f}")


def _critical_t(freedom: int) -> float:
    """The t for which P(|T| < t) is 0.95, by bisection on its angle."""
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _share_within(middle, freedom) < 0.95 else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def _share_within(angle: float, freedom: int) -> float:
    """P(|T| < sqrt(freedom) tan(angle)), which is a finite series in the angle's cosine."""
    odd = freedom % 2
    term, total = math.cos(angle) ** odd, 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    share = math.sin(angle) * total
    return (angle + share) * 2 / math.pi if odd else share
