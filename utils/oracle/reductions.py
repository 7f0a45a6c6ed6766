"""Compares the stages that reduce a model with the search of the whole, on one random program."""
from random import Random

from .bounds import LINES, PATIENCE, is_cut_short, random_policy, random_task_set, some_areas
from .cases import MORE_LINES, SHAPES, Settings, random_latency, written_calls
from .compare import replay_all
from .estimates import require_safe, require_safe_latencies
from .patterns import broken, pasted, printed_patterns
from .random_classes import one_class
from .random_programs import Draft, ProgramWriter
from .random_services import ServiceWriter
from .runs import Json
from .search import INCONCLUSIVE, SCHEDULABLE, TooLarge
from .stages import check_with, settling_stage
from .system import Options
from .tool import Difference, Tool, figures_of, verdict_of

# The stages that search the network as it is.
WHOLE = ("search", "no-guesses", "past-misses", "figures")
# The turns that may leave a question open, each with its stages, for a class and for a system.
DIRECTED = ("critical-instants", "full-load")
SAFE = {False: {"bounds": ("bounds", *DIRECTED), "forget-phases": ("forget-phases",)},
        True: {"bounds": ("parts", *DIRECTED), "parts": ("parts",)}}
PERIODS = (10, 12, 16, 20)


def random_draft(rng: Random, areas: set[str]) -> Draft:
    is_system = "systems" in areas
    if rng.random() < 0.6:
        return ServiceWriter(rng, areas).services() if is_system else random_task_set(rng, areas)
    while True:
        writer = ProgramWriter(rng, PERIODS, hazards=not is_system, areas=areas)
        draft = writer.system(SHAPES, rng.random() < 0.6) if is_system else one_class(writer)
        if len(draft.lines) <= LINES + MORE_LINES["systems"] * is_system:
            return draft


def whole_search(tool: Tool, text: str, options: Options, *flags: str) -> Json:
    answer = check_with(tool, text, options, WHOLE, "--no-symmetry", *PATIENCE, *flags)
    if any(map(is_cut_short, answer["results"])):
        raise TooLarge("the search did not finish")
    return answer


def responses_of(answer: Json) -> list[tuple[str, str, int]]:
    """Each with its object and method."""
    return [(owner, *response) for owner, figures in figures_of(answer).items()
            for response in figures.worst_response.items()]


def reductions(tool: Tool, seed: int, settings: Settings) -> set[str]:
    """Returns what the program covered, or raises Difference."""
    rng = Random(seed)
    areas = some_areas(rng, settings)
    if rng.random() < 0.4 and "systems" in settings.areas:
        areas.add("systems")
    draft = random_draft(rng, areas)
    is_system = "systems" in areas
    options = Options(random_policy(rng, draft), rng.random() < 0.3, is_system,
                      best="figures" in settings.areas)
    if "figures" in areas or (is_system and options.best):
        options = options._replace(
            latency=random_latency(rng, written_calls(draft.text(), options)))
    truth = whole_search(tool, draft.text(), options)
    if verdict_of(truth) == SCHEDULABLE and responses_of(truth) and rng.random() < 0.3:
        _, method, worst = rng.choice(responses_of(truth))
        draft.deadlines[method] = max(worst + (not options.inclusive) - rng.randint(0, 1), 2)
        truth = whole_search(tool, draft.text(), options)
    text, kind = draft.text(), f"{'system' if is_system else 'class'}, {verdict_of(truth)}"
    covered = draft.features | {kind}
    # The dispatch search may follow an endless recursion until memory runs out, and pass a miss by.
    if not is_system and ("endless recursion" not in covered or verdict_of(truth) == SCHEDULABLE):
        shown = [f"--worst={method}" for _, method, _ in responses_of(truth)]
        answer = check_with(tool, text, options, ("dispatch", *WHOLE), "--execute-all-runs",
                            *rng.sample(shown, bool(shown) and rng.random() < 0.7))
        covered.add(f"{kind}, exact, settled by {settling_stage(tool.log)}")
        require_identical(answer["results"][0], truth["results"][0])
        covered |= require_safe_latencies(answer, truth) | replay_all(text, options, answer)
    printed = []
    for name, stages in SAFE[is_system].items():
        only = "--strategy=bounds" if name == "bounds" else "--strategy=search"
        answer = check_with(tool, text, options, stages, only)
        covered.add(f"{kind}, with {name}, settled by {settling_stage(tool.log)}")
        require_no_contradiction(answer, truth)
        covered |= require_safe_latencies(answer, truth) | replay_all(text, options, answer)
        if truth.get("compatible") and (patterns := printed_patterns(answer)) not in printed:
            printed.append(patterns)
            covered |= require_patterns_kept(tool, text, options, patterns)
    return covered


def require_patterns_kept(tool: Tool, text: str, options: Options,
                          patterns: dict[int, str]) -> set[str]:
    if not patterns:
        return set()
    answer = whole_search(tool, pasted(text, patterns), options._replace(best=False, latency=None),
                          "--quick")
    if breach := answer.get("breach"):
        raise Difference(broken(patterns, breach["kind"], breach["method"]))
    return {"printed patterns"}


def require_identical(result: Json, truth: Json) -> None:
    keys = ["methods", "peak_queue", "unreached_lines"] if truth["verdict"] == SCHEDULABLE else []
    for key in ["verdict", *keys]:
        if result[key] != truth[key]:
            raise Difference(f"reduced, {key} is {result[key]}, but {truth[key]} in the whole")


def require_no_contradiction(answer: Json, truth: Json) -> None:
    compatible = answer.get("compatible"), truth.get("compatible")
    if None not in compatible and compatible[0] != compatible[1]:
        raise Difference(f"compatible is {compatible[0]}, but {compatible[1]} in the whole")
    if verdict_of(answer) == SCHEDULABLE != verdict_of(truth):
        raise Difference(f"the verdict is schedulable, but {verdict_of(truth)} in the whole")
    for result, whole in zip(answer["results"], truth["results"], strict=True):
        # After one object's miss the search may leave another open, which parts can still prove.
        if whole["verdict"] != INCONCLUSIVE:
            require_safe(result, whole["verdict"], whole)
