"""Compares each library's includes and links with the table in docs/architecture.md."""
import pathlib
import re
import sys

root = pathlib.Path(sys.argv[1])
table = {folder: set(re.findall(r"\w+", uses)) for folder, uses in re.findall(
    r"^\| `(\w+)` \|[^|]*\|([^|]*)\|$", (root / "docs/architecture.md").read_text(), re.M)}


def allowed(folder):
    return {folder}.union(*map(allowed, table[folder]))


faults = []
for parent in "lib", "include/creol":
    for folder in sorted((root / parent).iterdir()):
        if folder.name not in table:
            faults.append(f"{folder} is not in the table")
            continue
        for path in filter(pathlib.Path.is_file, folder.rglob("*")):
            text = path.read_text()
            used = set(re.findall(r'#include "(?:creol|\.\.)/(\w+)/', text))
            for links in re.findall(r"\bUSES ((?:(?!LINKS)\w+\s*)+)", text):
                used.update(links.split())
            faults += [f"{path} uses {other}" for other in used - allowed(folder.name)]
print(*faults, f"{len(table)} folders, {len(faults)} faults", sep="\n")
sys.exit(bool(faults))
