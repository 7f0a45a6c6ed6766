"""Turns a seed into a program and flags that are worth checking."""
import contextlib
from dataclasses import dataclass
from random import Random

from .random_programs import Draft, ProgramWriter
from .reader import read
from .search import SCHEDULABLE, UNSCHEDULABLE, Outcome, TooLarge, search
from .system import POLICIES, Options, System

SHAPES = ("pair", "pair", "ring", "chain", "twin")
# Longer programs seldom have few enough states.
CLASS_LINES = 42
SYSTEM_LINES = 55
REDRAWS = 3
PAIR_DRAWS = 20


@dataclass
class Case:
    text: str
    options: Options
    features: set[str]
    outcome: Outcome  # with edf's ties broken as the semantics says


def random_options(rng: Random, system: bool) -> Options:
    return Options(rng.choice(POLICIES), rng.random() < 0.3, system)


def searched(draft: Draft, options: Options, max_states: int) -> Case:
    text = draft.text()
    features = draft.features | {options.scheduler}
    if options.inclusive:
        features.add("inclusive deadlines")
    return Case(text, options, features, search(System(read(text), options), max_states))


def random_case(seed: int, max_states: int, system_share: float = 0.25) -> Case:
    """Raises TooLarge if the seed's programs keep having too many states."""
    rng = Random(seed)
    options = random_options(rng, rng.random() < system_share)
    for _ in range(REDRAWS):
        with contextlib.suppress(TooLarge):
            return draw(rng, options, max_states)
    return draw(rng, options, max_states)


def draw(rng: Random, options: Options, max_states: int) -> Case:
    while True:
        writer = ProgramWriter(rng, (6, 8, 10, 10, 12), hazards=True)
        draft = writer.system(SHAPES, rng.random() < 0.4) if options.system else writer.one_class()
        if len(draft.lines) > (SYSTEM_LINES if options.system else CLASS_LINES):
            continue
        case = searched(draft, options, max_states)
        # A miss by a wide margin tests little, so most are drawn again.
        if case.outcome.verdict != UNSCHEDULABLE or rng.random() < 0.3:
            break
    if case.outcome.verdict == SCHEDULABLE and rng.random() < 0.5 and tighten(rng, draft, case):
        return searched(draft, options, max_states)
    return case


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
