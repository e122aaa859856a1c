"""Independent answers: brute force in plain Fractions, and lrsnash. Shares no code with src/."""

import shutil
import subprocess
import tempfile
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import lcm
from pathlib import Path

HAS_LRSNASH = shutil.which("lrsnash") is not None


def exact(matrix):
    return [[Fraction(int(v)) if hasattr(v, "dtype") else Fraction(v) for v in r] for r in matrix]


def transpose(matrix):
    return [list(column) for column in zip(*matrix, strict=True)]


def gauss(rows):
    """The solution of an augmented square system, or None if it is singular."""
    rows, previous = list(map(_integers, rows)), 1
    for k in range(len(rows)):
        pivot = next((r for r in range(k, len(rows)) if rows[r][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        lead = rows[k]
        for r, row in enumerate(rows):
            if r != k:
                rows[r] = [
                    (a * lead[k] - row[k] * b) // previous for a, b in zip(row, lead, strict=True)
                ]
        previous = lead[k]
    return [Fraction(row[-1], previous) for row in rows]


def _integers(row):
    common = lcm(*(value.denominator for value in row))
    return [int(value.numerator) * (common // value.denominator) for value in row]


def vertices(payoffs):
    """Each vertex x of {(x, π): xᵀM ≤ π}, with its best replies."""
    m, n = len(payoffs), len(payoffs[0])
    found = {}
    for size in range(1, min(m, n) + 1):
        for rows in combinations(range(m), size):
            for columns in combinations(range(n), size):
                system = [[payoffs[i][j] for i in rows] + [-1, 0] for j in columns]
                solved = gauss([*system, [1] * size + [0, 1]])
                if solved is None or min(solved[:-1]) < 0:
                    continue
                x = [Fraction(0)] * m
                for i, value in zip(rows, solved, strict=False):
                    x[i] = value
                earned = [sum(x[i] * payoffs[i][j] for i in rows) for j in range(n)]
                if max(earned) == solved[-1]:
                    found[tuple(x)] = {j for j in range(n) if earned[j] == solved[-1]}
    return found


def support(strategy):
    return {index for index, value in enumerate(strategy) if value}


def brute_force(A, B):
    return list(_brute_force(*(tuple(map(tuple, exact(M))) for M in (A, B))))


@lru_cache(maxsize=5000)
def _brute_force(A, B):
    xs, ys = vertices(B), vertices(transpose(A))
    return sorted((x, y) for x in xs for y in ys if support(x) <= ys[y] and support(y) <= xs[x])


def is_equilibrium(A, B, x, y):
    A, B = exact(A), exact(B)
    rows = [sum(a * p for a, p in zip(row, y, strict=True) if p) for row in A]
    columns = [sum(b * p for b, p in zip(col, x, strict=True) if p) for col in transpose(B)]
    return (
        sum(x) == sum(y) == 1
        and min(*x, *y) >= 0
        and {rows[i] for i in support(x)} == {max(rows)}
        and {columns[j] for j in support(y)} == {max(columns)}
    )


def undominated_supports(payoffs):
    """A test of whether some rows are together best replies to a mix of all the columns."""
    corners = vertices(transpose(exact(payoffs)))

    def is_sound(rows):
        played = [support(y) for y, replies in corners.items() if rows <= replies]
        return len(set().union(*played)) == len(payoffs[0])

    return is_sound


def maximal_subsets(pairs):
    """By trying every set of x."""
    xs, ys, pairs = sorted({x for x, _ in pairs}), {y for _, y in pairs}, set(pairs)
    found = set()
    for size in range(1, len(xs) + 1):
        for chosen in combinations(xs, size):
            right = frozenset(y for y in ys if all((x, y) in pairs for x in chosen))
            if right:
                found.add((frozenset(x for x in xs if all((x, y) in pairs for y in right)), right))
    return found


def bicliques(pairs):
    """The same as `maximal_subsets`, for longer lists: by intersecting sets of partners."""
    partners = defaultdict(set)
    for x, y in pairs:
        partners[x].add(y)
    sides = set()
    for ys in map(frozenset, partners.values()):
        sides |= {ys} | {ys & side for side in sides}
    return {(frozenset(x for x in partners if ys <= partners[x]), ys) for ys in sides if ys}


def rank(rows):
    rows, found = [list(row) for row in rows], 0
    while rows := [row for row in rows if any(row)]:
        lead = rows.pop()
        k = next(k for k, value in enumerate(lead) if value)
        rows = [[a - row[k] / lead[k] * b for a, b in zip(row, lead, strict=True)] for row in rows]
        found += 1
    return found


def earned(M, x, y):
    return sum(x[i] * M[i][j] * y[j] for i in support(x) for j in support(y))


def description(A, B, pairs):
    """The components, each as its subsets' supports, dimensions and ranges of payoffs."""
    A, B, components = exact(A), exact(B), []
    for xs, ys in bicliques(pairs):
        played = (tuple(sorted(set().union(*map(support, side)))) for side in (xs, ys))
        first, second = [earned(A, min(xs), y) for y in ys], [earned(B, x, min(ys)) for x in xs]
        ranges = (min(first), max(first)), (min(second), max(second))
        facts, vertices = {(*played, (rank(xs) - 1, rank(ys) - 1), ranges)}, set(xs)
        for other in [other for other in components if other[1] & xs]:
            components.remove(other)
            facts, vertices = facts | other[0], vertices | other[1]
        components.append((facts, vertices))
    return sorted(sorted(facts) for facts, _ in components)


def described(answer):
    return sorted(
        sorted((s.rows, s.columns, s.dimensions, s.payoff_ranges) for s in component.subsets)
        for component in answer.components
    )


def lrsnash(A, B):
    """Only for payoffs below 2**63, which lrsnash 7.1 silently clamps."""
    lines = [f"{len(A)} {len(A[0])}", *(" ".join(map(str, row)) for row in [*A, *B])]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.txt")
        path.write_text("\n".join(lines) + "\n")
        done = subprocess.run(["lrsnash", path], capture_output=True, text=True, check=True)
    pairs, ys = set(), []
    for player, *values in filter(None, map(str.split, done.stdout.splitlines())):
        if player == "2":
            ys.append(tuple(map(Fraction, values[:-1])))
        elif player == "1":
            pairs.update((tuple(map(Fraction, values[:-1])), y) for y in ys)
            ys = []
    return sorted(pairs)


def listed(equilibria):
    """Sorted but not a set, so that an equilibrium given twice shows."""
    return sorted((x, y) for x, y in equilibria)
