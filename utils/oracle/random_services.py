"""Writes random systems of the kind that can be proved by parts: a client, and services below it.

A method calls its peers and objects outside in any order, and overlaps those calls. It takes each
reply by blocking or awaiting, or polls it and lets the result decide what follows.
"""
from random import Random
from typing import Collection

from .random_bodies import BodyWriter, Callee, Lines, sequence, weighted
from .random_programs import Draft, Outline, ProgramWriter
from .random_tasks import TaskBodyWriter

# For each object, those that it calls.
LAYOUTS = {"two services": {"a": "b", "b": ""},
           "three in a row": {"a": "b", "b": "c", "c": ""},
           "a shared service": {"a": "bc", "b": "c", "c": ""}}


class ServiceWriter(ProgramWriter):
    def __init__(self, rng: Random, areas: Collection[str]) -> None:
        super().__init__(rng, (30, 40, 50), hazards=False, areas=areas)

    def outsider(self, outline: Outline) -> Callee:
        self.features.add("an object outside")
        method, least = self.new_method("ask", ""), self.rng.choice([0, 1, 1, 2, 2, 3, 4])
        outline.references["db"] = self.interface(
            (method, f"@reply {least}..{least + self.rng.choice([0, 1, 3])}"))
        return method._replace(reference="db")

    def take_reply(self, writer: BodyWriter, label: str) -> Lines:
        if self.chance(0.65):
            return writer.poll(label, longest=12)
        wait = weighted(self.rng, (4, f"{label}?"), (2, f"await {label}?"), (1, "skip"))
        return writer.timed(wait)

    def body(self, writer: BodyWriter, callees: list[Callee]) -> Lines:
        """Each call is made around, or else after, those before it."""
        lines: Lines = []
        for label, callee in zip("tuw", callees):
            if not lines and self.chance(0.75, "synchronous call"):
                lines = writer.invocation(weighted(self.rng, (3, "{}({};)"), (1, "await {}({};)")),
                                          callee)
                continue
            parts = [writer.send(label, callee), lines, self.take_reply(writer, label)]
            lines = sequence(*parts) if self.chance(0.85) else sequence(lines, *parts[::2])
        if not lines:
            least = self.rng.randint(1, 5)
            return [f"skip /*@b{least} @w{least + self.rng.choice([0, 0, 1, 3])}*/"]
        return sequence(*self.rng.sample([lines, writer.work() * self.chance(0.3)], 2))

    def services(self) -> Draft:
        rng = self.rng
        layout = weighted(rng, *zip((1, 4, 1), LAYOUTS))
        self.features.add(f"system: {layout}")
        offered: dict[str, tuple[Callee, str]] = {}
        outlines = []
        for name, peers in reversed(LAYOUTS[layout].items()):
            outline = Outline(name.upper(), {each: offered[each][1] for each in peers})
            callees = [offered[each][0] for each in peers]
            if self.chance(0.8 if peers else 0.1):
                callees.insert(len(callees) * self.chance(0.85), self.outsider(outline))
            method = self.new_method("req" if name == "a" else "get", "")
            notes = weighted(rng, (6, ""), (1, self.contract(method, 1, fair=False)))
            if name == "a":
                notes = self.pattern(method, self.period, regular=False)
            writer = TaskBodyWriter(rng, self.features, travels="delays" in self.areas)
            outline.public += self.definition(method, writer, self.body(writer, callees))
            outline.implements.append(self.interface((method, notes)))
            offered[name] = method._replace(reference=name), outline.implements[0]
            if self.chance(0.12, "a rival"):
                self.add_rival(outline)
            self.draft.lines += outline.lines()
            outlines.append(outline)
        self.declare_objects([(each.name.lower(), each) for each in rng.sample(outlines,
                                                                               len(outlines))])
        return self.draft
