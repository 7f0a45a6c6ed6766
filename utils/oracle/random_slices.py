"""Writes random classes for fixed priorities, whose long methods are cut into short slices.

They only work, release and block on their own helpers. With no waits and little blocking a bound
has little to spare, so that a run can exceed one that has left something out.
"""
from random import Random

from .random_bodies import Callee, Lines, comment, indented, sequence, weighted
from .random_programs import Draft, Outline
from .random_tasks import TaskWriter

# The slices of a short, a middling and a long method.
SIZES = [(1, 1), (3, 4), (7, 11)]


def slices(count: int) -> Lines:
    """Each takes one unit. What follows joins the last."""
    return sequence(*[["release /*@b1*/"]] * (count - 1), ["skip /*@b1*/"] * (count > 0))


class SliceWriter(TaskWriter):
    def __init__(self, rng: Random) -> None:
        super().__init__(rng, ())
        self.features.add("methods in slices")

    def sometimes(self, lines: Lines) -> Lines:
        kind = weighted(self.rng, (1, "always"), (2, "in turn"), (4, "at will"))
        self.features.add(f"a helper is called {kind}")
        return {"always": lines,
                "in turn": ["q := ~q;", "if q then", *indented(lines), "fi"],
                "at will": ["begin", *indented(lines), "[]", "  skip", "end"]}[kind]

    def helper_call(self, outline: Outline) -> Lines:
        """The helper releases, and is most often the least urgent method."""
        self.features.add("a helper of another priority")
        helper = self.new_method("job", "")
        priority = weighted(self.rng, (3, 0), (1, self.rng.randint(1, 4)))
        body = sequence(["release"], slices(self.rng.choice([0, 0, 0, 1, 2])))
        outline.internal += [f"op {helper.name} /*@priority {priority}*/ =="] + indented(body)
        notes = f"@d {helper.deadline}" * self.chance(0.15)
        return self.sometimes([f"{helper.name}(;){comment(notes)}"])

    def add_sliced(self, outline: Outline, method: Callee, count: int, priority: int,
                   calls_helper: bool) -> None:
        before = weighted(self.rng, (3, 0), (1, self.rng.randint(0, count)))
        call = self.helper_call(outline) if calls_helper else []
        outline.public += [f"op {method.name} /*@priority {priority}*/ =="]
        outline.public += indented(sequence(slices(before), call, slices(count - before)))

    def task_set(self) -> Draft:
        """As a rule, the long method is the least urgent operation."""
        rng, outline = self.rng, Outline("C", fields=["var q : bool"])
        priorities = weighted(rng, (3, [2, 3, 1]), (1, [3, 2, 1]), (1, [2, 2, 1]),
                              (1, rng.choices(range(4), k=3)))
        with_helper = weighted(rng, (5, {1}), (1, {0}), (1, {2}), (1, {1, 2}))
        for size in rng.sample(range(3), 3):
            method, count = self.new_method("req", ""), rng.randint(*SIZES[size])
            self.add_sliced(outline, method, count, priorities[size], size in with_helper)
            period = round(count * rng.uniform(2.2, 4)) if size else rng.randint(10, 30)
            self.draft.deadlines[method.name] = 2 * period + 12
            every = weighted(rng, (2, f"{period}..inf"), (1, f"{period} @first 0..{period}"))
            outline.implements.append(
                self.interface((method, f"@every {every} @d {method.deadline}")))
        self.draft.lines += outline.lines()
        return self.draft


class RelayWriter(SliceWriter):
    """An urgent method passes its work on with a delay, so the processor may be idle in between."""

    def add_sporadic(self, outline: Outline, priority: int, period: int, body: Lines) -> None:
        method = self.new_method("req", "")
        self.draft.deadlines[method.name] = 60
        outline.public += [f"op {method.name} /*@priority {priority}*/ =="] + indented(body)
        outline.implements.append(
            self.interface((method, f"@every {period}..inf @d {method.deadline}")))

    def task_set(self) -> Draft:
        rng, outline = self.rng, Outline("C")
        self.features.add("work is passed on with a delay")
        helper, work, block = self.new_method("job", ""), rng.randint(2, 5), rng.randint(3, 8)
        self.draft.deadlines[helper.name] = 60
        outline.internal += [f"op {helper.name} /*@priority 3*/ == skip /*@b{work}*/"]
        self.add_sporadic(outline, 3, work + block + rng.randint(1, block), [
            f"!{helper.name}() /*@d {helper.deadline} @delay {rng.randint(0, 2)}*/"])
        self.add_sporadic(outline, 2, 200, slices(rng.randint(1, 3)))
        for _ in range(rng.randint(1, 2)):
            self.add_sporadic(outline, 0, 200, [f"skip /*@b{block}*/"])
        self.draft.lines += outline.lines()
        return self.draft
