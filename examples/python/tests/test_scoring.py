import json
import math
import subprocess
import unittest

from support import FirstCandidate, run_ids, server

import setlist
from neighbours import Neighbours
from setlist.process import launch_command


class ScoringTest(unittest.TestCase):
    def test_the_figures_are_those_of_compare(self) -> None:
        settings = {"audience.size": 60, "audience.items": 300, "audience.budget.mean": 8}
        command = [*launch_command(), "compare", "radio", "--json", "--no-bound"]
        command += ["--policies", "greedy,plan,loop-top-10", "--seed", "3", "--seeds", "4"]
        command += [f"--set={field}={value}" for field, value in settings.items()]
        compared = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        before = run_ids()

        scores = setlist.score(
            FirstCandidate,
            "radio",
            ["plan", "loop-top-10"],
            seeds=range(3, 7),
            settings=settings,
            server=server(),
        )

        self.assertEqual((len(compared["results"]), run_ids()), (len(scores), before))
        for expected in compared["results"]:
            own = scores[expected["policy"].replace("greedy", "outside-firstcandidate")]
            self.assertEqual(own.utilities, expected["utilities"])
            for figure in ("utility", "difference"):
                for part, value in expected[figure].items():
                    self.assertAlmostEqual(getattr(getattr(own, figure), part), value, places=7)

    def test_margins_follow_the_table_of_students_t(self) -> None:
        table = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 9: 2.262, 30: 2.042, 1000: 1.962}
        for freedom, critical in table.items():
            # These samples have a standard error of 1.
            estimate = setlist.Estimate.of([freedom + 1.0] + [0.0] * freedom)
            self.assertAlmostEqual(estimate.margin, critical, places=3)
        self.assertTrue(math.isnan(setlist.Estimate.of([1.0]).margin))

    def test_scores_print_best_first(self) -> None:
        self.assertEqual(
            str(setlist.Scores({"a": [1.0, 2.0], "bb": [3.0, 4.0]})).splitlines(),
            [
                "policy      utility   gap to best",
                "bb      3.50 ± 6.35          best",
                "a       1.50 ± 6.35  -2.00 ± 0.00",
                "Means of 2 paired seeds, with 95% intervals.",
            ],
        )

    def test_the_example_beats_every_loop_on_strangers(self) -> None:
        loops = [f"loop-top-{length}" for length in (10, 20, 30, 50, 100)]
        scores = setlist.score(Neighbours, "strangers", loops, seeds=range(1, 4), server=server())
        for loop in loops:
            lead = scores.lead("outside-neighbours", over=loop)
            self.assertGreater(lead.mean, lead.margin, scores)
