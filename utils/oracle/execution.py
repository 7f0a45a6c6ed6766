"""What one object can do at an instant: start an activation, end a statement, or end a method."""
import itertools

from .calls import reply, send
from .drawings import Waiting
from .program import (NEVER, Assign, Await, Choice, Get, Release, Send, Statement, Test, Time,
                      Value, Values)
from .state import (ANSWERED, BLOCKED, DORMANT, FREE, GUARDED, HANDED, READY, RETURNING, RUNNING,
                    WAITING, Activation, Event, Move, Processor, Ticket, Trip, World, replaced)
from .system import System
from .tokens import ReadError


def visible(processor: Processor, activation: Activation) -> Values:
    return Values(processor.fields, activation.values, activation.answered)


def open_branches(choice: Choice, values: Values) -> list[Statement | None]:
    guards = [guard(values) for guard, _ in choice.branches]
    if None in guards:
        raise ReadError("the interpreter has no choice on unknown data")
    return [entry for holds, (_, entry) in zip(guards, choice.branches) if holds] or choice.blocking


def is_enabled(system: System, processor: Processor, activation: Activation) -> Value:
    """Rule 4. A guard that is unknown may hold or not each time that it is read."""
    if activation.status == WAITING:  # only a reply with `@back` finds it here
        return awaited(activation) == ANSWERED
    if activation.status != GUARDED:
        return activation.status == READY
    if isinstance(activation.at, Choice):
        return bool(open_branches(activation.at, visible(processor, activation)))
    assert isinstance(activation.at, Await)
    holds = activation.at.guard(visible(processor, activation))
    return 1 if holds is None and system.options.assume_enabled else holds


def outcomes(system: System, value: Value) -> tuple[int, ...]:
    """Of a condition."""
    if value is not None:
        return (value,)
    return (0, 1) if system.variant.guess is None else ((0, 1)[system.variant.guess],)


def awaited(activation: Activation) -> object:
    """What the label holds that an activation at `t?` reads."""
    assert isinstance(activation.at, Get)
    return activation.labels[activation.at.label]


def candidates(system: System, owner: int, queue: tuple[Activation, ...],
               enabled: list[int]) -> list[int]:
    """Rule 5: of the enabled places in the queue, those that the policy may start."""
    policy, key = system.nodes[owner].policy, system.nodes[owner].key
    if policy == "any" or len(enabled) < 2:
        return enabled
    if key:
        return [min((key(Waiting(place, queue[place].method, queue[place].deadline)), place)
                    for place in enabled)[1]]
    if policy == "fcfs":
        return enabled[:1]
    if policy == "fps":
        return [max(enabled, key=lambda place: queue[place].method.priority)]
    left = {place: queue[place].deadline - queue[place].age for place in enabled}
    least = min(left.values())
    tied = [place for place in enabled if left[place] == least]
    return tied if system.variant.loose_ties and least != NEVER else tied[:1]


def dispatches(system: System, world: World, owner: int) -> list[Move]:
    processor = world.processors[owner]
    guards = [is_enabled(system, processor, each) for each in processor.queue]
    places: list[int] = []
    for holding in itertools.product(*[outcomes(system, each) for each in guards]):
        enabled = [place for place, holds in enumerate(holding) if holds]
        places += candidates(system, owner, processor.queue, enabled)
    return [start(world, owner, processor.taking(place, HANDED), None in guards)
            for place in dict.fromkeys(places)]


def object_moves(system: System, world: World, owner: int) -> list[Move]:
    processor = world.processors[owner]
    current = processor.current
    if current is None:
        return dispatches(system, world, owner) if processor.queue else []
    if processor.phase == HANDED or (processor.phase == BLOCKED and awaited(current) == ANSWERED):
        return [start(world, owner, processor)]
    if current.at is None:
        return [end(world, owner, current)]
    if processor.phase == RUNNING and processor.elapsed >= current.at.time.earliest:
        return step(system, world, owner, current, current.at)
    return []


def busy_for(system: System, processor: Processor) -> tuple[Time, Time]:
    """How long until the object may move, and until it must, if nothing reaches it."""
    current = processor.current
    if processor.phase == FREE:
        guards = [outcomes(system, is_enabled(system, processor, each)) for each in processor.queue]
        return 0 if any(map(any, guards)) else NEVER, 0 if any(map(all, guards)) else NEVER
    if current and processor.phase == BLOCKED:
        return (0, 0) if awaited(current) == ANSWERED else (NEVER, NEVER)
    if current and current.at and processor.phase == RUNNING:
        earliest, latest = current.at.time
        return earliest - processor.elapsed, latest - processor.elapsed
    return 0, 0


def idles_on_a_guess(system: System, processor: Processor) -> bool:
    return processor.phase == FREE and any(
        is_enabled(system, processor, each) is None for each in processor.queue)


def start(world: World, owner: int, processor: Processor, guessed: bool = False) -> Move:
    current = processor.current
    assert current
    if current.status != READY and current.at:
        # It goes on after the statement that stopped it, but a choice has yet to be made.
        stop = current.at
        current = current.going_to(stop if isinstance(stop, Choice) else stop.next)
    running = Processor(processor.fields, processor.queue, RUNNING, current)
    return Move(world.with_processor(owner, running), (Event("start", owner, current),),
                timeless=True, guessed=guessed)


def end(world: World, owner: int, ended: Activation) -> Move:
    fields, queue = world.processors[owner][:2]
    if ended.method.name == "init":
        queue = tuple(each.going_to(each.at) if each.status == DORMANT else each for each in queue)
    processor = Processor(fields, queue)
    events = (Event("end", owner, ended),)
    if ended.trip:
        returning = ended._replace(status=RETURNING, values=(), labels=(), since=None,
                                   trip=Trip(ended.trip.back, None, None))
        return Move(world.with_processor(owner, suspending(processor, returning)), events,
                    timeless=True)
    for place, caller in enumerate(processor.queue):
        if caller.status == WAITING and awaited(caller) == ended.ticket:
            processor = processor.taking(place, HANDED)
            break
    replied = reply(world.with_processor(owner, processor), owner, ended)
    return Move(replied.world, events, replied.breaches, timeless=True)


def step(system: System, world: World, owner: int, current: Activation,
         statement: Statement) -> list[Move]:
    """Rule 2: the statement ends, and has its effect."""
    events = (Event("step", owner, current, statement.line),) if statement.line else ()
    timeless = statement.time.latest == 0
    processor = world.processors[owner]
    values = visible(processor, current)
    if isinstance(statement, Choice):
        taken = [going_on(processor, current, entry) for entry in open_branches(statement, values)]
        return [Move(world.with_processor(owner, after), timeless=True) for after
                in taken or [suspending(processor, current.going_to(statement, GUARDED))]]
    found = []
    if isinstance(statement, Send):
        for sent, label in send(system, world, owner, current, statement, values):
            caller = current
            if label and statement.label is not None:
                caller = current.with_label(statement.label, label)
            after = going_on(sent.world.processors[owner], caller, statement.next)
            found.append(Move(sent.world.with_processor(owner, after), events + sent.events,
                              sent.breaches, 0, timeless))
    else:
        found = [Move(world.with_processor(owner, after), events, (), 0, timeless)
                 for after in effects(system, owner, processor, current, statement, values)]
    if len(found) == 1:
        return found
    guess = system.variant.guess
    return [move._replace(guessed=True) for move in found] if guess is None else [found[guess]]


def effects(system: System, owner: int, processor: Processor, current: Activation,
            statement: Statement, values: Values) -> list[Processor]:
    """There are several only where data is unknown."""
    match statement:
        case Assign(True, index, variable, value):
            return [going_on(Processor(replaced(processor.fields, index, each), processor.queue),
                             current, statement.next) for each in variable.storing(value(values))]
        case Assign(False, index, variable, value):
            return [going_on(processor, current.with_value(index, each), statement.next)
                    for each in variable.storing(value(values))]
        case Test():
            return [going_on(processor, *way) for way in branches(current, statement, values)]
        case Release():
            return [suspending(processor, current.going_to(statement.next))]
        case Await(guard) if not (holds := guard(values)):
            suspended = [suspending(processor, current.going_to(statement, GUARDED))]
            return suspended + [going_on(processor, current, statement.next)] * (holds is None)
        case Get(label) if not current.answered(label):
            return waiting(system, owner, processor, current.going_to(statement, WAITING))
    return [going_on(processor, current, statement.next)]


def branches(current: Activation, test: Test,
             values: Values) -> list[tuple[Activation, Statement | None]]:
    holds = test.condition(values)
    if holds:
        return [(current, test.then)]
    if not test.bound:
        return [(current, test.next)] + [(current, test.then)] * (holds is None)
    counter, most = test.bound
    rounds = current.values[counter] or 0
    leaving = (current.with_value(counter, 0), test.next)
    again = (current.with_value(counter, rounds + 1), test.then)
    return [leaving, again] if holds is None and rounds < most else [leaving]


def going_on(processor: Processor, current: Activation, target: Statement | None) -> Processor:
    return Processor(processor.fields, processor.queue, RUNNING, current.going_to(target))


def suspending(processor: Processor, current: Activation) -> Processor:
    return Processor(processor.fields, processor.queue + (current,))


def waiting(system: System, owner: int, processor: Processor,
            current: Activation) -> list[Processor]:
    """Rule 7, where the reply is not there."""
    ticket = awaited(current)
    if not isinstance(ticket, Ticket) or ticket.callee != owner:
        return [Processor(processor.fields, processor.queue, BLOCKED, current)]
    processor = suspending(processor, current)
    place = [each.ticket for each in processor.queue].index(ticket)
    return [processor.taking(place, HANDED) if holds else processor
            for holds in outcomes(system, is_enabled(system, processor, processor.queue[place]))]
