"""A scenario whose picks the caller makes."""

import contextlib
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol
from urllib.parse import urlencode

from .errors import BarredPick, Refused, SetlistError, StepPassed
from .observation import Observation, read_observation
from .server import Scenario, Server, using

# The server keeps the replies to the last 1,000 picks, so these are smaller than the other pages.
DEMANDS_WITH_PICK = 1000
DEMANDS_PER_PAGE = 10_000
MAX_READINGS = 5

# The server gives all of these 409, so only its words tell them apart.
_BARRED = re.compile(r"(silence|the item .*) is not allowed at step \d+", re.DOTALL)
_PASSED = re.compile(r"step \d+ has passed|the run has finished")


class Policy(Protocol):
    """Makes the picks of one run. Its class is called with the run's first observation."""

    def pick(self, seen: Observation, /) -> str | None:
        """The id of the item to start, or None for silence."""


class Env:
    """Runs a scenario on a server, one pick at a time.

    Args:
        scenario: A bundled simulation's name, a scenario file, a table, or a scenario's fields.
        name: The dashboard shows the policy as outside-NAME.
        race: Up to five built-in policies that run beside it, on the same audience.
        settings: Fields to change, such as {"audience.size": 500}.
        candidates: How many candidates an observation has, from 1 to 1,000.
        allowed: Whether an observation lists all allowed items, which is slower.
        keep: Whether runs stay on the server after `reset` and `close`.
        server: A server or its address. By default, as `Server()`.
    """

    def __init__(
        self,
        scenario: Scenario,
        *,
        name: str = "python",
        race: Sequence[str] = (),
        settings: Mapping[str, Any] | None = None,
        candidates: int = 10,
        allowed: bool = False,
        keep: bool = False,
        server: Server | str | None = None,
    ) -> None:
        if not re.fullmatch(r"[A-Za-z0-9._-]{1,52}", name):
            raise SetlistError(f"name: must be 1 to 52 of A-Z, a-z, 0-9 and ._-, not {name!r}")
        self.policy = f"outside-{name}"
        self._scenario = scenario
        self._settings = dict(settings or {})
        self._settings |= {"clock": "manual", "policy": self.policy, "race": list(race)}
        self._query = {"candidates": candidates, "allowed": allowed}
        self._keep = keep
        self._status: dict[str, Any] | None = None
        self._seen: Observation | None = None
        self._resources = contextlib.ExitStack()
        self.server = self._resources.enter_context(using(server))

    @property
    def run(self) -> str:
        """The path of the current run, for `server.request`."""
        if self._status is None:
            raise SetlistError("there is no run: call reset first")
        return f"/runs/{self._status['id']}"

    @property
    def url(self) -> str:
        """The run's page on the dashboard."""
        return self.server.url + self.run

    def reset(self, seed: int | None = None) -> Observation:
        """Starts a new run, with this seed or else the scenario's."""
        self._leave_run()
        settings = self._settings | ({} if seed is None else {"seed": int(seed)})
        self._status = self.server.start_run(self._scenario, settings)
        return self.observe()

    def step(self, item: str | None) -> tuple[Observation, float]:
        """Starts the item, or silence for None. Returns the next observation and the reward.

        The reward is the pick's true gain, which is more than a built-in policy is told.
        """
        seen = self._seen or self.observe()
        if seen.finished:
            raise SetlistError("the run has finished: call reset")
        pick = {"item": item, "step": seen.step}
        changes = self._query | {"changes": True, "limit": DEMANDS_WITH_PICK}
        try:
            reply = self._next(pick | {"observe": changes})
        except Refused as refusal:
            if refusal.status != 413:
                raise
            # The replies that the run keeps have filled their share of its memory.
            reply = self._next(pick)
        reward = sum((made["gain"] for made in reply["picks"]), 0.0)
        return self._read(reply.get("observation"), self._query), reward

    def observe(self) -> Observation:
        """Reads everything again, the catalog too. It makes no pick."""
        return self._read(None, self._query | {"catalog": True})

    def play(
        self, policy: Callable[[Observation], Policy], seed: int | None = None
    ) -> dict[str, float]:
        """Lets the policy make all picks of a new run, and returns `utilities()`.

        The policy sees the observations, and no reward.
        """
        seen = self.reset(seed)
        if self._status and (self._status["endless"] or self._status["open"]):
            raise SetlistError("an endless or open run has no last pick: use reset and step")
        player = policy(seen)
        while not seen.finished:
            seen, _ = self.step(player.pick(seen))
        return self.utilities()

    def utilities(self) -> dict[str, float]:
        """The utility so far of this policy and of each in the race."""
        status = self.server.request("GET", self.run)
        if status["state"] == "failed":
            raise SetlistError(f"the run failed: {status['error']}")
        return {racer["policy"]: racer["utility"] for racer in status["racers"]}

    def result(self) -> dict[str, Any]:
        """The result so far, with `utility` and `sequence`."""
        result: dict[str, Any] = self.server.request("GET", f"{self.run}/result")
        return result

    def close(self) -> None:
        """Deletes the run, and ends the server if this environment started it."""
        with self._resources:
            self._leave_run()

    def __enter__(self) -> "Env":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _leave_run(self) -> None:
        status, self._status, self._seen = self._status, None, None
        if status and not self._keep:
            self.server.delete_run(status["id"])

    def _next(self, body: Mapping[str, Any]) -> Any:
        try:
            return self.server.request("POST", f"{self.run}/next", body)
        except Refused as refusal:
            for words, kind in ((_BARRED, BarredPick), (_PASSED, StepPassed)):
                if refusal.status == 409 and words.match(refusal.detail):
                    raise kind(refusal.status, refusal.detail) from None
            raise

    def _read(self, first: dict[str, Any] | None, query: Mapping[str, Any]) -> Observation:
        """Adds the other pages to the first. With none, or if the run moves, it reads everyone."""
        for _ in range(MAX_READINGS):
            reply = first or self._page(query)
            if self._add_pages(reply):
                self._seen = read_observation(reply, self._seen)
                return self._seen
            first = None
        raise SetlistError("another client keeps changing the run while its demands are read")

    def _add_pages(self, reply: dict[str, Any]) -> bool:
        demands, changes = reply["demands"], reply["left"] is not None
        while len(demands) < reply["total"]:
            page = self._page({"offset": len(demands), "changes": changes, "candidates": 1})
            if any(page[name] != reply[name] for name in ("step", "total", "left")):
                return False
            demands += page["demands"]
        return True

    def _page(self, query: Mapping[str, Any]) -> Any:
        values = urlencode({"limit": DEMANDS_PER_PAGE, **query})
        return self.server.request("GET", f"{self.run}/observation?{values}")
