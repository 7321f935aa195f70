"""The server that the tests share, and their scenarios."""

import atexit
import functools
import os
import random
from typing import Any

import setlist
from setlist.process import launch_command

TOKEN = "sesame"
LAUNCHER = launch_command()[-1]
# These JVMs end before the optimizing compiler would pay.
os.environ.setdefault("JAVA_OPTS", "-XX:TieredStopAtLevel=1")


@functools.cache
def server() -> setlist.Server:
    started = setlist.Server(launcher=LAUNCHER, token=TOKEN)
    atexit.register(started.close)
    return started


def run_ids() -> set[str]:
    return {status["id"] for status in server().request("GET", "/runs")}


def likes(*items: str) -> dict[str, Any]:
    return {"type": "likes", "items": list(items)}


RULED = {
    "items": [{"id": "long", "duration": 3}, "a", "b", "news"],
    "feedback": True,
    "history": [["a", "b"], ["b"]],
    "constraints": [{"type": "cooldown", "steps": 5}, {"type": "pin", "item": "news", "at": 4}],
    "demands": [
        {"id": "ann", "budget": 9, "utility": likes("long", "b"), "told": likes("a")},
        {"id": "bo", "budget": 2, "weight": 2, "utility": likes("a", "b")},
        {"id": "cy", "arrival": 3, "budget": 4, "utility": likes("b")},
    ],
}


def drawn(seed: int) -> dict[str, Any]:
    """A scenario with long items, rules, early leavers and some hidden tastes."""
    lots = random.Random(seed)
    ids = [f"é {number}" for number in range(12)]
    demands = []
    for number in range(30):
        arrival = lots.randrange(40)
        demand = {"id": f"d/{number}", "arrival": arrival, "budget": lots.randint(1, 12)}
        demand["utility"] = likes(*lots.sample(ids, 4))
        extras = {
            "leaves": arrival + lots.randint(1, 6),
            "patience": lots.randint(1, 4),
            "told": likes(*lots.sample(ids, 2)),
        }
        demands.append(demand | {k: v for k, v in extras.items() if lots.random() < 0.3})
    rules = [{"type": "cooldown", "steps": 3}, {"type": "no-silence"}]
    return {
        "items": [{"id": item, "duration": lots.randint(1, 3)} for item in ids],
        "demands": demands,
        "constraints": rules[: seed % 3],
    }


class FirstCandidate:
    def __init__(self, first: setlist.Observation) -> None:
        pass

    def pick(self, seen: setlist.Observation) -> str | None:
        return seen.candidates[0].item if seen.candidates else None
