"""Loads pages in headless Chromium, and lists what is in the documents that it builds."""
import collections
import html.parser
import os
import pathlib
import subprocess
import sys
import tempfile

# Anything that could run, or fetch.
FOREIGN = {"script", "img", "link", "iframe", "object", "embed"}


class Census(html.parser.HTMLParser):
    def __init__(self):
        super().__init__()
        self.classes = collections.Counter()
        self.foreign, self.ids, self.links = set(), set(), set()
        self.texts, self.tag = [], None

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        self.tag = tag
        self.foreign |= {tag} & FOREIGN
        self.ids.add("#" + attributes.get("id", ""))
        if "href" in attributes:
            self.links.add(attributes["href"])
        if attributes.get("class"):
            self.classes[tag + " " + attributes["class"]] += 1

    def handle_data(self, text):
        if text.strip():
            self.texts.append((self.tag, text.strip()))


def load(page):
    with tempfile.TemporaryDirectory() as profile:
        return subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             "--user-data-dir=" + profile, *["--no-sandbox"] * (os.geteuid() == 0),
             "--dump-dom", page.as_uri()],
            check=True, capture_output=True, text=True, timeout=120).stdout


for name in sys.argv[1:]:
    census = Census()
    census.feed(load(pathlib.Path(name)))
    print(name)
    print("foreign elements:", *census.foreign or ["none"])
    print("dead links:", *census.links - census.ids or ["none"])
    print(*[f"{tag}: {text}" for tag, text in census.texts if tag in ("h1", "h2")], sep="\n")
    print(*[f"{kind}: {count}" for kind, count in sorted(census.classes.items())], sep="\n")
    print(*[text for tag, text in census.texts if tag == "b"], sep="\n")
