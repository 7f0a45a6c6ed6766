"""Reads the declarations of the subset of Creol that the generator writes."""
from typing import Mapping

from .annotations import Annotations, Notes
from .program import NEVER, Class, Method, Object, Operation, Program, Variable
from .statements import BodyReader
from .tokens import Cursor, tokenize


def read(text: str, defines: Mapping[str, int] | None = None, scale: int = 1) -> Program:
    """Reads a program, with `defines` overriding its constants and its times scaled."""
    cursor, anywhere = tokenize(text)
    reader = Reader(cursor, Annotations(dict(defines or {}), scale))
    for name, value in anywhere:
        reader.global_annotation(name, value)
    while cursor.peek():
        if cursor.accept("interface"):
            reader.interface()
        else:
            cursor.expect("class")
            reader.class_()
    return reader.program


class Reader:
    def __init__(self, cursor: Cursor, annotations: Annotations) -> None:
        self.cursor = cursor
        self.annotations = annotations
        self.program = Program()

    def global_annotation(self, name: str, value: Cursor) -> None:
        if name == "const":
            value.separated(lambda: self.constant(value))
        elif name == "object":
            self.object(value)
        else:
            self.program.objects[-1].scheduler = value.take()

    def constant(self, value: Cursor) -> None:
        name = value.take()
        value.expect("=")
        self.annotations.constants.setdefault(name, self.annotations.number(value))

    def object(self, value: Cursor) -> None:
        name = value.take()
        value.expect("=")
        class_name = value.take()
        value.expect("(")
        arguments = [] if value.peek() == ")" else value.separated(value.take)
        self.program.objects.append(Object(name, class_name, arguments, None))

    def interface(self) -> None:
        operations = self.program.interfaces[self.cursor.take()] = {}
        self.cursor.expect("begin")
        while self.another_op():
            name, _, notes = self.signature()
            reply = self.annotations.window(notes["reply"]) if "reply" in notes else None
            operations[name] = Operation(name, self.annotations.pattern(notes), reply)

    def class_(self) -> None:
        cursor = self.cursor
        result = Class(cursor.take(), {}, [])
        if cursor.accept("("):
            result.references = dict(cursor.separated(self.reference))
            cursor.expect(")")
        if cursor.accept("implements"):
            result.implements = cursor.separated(cursor.take)
        cursor.expect("begin")
        result.fields = self.declarations()
        while self.another_op():
            method = self.method(result.fields)
            result.methods[method.name] = method
        self.program.classes[result.name] = result

    def reference(self) -> tuple[str, str]:
        name = self.cursor.take()
        self.cursor.expect(":")
        return name, self.cursor.take()

    def another_op(self) -> bool:
        if self.cursor.accept("with"):
            self.cursor.take()
        self.cursor.expect("op", "end")
        return self.cursor.peek(-1) == "op"

    def signature(self) -> tuple[str, list[Variable], Notes]:
        name = self.cursor.take()
        notes = self.cursor.notes()
        if not self.cursor.accept("("):
            return name, [], notes
        self.cursor.accept("in")
        groups = self.cursor.separated(self.variables)
        self.cursor.expect(")")
        return name, sum(groups, []), notes | self.cursor.notes()

    def method(self, fields: list[Variable]) -> Method:
        name, parameters, notes = self.signature()
        priority = self.annotations.number(notes["priority"]) if "priority" in notes else 0
        method = Method(name, priority, self.annotations.time_or(notes, "d", NEVER), parameters)
        self.cursor.expect("==")
        method.locals = self.declarations()
        body = BodyReader(self.cursor, self.annotations, fields, method, self.program.guard_lines)
        method.entry = body.block().entry
        return method

    def declarations(self) -> list[Variable]:
        variables = []
        while self.cursor.accept("var"):
            variables += self.variables()
            self.cursor.accept(";")
        return variables

    def variables(self) -> list[Variable]:
        names = self.cursor.separated(self.cursor.take)
        self.cursor.expect(":")
        self.cursor.expect("int", "Int", "bool", "Bool")
        if "abstract" in self.cursor.notes():
            raise self.cursor.error("the interpreter has no abstract data")
        is_bool = self.cursor.peek(-1).lower() == "bool"
        values = range(2) if is_bool else self.annotations.values(self.cursor.notes())
        return [Variable(name, values) for name in names]
