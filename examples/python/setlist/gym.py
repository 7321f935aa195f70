"""The environment for Gymnasium, which this module alone needs."""

from collections.abc import Iterable, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .env import Env
from .errors import SetlistError
from .observation import Observation
from .server import Scenario

Arrays = dict[str, NDArray[Any]]

MAX_CANDIDATES = 1000
_LARGEST = float(np.finfo(np.float32).max)


class GymEnv(gymnasium.Env[Arrays, np.int64]):
    """Action i starts `items[i]`, and the last action is silence.

    A barred action is replaced by silence, or by the first candidate if silence is barred too, and
    `info["barred"]` is then true. `info["seen"]` is the whole `Observation`. The arrays are:

    - `action_mask`: for each action, 1 if it is allowed
    - `gains`: for each action, its told gain if it is a candidate, and else 0
    - `unheard`: for each action, how many of those present have arrived since it was last taken
    - `present`: how many demands are there
    - `gained`: with feedback, how many gained from the last pick

    Args:
        items: The ids that can be picked. By default, those known at step 0 of the scenario's seed.
        options: As for `Env`.
    """

    def __init__(
        self, scenario: Scenario, items: Sequence[str] | None = None, **options: Any
    ) -> None:
        self.env = Env(scenario, **{"candidates": MAX_CANDIDATES, **options, "allowed": True})
        try:
            self.items = list(self.env.reset().catalog if items is None else items)
            if not self.items:
                raise SetlistError("items: the scenario lists none for step 0, so give their ids")
        except BaseException:
            self.env.close()
            raise
        self._choices = [*self.items, None]
        self._actions = {item: action for action, item in enumerate(self._choices)}
        self._seen: Observation | None = None
        size = len(self._choices)
        self._last_taken = np.full(size, -1)
        self.action_space = spaces.Discrete(size)
        self.observation_space = spaces.Dict(
            action_mask=spaces.MultiBinary(size),
            gains=spaces.Box(0, _LARGEST, (size,)),
            unheard=spaces.Box(0, _LARGEST, (size,)),
            present=spaces.Box(0, _LARGEST, (1,)),
            gained=spaces.Box(0, _LARGEST, (1,)),
        )

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Arrays, dict[str, Any]]:
        """Starts a run with this seed, or else with one drawn from the environment's generator."""
        super().reset(seed=seed)
        self._seen = self.env.reset(int(self.np_random.integers(2**31)) if seed is None else seed)
        self._last_taken.fill(-1)
        return self._arrays(self._seen), {"seen": self._seen}

    def step(self, action: np.int64 | int) -> tuple[Arrays, float, bool, bool, dict[str, Any]]:
        seen = self._seen
        if seen is None:
            raise SetlistError("there is no run: call reset first")
        if not 0 <= action < len(self._choices):
            raise SetlistError(f"action: must be from 0 to {len(self.items)}, not {action}")
        item = self._choices[int(action)]
        barred = item not in _allowed(seen)
        if barred:
            item = None if seen.allows_silence else seen.candidates[0].item
        after, reward = self.env.step(item)
        if item in self._actions:
            self._last_taken[self._actions[item]] = seen.step
        self._seen = after
        return self._arrays(after), reward, after.finished, False, {"seen": after, "barred": barred}

    def close(self) -> None:
        self.env.close()

    def _arrays(self, seen: Observation) -> Arrays:
        arrivals = np.sort([demand.arrival for demand in seen.demands.values()])
        heard = np.searchsorted(arrivals, self._last_taken, side="right")
        gained = seen.last_pick.gained if seen.last_pick else None
        return {
            "action_mask": self._by_action(((item, 1) for item in _allowed(seen)), np.int8),
            "gains": self._by_action(((c.item, c.gain) for c in seen.candidates), np.float32),
            "unheard": (len(arrivals) - heard).astype(np.float32),
            "present": np.array([len(arrivals)], np.float32),
            "gained": np.array([len(gained or ())], np.float32),
        }

    def _by_action(self, values: Iterable[tuple[str | None, float]], kind: type) -> NDArray[Any]:
        array: NDArray[Any] = np.zeros(len(self._choices), kind)
        for item, value in values:
            if item in self._actions:
                array[self._actions[item]] = value
        return array


def _allowed(seen: Observation) -> frozenset[str | None]:
    return (seen.allowed or frozenset()) | frozenset([None] if seen.allows_silence else [])


gymnasium.register("Setlist-v0", entry_point="setlist.gym:GymEnv")
