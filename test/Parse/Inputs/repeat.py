"""Prints a class whose method is: HEAD, OPEN COUNT times, MIDDLE, CLOSE COUNT times."""
import sys

count = int(sys.argv[1])
head, opening, middle, closing = sys.argv[2:]
print(f"class C begin var p: Bool op run == {head}{opening * count}{middle}{closing * count} end")
