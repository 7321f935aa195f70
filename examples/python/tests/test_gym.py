import importlib.util
import os
import unittest
import warnings
from typing import Any
from unittest import mock

from support import RULED, TOKEN, server

import setlist


@unittest.skipUnless(
    importlib.util.find_spec("gymnasium") or os.environ.get("CI") == "true", "needs Gymnasium"
)
class GymTest(unittest.TestCase):
    def setUp(self) -> None:
        token = mock.patch.dict(os.environ, SETLIST_TOKEN=TOKEN)
        token.start()
        self.addCleanup(token.stop)

    def make(self, scenario: Any, **options: Any) -> Any:
        import gymnasium

        env = gymnasium.make(
            "setlist.gym:Setlist-v0", scenario=scenario, server=server().url, **options
        )
        self.addCleanup(env.close)
        return env

    def test_check_env_passes_without_a_warning(self) -> None:
        from gymnasium.utils.env_checker import check_env

        small = {"audience.size": 40, "audience.items": 300}
        for env in (self.make(RULED), self.make("radio", settings=small)):
            with warnings.catch_warnings():
                warnings.simplefilter("error", UserWarning)
                check_env(env.unwrapped)

    def test_actions_are_items_and_a_barred_one_is_replaced(self) -> None:
        env = self.make(RULED)
        arrays, _ = env.reset(seed=1)
        self.assertEqual(arrays["action_mask"].tolist(), [1, 1, 1, 0, 1])
        self.assertEqual(arrays["gains"].tolist(), [0, 2, 1, 0, 0])

        arrays, reward, _, _, info = env.step(0)
        self.assertEqual((reward, info["barred"]), (0.5, False))
        self.assertEqual(arrays["unheard"].tolist(), [1, 2, 2, 2, 2])
        self.assertEqual((arrays["present"], arrays["gained"]), (2, 1))
        self.assertRaisesRegex(setlist.SetlistError, "from 0 to 4", env.step, -1)

        self.assertTrue(env.step(0)[4]["barred"])
        while not env.step(4)[2]:
            pass
        played = env.unwrapped.env.result()["sequence"]
        self.assertEqual(played, ["long", None, None, None, "news", None, None, None, None])
