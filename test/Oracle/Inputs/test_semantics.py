"""The interpreter against answers worked out from the rules of execution."""
import unittest

from oracle.drawings import PICKING
from oracle.reader import read
from oracle.search import TooLarge, search
from oracle.system import Options, System, Variant
from oracle.tokens import ReadError


def outcome(text, loose_ties=False, **options):
    return search(System(read(text), Options(**options), Variant(loose_ties)), 1000)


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
        figures = result.figures["C"]
        self.assertEqual((figures.worst_response, figures.peak_queue), ({"m": 3}, 3))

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

    def test_a_branch_has_the_guard_of_the_group_or_choice_at_its_head(self):
        for head in ["begin await false; skip /*@b9*/ end",
                     "begin begin await false end; skip /*@b9*/ end",
                     "begin await false; skip [] await false; skip end; skip /*@b9*/",
                     "begin await false; skip /*@b9*/ [] await true; skip /*@b1*/ end"]:
            with self.subTest(head):
                found = responses(M, f"op m == begin {head} [] begin skip /*@b2*/ end end")
                self.assertEqual(found, {"m": 2})

    def test_a_group_is_no_choice(self):
        self.assertEqual(responses(M, "op m == begin await true /*@b3*/ end"), {"m": 3})

    def test_a_branch_blocks_only_if_no_other_is_ready(self):
        for guard, expected in [("true", 1), ("false", 6)]:
            found = responses(M, f"""op m == t!db.f() /*@d9*/;
                begin t? [] await {guard}; skip /*@b1*/ end""", "op f /*@reply 5..6*/")
            self.assertEqual(found, {"m": expected})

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


class Construction(unittest.TestCase):
    def fields(self, text, condition):
        """Whether construction ends in a state where the condition holds."""
        return outcome(text + f"op run == if {condition} then\nskip fi end",
                       reach=text.count("\n") + 2).is_certain("reach")

    def test_the_diamond_of_the_tutorial(self):
        text = """class A(a : int /*@range 0..2*/) begin var log : int
                    op init == log := 10 * log + 1 end
                  class B(b : int /*@range 0..2*/) inherits A(b) begin
                    op init == log := 10 * log + 2 end
                  class C(c : int /*@range 0..2*/) inherits A(c) begin
                    op init == log := 10 * log + 3 end
                  class D inherits B(1), C(2) begin """
        self.assertTrue(self.fields(text, "log = 1312 /\\ a = 2 /\\ b = 1"))
        self.assertFalse(self.fields(text, "a = 1"))

    def test_an_initialiser_follows_the_bases_and_calls_bind_late(self):
        text = """class A begin var n : int op f == n := 1 op init == f(;) /*@d9*/ end
                  class B inherits A begin var h : bool := true
                    op f == h := false; f@A(;) /*@d9*/; n := n + 1 """
        self.assertTrue(self.fields(text, "h /\\ n = 2"))

    def test_a_deadline_bounds_the_init_that_has_it(self):
        text = """class A begin op init /*@d{}*/ == skip /*@b3*/ end
                  class C inherits A begin op init == skip /*@b5*/ end"""
        self.assertEqual(outcome(text.format(4)).verdict, "schedulable")
        self.assertEqual(outcome(text.format(3)).verdict, "unschedulable")

    def test_run_is_not_inherited(self):
        text = "class A begin op run /*@d1*/ == skip /*@b3*/ end class C inherits A begin end"
        self.assertEqual(outcome(text).verdict, "schedulable")

    def test_run_waits_for_init(self):
        found = responses("", "op init == await db.f(;) /*@d9*/ op run /*@d9*/ == skip /*@b1*/",
                          "op f /*@reply 4..5*/")
        self.assertEqual(found, {"run": 6})


class Interfaces(unittest.TestCase):
    def in_step(self, parent, child):
        return outcome(f"""interface P begin with Any op m /*{parent}*/ end
                           interface I inherits P begin with Any op m /*{child}*/ end
                           class C implements I begin op m == skip /*@b4*/ end""")

    def test_a_child_allows_what_all_allow(self):
        self.assertEqual(self.in_step("@every 4..inf @d9", "@every 1..inf @d5").verdict,
                         "schedulable")
        self.assertEqual(self.in_step("@every 4..inf @d4", "@every 1..inf @d5").verdict,
                         "unschedulable")
        self.assertEqual(self.in_step("@every 6..inf @d9", "@every 5 @d9").doubts,
                         {"an interface stops time"})

    def test_a_method_does_not_narrow_a_range(self):
        found = responses("op m(in k : int /*@range 0..5*/) /*@every 20 @d18*/",
                          "op m(in k : int /*@range 0..2*/) == if k = 5 then skip /*@b7*/ fi")
        self.assertEqual(found, {"m": 7})

    def test_caller(self):
        text = """interface Peer begin with Peer op ping /*{}*/ op pong /*@never*/ end
                  class C contracts Peer begin op run == {}
                  with Peer op ping == !caller.pong() /*@d3*/ op pong == skip /*@b9*/ end"""
        self.assertEqual(outcome(text.format("@every 9 @d9", "skip")).verdict, "schedulable")
        self.assertEqual(outcome(text.format("@never", "!ping() /*@d9*/")).verdict, "unschedulable")

    def drawn(self, invariant, guard):
        return outcome(f"""interface S begin with Any op f /*@reply 0..1*/ end
            interface I(s : S) /*@behavior "i.cta" T*/ begin with Any op m end
            class C(s : S) implements I(s) begin op m == !s.f() /*@b1 @w5 @d9*/ end
//--- i.cta
            cta 1 process T(const int self) {{ clock x; int[0, 9] count; state A, B {invariant};
            init A; trans
            A -> B {{ guard x >= 9; sync invoke[0][op_m][self][0]!; assign deadline = 6, x = 0; }},
            B -> A {{ select t : label_t; {guard} sync invoke[t][op_f][s][self]?; }}; }}""")

    def test_a_drawing_cannot_shorten_a_statement(self):
        self.assertEqual(self.drawn("{x <= 5}", "").verdict, "schedulable")
        self.assertEqual(self.drawn("{x <= 4}", "").doubts, {"an interface stops time"})
        self.assertEqual(self.drawn("", "guard x >= 2;").doubts, {"a drawing refuses a call"})

    def test_a_drawn_policy(self):
        text = one_class(Scheduling.OPERATIONS, Scheduling.MEMBERS)
        found = outcome(text + "\n//--- last.cta\n" + PICKING.replace("KEY", "-i"),
                        scheduler="last.cta").figures["C"].worst_response
        self.assertEqual((found["old"], found["soon"], found["high"]), (6, 4, 2))


class UnknownData(unittest.TestCase):
    FIELDS = "var g : bool /*@abstract*/ var p : bool "

    def test_three_values(self):
        for test, worst in [("g", 5), ("~g", 5), ("g /\\ p", 0), ("~(g \\/ ~p)", 0)]:
            found = responses(M, self.FIELDS + f"op m == if {test} then skip /*@b5*/ fi")
            self.assertEqual(found, {"m": worst})

    def test_a_miss_is_certain_only_without_a_guess(self):
        for body, verdict in [("p := g; if p then skip /*@b19*/ fi", "inconclusive"),
                              ("await g", "inconclusive"),
                              ("skip /*@w19*/; if g then skip /*@b19*/ fi", "unschedulable")]:
            self.assertEqual(outcome(one_class(M, f"{self.FIELDS} op m == {body}")).verdict,
                             verdict)

    def test_assume_enabled(self):
        found = responses(M, self.FIELDS + "op m == await g", assume_enabled=True)
        self.assertEqual(found, {"m": 0})

    def test_bound(self):
        found = responses(M, self.FIELDS + "op m == while g /*@b1 @bound 3*/ do skip /*@b2*/ od")
        self.assertEqual(found, {"m": 10})


class Properties(unittest.TestCase):
    TEXT = one_class(M, "var p : bool op m == skip /*@b3 @w5*/;\np := true; p := false")

    def test_within(self):
        self.assertIn("reach", outcome(self.TEXT, reach=4, within=3).found)
        self.assertNotIn("reach", outcome(self.TEXT, reach=4, within=2).found)

    def test_an_invariant_is_read_between_statements(self):
        self.assertIn("invariant", outcome(self.TEXT, invariant="~p").found)
        self.assertNotIn("invariant", outcome(self.TEXT, invariant="p \\/ ~p").found)


class Delays(unittest.TestCase):
    def test_a_timer_is_not_in_the_queue_but_its_deadline_runs(self):
        result = outcome(one_class(M, "op f == skip /*@b1*/ op m == !f() /*@d9 @delay 3..5*/"))
        self.assertEqual(vars(result.figures["C"]), {
            "worst_response": {"m": 0, "f": 6}, "best_response": {"m": 0, "f": 4}, "peak_queue": 1})

    def test_a_helper_ranks_with_its_caller_and_has_no_response(self):
        found = responses("op m /*@every 20 @d9*/ op slow /*@every 20 @first 1 @d18*/", """
            op f == release /*@b2*/; skip /*@b2*/ op m == f(;) op slow == skip /*@b9*/""")
        self.assertEqual(found, {"m": 4, "slow": 12})

    def test_jitter_above_the_period(self):
        found = responses("op m /*@every 5 @jitter 10 @d18*/", "op m == skip /*@b2*/")
        self.assertEqual(found, {"m": 6})

    def round_trip(self, contract):
        return outcome(f"""
            interface Store begin with Any op ask /*@reply 1..2*/ end
            interface Sink begin with Any op put /*{contract}*/ end
            interface Timer begin with Any op tick /*@every 20 @d19*/ end
            class B(db : Store) implements Sink begin op put == db.ask(;) /*@d3*/ end
            class A(b : Sink) implements Timer begin
              op tick == b.put(;) /*@b1 @d12 @delay 2..3 @back 4*/ end
            /*@object b = B(_) @object a = A(b) */""", system=True, latency="a.tick,b.put")

    def test_a_round_trip(self):
        result = self.round_trip("")
        self.assertEqual(result.figures["a"].worst_response, {"tick": 10})
        self.assertEqual(result.figures["b"].worst_response, {"put": 5})
        self.assertEqual(result.latency, (4, 6))

    def test_contracts_see_arrivals(self):
        for contract, kind in [("@every 20 @first 3 @jitter 1 @d9 @reply 7..9", None),
                               ("@every 20 @first 3 @jitter 1 @d10", "short-deadline"),
                               ("@every 20 @first 1 @d9", "late-call"),
                               ("@reply 0..8", "late-reply"), ("@reply 8..9", "early-reply")]:
            with self.subTest(contract):
                breach = self.round_trip(contract).breach
                self.assertEqual(breach and breach[0].kind, kind)
