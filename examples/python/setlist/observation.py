"""What a policy may know before a pick."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, slots=True)
class Demand:
    """Someone who is present."""

    id: str
    arrival: int
    budget_end: int | None
    """The first step beyond its budget, if it has one. It may leave sooner."""
    weight: float
    told: Mapping[str, Any]
    """The utility that policies are told, as in a scenario."""
    told_truth: bool
    """Whether that is known to be its true utility."""


@dataclass(frozen=True, slots=True)
class Candidate:
    """An allowed item, and its gain by what is told."""

    item: str
    gain: float
    duration: int


@dataclass(frozen=True, slots=True)
class LastPick:
    step: int
    item: str | None
    gained: frozenset[str] | None
    """The ids of the demands that gained from it; None if the scenario has no feedback."""


@dataclass(frozen=True, slots=True)
class Observation:
    step: int
    finished: bool
    time: str | None
    """When the step starts, if the scenario has a clock."""
    demands: Mapping[str, Demand] = field(repr=False)
    """Everyone present, by id."""
    arrived: Sequence[Demand] = field(repr=False)
    """Those who were not in the observation before."""
    left: Sequence[str] = field(repr=False)
    """The ids of those in the observation before who have gone."""
    candidates: Sequence[Candidate]
    """Best first. The first is greedy's pick."""
    allows_silence: bool
    allowed: frozenset[str] | None = field(repr=False)
    """If asked for: the ids of the candidates, and of all allowed items of the catalog."""
    last_pick: LastPick | None
    catalog: Mapping[str, Mapping[str, Any]] = field(repr=False)
    """The fields of each item that was known at the last `reset` or `observe`, by id."""
    history: Sequence[Sequence[str]] = field(repr=False)
    """What each of some earlier people liked."""


def read_observation(reply: Mapping[str, Any], before: Observation | None) -> Observation:
    """Applies a reply, with all pages of its demands, to the observation before it."""
    step = reply["step"]
    known = before.demands if before else {}
    # The reply lists everyone, or else changes, some of which the last reply had too.
    gone = known if reply["left"] is None else dict.fromkeys(reply["left"])
    demands = {} if reply["left"] is None else dict(known)
    for name in gone:
        demands.pop(name, None)
    listed = [_demand(fields, step) for fields in reply["demands"]]
    demands.update((demand.id, demand) for demand in listed)

    def stayed(name: str) -> bool:
        # An id may come again, as another demand.
        return name in known and name in demands and known[name].arrival == demands[name].arrival

    catalog = before.catalog if before else {}
    if "catalog" in reply:
        items = [{"id": item} if isinstance(item, str) else item for item in reply["catalog"]]
        catalog = {item["id"]: item for item in items}
    candidates = [Candidate(c["item"], c["gain"], c["duration"]) for c in reply["candidates"]]
    allowed = None
    if "allowed" in reply:
        # The server's list leaves out the items that only demands name.
        allowed = frozenset(reply["allowed"]).union(c.item for c in candidates)
    return Observation(
        step=step,
        finished=reply["finished"],
        time=reply.get("time"),
        demands=demands,
        arrived=[demand for demand in listed if not stayed(demand.id)],
        left=[name for name in gone if name in known and not stayed(name)],
        candidates=candidates,
        allows_silence=reply["allowsSilence"],
        allowed=allowed,
        last_pick=_last_pick(reply["lastPick"]) if reply["lastPick"] else None,
        catalog=catalog,
        history=reply.get("history", before.history if before else []),
    )


def _demand(fields: Mapping[str, Any], step: int) -> Demand:
    remaining = fields["remainingBudget"]
    end = None if remaining is None else step + remaining
    return Demand(
        fields["id"], fields["arrival"], end, fields["weight"], fields["told"], fields["toldTruth"]
    )


def _last_pick(fields: Mapping[str, Any]) -> LastPick:
    gained = fields["gained"]
    return LastPick(fields["step"], fields["item"], None if gained is None else frozenset(gained))
