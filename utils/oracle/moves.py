"""Every move from a state: those of an instant, and the passing of time."""
from typing import Iterator

from .calls import outside_calls, outside_replies
from .execution import busy_for, object_moves
from .program import NEVER, Fault, Time, Window
from .state import RUNNING, Activation, Breach, Move, Processor, World
from .system import System


def moves(system: System, world: World, horizon: Time = NEVER) -> list[Move]:
    """The moves, always in the same order. Time passes by `horizon` at most."""
    found = list(outside_calls(system, world))
    for owner in range(len(system.nodes)):
        found += outside_replies(world, owner)
        try:
            found += object_moves(system, world, owner)
        except Fault as fault:
            found.append(Move(world, fault=str(fault)))
    try:
        delay = min(next_delay(system, world), horizon)
    except Fault:  # in a suspended guard, which the moves above have met too
        return found
    if 0 < delay < NEVER:
        found.append(wait(system, world, delay))
    return found


def time_to_miss(system: System, activation: Activation) -> Time:
    """Rule 8."""
    return activation.deadline + system.inclusive - activation.age


def next_delay(system: System, world: World) -> Time:
    """0 if something must happen now, else the whole time until something next may."""
    soonest = NEVER
    for may, must in prospects(system, world):
        if must <= 0:
            return 0
        if may < soonest:
            soonest = may
    return max(soonest, 1)


def prospects(system: System, world: World) -> Iterator[tuple[Time, Time]]:
    """For all that lies ahead, how long until it may happen and until it must."""
    yield from map(busy_for, world.processors)
    for port, due in zip(system.ports, world.due):
        if due:
            last = due.latest + port.pattern.jitter
            yield (last + 1, NEVER) if port.is_contract else (due.earliest, last)
    for _, activation in world.activations():
        yield time_to_miss(system, activation), NEVER
        yield from (label for label in activation.labels if isinstance(label, Window))
        if activation.promise and activation.age <= activation.promise.latest:
            yield activation.promise.latest + 1 - activation.age, NEVER


def wait(system: System, world: World, delay: Time) -> Move:
    breaches = [Breach("late-reply", owner, each.method.name) for owner, each in world.activations()
                if each.promise and each.age <= each.promise.latest < each.age + delay]
    dues = []
    for port, due in zip(system.ports, world.due):
        if due and due.latest + port.pattern.jitter < delay:
            breaches.append(Breach("late-call", port.owner, port.method.name))
            due = None
        dues.append(due and due.after(delay, -port.pattern.jitter))
    processors = tuple(older(processor, delay) for processor in world.processors)
    return Move(World(processors, tuple(dues), world.next_name), (), tuple(breaches), delay)


def older(processor: Processor, delay: Time) -> Processor:
    fields, queue, phase, current, elapsed = processor
    return Processor(fields, tuple(each.older(delay) for each in queue), phase,
                     current and current.older(delay), elapsed + delay if phase == RUNNING else 0)
