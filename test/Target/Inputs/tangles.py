"""Prints seeded random templates with loops, parallel edges and long labels."""
import random

rng = random.Random(1)


def label(keyword, part, separator):
    parts = [part] * rng.choice([0, 0, 1, 2, 9])
    return f"{keyword} {separator.join(parts)};" if parts else ""


print("int a_rather_long_name; clock x;")
for number in range(30):
    names = [f"l{i}" + "_" * rng.randrange(20) for i in range(rng.randint(1, 8))]
    pairs = [pair for pair in zip(names, names[1:]) if rng.random() < 0.8]
    pairs += [(rng.choice(names), rng.choice(names)) for _ in range(rng.randint(1, 20))]
    rng.shuffle(pairs)
    states = [name + rng.choice(["", " {x <= 1" + " && x <= 1000000" * 20 + "}"]) for name in names]
    edges = [f"{source} -> {target} {{ {label('guard', 'a_rather_long_name > 0', ' && ')} "
             f"{label('assign', 'x = 0', ', ')} }}" for source, target in pairs]
    print(f"process P{number}() {{ state {', '.join(states)}; init {names[0]};",
          f"trans {', '.join(edges)}; }}")
