"""Becomes a command whose standard output is a pipe that nobody reads."""
import os
import sys

reading, writing = os.pipe()
os.close(reading)
os.dup2(writing, sys.stdout.fileno())
os.execvp(sys.argv[1], sys.argv[1:])
