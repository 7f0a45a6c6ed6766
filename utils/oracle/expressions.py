"""Reads an expression into a function that evaluates it."""
import operator
from typing import Callable

from .program import Expression, Fault
from .tokens import Cursor

# Reads a variable, a constant or `label?`.
Names = Callable[[Cursor], Expression]


def divide(left: int, right: int) -> int:
    if right == 0:
        raise Fault("division by zero")
    return int(left / right)


def remainder(left: int, right: int) -> int:
    return left - right * divide(left, right)


# Loosest first. Both operands are always evaluated.
LEVELS: list[dict[str, Callable[[int, int], int]]] = [
    {"\\/": operator.or_},
    {"/\\": operator.and_},
    {"=": operator.eq, "/=": operator.ne, "<": operator.lt, "<=": operator.le,
     ">": operator.gt, ">=": operator.ge},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": divide, "%": remainder},
]


def constant(value: int) -> Expression:
    return lambda _: value


def binary(apply: Callable[[int, int], int], left: Expression, right: Expression) -> Expression:
    return lambda values: apply(left(values), right(values))


def read_expression(cursor: Cursor, names: Names, level: int = 0) -> Expression:
    if level == len(LEVELS):
        return read_operand(cursor, names)
    left = read_expression(cursor, names, level + 1)
    while cursor.peek() in LEVELS[level]:
        apply = LEVELS[level][cursor.take()]
        left = binary(apply, left, read_expression(cursor, names, level + 1))
    return left


def read_operand(cursor: Cursor, names: Names) -> Expression:
    if cursor.accept("~"):
        return binary(operator.eq, constant(0), read_operand(cursor, names))
    if cursor.accept("-"):
        return binary(operator.sub, constant(0), read_operand(cursor, names))
    if cursor.accept("("):
        inner = read_expression(cursor, names)
        cursor.expect(")")
        return inner
    if cursor.peek() in ("true", "false"):
        return constant(int(cursor.take() == "true"))
    if cursor.peek().isdigit():
        return constant(int(cursor.take()))
    return names(cursor)
