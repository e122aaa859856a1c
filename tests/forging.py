"""Random changes to a certificate."""

import re
from fractions import Fraction as F


def places(value):
    """Every (container, key) inside JSON data."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def change_a_field(data, rng):
    container, key = rng.choice(list(places(data)))
    number = str(F(rng.randint(-30, 30), rng.randint(1, 3)))
    if rng.random() < 0.3:
        del container[key]
    else:
        container[key] = rng.choices(
            [number, rng.randint(0, 4), None, [], {}, "1/0"], [8, 4, 1, 1, 1, 1]
        )[0]


def changed_steps(text, rng):
    steps = text.split() or ["."]
    at, strategy = rng.randrange(len(steps)), f"{rng.choice('rc')}{rng.randint(1, 4)}"
    flipped = re.sub(r":(-?)", lambda sign: ":" if sign[1] else ":-", steps[at])
    steps[at : at + rng.choice([1, 1, 1, 2, 5])] = rng.choice(
        [
            [],
            ["."],
            [flipped],
            [f"+{strategy}"],
            [f"+{strategy}", steps[at]],
            [f"-{strategy}", ".", steps[at]],
        ]
    )
    return " ".join(steps)
