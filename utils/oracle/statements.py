"""Reads a method's statements into a flow graph."""
from dataclasses import dataclass, field
from typing import NamedTuple

from .annotations import Annotations
from .declarations import Scope, read_variables
from .expressions import constant, read_expression
from .program import (NEVER, Assign, Await, Choice, Expression, Get, Method, Release, Send,
                      Statement, Test, Time, Variable, Window)
from .tokens import Cursor

CLOSERS = ("op", "with", "end", "fi", "od", "else", "[]")
CALLING = ("(", ".", "@")  # follow the first word of a synchronous call


class Piece(NamedTuple):
    """Part of a flow graph: where it starts, and the nodes whose `next` is still open."""
    entry: Statement
    exits: list[Statement]

    def lead_to(self, target: Statement) -> None:
        for statement in self.exits:
            statement.next = target


def in_sequence(pieces: list[Piece]) -> Piece:
    for piece, following in zip(pieces, pieces[1:]):
        piece.lead_to(following.entry)
    return Piece(pieces[0].entry, pieces[-1].exits)


@dataclass
class BodyReader:
    cursor: Cursor
    annotations: Annotations
    scope: Scope
    method: Method
    guard_lines: set[int]
    cointerface: str = "Any"
    due: Time = NEVER
    # One `init` can hold the bodies of several classes, each with its own locals and labels.
    own: dict[str, int] = field(default_factory=dict)
    labels: dict[str, int] = field(default_factory=dict)

    def body(self) -> Piece:
        self.own = {each.name: index for index, each in enumerate(self.method.parameters)}
        while self.cursor.accept("var"):
            for variable, initialiser in read_variables(self.cursor, self.annotations):
                if initialiser:
                    raise self.cursor.error("a local may have no initialiser")
                self.declare(variable)
            self.cursor.expect(";")
        piece = self.block()
        self.cursor.expect("op", "with", "end")
        return piece

    def declare(self, variable: Variable) -> int:
        self.own[variable.name] = len(self.method.parameters) + len(self.method.locals)
        self.method.locals.append(variable)
        return self.own[variable.name]

    def block(self) -> Piece:
        pieces = [self.statement()]
        while self.cursor.accept(";") and self.cursor.peek() not in CLOSERS:
            pieces.append(self.statement())
        return in_sequence(pieces)

    def statement(self) -> Piece:
        line = self.cursor.line()
        if self.cursor.accept("if"):
            return self.conditional(self.test(line, "then"))
        if self.cursor.accept("while"):
            return self.loop(self.test(line, "do"))
        if self.cursor.accept("begin"):
            return self.group()
        callee = 1 if self.cursor.peek() == "await" else 0
        if self.cursor.peek(callee).isidentifier() and self.cursor.peek(callee + 1) in CALLING:
            return self.synchronous_call(line)
        statement = self.timed(self.simple(), line)
        return Piece(statement, [statement])

    def simple(self) -> Statement:
        cursor = self.cursor
        if cursor.accept("skip"):
            return Statement()
        if cursor.accept("release"):
            return Release()
        if cursor.accept("await"):
            return Await(self.expression())
        if cursor.accept("!"):
            return self.send(None)
        name = cursor.take()
        if cursor.accept("!"):
            return self.send(self.label(name))
        if cursor.accept("?"):
            return Get(self.label(name))
        cursor.expect(":=")
        return Assign(*self.variable(name), self.expression())

    def timed(self, statement: Statement, line: int) -> Statement:
        """Gives the statement just read its line and its annotations."""
        statement.line, statement.due = line, self.due
        statement.time = self.annotations.duration(self.cursor.notes())
        if isinstance(statement, Get):
            statement.time = Window(statement.time.earliest, statement.time.earliest)
        if isinstance(statement, Send):
            notes = self.cursor.notes()
            statement.deadline = self.annotations.time_or(notes, "d", NEVER)
            statement.delay, statement.back = (
                self.annotations.window(notes[name]) if name in notes else None
                for name in ("delay", "back"))
        return statement

    def send(self, label: int | None) -> Send:
        cursor = self.cursor
        reference, name = "this", cursor.take()
        if cursor.accept("."):
            reference, name = name, cursor.take()
        above = cursor.take() if cursor.accept("@") else None
        cursor.expect("(")
        arguments = [] if cursor.peek() in (";", ")") else cursor.separated(self.expression)
        cursor.accept(";")
        cursor.expect(")")
        if reference == "this":
            return Send(label, constant(1), "", "", self.scope.callee(name, above), arguments)
        interface = self.variable(reference)[2].interface
        if not interface:
            raise cursor.error(f"'{reference}' is not a reference")
        return Send(label, self.reading(reference), self.scope.known.get(reference, reference),
                    interface, name, arguments)

    def synchronous_call(self, line: int) -> Piece:
        label = self.label(f"call {self.cursor.place}")
        awaited = self.cursor.accept("await")
        send = self.send(label)
        self.timed(send, line)
        send.is_helper = not send.reference and send.deadline == NEVER
        send.next = Await(lambda values: values.answered(label)) if awaited else Get(label)
        send.next.due = self.due
        return Piece(send, [send.next])

    def test(self, line: int, opener: str) -> Test:
        test = Test(self.expression())
        self.timed(test, line)
        if bound := self.cursor.notes().get("bound"):
            most = self.annotations.number(bound)
            test.bound = self.declare(Variable(f"rounds {line}", range(most + 1))), most
        self.cursor.expect(opener)
        return test

    def conditional(self, test: Test) -> Piece:
        then = self.block()
        test.then = then.entry
        exits: list[Statement] = [test]
        if self.cursor.accept("else"):
            test.next, exits = self.block()
        self.close("fi")
        return Piece(test, then.exits + exits)

    def loop(self, test: Test) -> Piece:
        body = self.block()
        test.then = body.entry
        body.lead_to(test)
        self.close("od")
        return Piece(test, [test])

    def close(self, closer: str) -> None:
        self.cursor.expect(closer, "end")
        if self.cursor.notes():
            raise self.cursor.error("put a test's annotations straight after the test")

    def group(self) -> Piece:
        """After `begin`. It is a choice only if it has several branches."""
        branches = self.cursor.separated(self.block, "[]")
        self.cursor.expect("end")
        if len(branches) == 1:
            return branches[0]
        choice = Choice([], due=self.due)
        for branch in branches:
            self.add_branch(choice, branch.entry)
        if len(choice.blocking) > 1:
            raise self.cursor.error("only one branch may start with a blocking wait")
        return Piece(choice, [each for branch in branches for each in branch.exits])

    def add_branch(self, choice: Choice, first: Statement) -> None:
        match first:
            case Choice(branches, blocking):
                choice.branches += branches
                choice.blocking += blocking
            case Await(guard):
                if not first.next or first.time.latest or isinstance(first.next, Await):
                    raise self.cursor.error("a branch may start with one untimed await, then work")
                choice.branches.append((guard, first.next))
                self.guard_lines.add(first.line)
            case Get(label):
                choice.branches.append((lambda values: values.answered(label), first))
                choice.blocking.append(first)
            case _:
                choice.branches.append((constant(1), first))

    def label(self, name: str) -> int:
        if name not in self.labels:
            self.labels[name] = len(self.method.labels)
            self.method.labels.append(name)
        return self.labels[name]

    def variable(self, name: str) -> tuple[bool, int, Variable]:
        if name == "caller" and name not in self.own:
            self.method.caller = self.declare(Variable(name, range(2), self.cointerface))
        if name in self.own:
            index = self.own[name]
            return False, index, (self.method.parameters + self.method.locals)[index]
        if name not in self.scope.fields:
            raise self.cursor.error(f"unknown variable '{name}'")
        return True, *self.scope.fields[name]

    def expression(self) -> Expression:
        return read_expression(self.cursor, self.named)

    def named(self, cursor: Cursor) -> Expression:
        name = cursor.take()
        if cursor.accept("?"):
            label = self.label(name)
            return lambda values: values.answered(label)
        return constant(1) if name == "this" else self.reading(name)

    def reading(self, name: str) -> Expression:
        is_field, index, _ = self.variable(name)
        if is_field:
            return lambda values: values.fields[index]
        return lambda values: values.own[index]
