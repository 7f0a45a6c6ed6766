"""Holds what a tool has proved or reached, without a whole search, against the exact figures."""
from .runs import Json
from .search import INCONCLUSIVE, SCHEDULABLE, UNSCHEDULABLE
from .tool import Difference


def require_safe(result: Json, verdict: str, truth: Json) -> None:
    """For one class or object."""
    under = f"under {result['scheduler']}"
    allowed = (INCONCLUSIVE, UNSCHEDULABLE if verdict == INCONCLUSIVE else verdict)
    if result["verdict"] not in allowed:
        raise Difference(f"{under}, bounds say {result['verdict']}, but the search {verdict}")
    if SCHEDULABLE == result["verdict"] == truth["verdict"] and (
            result["peak_queue"] or truth["peak_queue"]) < truth["peak_queue"]:
        raise Difference(f"{under}, the queue is bounded by {result['peak_queue']}, "
                         f"but its peak is {truth['peak_queue']}")
    for name, method in result["methods"].items():
        subject = f"{under}, {name}"
        reached, bound = method.get("reached"), method["worst_response"]
        if method.get("exact") and reached != bound:
            raise Difference(f"{subject} is exact, but its range is {reached}..{bound}")
        if truth["verdict"] != SCHEDULABLE:
            continue
        true, is_proved = truth["methods"][name], result["verdict"] == SCHEDULABLE
        require_greatest(subject, reached, true["worst_response"], bound, is_proved)
        if "best_response" in true:
            require_least(subject, method["best_response"], true["best_response"],
                          method["best_reached"], method["best_exact"])


def require_greatest(subject: str, reached: int | None, true: int | None, bound: int | None,
                     is_due: bool) -> None:
    """A true figure is None where nothing is measured. So is a bound, which says that if due."""
    if reached is not None and (true is None or reached > true):
        raise Difference(f"{subject} reaches {reached}, but its worst is {true}")
    if true is not None and (is_due if bound is None else bound < true):
        raise Difference(f"{subject} is bounded by {bound}, but its worst is {true}")


def require_least(subject: str, bound: int | None, true: int | None, reached: int | None,
                  is_exact: bool) -> None:
    if reached is not None and (true is None or reached < true):
        raise Difference(f"{subject} takes only {reached} in a run, but its best is {true}")
    if true is not None and bound is not None and bound > true:
        raise Difference(f"{subject} takes at least {bound}, but its best is {true}")
    if is_exact and bound != true:
        raise Difference(f"{subject} takes exactly {bound} at best, but its best is {true}")


def require_safe_latencies(answer: Json, truth: Json) -> set[str]:
    """Returns what it could compare."""
    compared = set()
    for ours, true in zip(answer.get("latencies", []), truth.get("latencies", []), strict=True):
        if not true["exact"] or true["kind"] not in ("bounded", "never"):
            continue
        subject = f"the latency from {true['from']} to {true['to']}"
        require_least(subject, ours["least"], true["least"], ours["least_reached"], ours["exact"])
        require_greatest(subject, ours["greatest_reached"], true["greatest"], ours["greatest"],
                         ours["kind"] != "unknown")
        compared.add(f"latency: {ours['kind']}")
    return compared
