import json
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

from support import RULED, FirstCandidate, drawn, likes, run_ids, server

import benchmark
import setlist


class EnvTest(unittest.TestCase):
    def env(self, scenario: Any, **options: Any) -> setlist.Env:
        env = setlist.Env(scenario, server=server(), **options)
        self.addCleanup(env.close)
        return env

    def test_the_first_candidate_equals_greedy(self) -> None:
        cases = [(drawn(seed), {}) for seed in range(6)] + [("radio", {"audience.size": 100})]
        for number, (scenario, settings) in enumerate(cases):
            with self.subTest(number):
                env = self.env(scenario, settings=settings)
                env.play(FirstCandidate, seed=7)
                fields = settings | {"policy": "greedy", "seed": 7, "clock": "manual"}
                run = f"/runs/{server().start_run(scenario, fields)['id']}"
                server().request("POST", f"{run}/finish")
                greedy = server().request("GET", f"{run}/result")

                self.assertGreater(greedy["utility"], 0)
                self.assertEqual(env.result()["sequence"], greedy["sequence"])
                self.assertEqual(env.result()["utility"], greedy["utility"])

    def test_an_observation_has_what_is_told_and_the_reward_is_true(self) -> None:
        env = self.env(RULED, name="mine", race=["greedy"], allowed=True)
        seen = env.reset()
        self.assertEqual(seen.demands["ann"], setlist.Demand("ann", 0, 9, 1, likes("a"), False))
        self.assertEqual(seen.candidates[0], setlist.Candidate("a", 2, 1))
        self.assertEqual(seen.allowed, {"long", "a", "b"})

        seen, reward = env.step("long")

        self.assertEqual((seen.step, reward), (3, 0.5))
        self.assertEqual(seen.last_pick, setlist.LastPick(0, "long", frozenset(["ann"])))
        self.assertEqual(([demand.id for demand in seen.arrived], seen.left), (["cy"], ["bo"]))
        self.assertEqual((seen.history, seen.catalog["a"]), (RULED["history"], {"id": "a"}))
        self.assertEqual(list(env.utilities()), ["outside-mine", "greedy"])

    def test_changes_in_pages_add_up_to_who_is_present(self) -> None:
        pages = mock.patch.multiple("setlist.env", DEMANDS_WITH_PICK=1, DEMANDS_PER_PAGE=2)
        for seed in range(3):
            with self.subTest(seed), pages:
                env = self.env(drawn(seed))
                seen, before, total = env.reset(), set(), 0.0
                while not seen.finished:
                    everyone = server().request("GET", f"{env.run}/observation")["demands"]
                    now = {demand["id"] for demand in everyone}
                    self.assertEqual(set(seen.demands), now)
                    self.assertCountEqual([demand.id for demand in seen.arrived], now - before)
                    self.assertCountEqual(seen.left, before - now)
                    seen, reward = env.step(FirstCandidate(seen).pick(seen))
                    before, total = now, total + reward
                self.assertAlmostEqual(total, env.result()["utility"])

    def test_a_crowd_is_read_whole(self) -> None:
        crowd = [
            {"id": str(number), "arrival": number // 10_500, "budget": 2, "utility": likes("a")}
            for number in range(12_000)
        ]
        env = self.env({"demands": crowd})
        self.assertEqual(len(env.reset().demands), 10_500)
        self.assertEqual(len(env.step(None)[0].demands), 12_000)
        self.assertEqual(len(env.step(None)[0].left), 10_500)

    def test_pages_are_read_again_if_the_run_moves_between_them(self) -> None:
        env = self.env(RULED)
        env.reset()
        send, moves = server().request, [{"item": "long"}]

        def move_once(method: str, path: str) -> Any:
            if "offset" in path and moves:
                send("POST", f"{env.run}/next", moves.pop())
            return send(method, path)

        with (
            mock.patch("setlist.env.DEMANDS_PER_PAGE", 1),
            mock.patch.object(server(), "request", move_once),
        ):
            seen = env.observe()
        self.assertEqual((seen.step, list(seen.demands)), (3, ["ann", "cy"]))

    def test_a_barred_pick_names_its_rule_and_another_can_follow(self) -> None:
        env = self.env(RULED)
        env.reset()
        env.step("a")
        with self.assertRaisesRegex(setlist.BarredPick, "cooldown"):
            env.step("a")
        with self.assertRaisesRegex(setlist.BarredPick, "not available"):
            env.step("step 0 has passed")
        self.assertEqual(env.step("long")[0].step, 4)
        with self.assertRaisesRegex(setlist.BarredPick, "silence .* .pin."):
            env.step(None)

    def test_a_step_that_another_client_took_is_refused(self) -> None:
        env = self.env(RULED)
        env.reset()
        server().request("POST", f"{env.run}/next", {"item": "long"})
        with self.assertRaisesRegex(setlist.StepPassed, "step 0 has passed"):
            env.step("b")
        self.assertEqual(env.observe().left, ["bo"])
        self.assertEqual(env.step("b")[1], 1.5)

        server().request("POST", f"{env.run}/finish")
        with self.assertRaisesRegex(setlist.StepPassed, "finished"):
            env.step(None)
        self.assertTrue(env.observe().finished)

    def test_runs_are_deleted_unless_kept(self) -> None:
        before = run_ids()
        with self.assertRaises(ZeroDivisionError), self.env(RULED) as env:
            env.reset()
            env.play(lambda first: 1 / 0)
        self.assertEqual(run_ids(), before)
        with self.env(RULED, keep=True) as env:
            env.reset()
        self.assertEqual(len(run_ids() - before), 1)

    def test_a_scenario_can_be_a_file_or_a_table(self) -> None:
        files = {
            "s.json": json.dumps(RULED),
            "s.YML": "demands: [{id: d, budget: 1, utility: {type: likes, items: [a]}}]",
            "plays.csv": "user,item\nann,a\nbo,b\n",
        }
        with tempfile.TemporaryDirectory() as folder:
            for name, text in files.items():
                Path(folder, name).write_text(text)
                self.assertIn("a", self.env(Path(folder, name), allowed=True).reset().allowed)

    def test_misuse_gets_a_clear_error(self) -> None:
        endless = {"audience.size": "endless"}
        cases = {
            "call reset first": lambda: self.env(RULED).step("a"),
            "no bundled simulation .*radio": lambda: self.env("raido").reset(),
            "name: must be": lambda: self.env(RULED, name="my policy"),
            "gredy": lambda: self.env(RULED, race=["gredy"]).reset(),
            "no last pick": lambda: self.env("radio", settings=endless).play(FirstCandidate),
        }
        for words, misuse in cases.items():
            with self.subTest(words), self.assertRaisesRegex(setlist.SetlistError, words):
                misuse()

    def test_the_benchmark_keeps_its_demands_present(self) -> None:
        self.assertEqual(len(benchmark.measure(server(), 20)), 3)
