"""A fault of several edits goes in whole or not at all, and comes out again."""
import tempfile
import unittest
from pathlib import Path

from oracle.faults import REDUCTIONS, Edit, Fault
from oracle.planting import Misfit, planted

RIGHT = {"a": "one two two", "b": "three"}


class Planting(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.tree = Path(folder.name)
        for name, text in RIGHT.items():
            (self.tree / name).write_text(text)

    def texts(self):
        return {path.name: path.read_text() for path in self.tree.iterdir()}

    def test_edits_of_one_file_add_up(self):
        edits = [Edit("a", "one", "1"), Edit("b", "three", "3"), Edit("a", "two two", "2")]
        with planted(self.tree, Fault("f", REDUCTIONS, edits)):
            self.assertEqual(self.texts(), {"a": "1 2", "b": "3"})
        self.assertEqual(self.texts(), RIGHT)

    def test_an_edit_needs_one_place(self):
        for misfit in Edit("a", "two", ""), Edit("a", "four", ""), Edit("c", "one", ""):
            with self.subTest(misfit), self.assertRaisesRegex(Misfit, f"fits {misfit.file}"):
                with planted(self.tree, Fault("f", REDUCTIONS, [Edit("b", "three", ""), misfit])):
                    pass
            self.assertEqual(self.texts(), RIGHT)
