"""Turns a seed into a program and flags that are worth checking."""
import contextlib
import re
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from .drawings import POLICY_TEXTS
from .program import Send
from .random_classes import one_class
from .random_programs import AREAS, Draft, ProgramWriter
from .reader import read
from .search import MISS, SCHEDULABLE, Outcome, TooLarge, search
from .system import POLICIES, Options, System

SHAPES = ("pair", "pair", "ring", "chain", "twin", "pool")
PERIODS = (6, 8, 10, 10, 12)
IN_SYSTEMS = {"systems", "interfaces", "policies", "properties", "delays", "figures"}
INVARIANTS = ["~p", "~q", "~(p /\\ q)", "n < 2", "n = 0 \\/ q", "z >= 0", "n + z >= 0", "~q \\/ p"]
# Longer programs seldom have few enough states.
CLASS_LINES = 38
MORE_LINES = {"systems": 17, "classes": 30, "interfaces": 8, "caller": 10, "drawings": 4}
REDRAWS = 5
PAIR_DRAWS = 20


class Settings(NamedTuple):
    max_states: int
    areas: tuple[str, ...] = tuple(AREAS)

    def flags(self) -> str:
        chosen = f" --areas {','.join(self.areas)}" if self.areas != tuple(AREAS) else ""
        return f"--max-states {self.max_states}{chosen}"


@dataclass
class Case:
    text: str
    options: Options
    features: set[str]
    outcome: Outcome  # with edf's ties broken as the semantics says


def random_options(rng: Random, system: bool) -> Options:
    return Options(rng.choice(POLICIES), rng.random() < 0.3, system, None if system else "C")


def searched(draft: Draft, options: Options, max_states: int) -> Case:
    text = draft.text()
    features = draft.features | {options.scheduler}
    if options.inclusive:
        features.add("inclusive deadlines")
    return Case(text, options, features, search(System(read(text), options), max_states))


def random_areas(rng: Random, allowed: tuple[str, ...]) -> set[str]:
    """One area, or two that go together."""
    first, second = rng.choices(allowed, [AREAS[each] for each in allowed], k=2)
    both = {first, second}
    return both if rng.random() < 0.5 and ("systems" not in both or both <= IN_SYSTEMS) else {first}


def random_case(seed: int, settings: Settings) -> Case:
    """Raises TooLarge if the seed's programs keep having too many states."""
    rng = Random(seed)
    areas = random_areas(rng, settings.areas)
    options = random_options(rng, "systems" in areas)
    for _ in range(REDRAWS):
        with contextlib.suppress(TooLarge):
            return draw(rng, options, areas, settings.max_states)
    return draw(rng, options, areas, settings.max_states)


def draw(rng: Random, options: Options, areas: set[str], max_states: int) -> Case:
    while True:
        writer = ProgramWriter(rng, PERIODS, hazards=True, areas=areas)
        draft = writer.system(SHAPES, rng.random() < 0.4) if options.system else one_class(writer)
        if len(draft.lines) > CLASS_LINES + sum(MORE_LINES.get(each, 0) for each in areas):
            continue
        draft.features |= {f"area: {each}" for each in areas}
        asked = with_area_flags(rng, options, areas, draft)
        case = searched(draft, asked, max_states)
        # A miss by a wide margin tests little, so most are drawn again.
        if MISS not in case.outcome.found or rng.random() < 0.3:
            break
    if case.outcome.verdict == SCHEDULABLE and "figures" in areas and case.outcome.calls:
        draft.features.add("latency")
        latency = random_latency(rng, case.outcome.calls)
        return searched(draft, asked._replace(latency=latency), max_states)
    if case.outcome.verdict == SCHEDULABLE and rng.random() < 0.4 and tighten(rng, draft, case):
        return searched(draft, asked, max_states)
    return case


def random_latency(rng: Random, calls: set[tuple[str, str]]) -> str | None:
    """From a method to another that it calls, or that one of those calls."""
    chains = {(first, last) for first, via in calls for middle, last in calls if via == middle}
    pairs = sorted(f"{first},{last}" for first, last in calls | chains if first != last)
    return rng.choice(pairs) if pairs else None


def written_calls(text: str, options: Options) -> set[tuple[str, str]]:
    """From a method to one that it may call, without a search."""
    system, calls = System(read(text), options), set()
    for owner, node in enumerate(system.nodes):
        owners = {"": owner} | node.holds
        for method in node.code.methods.values():
            for each in method.statements():
                if isinstance(each, Send) and (callee := owners.get(each.reference)) is not None:
                    called = system.nodes[callee].code.methods[each.method]
                    calls.add((system.method_name(owner, method),
                               system.method_name(callee, called)))
    return calls


def with_area_flags(rng: Random, options: Options, areas: set[str], draft: Draft) -> Options:
    options = options._replace(best="figures" in areas)
    if "policies" in areas:
        draft.files["policy.cta"] = rng.choice(list(POLICY_TEXTS))
        options = options._replace(scheduler="policy.cta")
    if "await on unknown" in draft.features and rng.random() < 0.6:
        draft.features.add("--assume-enabled")
        options = options._replace(assume_enabled=True)
    if "properties" not in areas:
        return options
    if rng.random() < 0.6:
        assigned = set(re.findall(r"(\w+) :=", draft.text()))
        invariant = rng.choice([each for each in INVARIANTS if assigned & set(each)] or INVARIANTS)
        if options.system:
            invariant = re.sub(r"[pqnz]", lambda name: f"{rng.choice('ab')}.{name[0]}", invariant)
        options = options._replace(invariant=invariant)
    # The constants take the first line. An await may be a branch's guard, which is no step.
    steps = [number for number, line in enumerate(draft.lines, 2)
             if re.match(r" {4,}(skip|release|if|while|\w* ?(:=|!|\?))", line)]
    if steps and (not options.invariant or rng.random() < 0.5):
        options = options._replace(reach=rng.choice(steps),
                                   within=rng.choice([None, rng.randint(0, 4), rng.randint(0, 14)]))
    return options


def tighten(rng: Random, draft: Draft, case: Case) -> bool:
    """Moves a deadline to the least that its worst response meets, or to one less."""
    responses = [(method, worst) for figures in case.outcome.figures.values()
                 for method, worst in figures.worst_response.items()
                 if method in draft.deadlines and worst >= 3]
    if not responses:
        return False
    method, worst = rng.choice(responses)
    draft.deadlines[method] = worst + (not case.options.inclusive) - rng.randint(0, 1)
    draft.features.add("deadline at the limit")
    return True


def random_pair(seed: int, max_states: int) -> tuple[Draft, Options]:
    """A system of two classes. The interpreter finds each schedulable alone."""
    rng = Random(seed)
    options = random_options(rng, system=True)
    shape = rng.choice(("pair", "pair", "ring"))
    for _ in range(PAIR_DRAWS):
        draft = ProgramWriter(rng, (10, 12, 14), hazards=False).system([shape], fair=True)
        with contextlib.suppress(TooLarge):
            if all(searched(draft, each, max_states).outcome.verdict == SCHEDULABLE
                   for each in one_by_one(draft.text(), options).values()):
                return draft, options
    raise TooLarge("no small pair is schedulable")


def one_by_one(text: str, options: Options) -> dict[str, Options]:
    """For each object of a system, the flags that check its class alone."""
    return {node.name: Options(node.policy, options.inclusive, False, node.code.name)
            for node in System(read(text), options).nodes}
