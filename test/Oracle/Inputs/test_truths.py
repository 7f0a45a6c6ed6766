"""What stands in for the truth where no search ends, and what may take part in a search."""
import unittest

from oracle.bounds import require_safe_so_far
from oracle.search import TooLarge
from oracle.stages import check_with
from oracle.system import Options
from oracle.tool import Difference


class Claims:
    """A tool that always gives one answer."""

    def __init__(self, verdict="schedulable", bound=3, log=""):
        self.log = log
        self.answer = {"results": [{"class": "C", "verdict": verdict, "peak_queue": None,
                                    "methods": {"m": {"worst_response": bound}}}]}

    def check(self, *_):
        return self.answer


def so_far(tool, run):
    text = f"""interface I begin with Any op m /*@every 9 @first 2 @d5*/ end
               class C implements I begin
                 op run == {run} op m /*@priority 1*/ == skip /*@b1*/ end"""
    return require_safe_so_far(tool, text, Options("fps"), 300)


class EndlessRecursion(unittest.TestCase):
    def test_work_before_the_call_lets_time_pass(self):
        self.assertTrue(so_far(Claims(), "skip /*@b2*/; await run(;)"))

    def test_work_after_the_call_does_not(self):
        with self.assertRaisesRegex(Difference, "stops time"):
            so_far(Claims(), "await run(;); skip /*@b1*/")

    def test_a_proof_must_cover_the_first_runs(self):
        with self.assertRaisesRegex(Difference, "is 3 in a run, but 2 by bounds"):
            so_far(Claims(bound=2), "skip /*@b2*/; await run(;)")
        with self.assertRaisesRegex(Difference, "the interpreter unschedulable"):
            so_far(Claims(), "skip /*@b7*/; await run(;)")

    def test_without_a_proof_nothing_is_tested(self):
        with self.assertRaises(TooLarge):
            so_far(Claims("inconclusive"), "await run(;)")


class Stages(unittest.TestCase):
    def test_an_unknown_stage_is_noticed(self):
        tool = Claims(log="C under edf: short-cut: work 5; 1 proved, 0 refuted, 0 open")
        with self.assertRaisesRegex(Difference, "short-cut ran"):
            check_with(tool, "", Options(), ("search",))
