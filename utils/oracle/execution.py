"""What one object can do at an instant: start an activation, end a statement, or end a method."""
from typing import Iterator

from .calls import deliver, send
from .program import (NEVER, Assign, Await, Choice, Get, Release, Send, Statement, Test, Time,
                      Values)
from .state import (ANSWERED, BLOCKED, FREE, GUARDED, HANDED, READY, RUNNING, WAITING, Activation,
                    Breach, Event, Move, Processor, Ticket, World, replaced)
from .system import System


def visible(processor: Processor, activation: Activation) -> Values:
    return Values(processor.fields, activation.values, activation.answered)


def open_branches(choice: Choice, values: Values) -> list[Statement | None]:
    return [entry for guard, entry in choice.branches if guard(values)]


def is_enabled(processor: Processor, activation: Activation) -> bool:
    """Rule 4."""
    if activation.status != GUARDED:
        return activation.status == READY
    if isinstance(activation.at, Choice):
        return bool(open_branches(activation.at, visible(processor, activation)))
    assert isinstance(activation.at, Await)
    return bool(activation.at.guard(visible(processor, activation)))


def awaited(activation: Activation) -> object:
    """What the label holds that an activation at `t?` reads."""
    assert isinstance(activation.at, Get)
    return activation.labels[activation.at.label]


def candidates(system: System, owner: int, processor: Processor) -> list[int]:
    """Rule 5: the places in the queue of the activations that the policy may start."""
    policy, queue = system.nodes[owner].policy, processor.queue
    enabled = [place for place, each in enumerate(queue) if is_enabled(processor, each)]
    if policy == "any" or not enabled:
        return enabled
    if policy == "fcfs":
        return enabled[:1]
    if policy == "fps":
        return [max(enabled, key=lambda place: queue[place].method.priority)]
    left = {place: queue[place].deadline - queue[place].age for place in enabled}
    least = min(left.values())
    tied = [place for place in enabled if left[place] == least]
    return tied if system.loose_ties and least != NEVER else tied[:1]


def object_moves(system: System, world: World, owner: int) -> Iterator[Move]:
    processor = world.processors[owner]
    current = processor.current
    if current is None:
        for place in candidates(system, owner, processor):
            yield start(world, owner, processor.taking(place, HANDED))
    elif processor.phase == HANDED or (processor.phase == BLOCKED and awaited(current) == ANSWERED):
        yield start(world, owner, processor)
    elif current.at is None:
        yield end(world, owner, current)
    elif processor.phase == RUNNING and processor.elapsed >= current.at.time.earliest:
        yield from step(system, world, owner, current, current.at)


def busy_for(processor: Processor) -> tuple[Time, Time]:
    """How long until the object may move, and until it must, if nothing reaches it."""
    current = processor.current
    if processor.phase == FREE:
        is_urgent = any(is_enabled(processor, each) for each in processor.queue)
    elif current and processor.phase == BLOCKED:
        is_urgent = awaited(current) == ANSWERED
    elif current and current.at and processor.phase == RUNNING:
        return current.at.time.after(processor.elapsed)
    else:
        is_urgent = True
    return (0, 0) if is_urgent else (NEVER, NEVER)


def start(world: World, owner: int, processor: Processor) -> Move:
    current = processor.current
    assert current
    if current.status != READY and current.at:
        # It goes on after the statement that stopped it, but a choice has yet to be made.
        stop = current.at
        current = current.going_to(stop if isinstance(stop, Choice) else stop.next)
    running = Processor(processor.fields, processor.queue, RUNNING, current)
    return Move(world.with_processor(owner, running), (Event("start", owner, current),),
                timeless=True)


def end(world: World, owner: int, ended: Activation) -> Move:
    processor = Processor(world.processors[owner].fields, world.processors[owner].queue)
    for place, caller in enumerate(processor.queue):
        if caller.status == WAITING and awaited(caller) == ended.ticket:
            processor = processor.taking(place, HANDED)
            break
    world = world.with_processor(owner, processor)
    if ended.ticket:
        world = deliver(world, ended.ticket)
    breaches = []
    if ended.promise and ended.age < ended.promise.earliest:
        breaches.append(Breach("early-reply", owner, ended.method.name))
    return Move(world, (Event("end", owner, ended),), tuple(breaches), timeless=True)


def step(system: System, world: World, owner: int, current: Activation,
         statement: Statement) -> Iterator[Move]:
    """Rule 2: the statement ends, and has its effect."""
    events = (Event("step", owner, current, statement.line),) if statement.line else ()
    timeless = statement.time.latest == 0
    if not isinstance(statement, Send):
        for after in effects(owner, world.processors[owner], current, statement):
            yield Move(world.with_processor(owner, after), events, timeless=timeless)
        return
    values = visible(world.processors[owner], current)
    arguments = [argument(values) for argument in statement.arguments]
    sent, label = send(system, world, owner, current, statement, arguments)
    if label and statement.label is not None:
        current = current.with_label(statement.label, label)
    after = going_on(sent.world.processors[owner], current, statement.next)
    yield Move(sent.world.with_processor(owner, after), events + sent.events, sent.breaches,
               timeless=timeless)


def effects(owner: int, processor: Processor, current: Activation,
            statement: Statement) -> list[Processor]:
    values = visible(processor, current)
    match statement:
        case Assign(True, index, variable, value):
            fields = replaced(processor.fields, index, variable.checked(value(values)))
            processor = Processor(fields, processor.queue)
        case Assign(False, index, variable, value):
            own = replaced(current.values, index, variable.checked(value(values)))
            current = current._replace(values=own)
        case Test(condition, then) if condition(values):
            return [going_on(processor, current, then)]
        case Release():
            return [suspending(processor, current.going_to(statement.next))]
        case Await(guard) if not guard(values):
            return [suspending(processor, current.going_to(statement, GUARDED))]
        case Choice():
            taken = [going_on(processor, current, entry)
                     for entry in open_branches(statement, values)]
            return taken or [suspending(processor, current.going_to(statement, GUARDED))]
        case Get(label) if not current.answered(label):
            return [waiting(owner, processor, current.going_to(statement, WAITING))]
    return [going_on(processor, current, statement.next)]


def going_on(processor: Processor, current: Activation, target: Statement | None) -> Processor:
    return Processor(processor.fields, processor.queue, RUNNING, current.going_to(target))


def suspending(processor: Processor, current: Activation) -> Processor:
    return Processor(processor.fields, processor.queue + (current,))


def waiting(owner: int, processor: Processor, current: Activation) -> Processor:
    """Rule 7, where the reply is not there."""
    ticket = awaited(current)
    if not isinstance(ticket, Ticket) or ticket.callee != owner:
        return Processor(processor.fields, processor.queue, BLOCKED, current)
    processor = suspending(processor, current)
    place = [each.ticket for each in processor.queue].index(ticket)
    if is_enabled(processor, processor.queue[place]):
        return processor.taking(place, HANDED)
    return processor
