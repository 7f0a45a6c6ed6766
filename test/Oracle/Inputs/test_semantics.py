"""The interpreter against answers worked out from the rules of execution."""
import unittest

from oracle.reader import read
from oracle.search import TooLarge, search
from oracle.system import Options, System
from oracle.tokens import ReadError


def outcome(text, loose_ties=False, **options):
    return search(System(read(text), Options(**options), loose_ties), 1000)


def one_class(operations, members, server=""):
    return f"""interface Store begin with Any {server} end
               interface I begin with Any {operations} end
               class C(db : Store) implements I begin {members} end"""


def responses(*parts, **options):
    result = outcome(one_class(*parts), **options)
    assert result.verdict == "schedulable", result
    return result.figures["C"].worst_response


M = "op m /*@every 20 @d18*/"


class Scheduling(unittest.TestCase):
    OPERATIONS = """op busy /*@every 20 @d19*/            op old /*@every 20 @first 1 @d19*/
                    op soon /*@every 20 @first 2 @d15*/   op high /*@every 20 @first 3 @d19*/"""
    MEMBERS = """op busy == skip /*@b4*/   op old == skip /*@b1*/   op soon == skip /*@b1*/
                 op high /*@priority 1*/ == skip /*@b1*/"""

    def test_policies(self):
        for policy, expected in [("fcfs", (4, 4, 4)), ("edf", (5, 3, 4)), ("fps", (5, 5, 2)),
                                 ("any", (6, 5, 4))]:
            with self.subTest(policy):
                found = responses(self.OPERATIONS, self.MEMBERS, scheduler=policy)
                self.assertEqual((found["old"], found["soon"], found["high"]), expected)

    def test_edf_ties(self):
        parts = (M, "op a == skip /*@b1*/ op b == skip /*@b2*/ op m == !a() /*@d9*/; !b() /*@d9*/")
        self.assertEqual(responses(*parts)["a"], 1)
        self.assertEqual(responses(*parts, loose_ties=True)["a"], 3)

    def test_ending_on_the_deadline(self):
        text = one_class("op m /*@every 9 @d3*/", "op m == skip /*@w3*/")
        self.assertEqual(outcome(text).verdict, "unschedulable")
        self.assertEqual(outcome(text, inclusive=True).verdict, "schedulable")

    def test_init_goes_first_and_counts_in_the_queue(self):
        result = outcome(one_class(M, "op init == skip /*@b3*/ op run == skip op m == skip"))
        self.assertEqual(vars(result.figures["C"]), {"worst_response": {"m": 3}, "peak_queue": 3})

    def test_jitter_does_not_add_up(self):
        found = responses("op m /*@every 5 @jitter 2 @d9*/", "op m == skip /*@b4*/")
        self.assertEqual(found, {"m": 5})


class Waits(unittest.TestCase):
    OTHER = M + " op other /*@every 20 @first 1 @d18*/"

    def test_only_a_blocking_wait_keeps_the_processor(self):
        for wait, expected in [("t?", 5), ("await t?", 0)]:
            found = responses(self.OTHER, f"op m == t!db.f() /*@d9*/; {wait} op other == skip",
                              "op f /*@reply 5..6*/")
            self.assertEqual(found, {"m": 6, "other": expected})

    def test_a_label_stands_for_its_latest_call(self):
        found = responses(M, "op m == t!db.slow() /*@d9*/; t!db.fast() /*@d2*/; t?",
                          "op slow /*@reply 7..8*/ op fast")
        self.assertEqual(found, {"m": 2})

    def test_a_synchronous_callee_and_its_caller_pass_the_queue(self):
        found = responses(self.OTHER, """op job == skip /*@b2*/ op other /*@priority 1*/ == skip
                                         op m == job(;) /*@b2 @d9*/; skip /*@b1*/""",
                          scheduler="fps")
        self.assertEqual(found, {"m": 5, "job": 2, "other": 4})

    def test_a_choice_takes_any_ready_branch(self):
        found = responses(M, """var p : bool op m ==
            begin await p; skip /*@b9*/ [] await ~p; skip /*@b1*/ [] skip /*@b2*/ end""")
        self.assertEqual(found, {"m": 2})

    def test_recursion_on_any_argument(self):
        found = responses("op m(in k : int /*@range 0..2*/) /*@every 20 @d18*/", """
            op m(in k : int /*@range 0..2*/) == if k > 0 then m(k - 1;) /*@b3 @d9*/ fi""")
        self.assertEqual(found, {"m": 6})


class Doubts(unittest.TestCase):
    def doubts(self, body):
        members = f"var p : bool var n : int /*@range 0..1*/ op m == {body}"
        return outcome(one_class(M, members, "op f")).doubts

    def test_faults(self):
        self.assertEqual(self.doubts("n := n + 1"), {"n leaves its range"})
        self.assertEqual(self.doubts("p := 1 / n = 0"), {"division by zero"})
        self.assertEqual(self.doubts("if p then t!db.f() /*@d1*/ fi; t?"),
                         {"a label is read before it is sent"})

    def test_time_stops_only_in_a_loop_that_cannot_take_time(self):
        self.assertEqual(self.doubts("while ~p do release od"), {"time stops"})
        text = one_class(M, "op run == while true do release /*@w1*/ od op m == skip")
        self.assertEqual(outcome(text).verdict, "schedulable")

    def test_no_pattern(self):
        self.assertEqual(outcome(one_class("op m", "op m == skip")).verdict, "inconclusive")
        self.assertEqual(responses("op m /*@never*/", "op m == skip"), {})

    def test_limits(self):
        with self.assertRaises(TooLarge):
            self.doubts("!m() /*@d9*/; !m() /*@d9*/")
        with self.assertRaisesRegex(ReadError, "line 3: unknown variable 'x'"):
            self.doubts("x := 1")


class Contracts(unittest.TestCase):
    def breach(self, contract):
        result = outcome(f"""
            interface Sink begin with Any op put /*{contract}*/ end
            interface Timer begin with Any op tick /*@every 10 @d9*/ end
            class B implements Sink begin op put == skip /*@b2 @w3*/ end
            class A(b : Sink) implements Timer begin op tick == b.put(;) /*@b1 @w2 @d8*/ end
            /*@object b = B() @object a = A(b) */""", system=True)
        self.assertEqual(result.figures["a"].worst_response, {"tick": 5})
        return result.breach and result.breach[0].kind

    def test_kinds(self):
        for contract, kind in [("@every 9..11 @d8 @reply 2..3", None),
                               ("@every 10 @first 1 @jitter 1 @d7", None),
                               ("@every 10..inf @d8", "early-call"),
                               ("@never", "early-call"),
                               ("@every 9..10 @d8", "late-call"),
                               ("@every 9..11 @first 0..1 @d8", "late-call"),
                               ("@every 9..11 @d9", "short-deadline"),
                               ("@reply 3..4", "early-reply"),
                               ("@reply 0..2", "late-reply")]:
            with self.subTest(contract):
                self.assertEqual(self.breach(contract), kind)
