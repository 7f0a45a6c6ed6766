"""Makes contracts of the patterns that a tool prints for a system, which must then keep them."""
import re

from .runs import Json

# Stands for a gap that has no end, where there is at most one call.
LONG_GAP = 100


def pattern_text(pattern: Json) -> str:
    gap = LONG_GAP if pattern["least_gap"] is None else pattern["least_gap"]
    return (f"@every {gap}..inf @d {pattern['deadline']} "
            f"@reply {pattern['earliest_reply']}..{pattern['latest_reply']}")


def printed_patterns(answer: Json) -> dict[int, str]:
    """By the line of their operation."""
    return {each["line"]: "@never" if each["deadline"] is None else pattern_text(each)
            for each in answer.get("patterns", [])}


def pasted(text: str, patterns: dict[int, str]) -> str:
    """Each takes the place of its operation's `@reply`."""
    lines = text.split("\n")
    for line, pattern in patterns.items():
        lines[line - 1] = re.sub(r" /\*@reply.*", "", lines[line - 1]) + f" /*{pattern}*/"
    return "\n".join(lines)


def broken(patterns: dict[int, str], kind: str, method: str) -> str:
    return f"the printed patterns ({'; '.join(patterns.values())}) are broken by {kind} of {method}"
