"""Games with a parameter for the tests, and brute force at single values."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import inf

import oracle


def random_game(seed, most=4, degree=1, spread=2):
    """Each payoff is a list of coefficients. Few payoffs vary in some games, and all in others."""
    rng = random.Random(seed)
    m, n, share = rng.randint(1, most), rng.randint(2, most), rng.choice([0.2, 0.5, 1])

    def payoff():
        return [rng.randint(-spread, spread) for _ in range(1 + degree * (rng.random() < share))]

    A, B = ([[payoff() for _ in range(n)] for _ in range(m)] for _ in range(2))
    return (A, oracle.transpose(A)) if m == n and seed % 3 == 0 else (A, B)


def text(coefficients, t="t"):
    return "+".join(f"({c})*({t})^{k}" for k, c in enumerate(coefficients))


def written(matrix, t="t"):
    return [[text(payoff, t) for payoff in row] for row in matrix]


def put(matrix, t):
    return [[sum(c * t**k for k, c in enumerate(payoff)) for payoff in row] for row in matrix]


def varied(tree, rng):
    """One of `tree_oracle`, with t in some payoffs and probabilities."""
    player, name, payoffs, children = tree
    if player == "chance" and rng.random() < 0.6:
        name = rng.choice([("t", "1-t"), ("1-t^2", "t^2")])
    if player == "end":
        payoffs = [f"{p}{rng.choice(['', '', '+t', '-2t'])}" for p in payoffs]
    return player, name, payoffs, [varied(child, rng) for child in children]


def below(value, bits):
    """A fraction just below a threshold, by nothing but comparisons."""
    low, high = Fraction(-(2**80)), Fraction(2**80)
    for _ in range(81 + bits):
        middle = (low + high) / 2
        low, high = (middle, high) if middle < value else (low, middle)
    return low


def samples(regime):
    """Its value if that is rational; or values near both ends, and round ones, where ties hide."""
    low, high = regime.low, regime.high
    if low == high:
        return [low] if isinstance(low, Fraction) else []
    left = Fraction(-(10**9)) if low == -inf else below(low, 150) + Fraction(1, 2**149)
    right = Fraction(10**9) if high == inf else below(high, 150)
    rounds = {Fraction(k, d) for d in (1, 2, 3) for k in range(-4 * d, 4 * d + 1)}
    return [left, (left + right) / 2, right, *(t for t in rounds if low < t < high)]


def value(formula, t):
    return formula(t) if callable(formula) else formula


def found_at(regime, t, value=value):
    return sorted(
        tuple(tuple(value(f, t) for f in each) for each in (e.x, e.y, e.payoffs))
        for e in regime.equilibria
    )


def expected(A, B):
    return [
        (x, y, (oracle.earned(A, x, y), oracle.earned(B, x, y)))
        for x, y in oracle.brute_force(A, B)
    ]


def extreme_plans(game, behaviour):
    """Of a tree's strategic form: the corners of each maximal Nash subset, as realised moves.

    `behaviour` gives, for a pair of mixed strategies, the two plans.
    """
    found = set()
    for xs, ys in oracle.bicliques(oracle.brute_force(game.A, game.B)):
        firsts = {behaviour(x, min(ys))[0] for x in xs}
        seconds = {behaviour(min(xs), y)[1] for y in ys}
        found |= set(product(_corners(firsts), _corners(seconds)))
    return sorted(found)


def _corners(points):
    return [point for point in points if not is_between(point, points - {point})]


def is_between(point, others):
    """By Carathéodory, independent points suffice. Their weights solve the normal equations."""
    others = [each for each in others if all(a or not b for a, b in zip(point, each, strict=True))]
    for size in range(2, len(others) + 1):
        for chosen in combinations(others, size):
            vectors = [(*each, Fraction(1)) for each in (*chosen, point)]
            system = [[sum(map(Fraction.__mul__, u, v)) for v in vectors] for u in vectors[:-1]]
            shares = oracle.gauss(system)
            if shares and min(shares) >= 0:
                mixed = (sum(map(Fraction.__mul__, shares, c)) for c in zip(*vectors, strict=True))
                if tuple(mixed) == vectors[-1]:
                    return True
    return False
