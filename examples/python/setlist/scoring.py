"""Scores a policy against built-in ones, over paired seeds."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .env import Env, Policy
from .errors import SetlistError
from .estimate import Estimate
from .observation import Observation
from .server import Scenario, Server


@dataclass(frozen=True)
class Score:
    """One policy's figures, named as in `setlist compare --json`."""

    utility: Estimate
    difference: Estimate
    """The difference from the policy with the best mean, paired by seed."""
    utilities: Sequence[float]
    """One for each seed."""


class Scores(Mapping[str, Score]):
    """Each policy's score by its name, best first. It prints as a table."""

    def __init__(self, utilities: Mapping[str, Sequence[float]]) -> None:
        ranked = sorted(utilities.items(), key=lambda entry: -sum(entry[1]))
        best = ranked[0][1]
        self._scores = {
            policy: Score(Estimate.of(own), _paired(own, best), own) for policy, own in ranked
        }

    def lead(self, policy: str, over: str) -> Estimate:
        """By how much one policy exceeds another, paired by seed."""
        return _paired(self[policy].utilities, self[over].utilities)

    def __getitem__(self, policy: str) -> Score:
        return self._scores[policy]

    def __iter__(self) -> Iterator[str]:
        return iter(self._scores)

    def __len__(self) -> int:
        return len(self._scores)

    def __repr__(self) -> str:
        rows = [("policy", "utility", "gap to best")]
        for place, (policy, own) in enumerate(self.items()):
            rows.append((policy, str(own.utility), str(own.difference) if place else "best"))
        a, b, c = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = [f"{name:<{a}}  {utility:>{b}}  {gap:>{c}}" for name, utility, gap in rows]
        seeds = len(next(iter(self.values())).utilities)
        note = f"Means of {seeds} paired seeds, with 95% intervals." if seeds > 1 else "One seed."
        return "\n".join([*lines, note])


def score(
    policy: Callable[[Observation], Policy],
    scenario: Scenario,
    against: Sequence[str] = ("greedy", "loop-top-10"),
    *,
    seeds: Iterable[int] = range(1, 6),
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
    candidates: int = 10,
    allowed: bool = False,
    server: Server | str | None = None,
) -> Scores:
    """Gives the policy and each built-in one the same audience for each seed.

    The policy is made anew for each seed, and sees no reward. Its name is by default that of its
    class. The other arguments are those of `Env`.
    """
    seeds = [int(seed) for seed in seeds]
    if not seeds or len(set(seeds)) < len(seeds):
        raise SetlistError("seeds: give at least one, and none twice")
    name = name or re.sub(r"[^a-z0-9]", "", getattr(policy, "__name__", "").lower())[:52]
    with Env(
        scenario,
        name=name or "python",
        settings=settings,
        candidates=candidates,
        allowed=allowed,
        server=server,
    ) as env:
        # These go first, so that a misspelt name fails before the slow part.
        utilities = {
            other: [
                _utility_of(env.server, scenario, {**(settings or {}), "policy": other, "seed": s})
                for s in seeds
            ]
            for other in against
        }
        own = [env.play(policy, seed)[env.policy] for seed in seeds]
        return Scores({env.policy: own, **utilities})


def _utility_of(server: Server, scenario: Scenario, settings: Mapping[str, Any]) -> float:
    """Each built-in policy has a run of its own, because a race holds only five."""
    run = server.start_run(scenario, {**settings, "clock": "manual", "race": []})["id"]
    try:
        status = server.request("POST", f"/runs/{run}/finish")
    finally:
        server.delete_run(run)
    if status["state"] != "finished":
        raise SetlistError(f"{settings['policy']} failed: {status['error']}")
    return float(status["utility"])


def _paired(own: Sequence[float], other: Sequence[float]) -> Estimate:
    return Estimate.of([a - b for a, b in zip(own, other, strict=True)])
