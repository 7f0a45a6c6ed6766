"""Reads a method's statements into a flow graph."""
from dataclasses import dataclass
from typing import NamedTuple

from .annotations import Annotations
from .expressions import constant, read_expression
from .program import (NEVER, Assign, Await, Choice, Expression, Get, Method, Release, Send,
                      Statement, Test, Variable, Window)
from .tokens import Cursor

CLOSERS = ("op", "with", "end", "fi", "od", "else", "[]")


class Piece(NamedTuple):
    """Part of a flow graph: where it starts, and the nodes whose `next` is still open."""
    entry: Statement
    exits: list[Statement]

    def lead_to(self, target: Statement) -> None:
        for statement in self.exits:
            statement.next = target


@dataclass
class BodyReader:
    cursor: Cursor
    annotations: Annotations
    fields: list[Variable]
    method: Method
    guard_lines: set[int]

    def block(self) -> Piece:
        piece = self.statement()
        while self.cursor.accept(";") and self.cursor.peek() not in CLOSERS:
            following = self.statement()
            piece.lead_to(following.entry)
            piece = Piece(piece.entry, following.exits)
        return piece

    def statement(self) -> Piece:
        line = self.cursor.line()
        if self.cursor.accept("if"):
            return self.conditional(self.test(line, "then"))
        if self.cursor.accept("while"):
            return self.loop(self.test(line, "do"))
        if self.cursor.accept("begin"):
            return self.choice()
        callee = 1 if self.cursor.peek() == "await" else 0
        if self.cursor.peek(callee).isidentifier() and self.cursor.peek(callee + 1) in ("(", "."):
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
        statement.line = line
        statement.time = self.annotations.duration(self.cursor.notes())
        if isinstance(statement, Get):
            statement.time = Window(statement.time.earliest, statement.time.earliest)
        if isinstance(statement, Send):
            statement.deadline = self.annotations.time_or(self.cursor.notes(), "d", NEVER)
        return statement

    def send(self, label: int | None) -> Send:
        cursor = self.cursor
        reference, name = "this", cursor.take()
        if cursor.accept("."):
            reference, name = name, cursor.take()
        cursor.expect("(")
        arguments = [] if cursor.peek() in (";", ")") else cursor.separated(self.expression)
        cursor.accept(";")
        cursor.expect(")")
        return Send(label, None if reference == "this" else reference, name, arguments)

    def synchronous_call(self, line: int) -> Piece:
        label = self.label(f"call {self.cursor.place}")
        awaited = self.cursor.accept("await")
        send = self.timed(self.send(label), line)
        send.next = Await(lambda values: values.answered(label)) if awaited else Get(label)
        return Piece(send, [send.next])

    def test(self, line: int, opener: str) -> Test:
        test = Test(self.expression())
        self.timed(test, line)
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

    def choice(self) -> Piece:
        choice = Choice([])
        exits = []
        for branch in self.cursor.separated(self.block, "[]"):
            first = branch.entry
            if not isinstance(first, Await):
                choice.branches.append((constant(1), first))
            elif first.next and first.time.latest == 0 and not isinstance(first.next, Await):
                choice.branches.append((first.guard, first.next))
                self.guard_lines.add(first.line)
            else:
                raise self.cursor.error("a branch may start with one untimed await, then work")
            exits += branch.exits
        self.cursor.expect("end")
        return Piece(choice, exits)

    def label(self, name: str) -> int:
        if name not in self.method.labels:
            self.method.labels.append(name)
        return self.method.labels.index(name)

    def variable(self, name: str) -> tuple[bool, int, Variable]:
        own = self.method.parameters + self.method.locals
        for is_field, variables in (False, own), (True, self.fields):
            for index, variable in enumerate(variables):
                if variable.name == name:
                    return is_field, index, variable
        raise self.cursor.error(f"unknown variable '{name}'")

    def expression(self) -> Expression:
        return read_expression(self.cursor, self.named)

    def named(self, cursor: Cursor) -> Expression:
        name = cursor.take()
        if cursor.accept("?"):
            label = self.label(name)
            return lambda values: values.answered(label)
        is_field, index, _ = self.variable(name)
        if is_field:
            return lambda values: values.fields[index]
        return lambda values: values.own[index]
