"""Writes the interpreter's runs and results in the JSON of creol-check."""
from typing import Any

from .calls import start_up
from .moves import moves
from .program import NEVER
from .search import INCONCLUSIVE, INVARIANT, MISS, REACH, Outcome, Path, overdue
from .state import Event
from .system import Options, System

Json = dict[str, Any]

WHEN_FOUND = {REACH: "satisfied", INVARIANT: "violated"}
WHEN_ABSENT = {REACH: "violated", INVARIANT: "satisfied"}


def event_json(system: System, event: Event) -> Json:
    """All but the time."""
    activation = event.activation
    result: Json = {"kind": event.kind, "object": system.nodes[event.owner].name,
                    "activation": activation.name, "method": activation.method.name}
    if event.kind == "step":
        result["line"] = event.line
    if event.kind == "call":
        names = [each.name for each in activation.method.parameters]
        has_deadline = activation.deadline != NEVER and not activation.is_helper
        result["deadline"] = activation.deadline if has_deadline else None
        result["arguments"] = dict(zip(names, activation.values))
        result["caller"] = event.caller.name if event.caller else None
    return result


def run_json(system: System, path: Path, ends_in_miss: bool) -> Json:
    taken = [start_up(system, named=True)]
    for index in path:
        taken.append(moves(system, taken[-1].world)[index])
    now = 0
    timed = []
    for move in taken:
        now += int(move.delay)
        timed += [(now, event) for event in move.events]
    if ends_in_miss:
        timed.append((now, Event("miss", *overdue(system, taken[-1].world)[0])))
    events = [{"time": time, "ticks": time} | event_json(system, event) for time, event in timed]
    return {"denominator": 1, "ticks": now, "events": events}


def property_json(system: System, outcome: Outcome, goal: str) -> Json:
    if outcome.is_certain(goal):
        return {"kind": goal, "verdict": WHEN_FOUND[goal],
                "run": run_json(system, outcome.found[goal].path, False)}
    is_open = goal in outcome.found or MISS in outcome.found or outcome.doubts
    return {"kind": goal, "verdict": INCONCLUSIVE if is_open else WHEN_ABSENT[goal]}


def goals_of(options: Options) -> list[str]:
    return [REACH] * bool(options.reach) + [INVARIANT] * bool(options.invariant)


def answer_json(system: System, outcome: Outcome) -> Json:
    options = system.options
    run = run_json(system, outcome.found[MISS].path, True) if outcome.is_certain(MISS) else None
    results = []
    for node in system.nodes:
        figures = outcome.figures[node.name]
        result: Json = {"object": node.name} if options.system else {}
        result |= {"class": node.code.name, "scheduler": node.policy, "verdict": outcome.verdict,
                   "peak_queue": figures.peak_queue, "states": outcome.states,
                   "methods": {name: {"worst_response": figures.worst_response.get(name),
                                      "best_response": figures.best_response.get(name)}
                               for name in node.code.methods},
                   "properties": [property_json(system, outcome, goal)
                                  for goal in goals_of(options)]}
        if run and run["events"][-1]["object"] == node.name:
            result["run"] = run
        elif run:
            result["verdict"] = INCONCLUSIVE
        results.append(result)
    answer: Json = {"results": results}
    if options.latency:
        least, greatest = outcome.latency or (None, None)
        answer["latencies"] = [{"least": least, "greatest": greatest, "verdict": "satisfied"}]
    if options.system:
        answer["compatible"] = False if outcome.breach else None if run or outcome.doubts else True
    if outcome.breach:
        (kind, owner, method), path = outcome.breach
        answer["breach"] = {"kind": kind, "object": system.nodes[owner].name, "method": method,
                            "run": run_json(system, path, False)}
    return answer
