"""What the interpreter can tell of a random program whose queue grows without end."""
import contextlib
from collections import deque

from .calls import start_up
from .moves import moves
from .search import Outcome, Search, TooLarge
from .state import World
from .system import System

# The counters of a random program go up to 2, so only an endless recursion makes this many calls
# at one instant.
ENDLESS_CALLS = 60
MOVES_PER_CALL = 10


def first_states(system: System, max_states: int) -> Outcome:
    """Its figures are those of some runs."""
    search = Search(system)
    with contextlib.suppress(TooLarge):
        search.run(max_states)
    return search.outcome


def recurses_in_no_time(system: System, max_states: int) -> bool:
    """Follows the moves that cannot take time as deep as they go, before any others."""
    waiting = deque([(start_up(system).world, 0)])
    seen: set[World] = set()
    while waiting and len(seen) < max_states + MOVES_PER_CALL * ENDLESS_CALLS:
        world, calls = waiting.pop()
        if calls >= ENDLESS_CALLS:
            return True
        if world in seen:
            continue
        seen.add(world)
        for move in moves(system, world):
            if move.timeless:
                made = sum(event.kind == "call" for event in move.events)
                waiting.append((move.world, calls + made))
            elif not move.fault:
                waiting.appendleft((move.world, 0))
    return False
