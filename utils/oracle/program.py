"""A timed Creol program, as the reader builds it and the interpreter runs it."""
from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Callable, NamedTuple, Sequence

# A whole number, or NEVER.
Time = float
NEVER: Time = math.inf


class Fault(Exception):
    """A run cannot go on: it left a range, divided by zero or read an unsent label."""


class Window(NamedTuple):
    """A closed range of times."""
    earliest: Time
    latest: Time

    def after(self, delay: Time, floor: Time = 0) -> Window:
        """The same moments, counted from `delay` later and starting no earlier than `floor`."""
        return Window(max(self.earliest - delay, floor), self.latest - delay)


INSTANT = Window(0, 0)


class Values(NamedTuple):
    """What an expression can read. A boolean is 0 or 1."""
    fields: Sequence[int]
    own: Sequence[int]  # the activation's parameters, then its locals
    answered: Callable[[int], bool]  # by label


Expression = Callable[[Values], int]


@dataclass
class Variable:
    name: str
    values: range

    def checked(self, value: int) -> int:
        if value not in self.values:
            raise Fault(f"{self.name} leaves its range")
        return int(value)


@dataclass(eq=False, kw_only=True)
class Statement:
    """A node of a method's flow graph. `skip` is a plain Statement."""
    line: int = 0  # 0 for a step that runs do not show
    time: Window = INSTANT
    next: Statement | None = None  # None is the method's end


@dataclass(eq=False)
class Assign(Statement):
    is_field: bool
    index: int
    variable: Variable
    value: Expression


@dataclass(eq=False)
class Send(Statement):
    label: int | None
    reference: str | None  # None for a call to this object
    method: str
    arguments: list[Expression]
    deadline: Time = NEVER


@dataclass(eq=False)
class Get(Statement):
    label: int


@dataclass(eq=False)
class Release(Statement):
    pass


@dataclass(eq=False)
class Await(Statement):
    guard: Expression


@dataclass(eq=False)
class Test(Statement):
    """The test of an `if` or a `while`. It goes to `next` when false."""
    condition: Expression
    then: Statement | None = None


@dataclass(eq=False)
class Choice(Statement):
    branches: list[tuple[Expression, Statement | None]]


@dataclass(eq=False)
class Method:
    name: str
    priority: int
    startup_deadline: Time
    parameters: list[Variable]
    locals: list[Variable] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    entry: Statement | None = None


@dataclass
class Pattern:
    """When an operation is called."""
    first: Window
    every: Window
    jitter: Time
    deadline: Time


@dataclass
class Operation:
    name: str
    pattern: Pattern | None
    reply: Window | None

    def reply_window(self, deadline: Time) -> Window:
        return self.reply or Window(0, deadline)


@dataclass
class Class:
    name: str
    references: dict[str, str]  # each parameter's interface
    implements: list[str]
    fields: list[Variable] = field(default_factory=list)
    methods: dict[str, Method] = field(default_factory=dict)


@dataclass
class Object:
    name: str
    class_name: str
    arguments: list[str]
    scheduler: str | None


@dataclass
class Program:
    interfaces: dict[str, dict[str, Operation]] = field(default_factory=dict)
    classes: dict[str, Class] = field(default_factory=dict)
    objects: list[Object] = field(default_factory=list)
    # Where the leading awaits of choices are. They are guards, not steps.
    guard_lines: set[int] = field(default_factory=set)
