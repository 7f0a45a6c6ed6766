"""Writes a file again with another encoding and line end, and no last newline."""
import sys

path, encoding, line_end = sys.argv[1:]
with open(path, encoding="utf-8") as file:
    lines = file.read().splitlines()
sys.stdout.buffer.write({"crlf": "\r\n", "cr": "\r"}[line_end].join(lines).encode(encoding))
