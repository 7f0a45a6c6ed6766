"""Plants a fault in a tree of sources, and takes it out again."""
import contextlib
from pathlib import Path
from typing import Iterator

from .faults import Fault


class Misfit(Exception):
    """The sources have changed, so that an edit has no one place."""


def edited(tree: Path, fault: Fault) -> dict[Path, str]:
    """The text of each file that the fault changes."""
    texts: dict[Path, str] = {}
    for edit in fault.edits:
        path = tree / edit.file
        text = texts.get(path, path.read_text() if path.is_file() else "")
        if text.count(edit.right) != 1:
            raise Misfit(f"{fault.name} no longer fits {edit.file}")
        texts[path] = text.replace(edit.right, edit.wrong)
    return texts


@contextlib.contextmanager
def planted(tree: Path, fault: Fault) -> Iterator[None]:
    wrong = edited(tree, fault)
    right = {path: path.read_text() for path in wrong}
    try:
        for path, text in wrong.items():
            path.write_text(text)
        yield
    finally:
        for path, text in right.items():
            path.write_text(text)
