"""Writes random method bodies, one statement a line.

Every class has the fields p, q (booleans), n (0..2) and z (-2..2). Only `hazard` leaves a range,
and it tests the variable straight away, so that the tool cannot drop it.
"""
from dataclasses import dataclass, field
from random import Random
from typing import Callable, NamedTuple, Sequence, TypeVar

T = TypeVar("T")
Lines = list[str]
Writers = list[tuple[float, Callable[[], Lines]]]

PARAMETERS = {"": "", "x": "(in x : bool)", "k": "(in k : int /*@range 0..2*/)",
              "d": "(in d : int)"}
LOCALS = {"i": "var i : int /*@range 0..2*/;", "v": "var v : bool;"}
TIMES = ["", "", "", "@b1", "@b1 @w1", "@b2 @w2", "@b1 @w2", "@w1", "@b0 @w2", "@b2 @w3"]
TRAVEL_TIMES = ["0", "1", "1", "2", "3", "0..1", "1..2", "2..3"]


class Callee(NamedTuple):
    reference: str  # empty for this object
    name: str
    parameter: str  # a key of PARAMETERS
    deadline: str


def weighted(rng: Random, *choices: tuple[float, T]) -> T:
    return rng.choices([item for _, item in choices], [weight for weight, _ in choices])[0]


def comment(*annotations: str) -> str:
    text = " ".join(filter(None, annotations))
    return f" /*{text}*/" if text else ""


def indented(lines: Lines) -> Lines:
    return ["  " + line for line in lines]


def sequence(*parts: Lines) -> Lines:
    lines: Lines = []
    for part in filter(None, parts):
        lines = lines[:-1] + [line + ";" for line in lines[-1:]] + part
    return lines


@dataclass
class BodyWriter:
    rng: Random
    features: set[str]  # what the program uses so far
    parameter: str = ""
    callees: Sequence[Callee] = ()
    locals: set[str] = field(default_factory=set)
    sent: list[str] = field(default_factory=list)  # labels that every path has sent on
    depth: int = 0
    travels: bool = False  # calls may have `@delay` and `@back`, and helpers no `@d`

    def declarations(self) -> Lines:
        return [LOCALS[name] for name in sorted(self.locals)]

    def block(self, length: int) -> Lines:
        return sequence(*(self.statement() for _ in range(length)))

    def nested(self, head: Lines | None = None) -> Lines:
        sent = list(self.sent)
        self.depth += 1
        lines = sequence(head or [], self.block(self.rng.randint(0 if head else 1, 1)))
        self.depth -= 1
        self.sent = sent
        return indented(lines)

    def statement(self) -> Lines:
        return weighted(self.rng, *self.writers())()

    def writers(self) -> Writers:
        compound = 0 if self.depth > 1 else 1 / (1 + 2 * self.depth)
        calls = 7 if self.callees else 0
        return [
            (3, self.work), (4, self.assignment), (2, self.release), (1.2, self.suspend),
            (calls, self.any_call), (3 * compound, self.conditional), (compound, self.choice),
            (0 if self.depth else 1, self.loop)]

    def timed(self, text: str, more: str = "") -> Lines:
        return [text + comment(self.rng.choice(TIMES), more)]

    def work(self) -> Lines:
        return self.timed("skip")

    def release(self) -> Lines:
        self.features.add("release")
        return self.timed("release")

    def condition(self) -> str:
        own: dict[str, Lines] = {"": [], "x": ["x", "~x", "x /\\ p"],
                                 "k": ["k > 0", "k = n", "k /= 1"], "d": []}
        shared = ["p", "~p", "q", "~q", "p /\\ ~q", "p \\/ q", "n = 0", "n < 2", "n + z >= 0"]
        local = ["v"] if "v" in self.locals else []
        return self.rng.choice(shared + 4 * (own[self.parameter] + local))

    def assignment(self) -> Lines:
        if self.rng.random() < 0.25:
            self.features.add("local")
            self.locals.add("v")
            return sequence(self.timed(f"v := {self.rng.choice(['p', '~q', 'n = 0'])}"),
                            self.release(), self.conditional("v") if self.depth < 2 else [])
        return self.timed(self.rng.choice([
            "p := true", "p := ~p", "q := ~q", "q := true", "q := false", "n := (n + 1) % 3",
            "n := 2 - n", "z := (z - 1) % 3", "z := (z - n) / 2", f"q := {self.condition()}"]))

    def suspend(self) -> Lines:
        self.features.add("await on fields")
        guard = self.rng.choice(["p", "p", "p \\/ q", "p /\\ n < 3", self.condition()])
        return sequence(self.timed(f"await {guard}"),
                        self.timed("p := false") if self.rng.random() < 0.6 else [])

    def conditional(self, condition: str = "") -> Lines:
        self.features.add("if")
        lines = [self.timed(f"if {condition or self.condition()}")[0] + " then"] + self.nested()
        if self.rng.random() < 0.6:
            lines += ["else"] + self.nested()
        return lines + [self.rng.choice(["fi", "end"])]

    def loop(self) -> Lines:
        self.features.add("loop")
        self.locals.add("i")
        test = self.timed(f"while i < {self.rng.randint(1, 2)}")[0] + " do"
        return sequence(["i := 0"], [test] + self.nested(["i := i + 1"]) + ["od"])

    def choice(self) -> Lines:
        self.features.add("choice")
        return ["begin"] + self.branch() + ["[]"] + self.branch() + ["end"]

    def branch(self) -> Lines:
        if self.rng.random() < 0.2:
            self.features.add("a branch starts with begin")
            return indented(self.choice() if self.rng.random() < 0.3
                            else ["begin"] + self.branch() + ["end"])
        if self.rng.random() < 0.35:
            return self.nested(self.work())
        guard = self.rng.choice(["p", self.condition()] + [f"{label}?" for label in self.sent] * 4)
        self.features.add("await on fields" if "?" not in guard else "choice on a label")
        return self.nested(sequence([f"await {guard}"], self.work()))

    def any_call(self) -> Lines:
        return self.call(self.rng.choice(self.callees))

    def invocation(self, form: str, callee: Callee, argument: str = "") -> Lines:
        """`form` has a place for the callee's name, and one for its argument."""
        self.features.add("remote call" if callee.reference else "call to itself")
        arguments = {"": [""], "x": ["true", "p", "~q"], "k": ["0", "1", "2", "n"], "d": ["n"]}
        argument = argument or self.rng.choice(arguments[callee.parameter])
        reference = callee.reference or self.rng.choice(["", "", "this" * ("@" not in callee.name)])
        name = f"{reference}.{callee.name}" if reference else callee.name
        notes = [f"@d {callee.deadline}"]
        if self.travels:
            if not callee.reference and form.endswith(";)") and self.rng.random() < 0.5:
                self.features.add("helper with no deadline")
                notes = []
            for word, chance in ("@delay", 0.6), ("@back", 0.4 if callee.reference else 0):
                if self.rng.random() < chance:
                    self.features.add(word if callee.reference else "timer")
                    notes.append(f"{word} {self.rng.choice(TRAVEL_TIMES)}")
        return self.timed(form.format(name, argument), " ".join(notes))

    def call(self, callee: Callee, argument: str = "", once: bool = False) -> Lines:
        """A call, and perhaps a wait for it. With `once`, no other call comes between."""
        form = weighted(self.rng, (1, "!{}({})"), (1, "{}({};)"), (1, "await {}({};)"), (4, ""))
        if form:
            self.features.add("call with no label" if form[0] == "!" else "synchronous call")
            return self.invocation(form, callee, argument)
        label = self.rng.choice("tu")
        lines = self.send(label, callee, argument)
        between: Writers = [(4, list), (1, self.work), (1, self.release),
                            (0 if once else 3, self.another_send),
                            (0 if once or self.depth else 1, self.choice)]
        return sequence(lines, weighted(self.rng, *between)(),
                        *(self.wait() for _ in range(self.rng.choice([1, 1, 2]))))

    def another_send(self) -> Lines:
        return self.send(self.rng.choice("tu"), self.rng.choice(self.callees))

    def send(self, label: str, callee: Callee, argument: str = "") -> Lines:
        if label in self.sent:
            self.features.add("label sent again")
        self.sent.append(label)
        return self.invocation(label + "!{}({})", callee, argument)

    def wait(self) -> Lines:
        one, other = self.rng.choice(self.sent), self.rng.choice(self.sent)
        if self.rng.random() < 0.15:
            return self.poll(one)
        text = weighted(self.rng, (6, f"{one}?"), (4, f"await {one}?"),
                        (1, f"await {one}? /\\ {other}?"), (1, f"await {one}? \\/ {other}?"),
                        (0.5, f"await {one}? \\/ q"), (0.5, f"await {one}? /\\ ~q"),
                        (0.3, f"await ~{one}? \\/ p"))
        self.features.add("await on a label" if text.startswith("await") else "blocking wait")
        return self.timed(text)

    def poll(self, label: str, longest: int = 4) -> Lines:
        """Whether the reply is there decides how long the method works, or whether it waits."""
        self.features.add("poll")
        test = self.timed(f"if {self.rng.choice(['', '~'])}{label}?")[0]
        then = weighted(self.rng, (6, f"skip /*@b{self.rng.randint(1, longest)}*/"),
                        (1, f"{label}?"), (1, f"await {label}?"), (1, "release"),
                        (0.5, "await false"))
        return [f"{test} then", f"  {then}", "fi"]

    def recursion(self, itself: Callee) -> Lines:
        """For a method with the parameter k."""
        self.features.add("recursion")
        sent = list(self.sent)
        call = self.call(itself, "k - 1", once=True)
        self.sent = sent
        return ["if k > 0 then"] + indented(call) + ["fi"]

    def endless_recursion(self, itself: Callee) -> Lines:
        """The work, if there is any, comes before or after the call."""
        self.features.add("endless recursion")
        form = weighted(self.rng, (5, "await {}(;)"), (1, "{}(;)"), (2, "!{}()"))
        has_deadline = form[0] == "!" or self.rng.random() < 0.15
        call = [form.format(itself.name) + comment(f"@d {itself.deadline}" * has_deadline)]
        work = [f"skip /*@b{self.rng.randint(1, 2)}*/"]
        return sequence(*weighted(self.rng, (2, [work, call]), (3, [call, work]), (1, [call])))

    def hazard(self) -> Lines:
        """Something that may make the verdict inconclusive."""
        kind = self.rng.choice(["overflow", "division", "polling", "polling"]
                               + ["unsent label"] * 2 * bool(self.callees))
        self.features.add(kind)
        if kind == "overflow":
            return sequence(self.timed("z := z + 1"), self.conditional("z > 0"))
        if kind == "division":
            return self.conditional(self.rng.choice(["2 / n > 1", "2 % (2 - n) = 0"]))
        if kind == "polling":
            time = self.rng.choice(["", "", "@w1"])
            return [f"while {self.rng.choice(['~p', '~q'])} do", "  release" + comment(time), "od"]
        send = self.invocation("w!{}({})", self.rng.choice(self.callees))
        return sequence([f"if {self.condition()} then"] + indented(send) + ["fi"],
                        self.timed(self.rng.choice(["w?", "await w?"])))


class GuessingWriter(BodyWriter):
    """Also reads unknown data: the abstract field g, and the parameter d."""

    def writers(self) -> Writers:
        nesting = 0 if self.depth else 1
        return super().writers() + [
            (5 * nesting, lambda: self.conditional(self.unknown())), (3, self.store),
            (5 * nesting, self.bounded_loop), (1, self.await_unknown),
            (3 if any(each.parameter for each in self.callees) else 0, self.pass_unknown)]

    def unknown(self) -> str:
        return self.rng.choice(["g", "~g", "g /\\ p", "g /\\ ~q", "~(g \\/ q)", "g \\/ n = 0"]
                               + ["d > 0", "d = n"] * 2 * (self.parameter == "d"))

    def store(self) -> Lines:
        self.features.add("unknown is stored")
        return self.timed(self.rng.choice([f"q := {self.unknown()}", "p := g", "g := p"]
                                          + ["z := d"] * 2 * (self.parameter == "d")))

    def bounded_loop(self) -> Lines:
        self.features.add("@bound")
        condition = self.rng.choice(["g", "~g", "g /\\ ~p"] + ["d > 0"] * (self.parameter == "d"))
        test = self.timed(f"while {condition}", f"@bound {self.rng.randint(1, 3)}")[0]
        return [test + " do"] + self.nested([f"skip /*@b{self.rng.randint(0, 2)}*/"]) + ["od"]

    def await_unknown(self) -> Lines:
        self.features.add("await on unknown")
        return self.timed(f"await {self.unknown()}")

    def pass_unknown(self) -> Lines:
        self.features.add("unknown is passed")
        callee = self.rng.choice([each for each in self.callees if each.parameter])
        number = "d" if self.parameter == "d" else "n"
        return self.call(callee, "g" if callee.parameter == "x" else number)
