"""Runs some stages of creol-check and no others."""
import re

from .runs import Json
from .system import Options
from .tool import Difference, Tool

STAGES = ("bounds", "parts", "critical-instants", "short-search", "full-load", "dispatch",
          "forget-phases", "search", "long-queue", "no-guesses", "past-misses", "figures")


def check_with(tool: Tool, text: str, options: Options, stages: tuple[str, ...],
               *flags: str) -> Json:
    """A stage that is not known here cannot be skipped, and must not slip in unnoticed."""
    skipped = ",".join(each for each in STAGES if each not in stages)
    answer = tool.check(text, options, f"--skip={skipped}", "--log-stages", *flags)
    if others := set(re.findall(r": ([\w-]+): work ", tool.log)) - set(stages):
        raise Difference(f"the stage {min(others)} ran, but was not asked for")
    return answer


def settling_stage(log: str) -> str:
    """The first that refutes a claim or leaves none open."""
    found = re.search(r": ([\w-]+): work .*( [1-9]\d* refuted|, 0 open)", log)
    return found[1] if found else "none"
