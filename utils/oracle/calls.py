"""Calls and replies: from outside, between objects, and against contracts."""
import itertools
from typing import Iterator, Sequence

from .program import Method, Pattern, Send, Time, Window
from .state import (ANSWERED, HANDED, READY, UNSENT, Activation, Breach, Event, Label, Move,
                    Processor, Ticket, World)
from .system import System


def add_activation(world: World, owner: int, method: Method, arguments: Sequence[int],
                   deadline: Time, ticket: Ticket | None = None,
                   promise: Window | None = None) -> tuple[World, Activation]:
    """Rule 3."""
    values = tuple(each.checked(value) for each, value in zip(method.parameters, arguments))
    activation = Activation(method, method.entry, READY, 0, deadline,
                            values + (0,) * len(method.locals), (UNSENT,) * len(method.labels),
                            ticket, promise, world.next_name)
    processor = world.processors[owner]
    world = world.with_processor(owner, processor._replace(queue=processor.queue + (activation,)))
    if world.next_name:
        world = world._replace(next_name=world.next_name + 1)
    return world, activation


def start_up(system: System, named: bool = False) -> Move:
    """Rule 1. If `named`, activations are numbered from 1 in order of creation."""
    world = World(tuple(Processor((0,) * len(node.code.fields), ()) for node in system.nodes),
                  tuple(port.pattern.first for port in system.ports), int(named))
    events = []
    for owner, node in enumerate(system.nodes):
        for method in filter(None, map(node.code.methods.get, ("init", "run"))):
            world, activation = add_activation(world, owner, method, (), method.startup_deadline)
            events.append(Event("call", owner, activation))
        if "init" in node.code.methods:
            world = world.with_processor(owner, world.processors[owner].taking(0, HANDED))
    return Move(world, tuple(events))


def next_due(pattern: Pattern, due: Window) -> Window:
    """When the next call falls due, given that the one due in `due` comes now."""
    return Window(due.earliest + pattern.every.earliest, min(due.latest, 0) + pattern.every.latest)


def outside_calls(system: System, world: World) -> Iterator[Move]:
    for index, (port, due) in enumerate(zip(system.ports, world.due)):
        if port.is_contract or not due or due.earliest > 0:
            continue
        called = world.with_due(index, next_due(port.pattern, due))
        for arguments in itertools.product(*(each.values for each in port.method.parameters)):
            after, activation = add_activation(called, port.owner, port.method, arguments,
                                               port.pattern.deadline)
            yield Move(after, (Event("call", port.owner, activation),))


def outside_replies(world: World, owner: int) -> Iterator[Move]:
    processor = world.processors[owner]
    for place, activation in enumerate(processor.alive()):
        for index, label in enumerate(activation.labels):
            if isinstance(label, Window) and label.earliest == 0:
                answered = processor.with_activation(place, activation.with_label(index, ANSWERED))
                yield Move(world.with_processor(owner, answered))


def send(system: System, world: World, owner: int, caller: Activation, call: Send,
         arguments: list[int]) -> tuple[Move, Label | None]:
    """Makes a call. Also returns what the caller's label, if it has one, is to hold."""
    callee, promise = owner, None
    breaches: tuple[Breach, ...] = ()
    if call.reference:
        promise = system.operation(owner, call.reference, call.method).reply_window(call.deadline)
        if call.reference not in system.nodes[owner].holds:
            return Move(world), promise
        callee = system.nodes[owner].holds[call.reference]
        port = system.contract(owner, call.reference, call.method)
        if port is not None:
            world, breaches = watch_call(system, world, port, call.deadline)
    ticket = None if call.label is None else unused_ticket(world, callee)
    method = system.nodes[callee].code.methods[call.method]
    world, activation = add_activation(world, callee, method, arguments, call.deadline, ticket,
                                       promise)
    return Move(world, (Event("call", callee, activation, caller=caller),), breaches), ticket


def unused_ticket(world: World, callee: int) -> Ticket:
    used = {activation.ticket for activation in world.processors[callee].alive()}
    return next(Ticket(callee, n) for n in itertools.count() if Ticket(callee, n) not in used)


def watch_call(system: System, world: World, index: int,
               deadline: Time) -> tuple[World, tuple[Breach, ...]]:
    port, due = system.ports[index], world.due[index]
    kinds = ["short-deadline"] if deadline < port.pattern.deadline else []
    if due and due.earliest > 0:
        kinds.append("early-call")
        due = None
    world = world.with_due(index, due and next_due(port.pattern, due))
    return world, tuple(Breach(kind, port.owner, port.method.name) for kind in kinds)


def deliver(world: World, ticket: Ticket) -> World:
    """Rule 6: answers the label that still holds `ticket`, if one does."""
    for owner, processor in enumerate(world.processors):
        for place, activation in enumerate(processor.alive()):
            if ticket in activation.labels:
                answered = activation.with_label(activation.labels.index(ticket), ANSWERED)
                return world.with_processor(owner, processor.with_activation(place, answered))
    return world
