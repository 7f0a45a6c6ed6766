"""Compares the includes and links of each library and room with the table in docs/architecture.md.

A room is a subfolder of a library, with a row such as `Engine/Search`. Its row names sibling rooms.
"""
import graphlib
import pathlib
import re
import sys

CODE = (".h", ".cpp", ".inc", ".def", ".y", ".yy", ".l", ".ll")

root = pathlib.Path(sys.argv[1]).resolve()
parents = [root / "lib", root / "include/creol"]
rows = re.findall(r"^\| `(\w+(?:/\w+)?)` \|[^|]*\|([^|]*)\|$",
                  (root / "docs/architecture.md").read_text(), re.M)
table = {name: set() for name, _ in rows}
faults = []
for name, uses in rows:
    if not any((parent / name).is_dir() for parent in parents):
        faults.append(f"{name} has a row, but no folder")
    for used in re.findall(r"\w+(?:/\w+)?", uses):
        sibling = f"{name.split('/')[0]}/{used}"
        used = sibling if "/" in name and sibling in table else used
        if used in table:
            table[name].add(used)
        else:
            faults.append(f"the row of {name} names {used}, which has no row")
with_rooms = {name.split("/")[0] for name in table if "/" in name}

allowed = {}
try:
    for name in graphlib.TopologicalSorter(table).static_order():
        allowed[name] = {name}.union(*(allowed[used] for used in table[name]))
except graphlib.CycleError as cycle:
    sys.exit(f"the table has a cycle: {', '.join(cycle.args[1])}")


def place(path):
    """The library of a file, and its room or None."""
    parts = next(path.relative_to(each) for each in parents if path.is_relative_to(each)).parts
    return parts[0], "/".join(parts[:2]) if len(parts) > 2 and parts[0] in with_rooms else None


def included(path, library):
    """The project's files that a file includes. Generated headers are not found."""
    for name in re.findall(r'#\s*include "([^"]+)"', path.read_text()):
        for folder in path.parent, root / "lib" / library, root / "lib", root / "include":
            target = (folder / name).resolve()
            if target.is_file() and any(map(target.is_relative_to, parents)):
                yield target
                break


for path in sorted(path for parent in parents for path in parent.rglob("*") if path.is_file()):
    library, room = place(path)
    if library not in table or (room and room not in table and path.suffix in CODE):
        faults.append(f"{room or library} is not in the table")
        continue
    used = set()
    for links in re.findall(r"\bUSES ((?:(?!LINKS)\w+\s*)+)", path.read_text()):
        used.update(links.split())
    for other_library, other_room in map(place, included(path, library)):
        used.add(other_room if other_library == library and room and other_room else other_library)
    faults += [f"{path} uses {other}"
               for other in sorted(used - allowed[library] - allowed.get(room, set()))]
print(*dict.fromkeys(faults), f"{len(table)} folders, {len(set(faults))} faults", sep="\n")
sys.exit(bool(faults))
