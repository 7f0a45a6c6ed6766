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
# A boolean is 0 or 1, and so is whether a reference is `this`. None is unknown.
Value = int | None


class Values(NamedTuple):
    """What an expression can read."""
    fields: Sequence[Value]
    own: Sequence[Value]  # the activation's parameters, then its locals
    answered: Callable[[int], bool]  # by label


Expression = Callable[[Values], Value]
INTEGERS = range(-32768, 32768)


@dataclass
class Variable:
    name: str
    values: range | None  # None where it is abstracted
    interface: str | None = None  # of a reference

    @property
    def first(self) -> Value:
        return None if self.values is None else 0

    def storing(self, value: Value) -> Sequence[Value]:
        """What it may hold once `value` is stored in it."""
        if self.values is None or (value is None and self.values == INTEGERS):
            return (None,)
        if value is None:
            return self.values
        if value not in self.values:
            raise Fault(f"{self.name} leaves its range")
        return (int(value),)


@dataclass(eq=False, kw_only=True)
class Statement:
    """A node of a method's flow graph. `skip` is a plain Statement."""
    line: int = 0  # 0 for a step that runs do not show
    time: Window = INSTANT
    next: Statement | None = None  # None is the method's end
    due: Time = NEVER  # in `init`, the least deadline of the inherited parts that are yet to end


@dataclass(eq=False)
class Assign(Statement):
    is_field: bool
    index: int
    variable: Variable
    value: Expression


@dataclass(eq=False)
class Send(Statement):
    label: int | None
    is_this: Expression  # of the receiver
    reference: str  # its name and interface, where it may be another object
    interface: str
    method: str
    arguments: list[Expression]
    deadline: Time = NEVER
    # Even a journey of no time makes the arrival an event of its own.
    delay: Window | None = None
    back: Window | None = None
    is_helper: bool = False  # rule 11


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
    bound: tuple[int, int] | None = None  # the local that counts guessed rounds, and their most


@dataclass(eq=False)
class Choice(Statement):
    branches: list[tuple[Expression, Statement | None]]
    # The `t?` at the head of a branch. It is entered also if no guard holds.
    blocking: list[Statement | None] = field(default_factory=list)


@dataclass(eq=False)
class Method:
    name: str
    priority: int
    startup_deadline: Time
    parameters: list[Variable]
    locals: list[Variable] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    entry: Statement | None = None
    caller: int | None = None  # the local that holds `caller`, if that is read

    def statements(self) -> list[Statement]:
        found = [self.entry] if self.entry else []
        for each in found:
            following = [each.next, each.then if isinstance(each, Test) else None]
            if isinstance(each, Choice):
                following += [entry for _, entry in each.branches]
            found += [other for other in dict.fromkeys(following) if other and other not in found]
        return found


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
    parameters: list[Variable]
    pattern: Pattern | None
    reply: Window | None


@dataclass
class Interface:
    name: str
    bases: list[Interface]
    behavior: str | None  # the file of its drawing
    operations: dict[str, Operation] = field(default_factory=dict)

    def lineage(self) -> list[Interface]:
        ancestors = [each for base in self.bases for each in base.lineage()]
        return list({each.name: each for each in [self, *ancestors]}.values())

    def declarations(self, name: str) -> list[Operation]:
        return [each.operations[name] for each in self.lineage() if name in each.operations]

    def reply_window(self, name: str, deadline: Time) -> Window:
        """Rule 9: what all declarations of the operation allow."""
        stated = [each.reply for each in self.declarations(name) if each.reply]
        if not stated:
            return Window(0, deadline)
        return Window(max(each.earliest for each in stated), min(each.latest for each in stated))


@dataclass
class Class:
    """With all that it inherits. A hidden method is called `m@Base`."""
    name: str
    references: dict[str, str]  # each parameter's interface
    implements: list[Interface]
    fields: list[Variable] = field(default_factory=list)
    methods: dict[str, Method] = field(default_factory=dict)
    # Binds the bases' parameters. Where no class has an `init`, the initialisers follow.
    prologue: list[Assign] = field(default_factory=list)
    has_run: bool = False  # `run` is not inherited


@dataclass
class Object:
    name: str
    class_name: str
    arguments: list[str]
    scheduler: str | None


@dataclass
class Program:
    files: Callable[[str], str]  # the text of a drawing or a policy
    constants: dict[str, int]
    scale: int  # all its times are multiplied by this
    interfaces: dict[str, Interface] = field(default_factory=dict)
    classes: dict[str, Class] = field(default_factory=dict)
    objects: list[Object] = field(default_factory=list)
    # Where the leading awaits of choices are. They are guards, not steps.
    guard_lines: set[int] = field(default_factory=set)
