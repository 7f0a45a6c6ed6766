"""Runs creol-check, and reads its answer."""
import json
import shlex
import subprocess
from pathlib import Path

from .reader import split_files
from .runs import Json
from .search import INCONCLUSIVE, REACH, SCHEDULABLE, UNSCHEDULABLE, Figures
from .system import Options

TIMEOUT_SECONDS = 120
STATUSES = {SCHEDULABLE: 0, "satisfied": 0, True: 0, UNSCHEDULABLE: 1, "violated": 1, False: 1,
            INCONCLUSIVE: 3, None: 3}


class Difference(Exception):
    """The tool's answer is wrong, or it gave none."""


class Tool:
    """The tool under test, at work on one file."""

    def __init__(self, program: str, file: Path) -> None:
        self.program = program
        self.file = file
        self.commands: list[str] = []  # those run so far
        self.log = ""  # what the last one wrote to standard error

    def check(self, text: str, options: Options, *flags: str) -> Json:
        source, files = split_files(text)
        for name, content in (files | {self.file.name: source}).items():
            self.file.with_name(name).write_text(content)
        command = [self.program, self.file.name, "--json", *options.flags(), "--threads=1", *flags]
        self.commands.append(shlex.join(command))
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                                  cwd=self.file.parent, timeout=TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            raise Difference(f"no answer in {TIMEOUT_SECONDS} s") from None
        self.log = done.stderr
        try:
            answer: Json = json.loads(done.stdout)
            status = exit_status(answer)
        except (ValueError, KeyError, TypeError):
            raise Difference(f"exit status {done.returncode} and no verdict: "
                             + done.stderr.strip()[:500]) from None
        if done.returncode != status:
            raise Difference(f"exit status {done.returncode}, but the answer calls for {status}")
        return answer


def verdict_of(answer: Json) -> str:
    """The worst of the results' verdicts."""
    verdicts = [result["verdict"] for result in answer["results"]]
    return str(max(verdicts, key=severity))


def severity(verdict: str) -> int:
    return [SCHEDULABLE, INCONCLUSIVE, UNSCHEDULABLE].index(verdict)


def properties_of(answer: Json) -> dict[str, Json]:
    """By kind."""
    return {each["kind"]: each for holder in [answer, *answer["results"]]
            for each in holder.get("properties", [])}


def exit_status(answer: Json) -> int:
    properties = properties_of(answer)
    statuses = [STATUSES[each["verdict"]] for each in properties.values()]
    if REACH not in properties:
        statuses += [STATUSES[verdict_of(answer)], STATUSES[answer.get("compatible", True)]]
        statuses += [STATUSES[each["verdict"]] for each in answer.get("latencies", [])]
    return 1 if 1 in statuses else max(statuses)


def figures_of(answer: Json) -> dict[str, Figures]:
    """By object, or by class where it is checked alone. Complete only if schedulable."""
    def known(result: Json, key: str) -> dict[str, int]:
        return {name: method[key] for name, method in result["methods"].items()
                if method.get(key) is not None}
    return {result.get("object", result["class"]): Figures(
        known(result, "worst_response"), result["peak_queue"], known(result, "best_response"))
        for result in answer["results"]}


def require_no_worse(better: Figures, worse: Figures, names: tuple[str, str]) -> None:
    """Requires that each response in `better` is matched or exceeded in `worse`."""
    for method, response in better.worst_response.items():
        if response > worse.worst_response.get(method, -1):
            raise Difference(f"worst response of {method} is {response} {names[0]}, "
                             f"but {worse.worst_response.get(method)} {names[1]}")
