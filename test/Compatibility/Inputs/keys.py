"""usage: keys.py LIST   Fails if the JSON documents on standard input lack a key of LIST.

Each line of LIST is `parent: key key ...`. The parent of a document's own keys is `top`.
"""
import json
import sys


def keys(value, parent):
    if isinstance(value, list):
        for each in value:
            yield from keys(each, parent)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield parent, key
            yield from keys(each, "method" if parent == "methods" else key)


found = set()
text = sys.stdin.read()
while text := text.lstrip():
    document, end = json.JSONDecoder().raw_decode(text)
    found.update(keys(document, "top"))
    text = text[end:]

with open(sys.argv[1]) as lines:
    wanted = [(parent.rstrip(":"), key) for parent, *names in map(str.split, lines)
              for key in names]
missing = [".".join(pair) for pair in wanted if pair not in found]
if not wanted:
    sys.exit("no keys are listed")
if missing:
    sys.exit("missing: " + " ".join(missing))
