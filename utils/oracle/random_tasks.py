"""Writes random classes of the kind that response-time analysis can bound."""
from random import Random
from typing import Collection

from .random_bodies import (BodyWriter, Callee, Lines, Writers, comment, indented, sequence,
                            weighted)
from .random_programs import Draft, Outline, ProgramWriter

# A constant that is added to every deadline. It changes no order between two of them.
GRACE = "GRACE"
TIMES = ["", "@b1", "@b1", "@b2", "@b2", "@b3", "@b1 @w2", "@w1", "@w3", "@b2 @w4"]


class TaskDraft(Draft):
    def text(self) -> str:
        constants = "".join(f", D{name} = ({value} + {GRACE})"
                            for name, value in self.deadlines.items())
        return "\n".join([f"/*@const {GRACE} = 0{constants} */"] + self.lines) + "\n"


class TaskBodyWriter(BodyWriter):
    """Seldom waits on a field."""

    def writers(self) -> Writers:
        compound = 0 if self.depth > 1 else 1 / (1 + 3 * self.depth)
        return [(6, self.work), (1, self.assignment), (3, self.release), (0.1, self.suspend),
                (6 if self.callees else 0, self.any_call), (bool(self.callees), self.fork_and_join),
                (2 * compound, self.conditional),
                (0.1 * compound, self.choice), (0 if self.depth else 1.5, self.loop)]

    def timed(self, text: str, more: str = "") -> Lines:
        is_work = text == "skip" or self.rng.random() < 0.4
        return [text + comment(self.rng.choice(TIMES) if is_work else "", more)]

    def fork_and_join(self) -> Lines:
        self.features.add("two calls in flight")
        sends = [self.send(label, self.rng.choice(self.callees)) for label in "tu"]
        return sequence(*sends, *(self.timed(f"{label}?") for label in self.rng.sample("tu", 2)))

    def wait(self) -> Lines:
        if self.rng.random() < 0.15:
            return super().wait()
        if self.rng.random() < 0.1:
            return self.poll(self.rng.choice(self.sent))
        awaited = self.rng.random() < 0.5
        self.features.add("await on a label" if awaited else "blocking wait")
        return self.timed(f"{'await ' * awaited}{self.rng.choice(self.sent)}?")


class TaskWriter(ProgramWriter):
    def __init__(self, rng: Random, areas: Collection[str]) -> None:
        super().__init__(rng, (10, 12, 16, 20, 24), hazards=False, areas=areas)
        self.draft = TaskDraft(features=self.features)

    def writer(self, outline: Outline, method: Callee) -> BodyWriter:
        return TaskBodyWriter(self.rng, self.features, method.parameter, list(outline.callees),
                              travels="delays" in self.areas)

    def add_start_up(self, outline: Outline) -> None:
        if self.chance(0.12):
            return self.add_background(outline)
        for name in "init", "run":
            if not self.chance(0.25, name):
                continue
            method, notes = Callee("", name, "", f"D{name}"), ""
            writer = self.writer(outline, method)
            body = writer.block(self.rng.randint(1, 2))
            if self.chance(0.5, "start-up deadline"):
                self.draft.deadlines[name], notes = self.period, f"@d D{name}"
            elif name == "run" and self.chance(0.15, "endless run"):
                body = ["while true do", f"  release /*@b{self.rng.randint(1, 2)}*/", "od"]
            outline.internal += self.definition(method, writer, sequence(body), notes)

    def add_background(self, outline: Outline) -> None:
        """`run` goes on for ever by recursion, its own or a helper's."""
        name = self.rng.choice(["run", "again"])
        method, self.draft.deadlines[name] = Callee("", name, "", f"D{name}"), 2 * self.period
        if name != "run":
            outline.internal += ["op run ==", f"  {self.rng.choice(['', 'await '])}{name}(;)"]
        body = self.writer(outline, method).endless_recursion(method)
        outline.internal += [f"op {name} =="] + indented(body)

    def add_server(self, outline: Outline) -> None:
        """Its replies do not depend on deadlines, so neither does the schedule."""
        method, least = self.new_method("ask", ""), self.rng.choice([0, 1, 2, 5])
        outline.references["db"] = self.interface(
            (method, f"@reply {least}..{least + self.rng.choice([0, 1, 3, 6])}"))
        outline.callees.append(method._replace(reference="db"))

    def add_late_worker(self, outline: Outline) -> None:
        """An urgent method that may do its work so late that the next call's follows at once."""
        self.features.add("work after a long suspension")
        slow, method = Callee("far", "slow", "", ""), self.new_method("req", "")
        work, spare = self.rng.randint(2, 3), self.rng.randint(0, 3)
        outline.references["far"] = self.interface(
            (slow, f"@reply 0..{self.period - work - spare}"))
        self.draft.deadlines[method.name] = 2 * self.period
        outline.implements.append(self.interface(
            (method, f"@every {self.period}..inf @d {method.deadline}")))
        outline.public += [f"op {method.name} /*@priority 3*/ ==",
                           f"  await far.{slow.name}(;) /*@d 1*/;", f"  skip /*@b{work}*/"]

    def add_twin(self, outline: Outline, method: Callee, notes: str, lines: Lines) -> None:
        """A copy of an operation, which is called at the same instants."""
        self.features.add("twins")
        twin = self.new_method("req", method.parameter)
        self.draft.deadlines[twin.name] = self.draft.deadlines[method.name]
        outline.public += [line.replace(method.name, twin.name) for line in lines]
        outline.implements.append(self.interface((twin, notes.replace(method.name, twin.name))))

    def task_set(self) -> Draft:
        rng, outline = self.rng, Outline("C")
        if self.chance(0.4):
            self.add_server(outline)
        for _ in range(rng.choice([0, 0, 1, 1, 2])):
            self.add_helper(outline)
        count = rng.choice([1, 2, 2, 2, 3, 3, 3])
        if count == 1 and self.chance(0.5):
            self.add_late_worker(outline)
        for index in range(count):
            method = self.new_method("req", weighted(rng, (9, ""), (1, "x")))
            period = rng.choice([self.period] * 2 + [self.period // 2, 2 * self.period]
                                + [self.period + 3] * (count < 3))
            self.draft.deadlines[method.name] = rng.choice([period, period, 2 * period])
            notes = self.pattern(method, period, regular=index > 1)
            if "@jitter" in notes and self.chance(0.4, "long jitter"):
                notes = f"@every {period} @jitter {rng.randint(3, period)} @d {method.deadline}"
            start = len(outline.public)
            self.add_operation(outline, method, notes, rng.randint(1, 2 if count > 2 else 3))
            if count < 3 and ".." not in notes and "@jitter" not in notes and self.chance(0.2):
                self.add_twin(outline, method, notes, outline.public[start:])
        self.draft.lines += self.finish(outline)
        return self.draft
