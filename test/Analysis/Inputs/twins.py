"""Compares creol-check with and without its symmetry reduction, on seeded random classes."""
import json
import random
import subprocess
import sys


def statement(draw, fields, depth=0):
    def flag():
        return draw.choice(["", "~"]) + draw.choice(fields)

    time = f" /*@b{draw.randint(0, 1)} @w{draw.randint(1, 2)}*/"
    kind = draw.randrange(6 if depth == 0 else 4)
    if kind == 4:
        return (f"if {flag()}{time} then {statement(draw, fields, 1)} "
                f"else {statement(draw, fields, 1)} end")
    return [f"skip{time}", f"release{time}", f"{draw.choice(fields)} := {flag()}{time}",
            f"{fields[0]} := {flag()}", "", f"!job(){time} /*@d40*/"][kind]


def program(draw):
    count = draw.randint(2, 3)
    names = [f"own{index}" for index in range(count)]
    body = "; ".join(statement(draw, ["OWN", "shared"]) for _ in range(draw.randint(1, 3)))
    bodies = [body.replace("OWN", name) for name in names]
    starts = ["false"] * count
    test = draw.choice([" && ", " || "]).join(draw.sample(names, count))
    detail = draw.randrange(8)
    if detail == 0:
        starts[-1] = "true"
    elif detail == 1:
        test = names[-1]
    elif detail == 2:
        bodies[-1] = bodies[-1].replace("@w1", "@w2").replace("~", "")
    return "\n".join([
        "interface I begin with Any",
        *[f"op m{index} /*@every 24 @d40*/" for index in range(count)],
        "op other /*@every 24..inf @d40*/ end",
        "class C implements I begin var shared: Bool",
        *[f"var {name}: Bool := {start}" for name, start in zip(names, starts)],
        f"op job == if {test} then skip /*@b2*/ end",
        "with Any op other == !job() /*@d40*/; shared := ~shared /*@b1*/",
        *[f"op m{index} == {text}" for index, text in enumerate(bodies)], "end"])


def check(text, *flags):
    done = subprocess.run(["creol-check", "--json", *flags], input=text, text=True,
                          stdout=subprocess.PIPE)
    result = json.loads(done.stdout)["results"][0]
    return result["states"], [result[key] for key in
                              ("verdict", "methods", "peak_queue", "unreached_lines")]


total, reduced = int(sys.argv[1]), 0
for seed in range(total):
    draw = random.Random(seed)
    text, policy = program(draw), "--scheduler=" + draw.choice(["edf", "fps", "fcfs", "any"])
    fewer, answer = check(text, policy)
    states, expected = check(text, policy, "--no-symmetry")
    if answer != expected:
        sys.exit(f"seed {seed}, {policy}: {answer} should be {expected}\n{text}")
    reduced += fewer < states
print(f"{total} agree, {reduced} reduced")
