"""Writes random programs: one class, or a closed system of two or three objects.

Each method's deadline is the constant D<name>, so that it can be moved afterwards.
"""
import re
from dataclasses import dataclass, field
from random import Random
from typing import Collection, Sequence

from .random_bodies import (PARAMETERS, BodyWriter, Callee, GuessingWriter, Lines, comment,
                            indented, sequence, weighted)
from .system import POLICIES

CORE = "core"
# What a program may be about, and how often it is.
AREAS = {CORE: 5, "systems": 4, "classes": 3, "interfaces": 2, "ranges": 1, "unknown": 3,
         "caller": 1, "drawings": 2, "policies": 1, "properties": 2, "delays": 4, "figures": 3}
# Of a parameter whose interface says 0..2.
OWN_RANGES = {"left out": "", "narrower": "@range 0..1", "shifted": "@range 1..3",
              "wider": "@range -1..3"}


@dataclass
class Draft:
    """A program whose deadlines can still be changed."""
    lines: Lines = field(default_factory=list)
    deadlines: dict[str, int] = field(default_factory=dict)  # by method
    features: set[str] = field(default_factory=set)
    files: dict[str, str] = field(default_factory=dict)

    def text(self) -> str:
        constants = ", ".join(f"D{name} = {value}" for name, value in self.deadlines.items())
        return ("\n".join([f"/*@const {constants} */"] + self.lines) + "\n"
                + "".join(f"//--- {name}\n{text}" for name, text in self.files.items()))


@dataclass
class Outline:
    """A class that is being put together."""
    name: str
    references: dict[str, str] = field(default_factory=dict)
    implements: list[str] = field(default_factory=list)
    internal: Lines = field(default_factory=list)
    public: Lines = field(default_factory=list)
    callees: list[Callee] = field(default_factory=list)
    fields: Lines = field(default_factory=list)
    clauses: str = ""  # `inherits` and `contracts`
    peers: Lines = field(default_factory=list)  # methods that only some objects may call

    def parameters(self, *more: str) -> str:
        listed = [f"{name} : {kind}" for name, kind in self.references.items()] + list(more)
        return f"({', '.join(listed)})" if listed else ""

    def lines(self, *parameters: str) -> Lines:
        implements = f" implements {', '.join(self.implements)}" if self.implements else ""
        public = ["with Any"] + self.public if self.public else []
        return ([f"class {self.name}{self.parameters(*parameters)}{self.clauses}{implements} begin"]
                + indented(self.fields + self.internal + public + self.peers) + ["end"])


class ProgramWriter:
    def __init__(self, rng: Random, periods: Sequence[int], hazards: bool,
                 areas: Collection[str] = ()) -> None:
        self.rng = rng
        self.areas = areas
        self.hazards = hazards
        self.period = rng.choice(periods)
        self.draft = Draft()
        self.features = self.draft.features

    def chance(self, probability: float, feature: str = "") -> bool:
        happens = self.rng.random() < probability
        if happens and feature:
            self.features.add(feature)
        return happens

    def new_method(self, stem: str, parameter: str | None = None) -> Callee:
        name = f"{stem}{len(self.draft.deadlines)}"
        slack = self.rng.choice([0, 2, 4, self.period, self.period])
        self.draft.deadlines[name] = self.period + slack
        if parameter is None:
            parameter = weighted(self.rng, (7, ""), (1, "x"),
                                 (20 if "ranges" in self.areas else 1, "k"),
                                 (6 if "unknown" in self.areas else 0, "d"))
        if parameter:
            self.features.add("parameter")
        return Callee("", name, parameter, f"D{name}")

    def definition(self, method: Callee, writer: BodyWriter, body: Lines, more: str = "") -> Lines:
        priority = self.rng.choice(["", "", "@priority 1", "@priority 1", "@priority 2"])
        head = f"op {method.name}{comment(priority, more)}{PARAMETERS[method.parameter]} =="
        return [head] + indented(writer.declarations() + body)

    def writer(self, outline: Outline, method: Callee) -> BodyWriter:
        kind = GuessingWriter if "unknown" in self.areas else BodyWriter
        return kind(self.rng, self.features, method.parameter, list(outline.callees),
                    travels="delays" in self.areas)

    def interface(self, *operations: tuple[Callee, str]) -> str:
        name, inherits = operations[0][0].name.capitalize(), ""
        if "interfaces" in self.areas and self.chance(0.7, "interface inheritance"):
            levels = [self.two_levels(*each) for each in operations]
            self.declare(f"Any{name}", [upper for upper, _ in levels])
            operations = tuple(lower for _, lower in levels if lower)
            inherits = f" inherits Any{name}"
        self.declare(name + inherits, operations)
        return name

    def declare(self, head: str, operations: Sequence[tuple[Callee, str]]) -> None:
        self.draft.lines += [f"interface {head} begin" + " with Any" * bool(operations)] + [
            f"  op {method.name}{PARAMETERS[method.parameter]}{comment(notes)}"
            for method, notes in operations] + ["end"]

    def two_levels(self, method: Callee,
                   notes: str) -> tuple[tuple[Callee, str], tuple[Callee, str] | None]:
        """An operation as a parent interface declares it, and as its child does, if at all."""
        rng, other = self.rng, ""
        if "@every" in notes:
            least = weighted(rng, (6, rng.randint(1, self.period // 2)), (1, self.period),
                             (1, self.period + 1))
            most = rng.choice(["inf", "inf", 2 * self.period + 2])
            other = (f"@every {least}..{most} @first {rng.choice([0, 0, 0, 1])}..inf "
                     f"@d ({method.deadline} {rng.choice(['+ 0', '+ 2', '- 1'])})")
        if reply := re.search(r"@reply (\d+)\.\.(\d+)", notes):
            shared = rng.randint(int(reply[1]), int(reply[2]))
            other += f" @reply {rng.randint(0, shared)}..{shared + rng.randint(0, 2)}"
        if not other or not self.chance(0.7, "interfaces in step"):
            return (method, notes), None
        upper, lower = rng.sample([notes, other.strip()], 2)
        return (method, upper), (method, lower)

    def pattern(self, method: Callee, period: int, regular: bool) -> str:
        """Irregular patterns multiply the states, so a program has few."""
        rng = self.rng
        kind = weighted(rng, (4, "periodic"), (2, "jitter"), (1, "first range"),
                        (0 if regular else 2, "drift"), (0 if regular else 2, "sporadic"))
        self.features.add(kind)
        jitter = rng.choice([1, 1, 2, 3])
        if kind == "jitter" and "delays" in self.areas and self.chance(0.5):
            self.features.add("jitter above the period")
            jitter += period
        start = rng.choice([0, 0, 1, 2, 3, 5])
        first = rng.choice(["", f"@first {start}", f"@first {start}..{start + 1}"])
        text = {"periodic": f"{period} @first {start}" if start else f"{period}",
                "jitter": f"{period} @jitter {jitter} {first}",
                "first range": f"{period} @first {start}..{start + rng.randint(1, 2)}",
                "drift": f"{period}..{period + rng.randint(1, 2)} {first}",
                "sporadic": f"{period}..inf {first}"}[kind]
        return f"@every {text.strip()} @d {method.deadline}"

    def add_helper(self, outline: Outline) -> None:
        recursive = self.chance(0.25)
        method = self.new_method("job", "k" if recursive else None)
        writer = self.writer(outline, method)
        body = (sequence(*self.rng.sample([writer.work(), writer.recursion(method)], 2))
                if recursive else writer.block(1))
        outline.internal += self.definition(method, writer, body)
        outline.callees.append(method)
        if self.chance(0.3):
            outline.callees.append(method._replace(deadline=f"({method.deadline} + 2)"))

    def add_operation(self, outline: Outline, method: Callee, notes: str, length: int,
                      must_call: Sequence[Callee] = ()) -> str:
        """Adds a method with an interface of its own, whose name it returns."""
        self.add_method(outline, method, length, must_call)
        outline.implements.append(self.interface((method, notes)))
        return outline.implements[-1]

    def add_method(self, outline: Outline, method: Callee, length: int,
                   must_call: Sequence[Callee] = ()) -> None:
        writer = self.writer(outline, method)
        parts = [writer.call(callee, once=True) for callee in must_call]
        if method.parameter:
            tests = {"x": ["x"], "k": ["k > 0", "k >= 2", "k = 0"], "d": ["d > 0"]}
            parts.append(writer.conditional(self.rng.choice(tests[method.parameter])))
        parts.append(writer.block(max(length - bool(method.parameter), 0 if parts else 1)))
        if self.hazards and self.chance(0.12):
            parts.append(writer.hazard())
        head, *body = self.definition(method, writer, sequence(*parts))
        if "ranges" in self.areas and method.parameter == "k":
            kind = self.rng.choice(list(OWN_RANGES))
            self.features.add(f"a method's range is {kind}")
            head = head.replace(" /*@range 0..2*/", comment(OWN_RANGES[kind]))
        outline.public += [head, *body]

    def add_start_up(self, outline: Outline) -> None:
        for name in "init", "run":
            if not self.chance(0.5 if "init" in self.features else 0.25, name):
                continue
            method = Callee("", name, "", str(2 * self.period + 4))
            writer = self.writer(outline, method)
            body = writer.block(1)
            if name == "run" and self.chance(0.5, "await on fields"):
                body = sequence(["await p"], ["p := false /*@b1*/"],
                                [f"!run() /*@d {method.deadline}*/"])
            deadline = self.chance(0.5, "start-up deadline")
            notes = f"@d {self.rng.choice([4, self.period, self.period])}" if deadline else ""
            outline.internal += self.definition(method, writer, body, notes)

    def add_waker(self, outline: Outline) -> None:
        """Most guards wait for p, so as a rule something sets it."""
        if any("await p" in line or "while ~p" in line
               for line in outline.internal + outline.public) and self.chance(0.85):
            method = self.new_method("wake", "")
            writer = self.writer(outline, method)
            outline.public += self.definition(method, writer, writer.timed("p := true"))
            period = self.rng.choice([self.period, self.period // 2])
            notes = f"@every {period} @first {self.rng.randint(0, 4)} @d {method.deadline}"
            outline.implements.append(self.interface((method, notes)))

    def common_fields(self) -> Lines:
        return ["var p, q : bool", "var n : int" + comment(self.rng.choice(["", "@range 0..2"])),
                "var z : int /*@range -2..2*/"] + ["var g : bool /*@abstract*/"] * (
                    "unknown" in self.areas)

    def finish(self, outline: Outline) -> Lines:
        self.add_start_up(outline)
        self.add_waker(outline)
        if "inherits" not in outline.clauses:
            outline.fields += self.common_fields()
        return outline.lines()

    def add_server(self, outline: Outline) -> None:
        """An object outside, with a quick and a slow operation."""
        quick, slow = self.new_method("quick"), self.new_method("slow", "")
        self.draft.deadlines[quick.name] = self.rng.randint(2, 3)
        least = self.rng.choice([1, 2, 3, self.period - 2])
        outline.references["db"] = self.interface(
            (quick, self.rng.choice(["", "@reply 0..1", "@reply 1..2"])),
            (slow, f"@reply {least}..{least + self.rng.randint(0, 2)}"))
        outline.callees += [each._replace(reference="db") for each in (quick, slow)]

    def add_operations(self, outline: Outline, count: int) -> None:
        for index in range(count):
            method = self.new_method("req")
            period = self.period * (2 if count > 1 and self.chance(0.3) else 1)
            notes = self.pattern(method, period, regular=index > 0 or count > 2)
            if index and self.chance(0.04, "never called"):
                notes = "@never"
            elif index and self.hazards and self.chance(0.02, "no pattern"):
                notes = ""
            self.add_operation(outline, method, notes, self.rng.randint(1, 4 - max(count, 2)))

    def contract(self, method: Callee, callers: int, fair: bool) -> str:
        """A fair contract is one that a caller with our period is likely to keep."""
        period, rng = self.period, self.rng
        slack = 4 if fair else rng.randint(0, 4)
        every = weighted(rng, (3, f"{period - slack}..inf"),
                         (1, f"{period - slack}..{period + slack + 1}"),
                         (1, f"{period} @jitter {slack + 1} @first 0"))
        if callers > 1 and self.chance(0.7):
            every = f"{rng.randint(0, 1)}..inf"
        reply = weighted(rng, (1, ""), (2, f"@reply 0..{rng.randint(5 if fair else 1, 7)}"),
                         (0 if fair else 0.7, f"@reply {rng.randint(1, 2)}..{period}"))
        if not fair and self.chance(0.05, "contract with no calls"):
            return "@never"
        if "systems" in self.areas and self.chance(0.25, "contract with no pattern"):
            return reply
        return f"@every {every} @d {method.deadline} {reply}".strip()

    def serve(self, server: Outline, clients: Sequence[Outline], fair: bool,
              must_call: Sequence[Callee] = ()) -> Callee:
        """Gives `server` an operation under contract, and `clients` a reference to it."""
        method = self.new_method("put")
        notes = self.contract(method, len(clients), fair)
        interface = self.add_operation(server, method, notes, 1 - len(must_call), must_call)
        for client in clients:
            client.references[server.name.lower()] = interface
        more = weighted(self.rng, (5, ""), (2, f" + {self.period}"), (0 if fair else 0.7, " - 1"))
        return method._replace(reference=server.name.lower(),
                               deadline=f"({method.deadline}{more})")

    def drive(self, outline: Outline, must_call: Sequence[Callee] = ()) -> None:
        """Gives a class an operation that is called from outside."""
        method = self.new_method("req", "")
        self.draft.deadlines[method.name] += self.period * len(must_call)
        notes = self.rng.choice(["", "", " @jitter 1", " @first 1"])
        self.add_operation(outline, method, f"@every {self.period}{notes} @d {method.deadline}",
                           self.rng.randint(0, 1), must_call)

    def add_rival(self, outline: Outline) -> None:
        """A job in two parts, with a deadline between a contract's and one a period longer."""
        method = self.new_method("rival", "")
        self.draft.deadlines[method.name] = 2 * self.period + 1
        body = sequence(["release /*@b1*/"], [f"skip /*@b{self.rng.randint(1, 3)}*/"])
        outline.public += self.definition(method, self.writer(outline, method), body)
        notes = f"@every {self.period} @d {method.deadline}"
        outline.implements.append(self.interface((method, notes)))

    def system(self, shapes: Sequence[str], fair: bool) -> Draft:
        """Object a calls b. In a chain b calls c, in a ring a, and a twin is a second a.

        In a pool, a calls b and a second b.
        """
        shape = self.rng.choice(shapes)
        self.features.add(f"system: {shape}")
        outlines = [Outline(name) for name in ("ABC" if shape == "chain" else "AB")]
        a, b = outlines[:2]
        if "systems" in self.areas and self.chance(0.3, "an object outside"):
            self.add_server(self.rng.choice(outlines))
        if self.chance(0.3):
            self.add_helper(self.rng.choice(outlines))
        onward = {"chain": outlines[-1], "ring": a}.get(shape)
        calls = [self.serve(onward, [b], fair)] if onward else []
        calls = [self.serve(b, [a] * (2 if shape == "twin" else 1), fair, calls)]
        if shape == "pool":
            a.references["spare"] = a.references["b"]
            calls.append(calls[0]._replace(reference="spare"))
        self.drive(a, calls)
        if self.chance(0.3 if shape == "pair" else 0.1):
            self.drive(b)
        elif shape == "pair" and self.chance(0.6):
            self.add_rival(b)
        self.draft.lines += sum([self.finish(outline) for outline in outlines], [])
        objects = [(outline.name.lower(), outline) for outline in outlines]
        objects += {"twin": [("twin", a)], "pool": [("spare", b)]}.get(shape, [])
        self.declare_objects(objects)
        return self.draft

    def declare_objects(self, objects: Sequence[tuple[str, Outline]]) -> None:
        """Each reference is the object of its name, but `db` is outside."""
        for name, outline in objects:
            arguments = ", ".join("_" if each == "db" else each for each in outline.references)
            policy = self.rng.choice(POLICIES)
            own = f" @scheduler {policy}" if self.chance(0.4) else ""
            self.draft.lines.append(f"/*@object {name} = {outline.name}({arguments}){own} */")
