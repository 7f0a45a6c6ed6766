"""Plays an editor. usage: session.py UTILS TEST [SERVER_FLAG...]

Runs the lines of TEST that start with `> ` as Python, which print the answers. A place is
written as text with `|` at the cursor. A range is printed with the text that it covers.
"""
import contextlib
import json
import os
import pathlib
import re
import signal
import sys

sys.path.insert(0, sys.argv[1])
from lsp_client import Client, frame  # noqa: E402, F401

RECENT = {
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
    "completion": {"completionItem": {"documentationFormat": ["markdown", "plaintext"]},
                   "completionItemKind": {"valueSet": [*range(1, 26)]}},
    "documentSymbol": {"symbolKind": {"valueSet": [*range(1, 27)]}},
    "hover": {"contentFormat": ["markdown", "plaintext"]},
    "publishDiagnostics": {"relatedInformation": True},
}

client = Client(["creol-lsp", *sys.argv[3:]])
uri, text, version, legend = "", "", 0, []


def offset(position):
    starts = [0] + [end.end() for end in re.finditer("\r\n|\r|\n", text)]
    start = starts[position["line"]]
    return start + len(text[start:].encode("utf-16-le")[:2 * position["character"]]
                       .decode("utf-16-le"))


def position(index):
    lines = re.split("\r\n|\r|\n", text[:index])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def cursor(place):
    return position(text.index(place.replace("|", "")) + place.index("|"))


def show(span):
    covered = text[offset(span["start"]):offset(span["end"])].split()
    words = covered if len(covered) < 8 else covered[:2] + ["..."] + covered[-1:]
    return f"{span['start']['line'] + 1}:{span['start']['character']} '{' '.join(words)}'"


def ask(method, **params):
    answer = client.request("textDocument/" + method, {"textDocument": {"uri": uri}, **params})
    return answer["result"]


def start(workspace=None, **text_document):
    """Starts as a recent editor, but for the capabilities that are given."""
    answer = client.request("initialize", {"capabilities": {
        "workspace": workspace or {}, "textDocument": {**RECENT, **text_document}}})["result"]
    legend.extend(answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"])
    client.notify("initialized")
    return answer["capabilities"]


def diagnostics(steps=True):
    published = client.diagnostics()
    assert published["uri"] == uri and published.get("version", version) == version, published
    print(len(published["diagnostics"]), "diagnostics")
    for each in published["diagnostics"]:
        print(["error", "warning", "note"][each["severity"] - 1], show(each["range"]),
              each["message"])
        for step in each.get("relatedInformation", []) if steps else []:
            place = step["location"]
            print("  related", show(place["range"]) if place["uri"] == uri else place["uri"],
                  step["message"])


def load(name, content=None):
    global uri, text, version
    uri, version = pathlib.Path(name).resolve().as_uri(), 1
    text = pathlib.Path(name).read_text() if content is None else content
    client.notify("textDocument/didOpen",
                  {"textDocument": {"uri": uri, "version": version, "text": text}})
    diagnostics()


def change(span, new):
    global text, version
    text, version = text[:offset(span["start"])] + new + text[offset(span["end"]):], version + 1
    client.notify("textDocument/didChange", {"textDocument": {"uri": uri, "version": version},
                                             "contentChanges": [{"range": span, "text": new}]})


def replace(old, new, wait=True):
    at = text.index(old)
    change({"start": position(at), "end": position(at + len(old))}, new)
    if wait:
        diagnostics()


def save(wait=True):
    client.notify("textDocument/didSave", {"textDocument": {"uri": uri}})
    if wait:
        diagnostics()


def crash_check(number):
    """Sends a signal to the server's child, once there is one."""
    while True:
        for status in pathlib.Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"\nPPid:\t{client.process.pid}\n" in status.read_text():
                    return os.kill(int(status.parent.name), number)


def fix(place):
    action, = ask("codeAction", range={"start": cursor(place), "end": cursor(place)})
    edit, = action["edit"]["changes"][uri]
    change(edit["range"], edit["newText"])
    print(action["title"], "gives", text.splitlines()[edit["range"]["start"]["line"]].strip())
    client.diagnostics()


def definition(place):
    found = ask("definition", position=cursor(place))
    print(found and found["uri"] == uri and show(found["range"]))


def hover(place):
    found = ask("hover", position=cursor(place))
    print(found and show(found["range"]) + " " + " ".join(found["contents"]["value"].split()))


def complete(place):
    items = ask("completion", position=cursor(place))["items"]
    print(*{show(item["textEdit"]["range"]) for item in items}, [item["label"] for item in items])


def outline(symbols=None, indent=""):
    for each in ask("documentSymbol") if symbols is None else symbols:
        print(indent + each["name"], each["kind"], show(each.get("location", each)["range"]))
        outline(each.get("children", []), indent + "- ")


def colours():
    data, line, column = ask("semanticTokens/full")["data"], 0, 0
    for lines, columns, length, kind, _ in zip(*[iter(data)] * 5):
        line, column = line + lines, columns + (0 if lines else column)
        print(legend[kind], show({"start": {"line": line, "character": column},
                                  "end": {"line": line, "character": column + length}}))


def lenses():
    found = ask("codeLens")
    print(len(found), "lenses")
    for lens in found:
        print(show(lens["range"]), lens["command"]["title"])


def dump(message):
    print(json.dumps(message, sort_keys=True))


def raw(data):
    """Sends bytes, and prints the next message."""
    client.write(data)
    dump(client.take(lambda _: True))


signal.alarm(120)
for command in re.findall(r"^> (.*)", pathlib.Path(sys.argv[2]).read_text(), re.M):
    exec(command)
if client.process.poll() is None:
    assert client.stop() == 0
    assert not client.unread, client.unread
