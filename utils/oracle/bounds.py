"""Compares the bounds with the search and with the interpreter on one random class.

The search runs with all deadlines put off, so that it gives true responses beyond a miss too.
"""
import contextlib
import re
from collections import Counter
from random import Random
from typing import NamedTuple

from .cases import Settings, searched
from .compare import ROOM, replay_all, require_agreement
from .endless import first_states, recurses_in_no_time
from .estimates import require_safe
from .random_programs import Draft
from .random_slices import RelayWriter, SliceWriter
from .random_tasks import GRACE, TaskWriter
from .reader import read
from .runs import Json
from .search import INCONCLUSIVE, SCHEDULABLE, UNSCHEDULABLE, TooLarge
from .system import POLICIES, Options, System
from .tool import Difference, Tool, figures_of, require_no_worse, verdict_of

LINES = 40
SLICED = 0.3
ABOUT_PRIORITIES = {"a helper of another priority", "endless recursion",
                    "work is passed on with a delay"}
# How far deadlines are put off. Calls can then pile up, so the second try leaves them as they are.
TRIES: dict[int, list[str]] = {12: ["--queue=6"], 0: ["--queue=16"]}
# A search that needs more seldom ends in several times as much. Unlike time, memory does not depend
# on how busy the machine is.
PATIENCE = ("--memory=12", "--timeout=30")
ONLY_BOUNDS = ("--strategy=bounds", "--skip=critical-instants,full-load")
LIMITS = ("timeout", "memory", "queue")


class Truth(NamedTuple):
    """What the search found."""
    result: Json
    needs: dict[str, int]  # for each method, the value of its deadline's constant with no slack

    def verdict(self, draft: Draft, inclusive: bool) -> str:
        if self.result["verdict"] != SCHEDULABLE:
            return str(self.result["verdict"])
        in_time = all(draft.deadlines[name] + inclusive > need for name, need in self.needs.items())
        return SCHEDULABLE if in_time else UNSCHEDULABLE


def is_cut_short(result: Json) -> bool:
    """A limit can also leave the figures of a schedulable class inexact."""
    return result["verdict"] != UNSCHEDULABLE and (
        bool(result["limit"]) or any(cause["kind"] in LIMITS for cause in result["causes"]))


def search_with_tool(tool: Tool, draft: Draft, options: Options) -> Truth:
    for grace, flags in TRIES.items():
        [result] = tool.check(draft.text(), options, "--strategy=search", "--skip=forget-phases",
                              *PATIENCE, f"-D{GRACE}={grace}", *flags)["results"]
        if not is_cut_short(result):
            return Truth(result, {
                name: draft.deadlines[name] + grace - method["slack"]
                for name, method in result["methods"].items()
                if result["verdict"] == SCHEDULABLE and method["slack"] is not None})
    raise TooLarge("the search did not finish")


def move_deadlines(rng: Random, draft: Draft, truth: Truth, inclusive: bool) -> None:
    """To the least that are met, or somewhat more; or one of them to one less."""
    spare = rng.choice([0, 0, 1, 3, 8])
    for name, need in truth.needs.items():
        draft.deadlines[name] = max(need + (not inclusive) + rng.randint(0, spare), 2)
    if rng.random() < 0.25:
        name = rng.choice(sorted(truth.needs))
        draft.deadlines[name] = max(truth.needs[name] - inclusive, 1)
    draft.features.add("deadlines at the limit")


def some_areas(rng: Random, settings: Settings) -> set[str]:
    return {each for each in ("delays", "figures") if rng.random() < 0.3 and each in settings.areas}


def random_task_set(rng: Random, areas: set[str]) -> Draft:
    is_sliced = rng.random() < SLICED
    while True:
        draft = (SliceWriter(rng) if is_sliced else TaskWriter(rng, areas)).task_set()
        if len(draft.lines) <= LINES:
            return draft


def random_policy(rng: Random, draft: Draft) -> str:
    """Mostly `fps`, for a program that is about priorities."""
    return rng.choice(POLICIES + ("fps",) * 8 * bool(draft.features & ABOUT_PRIORITIES))


def bounds(tool: Tool, seed: int, settings: Settings) -> set[str]:
    """Returns what the program covered, or raises Difference."""
    rng = Random(seed)
    areas = some_areas(rng, settings)
    draft = RelayWriter(rng).task_set() if seed % 10 == 9 else random_task_set(rng, areas)
    options = Options(random_policy(rng, draft), rng.random() < 0.3, best="figures" in areas)
    try:
        truth = search_with_tool(tool, draft, options)
        if truth.needs and rng.random() < 0.8:
            move_deadlines(rng, draft, truth, options.inclusive)
            # Only under edf do deadlines change the schedule.
            if options.scheduler == "edf":
                truth = search_with_tool(tool, draft, options)
    except TooLarge:
        return draft.features | require_safe_so_far(tool, draft.text(), options,
                                                    settings.max_states)
    text, verdict = draft.text(), truth.verdict(draft, options.inclusive)
    # The runs of an endless recursion have queues of thousands.
    executed = ["--execute-all-runs"] * ("endless recursion" not in draft.features)
    answer = tool.check(text, options, "--strategy=bounds", *executed)
    require_safe(answer["results"][0], verdict, truth.result)
    if (turned := turned_round(text)) != text:
        require_safe(tool.check(turned, options, *ONLY_BOUNDS)["results"][0], verdict, truth.result)
    covered = draft.features | replay_all(text, options, answer)
    covered.add(f"{options.scheduler}: {verdict}")
    if answer["results"][0]["verdict"] != INCONCLUSIVE:
        covered.add(f"{options.scheduler}: {verdict} by bounds")

    worst = [f"--worst={rng.choice(sorted(truth.needs))}"] if truth.needs else []
    answer = tool.check(text, options, *worst)
    require_same(answer["results"][0], verdict, truth.result)
    covered |= replay_all(text, options, answer)
    with contextlib.suppress(TooLarge):
        case = searched(draft, options, settings.max_states)
        covered |= require_agreement(case, answer, ROOM * settings.max_states) | {"interpreted"}
    return covered


def turned_round(text: str) -> str:
    """The same class with its interfaces, and so its tasks, in the opposite order."""
    return re.sub(r"(?<= implements ).*(?= begin)",
                  lambda found: ", ".join(reversed(found[0].split(", "))), text)


def require_safe_so_far(tool: Tool, text: str, options: Options, max_states: int) -> set[str]:
    """Where no search ends, a proof must still hold for the runs that the interpreter gets to."""
    answer = tool.check(text, options, *ONLY_BOUNDS)
    if verdict_of(answer) != SCHEDULABLE:
        raise TooLarge("the search did not finish")
    system = System(read(text), options)
    says = f"under {options.scheduler}, bounds say schedulable, but"
    if recurses_in_no_time(system, max_states):
        raise Difference(f"{says} a recursion stops time")
    seen = first_states(system, max_states)
    if seen.verdict != SCHEDULABLE:
        raise Difference(f"{says} the interpreter {seen.verdict}")
    require_no_worse(seen.figures["C"], figures_of(answer)["C"], ("in a run", "by bounds"))
    return {"proved, and searched only in part"}


def require_same(result: Json, verdict: str, truth: Json) -> None:
    # What is inconclusive with its deadlines put off may miss them as they are.
    if result["verdict"] not in (verdict, UNSCHEDULABLE if verdict == INCONCLUSIVE else verdict):
        raise Difference(f"the default strategy says {result['verdict']}, but the search {verdict}")
    if verdict == SCHEDULABLE:
        found, expected = (figures_of({"results": [each]}) for each in (result, truth))
        if found != expected:
            raise Difference(f"the default strategy gives {found}, but the search {expected}")


def print_shares(covered: Counter[str]) -> None:
    for verdict, verb in (SCHEDULABLE, "prove"), (UNSCHEDULABLE, "refute"):
        settled = sum(covered[f"{policy}: {verdict} by bounds"] for policy in POLICIES)
        total = sum(covered[f"{policy}: {verdict}"] for policy in POLICIES)
        share = settled / max(total, 1)
        print(f"bounds {verb} {settled} of {total} {verdict} checks ({share:.0%})")
