"""Prints a model that is deep or long in the way that its argument names."""
import sys

N = 100_000
MODELS = {
    "parentheses": lambda: "int a = " + "(" * N + "1" + ")" * N + ";",
    "chain": lambda: "int a = 1" + " + 1" * N + ";",
    "ifs": lambda: "void f() { " + "if (true) " * N + "; }",
    "lists": lambda: "int a = " + "{" * N,
    "dimensions": lambda: "int a" + "[1]" * N + ";",
    "typedefs": lambda: "typedef int t0;" + "".join(
        f"typedef t{i} t{i + 1}[1];\n" for i in range(1001)),
    "deepest": lambda: "void f(int a) { " + "if (a) " * 997 + "a = " + "-(" * 997 + "a"
    + ")" * 997 + "; }",
    "flat": lambda: "int n; void f() { " + "n++;\n" * N + "}\nprocess P() { state "
    + ",\n".join(f"l{i}" for i in range(N)) + "; init l0; trans "
    + ",\n".join(f"l{i} -> l{(i + 1) % N} {{ assign f(); }}" for i in range(N))
    + "; } system P;",
}
print(MODELS[sys.argv[1]]())
