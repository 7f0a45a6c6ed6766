"""Compares the tool with the interpreter on one random program."""
import json

from .cases import Case, Settings, random_case
from .endless import first_states
from .patterns import broken, pasted, printed_patterns
from .program import NEVER, Time, Window
from .reader import read
from .replay import Rejected, replay_breach, replay_miss, replay_run
from .runs import WHEN_ABSENT, WHEN_FOUND, Json, goals_of
from .search import (INCONCLUSIVE, MISS, REACH, SCHEDULABLE, UNSCHEDULABLE, Outcome, Witness,
                     search)
from .system import Options, System, Variant
from .tool import (Difference, Tool, figures_of, properties_of, require_no_worse, severity,
                   verdict_of)

# The searches for what else a tool may answer have this many times the states of the first.
ROOM = 10
# The tool then takes both cases at each call, so its figures are only upper bounds.
EITHER = "a reference may be this"
LEFT_OUT = "--reach: no statement starts on this line"
# A run that says one of these stands for all outcomes of a test, and has no one branch's steps.
FOR_ALL_DATA = ("Whatever the abstracted data", "either branch of")


def compare(tool: Tool, seed: int, settings: Settings) -> set[str]:
    """Returns what the program covered, or raises Difference."""
    case = random_case(seed, settings)
    # The default strategy often ends at the bounds.
    strategy = "--strategy=search" if seed % 2 else "--execute-all-runs"
    try:
        answer = tool.check(case.text, case.options, strategy)
    except Difference:
        if LEFT_OUT not in tool.log or REACH in case.outcome.found:
            raise
        return {"reach: a line that the class leaves out"}
    covered = case.features | {f"verdict: {verdict_of(answer)}"}
    covered |= {f"doubt: {doubt}" for doubt in case.outcome.doubts}
    covered |= {f"{kind}: {each['verdict']}" for kind, each in properties_of(answer).items()}
    if EITHER in case.features:
        answer["results"][0]["causes"] = []
    if drop_parts_of_init(answer["results"][0], case.outcome):
        covered.add("not replayed: a base's init is an activation")
    elif "area: unknown" in case.features and any(map(json.dumps(answer).count, FOR_ALL_DATA)):
        covered.add("not replayed: a run for all data")
    else:
        covered |= replay_all(case.text, case.options, answer)
    covered |= require_agreement(case, answer, ROOM * settings.max_states)
    return covered | require_patterns_kept(case, answer, ROOM * settings.max_states)


def require_patterns_kept(case: Case, answer: Json, max_states: int) -> set[str]:
    if case.outcome.breach or not (patterns := printed_patterns(answer)):
        return set()
    system = System(read(pasted(case.text, patterns)), case.options)
    if breach := first_states(system, max_states).breach:
        raise Difference(broken(patterns, breach[0].kind, breach[0].method))
    return {"printed patterns"}


def drop_parts_of_init(result: Json, outcome: Outcome) -> bool:
    """The tool makes an activation of a base's `init` with a deadline; the interpreter does not."""
    parts = [name for name in result["methods"] if name.startswith("init@")]
    for name in parts:
        del result["methods"][name]
        result["peak_queue"] = outcome.figures[result["class"]].peak_queue
    return bool(parts)


def require_agreement(case: Case, answer: Json, max_states: int) -> set[str]:
    def interpreted(variant: Variant) -> Outcome:
        return search(System(read(case.text), case.options, variant), max_states)

    lower = case.outcome
    if EITHER in case.features:
        unbounded = Outcome(lower.figures, {MISS: Witness([], guessed=True)})
        if verdict_of(answer) != INCONCLUSIVE:
            require_between(case.options, lower, answer, unbounded)
        return set()
    covered = set()
    for goal in claimed_goals(answer):
        if "area: unknown" in case.features and not lower.is_certain(goal):
            covered.add("certain whatever the data")
            for guess in 0, -1:
                fixed = interpreted(Variant(loose_ties=True, guess=guess))
                if goal not in fixed.found and fixed.verdict == SCHEDULABLE:
                    raise Difference(f"the {goal} depends on unknown data")
    try:
        require_between(case.options, lower, answer, lower)
    except Difference:
        if all(node.policy != "edf" for node in System(read(case.text), case.options).nodes):
            raise
        require_between(case.options, lower, answer, interpreted(Variant(loose_ties=True)))
        covered.add("edf above its lower bound")
    return covered


def claimed_goals(answer: Json) -> list[str]:
    """Those that the tool says a run is sure to reach."""
    return [MISS] * (verdict_of(answer) == UNSCHEDULABLE) + [
        goal for goal, each in properties_of(answer).items()
        if each["verdict"] == WHEN_FOUND.get(goal)]


def replay_all(text: str, options: Options, answer: Json) -> set[str]:
    replayed = set()
    try:
        for result in answer["results"]:
            if result["verdict"] == UNSCHEDULABLE:
                replay_miss(text, options, result["run"])
                if result["run"]["events"][-1]["object"] != result.get("object", result["class"]):
                    raise Rejected("it ends in another object's miss")
                replayed.add("replayed: miss")
            elif "run" in result:
                replay_run(text, options, result["run"])
                replayed.add("replayed: worst response")
            for cause in result.get("causes", []):
                if cause["kind"] == "abstraction" and "run" in cause:
                    replay_miss(text, options, cause["run"])
                    replayed.add("replayed: miss on unknown data")
        for goal, each in properties_of(answer).items():
            if each["verdict"] == WHEN_FOUND.get(goal):
                replay_run(text, options, each["run"], goal)
                replayed.add(f"replayed: {goal}")
        if answer.get("compatible") is False:
            replay_breach(text, options, answer["breach"])
            replayed.add(f"replayed: {answer['breach']['kind']}")
    except Rejected as rejected:
        raise Difference(f"the run shown does not replay: {rejected}") from None
    return replayed


def require_property(goal: str, lower: Outcome, verdict: str, upper: Outcome) -> None:
    """A goal that the tool found needs no check here, as its run has been replayed."""
    if verdict == WHEN_ABSENT[goal] and goal in lower.found:
        raise Difference(f"{goal} is {verdict}, but the interpreter has a run to the contrary")
    is_guessed = goal in upper.found and not lower.is_certain(goal)
    if verdict == INCONCLUSIVE and upper.verdict == SCHEDULABLE and not is_guessed:
        raise Difference(f"{goal} is undecided, but every run can be covered")


def require_between(options: Options, lower: Outcome, answer: Json, upper: Outcome) -> None:
    verdict = verdict_of(answer)
    gravest = UNSCHEDULABLE if MISS in upper.found else upper.verdict
    if not severity(lower.verdict) <= severity(verdict) <= severity(gravest):
        expected = " to ".join(dict.fromkeys([lower.verdict, gravest]))
        raise Difference(f"verdict is {verdict}, but {expected} in the interpreter"
                         + "".join(f" ({doubt})" for doubt in sorted(lower.doubts)))
    for goal in goals_of(options):
        require_property(goal, lower, properties_of(answer)[goal]["verdict"], upper)
    if "compatible" in answer or len(lower.figures) > 1:
        require_compatibility(lower, answer["compatible"], upper)
    if verdict != SCHEDULABLE:
        return
    ours, theirs = "in the interpreter", "in the tool"
    reported = figures_of(answer)
    for name, least in lower.figures.items():
        figures, most = reported[name], upper.figures[name]
        require_no_worse(least, figures, (ours, theirs))
        if upper.verdict == SCHEDULABLE:
            require_no_worse(figures, most, (theirs, ours))
        if figures.peak_queue < least.peak_queue or (
                upper.verdict == SCHEDULABLE and figures.peak_queue > most.peak_queue):
            raise Difference(f"peak queue of {name} is {figures.peak_queue} {theirs}, "
                             f"but {least.peak_queue} {ours}")
        for method, best in least.best_response.items() if options.best else ():
            floor = most.best_response[method] if upper.verdict == SCHEDULABLE else 0
            require_within(f"best response of {method}", figures.best_response.get(method), floor,
                           best)
    if lower.latency:
        [latency] = answer["latencies"]
        widest = upper.verdict == SCHEDULABLE and upper.latency or Window(0, NEVER)
        require_within("least latency", latency["least"], widest.earliest, lower.latency.earliest)
        require_within("greatest latency", latency["greatest"], lower.latency.latest, widest.latest)


def require_within(figure: str, value: int | None, least: Time, most: Time) -> None:
    if value is None or not least <= value <= most:
        expected = least if least == most else f"{least}..{most}"
        raise Difference(f"{figure} is {value} in the tool, but {expected} in the interpreter")


def require_compatibility(lower: Outcome, compatible: bool | None, upper: Outcome) -> None:
    """`false` needs no check here, as its run has been replayed."""
    if lower.breach and compatible is not False:
        if compatible or lower.verdict != UNSCHEDULABLE:
            raise Difference(f"compatible is {compatible}, but the interpreter finds "
                             f"{lower.breach[0].kind} of {lower.breach[0].method}")
    if compatible is None and upper.verdict == SCHEDULABLE:
        raise Difference("compatible is undecided, but every run can be covered")
