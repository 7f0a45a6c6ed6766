"""Wires up what is to be run: one class among its interfaces, or a closed system."""
from dataclasses import dataclass
from typing import NamedTuple

from .program import Class, Method, Object, Operation, Pattern, Program

POLICIES = ("edf", "fps", "fcfs", "any")


class Options(NamedTuple):
    """The flags that the interpreter has in common with creol-check."""
    scheduler: str = "edf"
    inclusive: bool = False
    system: bool = False
    class_name: str | None = None

    def flags(self) -> list[str]:
        return ([f"--scheduler={self.scheduler}"]
                + ["--inclusive-deadlines"] * self.inclusive
                + ["--system"] * self.system
                + ([f"--class={self.class_name}"] if self.class_name else []))


@dataclass
class Node:
    """An object."""
    name: str
    code: Class
    policy: str
    holds: dict[str, int]  # the object behind each reference; empty for a class alone


@dataclass
class Port:
    """An operation of one interface of one object, with its pattern of calls."""
    owner: int
    interface: str
    method: Method
    pattern: Pattern
    is_contract: bool  # the pattern is watched; otherwise it makes the calls


class System:
    def __init__(self, program: Program, options: Options, loose_ties: bool = False) -> None:
        """With `loose_ties`, edf may take any of the activations that tie on a deadline."""
        self.program = program
        self.inclusive = options.inclusive
        self.loose_ties = loose_ties
        if options.system:
            self.nodes = [self.declared(each, options.scheduler) for each in program.objects]
        else:
            code = program.classes[options.class_name or next(iter(program.classes))]
            self.nodes = [Node(code.name, code, options.scheduler, {})]
        self.ports: list[Port] = []
        self.lacks_pattern = False
        for owner, node in enumerate(self.nodes):
            for interface in node.code.implements:
                self.add_ports(owner, interface)

    def declared(self, declaration: Object, default_policy: str) -> Node:
        code = self.program.classes[declaration.class_name]
        names = [each.name for each in self.program.objects]
        holds = dict(zip(code.references, map(names.index, declaration.arguments)))
        return Node(declaration.name, code, declaration.scheduler or default_policy, holds)

    def add_ports(self, owner: int, interface: str) -> None:
        is_held = any(held == owner and node.code.references[reference] == interface
                      for node in self.nodes for reference, held in node.holds.items())
        for operation in self.program.interfaces[interface].values():
            method = self.nodes[owner].code.methods[operation.name]
            if operation.pattern:
                self.ports.append(Port(owner, interface, method, operation.pattern, is_held))
            elif not is_held:
                self.lacks_pattern = True

    def operation(self, caller: int, reference: str, method: str) -> Operation:
        return self.program.interfaces[self.nodes[caller].code.references[reference]][method]

    def contract(self, caller: int, reference: str, method: str) -> int | None:
        """The port that watches such a call, if its operation has a pattern."""
        node = self.nodes[caller]
        wanted = (node.holds[reference], node.code.references[reference], method)
        return next((index for index, port in enumerate(self.ports)
                     if (port.owner, port.interface, port.method.name) == wanted), None)
