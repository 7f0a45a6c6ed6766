"""Runs one kind of trial on many seeds, and reports differences and coverage."""
import multiprocessing
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, NamedTuple

from .search import TooLarge
from .tool import Difference, Tool

# Takes the tool, a seed and a limit on states. Returns what it covered, or raises Difference.
Trial = Callable[[Tool, int, int], set[str]]


class Result(NamedTuple):
    status: str  # passed, failed or skipped
    covered: frozenset[str] = frozenset()
    message: str = ""


@dataclass
class Campaign:
    trial: Trial
    tool: str
    max_states: int
    keep: Path | None  # where the programs of failed trials go

    def attempt(self, seed: int) -> Result:
        with tempfile.TemporaryDirectory() as folder:
            tool = Tool(self.tool, Path(folder, f"{self.trial.__name__}-{seed}.creol"))
            try:
                return Result("passed", frozenset(self.trial(tool, seed, self.max_states)))
            except TooLarge:
                return Result("skipped")
            except Difference as difference:
                return self.failure(tool, seed, str(difference))
            except KeyError as key:
                return self.failure(tool, seed, f"the answer lacks {key}")

    def failure(self, tool: Tool, seed: int, reason: str) -> Result:
        again = (f"utils/second-opinion {self.trial.__name__} --tool {self.tool} --seed {seed} "
                 f"--count 1 --max-states {self.max_states} --keep {self.keep or '.'}")
        if self.keep:
            self.keep.mkdir(parents=True, exist_ok=True)
            (self.keep / tool.file.name).write_text(tool.file.read_text())
        commands = [command.replace(str(tool.file.parent), str(self.keep or "."))
                    for command in tool.commands]
        return Result("failed", message="\n  ".join([f"seed {seed}: {reason}", again, *commands]))

    def run(self, seeds: range, jobs: int, fail_fast: bool) -> tuple[Counter[str], Counter[str]]:
        """Prints each difference. Returns the trials by status, and by what they covered."""
        statuses: Counter[str] = Counter()
        covered: Counter[str] = Counter()
        with multiprocessing.Pool(jobs) as pool:
            for result in pool.imap(self.attempt, seeds):
                statuses[result.status] += 1
                covered.update(result.covered)
                if result.status == "failed":
                    print(result.message, flush=True)
                    if fail_fast:
                        break
        return statuses, covered


def print_summary(statuses: Counter[str], covered: Counter[str]) -> None:
    for feature, count in sorted(covered.items()):
        print(f"{count:7}  {feature}")
    print(", ".join(f"{statuses[status]} {status}" for status in ("passed", "failed", "skipped")))
