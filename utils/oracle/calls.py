"""Calls and replies: from outside, between objects, and against contracts."""
import itertools
from typing import Iterator, Sequence

from .automata import steps, take_call
from .program import NEVER, Class, Method, Pattern, Send, Time, Value, Values, Variable, Window
from .state import (ANSWERED, COMING, DORMANT, HANDED, READY, UNSENT, Activation, Breach, Event,
                    Label, Move, Position, Processor, Ticket, Trip, World, replaced)
from .system import Entry, System


def new_activation(world: World, method: Method, arguments: Sequence[Value], deadline: Time,
                   from_itself: bool = False) -> Activation:
    values = (*arguments, *(each.first for each in method.locals))
    if method.caller is not None:
        values = replaced(values, method.caller, int(from_itself))
    return Activation(method, method.entry, READY, 0, deadline, values,
                      (UNSENT,) * len(method.labels), None, None, world.next_name)


def enqueue(system: System, world: World, owner: int, activation: Activation) -> World:
    """Rule 3."""
    if system.latency and system.latency[0] == (owner, activation.method):
        oldest = activation.since.latest if activation.since else 0
        activation = activation._replace(since=Window(0, oldest))
    fields, queue, phase, current, elapsed = world.processors[owner]
    processor = Processor(fields, queue + (activation,), phase, current, elapsed)
    return World(replaced(world.processors, owner, processor), world.due, world.drawn,
                 world.next_name and world.next_name + 1)


def first_values(code: Class) -> tuple[Value, ...]:
    fields = [each.first for each in code.fields]
    for each in code.prologue:
        [fields[each.index]] = each.variable.storing(each.value(Values(fields, (), bool)))
    return tuple(fields)


def start_up(system: System, named: bool = False) -> Move:
    """Rule 1. If `named`, activations are numbered from 1 in order of creation."""
    world = World(tuple(Processor(first_values(node.code), ()) for node in system.nodes),
                  tuple(port.pattern.first for port in system.ports),
                  (Position(),) * len(system.drawings), int(named))
    events = []
    for owner, node in enumerate(system.nodes):
        init = node.code.methods.get("init")
        run = node.code.methods["run"] if node.code.has_run else None
        for method in filter(None, (init, run)):
            activation = new_activation(world, method, (), method.startup_deadline)
            if init and method is not init:
                activation = activation._replace(status=DORMANT)
            world = enqueue(system, world, owner, activation)
            events.append(Event("call", owner, activation))
        if init:
            world = world.with_processor(owner, world.processors[owner].taking(0, HANDED))
    return Move(world, tuple(events))


def next_due(pattern: Pattern, due: Window) -> Window:
    """When the next call falls due, given that the one due in `due` comes now."""
    return Window(due.earliest + pattern.every.earliest, min(due.latest, 0) + pattern.every.latest)


def outside_calls(system: System, world: World) -> Iterator[Move]:
    for entry in system.entries:
        if entry.is_contract:
            continue
        for called, deadline in allowing(system, world, entry):
            choices = [each.values or (None,) for each in entry.method.parameters]
            for arguments in itertools.product(*choices):
                activation = new_activation(called, entry.method, arguments, deadline)
                yield Move(enqueue(system, called, entry.owner, activation),
                           (Event("call", entry.owner, activation),))


def allowing(system: System, world: World, entry: Entry) -> list[tuple[World, Time]]:
    """Rule 9: the ways in which all patterns and drawings allow a call now, and its deadline."""
    for port in entry.ports:
        due = world.due[port]
        if not due or due.earliest > 0:
            return []
        world = world.with_due(port, next_due(system.ports[port].pattern, due))
    ways = [(world, entry.deadline)]
    for index in entry.drawings:
        ways = [(way.with_position(index, after), min(deadline, edge.deadline))
                for way, deadline in ways
                for edge, after in steps(system.drawings[index], world.drawn[index])
                if edge.calls == entry.method.name]
    return ways


def outside_replies(world: World, owner: int) -> Iterator[Move]:
    processor = world.processors[owner]
    for place, activation in enumerate(processor.alive()):
        for index, label in enumerate(activation.labels):
            if isinstance(label, Window) and label.earliest == 0:
                answered = processor.with_activation(place, activation.with_label(index, ANSWERED))
                yield Move(world.with_processor(owner, answered))


def send(system: System, world: World, owner: int, caller: Activation, call: Send,
         values: Values) -> Iterator[tuple[Move, Label | None]]:
    """The ways to make a call, each with what the caller's label, if it has one, is to hold."""
    callee, promise, contract = owner, None, None
    breaches: tuple[Breach, ...] = ()
    arguments = [argument(values) for argument in call.arguments]
    if not call.is_this(values):
        promise = system.program.interfaces[call.interface].reply_window(call.method, call.deadline)
        if call.reference not in system.nodes[owner].holds:
            yield Move(take_call(system, world, call.method)), promise
            return
        callee = system.nodes[owner].holds[call.reference]
        contract = system.contract(callee, call.interface, call.method)
        for operation in system.program.interfaces[call.interface].declarations(call.method):
            for parameter, argument in zip(operation.parameters, arguments):
                parameter.storing(argument)
    status, trip = READY, None
    if call.delay:
        status, trip = COMING, Trip(call.delay, call.back, contract)
    elif contract is not None:
        world, breaches = watch_call(system, world, system.entries[contract], call.deadline)
    if not trip and call.back:
        trip = Trip(None, call.back, None)
    ticket = None if call.label is None else unused_ticket(world, callee)
    method = system.nodes[callee].code.methods[call.method]
    for passed in itertools.product(*map(Variable.storing, method.parameters, arguments)):
        activation = new_activation(world, method, passed, call.deadline, callee == owner)
        activation = activation._replace(status=status, ticket=ticket, promise=promise, trip=trip,
                                         since=caller.since, is_helper=call.is_helper)
        if call.is_helper and caller.deadline != NEVER:
            activation = activation._replace(age=caller.age, deadline=caller.deadline)
        yield Move(enqueue(system, world, callee, activation),
                   (Event("call", callee, activation, caller=caller),), breaches), ticket


def arrivals(system: System, world: World, owner: int) -> Iterator[Move]:
    """Rule 10: a call or a reply that is on its way comes."""
    processor = world.processors[owner]
    for place, activation in enumerate(processor.queue):
        trip = activation.trip
        if not trip or not trip.due or trip.due.earliest > 0:
            continue
        rest = processor.without(place)
        if activation.status != COMING:
            yield reply(world.with_processor(owner, rest), owner, activation)
            continue
        arrived = activation._replace(status=READY, trip=trip.back and Trip(None, trip.back, None))
        after = world.with_processor(owner, rest._replace(queue=rest.queue + (arrived,)))
        breaches: tuple[Breach, ...] = ()
        if trip.contract is not None:
            after, breaches = watch_call(system, after, system.entries[trip.contract],
                                         activation.deadline - activation.age)
        yield Move(after, (Event("arrive", owner, arrived),), breaches)


def reply(world: World, owner: int, ended: Activation) -> Move:
    is_early = ended.promise and ended.age < ended.promise.earliest
    return Move(deliver(world, ended.ticket) if ended.ticket else world, (),
                (Breach("early-reply", owner, ended.method.name),) if is_early else ())


def unused_ticket(world: World, callee: int) -> Ticket:
    used = {activation.ticket for activation in world.processors[callee].alive()}
    return next(Ticket(callee, n) for n in itertools.count() if Ticket(callee, n) not in used)


def watch_call(system: System, world: World, contract: Entry,
               deadline: Time) -> tuple[World, tuple[Breach, ...]]:
    kinds = ["short-deadline"] if deadline < contract.deadline else []
    for port in contract.ports:
        due = world.due[port]
        if due and due.earliest > 0:
            kinds.append("early-call")
            due = None
        world = world.with_due(port, due and next_due(system.ports[port].pattern, due))
    return world, tuple(Breach(kind, contract.owner, contract.method.name) for kind in kinds)


def deliver(world: World, ticket: Ticket) -> World:
    """Rule 6: answers the label that still holds `ticket`, if one does."""
    for owner, processor in enumerate(world.processors):
        for place, activation in enumerate(processor.alive()):
            if ticket in activation.labels:
                answered = activation.with_label(activation.labels.index(ticket), ANSWERED)
                return world.with_processor(owner, processor.with_activation(place, answered))
    return world
