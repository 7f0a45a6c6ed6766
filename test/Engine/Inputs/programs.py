"""Runs seeded random functions in cta-verify and in Python, and compares.

Each program has two arrays, a struct and a few scalars, all in -9..9. Its
functions take values and references, loop, return early and call each other.
"""
import json
import operator
import random
import subprocess
import sys

SIZE = 3


class Invalid(Exception):
    pass


class Return(Exception):
    pass


def divide(a, b):
    if b == 0:
        raise Invalid
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a, b):
    return a - divide(a, b) * b


def checked(value, low=-9, high=9):
    if not low <= value <= high:
        raise Invalid
    return value


BINARY = {"+": operator.add, "-": operator.sub, "*": operator.mul, "<?": min, ">?": max,
          "&": operator.and_, "|": operator.or_, "^": operator.xor, "<": operator.lt,
          "<=": operator.le, "==": operator.eq, "!=": operator.ne, ">": operator.gt,
          ">=": operator.ge}
TABLE = [4, -2, 7]


class Generator:
    """Each method gives text, and a closure from an environment to the meaning.

    An environment maps a name to its cell, a list of one value.
    """

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.functions = []
        self.names = 0

    def fresh(self):
        self.names += 1
        return f"n{self.names}"

    def index(self, scope, depth):
        if self.random.random() < 0.3:
            i = self.random.randrange(SIZE)
            return str(i), lambda env: i
        text, run = self.value(scope, depth)
        if self.random.random() < 0.01:
            return f"({text}) + zero", lambda env: checked(run(env), 0, SIZE - 1)
        return f"abs({text}) % {SIZE}", lambda env: abs(run(env)) % SIZE

    def place(self, scope, depth):
        kind = self.random.randrange(5) if depth > 0 else 0
        if kind < 2:
            name = self.random.choice(scope[0])
            return name, lambda env: env[name]
        (first, i), (second, j) = self.index(scope, depth - 1), self.index(scope, depth - 1)
        if kind == 2:
            return f"s[{first}].a", lambda env: env[f"s[{i(env)}].a"]
        if kind == 3:
            return f"s[{first}].b[{second}]", lambda env: env[f"s[{i(env)}].b[{j(env)}]"]
        return f"m[{first}][{second}]", lambda env: env[f"m[{i(env)}][{j(env)}]"]

    def small(self, scope, depth):
        text, run = self.value(scope, depth)
        if self.random.random() < 0.01:
            return f"({text}) + zero", run
        return f"({text}) % 10", lambda env: remainder(run(env), 10)

    def call(self, scope, depth):
        name, (by_value, by_reference), body = self.random.choice(self.functions)
        (first, value), (second, cell) = self.small(scope, depth), self.place(scope, depth)

        def run(env):
            try:
                body({**env, by_value: [checked(value(env))], by_reference: cell(env)})
            except Return as result:
                return checked(result.args[0])
        return f"{name}({first}, {second})", run

    def assignment(self, scope, depth):
        (target, cell), (source, value) = self.place(scope, depth), self.small(scope, depth)

        def run(env):
            where = cell(env)
            where[0] = checked(value(env))
            return where[0]
        return f"({target} = {source})", run

    def quantifier(self, scope, depth):
        name, last = self.fresh(), self.random.choice([0, 2, 20])
        word, fold = self.random.choice([("forall", all), ("exists", any), ("sum", sum)])
        return (f"({word} ({name} : int[0, {last}]) m[{name} % {SIZE}][1] < {name} - 2)",
                lambda env: int(fold(env[f"m[{i % SIZE}][1]"][0] < i - 2
                                     for i in range(last + 1))))

    def value(self, scope, depth):
        kind = self.random.randrange(13 if depth > 0 else 3)
        if kind == 0:
            number = self.random.randint(-3, 9)
            return f"({number})", lambda env: number
        if kind == 1:
            name = self.random.choice(scope[0] + scope[1])
            return name, lambda env: env[name][0]
        if kind < 4:
            text, cell = self.place(scope, depth)
            return text, lambda env: cell(env)[0]
        if kind == 4:
            text, i = self.index(scope, depth - 1)
            return f"T[{text}]", lambda env: TABLE[i(env)]
        if kind in (5, 6):
            return (self.call if self.functions else self.assignment)(scope, depth - 1)
        if kind == 7:
            return self.random.choice([self.assignment, self.quantifier])(scope, depth - 1)
        (left, a), (right, b) = self.value(scope, depth - 1), self.value(scope, depth - 1)
        if kind == 8:
            test, t = self.value(scope, depth - 1)
            return f"({test} ? {left} : {right})", lambda env: a(env) if t(env) else b(env)
        if kind == 9:
            return self.random.choice([
                (f"({left} && {right})", lambda env: int(bool(a(env) and b(env)))),
                (f"(!{left} || {right})", lambda env: int(bool(not a(env) or b(env)))),
                (f"({left} / ({right} | 1))", lambda env: divide(a(env), b(env) | 1))])
        symbol = self.random.choice(list(BINARY))
        return f"({left} {symbol} {right})", lambda env: int(BINARY[symbol](a(env), b(env)))

    def result(self, scope):
        text, value = self.small(scope, 2)

        def run(env):
            raise Return(value(env))
        return f"return {text};", run

    def statement(self, scope, depth):
        kind = self.random.randrange(7 if depth > 0 else 2)
        if kind < 2:
            text, run = self.assignment(scope, 2)
            return text + ";", run
        if kind < 5:
            test, t = self.value(scope, 2)
            then, a = self.result(scope) if kind == 2 else self.block(scope, depth - 1)
            other, b = self.block(scope, depth - 1)
            return f"if ({test}) {then} else {other}", lambda env: (a if t(env) else b)(env)
        name, last = self.fresh(), self.random.choice([0, 2, 17])
        body, each = self.block((scope[0], scope[1] + [name]), depth - 1)

        def run(env):
            for i in range(last + 1):
                each({**env, name: [i]})
        if kind == 5:
            return f"for ({name} : int[0, {last}]) {body}", run
        return f"{{ int {name}; for ({name} = 0; {name} <= {last}; {name}++) {body} }}", run

    def block(self, scope, depth, returns=False):
        name = self.fresh()
        text, initial = self.small(scope, 0)
        if self.random.random() < 0.3:
            text, initial = None, lambda env: 0
        scope = (scope[0] + [name], scope[1])
        steps = [self.statement(scope, depth) for _ in range(self.random.randint(0, 2))]
        steps += [self.result(scope)] if returns else []

        def run(env):
            env = {**env, name: [checked(initial(env))]}
            for _, step in steps:
                step(env)
        start = f" = {text}" if text else ""
        return f"{{ t {name}{start};\n{' '.join(text for text, _ in steps)} }}", run

    def function(self):
        name, by_value, by_reference = self.fresh(), self.fresh(), self.fresh()
        scope = (["g", "h", by_value, by_reference], [])
        if self.random.random() < 0.3:
            text, body = self.result(scope)
            text = f"{{ {text} }}"
        else:
            text, body = self.block(scope, 2, returns=True)
        self.functions.append((name, (by_value, by_reference), body))
        return f"t {name}(t {by_value}, t &{by_reference}) {text}\n"


def check(seed):
    generator = Generator(seed)
    functions = "".join(generator.function() for _ in range(3))
    updates = [generator.call((["g", "h"], []), 1) for _ in range(4)]
    model = f"""cta 1
typedef int[-9, 9] t;
const int T[{SIZE}] = {{{str(TABLE)[1:-1]}}};
t g, h, m[{SIZE}][{SIZE}];
struct {{ t a; t b[{SIZE}]; }} s[{SIZE}];
int zero;
{functions}
process P() {{
  state a, b; init a;
  trans a -> b {{ assign zero = 0, {", ".join(f"h = {text}" for text, _ in updates)}; }};
}}
system P;
query: E<> P.b;
"""
    names = ["g", "h"] + [name for i in range(SIZE) for j in range(SIZE)
                          for name in (f"m[{i}][{j}]", f"s[{i}].a", f"s[{i}].b[{j}]")]
    env = {name: [0] for name in names}
    try:
        for _, run in updates:
            env["h"][0] = run(env)
        expected = {name: cell[0] for name, cell in env.items() if cell[0]}
    except Invalid:
        expected = None
    done = subprocess.run(["cta-verify", "--json"], input=model, capture_output=True, text=True)
    if done.returncode not in (0, 3):
        sys.exit(f"seed {seed}: {done.stderr}\n{model}")
    result = json.loads(done.stdout)
    found = None if "fault" in result else result["results"][0]["trace"]["steps"][0]["changes"]
    if found != expected:
        sys.exit(f"seed {seed}: expected {expected}, found {done.stdout}\n{model}")
    return expected is not None


valid = sum(check(seed) for seed in range(int(sys.argv[1])))
print(f"{valid} programs ran to the end")
