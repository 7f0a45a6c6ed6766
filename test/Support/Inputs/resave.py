"""Writes a file again with another encoding and line end, and no last newline."""
import sys

path, encoding, line_end, mark = sys.argv[1:]
with open(path, encoding="utf-8") as file:
    lines = file.read().splitlines()
text = {"crlf": "\r\n", "cr": "\r", "lf": "\n"}[line_end].join(lines)
sys.stdout.buffer.write(({"bom": "\ufeff", "bare": ""}[mark] + text).encode(encoding))
