"""Games with several symbols for the tests, and points inside, near and on their borders."""

import random
from fractions import Fraction
from itertools import product

import oracle

import nashsweep

ROUND = [Fraction(k, 2) for k in range(-4, 5)]


def random_game(seed, names, most=3):
    """Full of ties. Some have products, or a denominator that changes its sign."""
    rng = random.Random(seed)
    m, n, share = rng.randint(2, most), rng.randint(2, most), rng.choice([0.15, 0.3, 0.6])
    a, b = names[:2]
    terms = [
        *names,
        *[f"{a}*{b}", f"{a}**2"] * (seed % 4 == 1),
        *[f"1/({a}-{b})"] * (seed % 4 == 2),
    ]

    def payoff():
        varied = (f"{rng.choice('+-')}{term}" for term in terms if rng.random() < share / 2)
        return str(rng.randint(-1, 1)) + "".join(varied)

    A, B = ([[payoff() for _ in range(n)] for _ in range(m)] for _ in range(2))
    A[0][0] = "+".join([A[0][0], *names])
    return (A, oracle.transpose(A)) if m == n and seed % 3 == 0 else (A, B)


def value(text, point):
    """By Python, and not by our parser."""
    return eval(text.replace("1/", "ONE/"), {"ONE": Fraction(1)}, dict(point))


def put(matrix, point):
    return [[Fraction(value(str(payoff), point)) for payoff in row] for row in matrix]


def is_inside(found, point):
    ranges = all(low < point[name] < high for name, (low, high) in found.over.items())
    return ranges and all(each(point) for each in found.assumptions)


def points(found, seed, count=25):
    """Round ones, where ties hide; any others; and both sides of each border between those."""
    rng, names = random.Random(seed), list(found.over)
    grid = [dict(zip(names, each, strict=True)) for each in product(ROUND, repeat=len(names))]
    loose = [
        {name: Fraction(rng.randint(-999, 999), rng.choice([97, 331, 1009])) for name in names}
        for _ in range(40 * count)
    ]
    grid, loose = ([each for each in own if is_inside(found, each)] for own in (grid, loose))
    yield from rng.sample(grid, min(len(grid), 4 * count))
    yield from (loose := loose[:count])
    for boundary in found.boundaries[:12]:
        sides = [[each for each in loose if boundary(each) * sign > 0] for sign in (1, -1)]
        if all(sides):
            ends = [sides[0][0], sides[1][0]]
            for _ in range(40):
                middle = {name: (ends[0][name] + ends[1][name]) / 2 for name in names}
                ends[boundary(middle) <= 0] = middle
            yield from (each for each in ends if is_inside(found, each))


def check_table(found, A, B, seed=0):
    """It gives the number of points that were compared."""
    compared = 0
    for point in points(found, seed):
        if not all(boundary(point) for boundary in found.boundaries):
            continue
        ours, solved = found.at(point), nashsweep.solve(put(A, point), put(B, point))
        assert [(*e, e.payoffs) for e in ours] == [(*e, e.payoffs) for e in solved], point
        held = [
            k
            for k, case in enumerate(found)
            if all(eval(repr(c), {}, point) for c in case.conditions)
        ]
        assert len(held) == len(solved), point
        groups = {frozenset(group) & set(held) for group in found.continua}
        groups = {g for g in groups if len(g) > 1 and not any(g < other for other in groups)}
        sizes = (len(xs) * len(ys) for xs, ys in oracle.bicliques([tuple(e) for e in solved]))
        assert sorted(map(len, groups)) == sorted(size for size in sizes if size > 1), point
        compared += 1
    return compared
