"""Compares the tool with the interpreter on one random program."""
from .cases import Case, random_case
from .reader import read
from .replay import Rejected, replay_breach, replay_miss
from .runs import Json
from .search import SCHEDULABLE, UNSCHEDULABLE, Outcome, search
from .system import System
from .tool import Difference, Tool, figures_of, require_no_worse, severity, verdict_of


def compare(tool: Tool, seed: int, max_states: int) -> set[str]:
    """Returns what the program covered, or raises Difference."""
    case = random_case(seed, max_states)
    answer = tool.check(case.text, case.options)
    covered = case.features | {f"verdict: {verdict_of(answer)}"} | replay_all(case, answer)
    covered |= {f"doubt: {doubt}" for doubt in case.outcome.doubts}
    try:
        require_between(case.outcome, answer, case.outcome)
    except Difference:
        loose = System(read(case.text), case.options, loose_ties=True)
        if all(node.policy != "edf" for node in loose.nodes):
            raise
        require_between(case.outcome, answer, search(loose, 10 * max_states))
        covered.add("edf above its lower bound")
    return covered


def replay_all(case: Case, answer: Json) -> set[str]:
    replayed = set()
    try:
        for result in answer["results"]:
            if result["verdict"] == UNSCHEDULABLE:
                replay_miss(case.text, case.options, result["run"])
                if result["run"]["events"][-1]["object"] != result.get("object", result["class"]):
                    raise Rejected("it ends in another object's miss")
                replayed.add("replayed: miss")
        if answer.get("compatible") is False:
            replay_breach(case.text, case.options, answer["breach"])
            replayed.add(f"replayed: {answer['breach']['kind']}")
    except Rejected as rejected:
        raise Difference(f"the counterexample does not replay: {rejected}") from None
    return replayed


def require_between(lower: Outcome, answer: Json, upper: Outcome) -> None:
    verdict = verdict_of(answer)
    if not severity(lower.verdict) <= severity(verdict) <= severity(upper.verdict):
        expected = " to ".join(dict.fromkeys([lower.verdict, upper.verdict]))
        raise Difference(f"verdict is {verdict}, but {expected} in the interpreter"
                         + "".join(f" ({doubt})" for doubt in sorted(lower.doubts)))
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


def require_compatibility(lower: Outcome, compatible: bool | None, upper: Outcome) -> None:
    """`false` needs no check here, as its run has been replayed."""
    if lower.breach and compatible is not False:
        if compatible or lower.verdict != UNSCHEDULABLE:
            raise Difference(f"compatible is {compatible}, but the interpreter finds "
                             f"{lower.breach[0].kind} of {lower.breach[0].method}")
    if compatible is None and upper.verdict == SCHEDULABLE:
        raise Difference("compatible is undecided, but every run can be covered")
