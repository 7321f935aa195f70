"""A policy for strangers. `python neighbours.py` scores it against loops of the top items."""

from collections import Counter

import setlist


class Neighbours:
    """Expects each listener to like what the earlier people who share their likes did."""

    def __init__(self, first: setlist.Observation) -> None:
        self.history = [set(likes) for likes in first.history]
        counts = Counter(item for likes in first.history for item in likes if item in first.catalog)
        self.items = [item for item, _ in counts.most_common(200)]
        self.popular = {item: counts[item] / len(self.history) for item in self.items}
        self.alike = {item: self.shares_among_fans(item) for item in self.items}
        self.hopes: dict[str, dict[str, float]] = {}

    def shares_among_fans(self, item: str) -> dict[str, float]:
        fans = [likes for likes in self.history if item in likes]
        counts = Counter(other for likes in fans for other in likes)
        return {other: counts[other] / (len(fans) + 10) for other in self.items}

    def pick(self, seen: setlist.Observation) -> str | None:
        if (last := seen.last_pick) and last.item:
            for name, hopes in self.hopes.items():
                hopes[last.item] = 0  # Nobody gains from an item twice.
                if last.gained and name in last.gained:
                    alike = self.alike[last.item]
                    hopes.update({i: (h + alike[i]) / 2 for i, h in hopes.items() if h})
        self.hopes = {name: self.hopes.get(name) or dict(self.popular) for name in seen.demands}
        totals = map(sum, zip(*(hopes.values() for hopes in self.hopes.values()), strict=True))
        return max(zip(totals, self.items, strict=False), default=(0, None))[1]


if __name__ == "__main__":
    print(setlist.score(Neighbours, "strangers", [f"loop-top-{k}" for k in (10, 20, 30, 50, 100)]))
