"""Visits every state that integer time reaches, and gives the verdict and the figures."""
from __future__ import annotations

import graphlib
from dataclasses import dataclass, field

from .calls import start_up
from .moves import moves, time_to_miss
from .program import NEVER
from .state import Activation, Breach, Move, World
from .system import System

SCHEDULABLE = "schedulable"
INCONCLUSIVE = "inconclusive"
UNSCHEDULABLE = "unschedulable"

# A run from the start: which of `moves` it takes each time.
Path = list[int]


class TooLarge(Exception):
    """The program has more states than the search may visit."""


@dataclass
class Figures:
    """Of one object."""
    worst_response: dict[str, int] = field(default_factory=dict)
    peak_queue: int = 0


@dataclass
class Outcome:
    """The search stops at the first miss; the rest is complete only if there is none."""
    figures: dict[str, Figures]
    miss: Path | None = None
    breach: tuple[Breach, Path] | None = None
    doubts: set[str] = field(default_factory=set)
    states: int = 0

    @property
    def verdict(self) -> str:
        if self.miss is not None:
            return UNSCHEDULABLE
        return INCONCLUSIVE if self.doubts else SCHEDULABLE


def overdue(system: System, world: World) -> list[tuple[int, Activation]]:
    return [each for each in world.activations() if time_to_miss(system, each[1]) <= 0]


def search(system: System, max_states: int) -> Outcome:
    return Search(system).run(max_states)


class Search:
    """Breadth first, so that runs are short. States are numbered as they are found."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.figures = [Figures() for _ in system.nodes]
        self.outcome = Outcome({node.name: each for node, each in zip(system.nodes, self.figures)})
        self.worlds: list[World] = []
        self.numbers: dict[World, int] = {}
        self.origins: list[tuple[int, int]] = []  # the state before, and the move from it
        self.timeless: dict[int, list[int]] = {}

    def run(self, max_states: int) -> Outcome:
        if self.system.lacks_pattern:
            self.outcome.doubts.add("an operation has no pattern")
        self.follow(start_up(self.system), -1, 0)
        for number, world in enumerate(self.worlds):
            for index, move in enumerate(moves(self.system, world)):
                self.follow(move, number, index)
            self.outcome.states = len(self.worlds)
            if self.outcome.miss is not None:
                return self.outcome
            if len(self.worlds) > max_states:
                raise TooLarge(f"more than {max_states} states")
        try:
            graphlib.TopologicalSorter(self.timeless).prepare()
        except graphlib.CycleError:
            self.outcome.doubts.add("time stops")
        return self.outcome

    def follow(self, move: Move, source: int, index: int) -> None:
        if move.fault:
            self.outcome.doubts.add(move.fault)
            return
        number = self.numbers.setdefault(move.world, len(self.worlds))
        if number == len(self.worlds):
            self.worlds.append(move.world)
            self.origins.append((source, index))
            if self.outcome.miss is None and overdue(self.system, move.world):
                self.outcome.miss = self.path(number)
        if move.timeless:
            self.timeless.setdefault(source, []).append(number)
        if move.breaches and not self.outcome.breach:
            self.outcome.breach = move.breaches[0], self.path(source) + [index]
        self.measure(move)

    def measure(self, move: Move) -> None:
        for kind, owner, activation, _, _ in move.events:
            figures = self.figures[owner]
            if kind == "call":
                alive = len(move.world.processors[owner].alive())
                figures.peak_queue = max(figures.peak_queue, alive)
            elif kind == "end" and activation.deadline != NEVER:
                worst, name = figures.worst_response, activation.method.name
                worst[name] = max(worst.get(name, 0), int(activation.age))

    def path(self, number: int) -> Path:
        backwards = []
        while number > 0:
            number, index = self.origins[number]
            backwards.append(index)
        return backwards[::-1]
