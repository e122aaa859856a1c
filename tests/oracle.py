"""Independent answers: brute force in plain integers, and lrsnash. Shares no code with src/."""

import hashlib
import os
import pickle
import shutil
import subprocess
import tempfile
from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, lcm
from operator import mul, sub
from pathlib import Path

HAS_LRSNASH = shutil.which("lrsnash") is not None

shared = None  # a folder, in which the processes of one test run leave answers for each other


def exact(matrix):
    return [list(map(_fraction, row)) for row in matrix]


def _fraction(value):
    if isinstance(value, Fraction):
        return value
    return Fraction(int(value) if hasattr(value, "dtype") else value)


def transpose(matrix):
    return [list(column) for column in zip(*matrix, strict=True)]


def gauss(rows):
    """The solution of an augmented square system, or None if it is singular."""
    solved = _solved(_integers(rows))
    return solved and [Fraction(value, solved[1]) for value in solved[0]]


def _solved(rows):
    """Numerators and a positive denominator. Each step of elimination drops the first column."""
    previous = 1
    for k in range(len(rows)):
        pivot = next((r for r in range(k, len(rows)) if rows[r][0]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        lead, *rest = rows[k]
        for r, (factor, *row) in enumerate(rows):
            if r != k:
                row = [(a * lead - factor * b) // previous for a, b in zip(row, rest, strict=True)]
            rows[r] = row
        previous = lead
    return [value if previous > 0 else -value for (value,) in rows], abs(previous)


def _integers(matrix):
    """A positive multiple of it."""
    common = lcm(*(value.denominator for row in matrix for value in row))
    return [[int(v.numerator) * (common // v.denominator) for v in row] for row in matrix]


def vertices(payoffs):
    """Each vertex x of {(x, π): xᵀM ≤ π}, with its best replies."""
    return _remembered_vertices(tuple(map(tuple, _integers(payoffs))))


@cache
def _remembered_vertices(M):
    if shared is None or comb(len(M) + len(M[0]), len(M)) < 100:  # sooner done than stored
        return _vertices(M)
    path = Path(shared, hashlib.sha256(pickle.dumps(M)).hexdigest())
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(pickle.dumps(_vertices(M)))
        draft.replace(path)
    return pickle.loads(path.read_bytes())


def _vertices(M):
    """For all rows and as many columns, the x on those rows that makes the columns tie."""
    m, n = len(M), len(M[0])
    found = {}
    for size in range(1, min(m, n) + 1):
        for rows in combinations(range(m), size):
            columns = [[M[i][j] for i in rows] for j in range(n)]
            for first, *others in combinations(columns, size):
                ties = [[*map(sub, column, first), 0] for column in others]
                solved = _solved([[1] * (size + 1), *ties])
                if solved is None or min(solved[0]) < 0:
                    continue
                weights, total = solved
                earned = [sum(map(mul, weights, column)) for column in columns]
                if (most := max(earned)) == sum(map(mul, weights, first)):
                    played = dict(zip(rows, weights, strict=True))
                    x = tuple(Fraction(played.get(i, 0), total) for i in range(m))
                    found[x] = frozenset(j for j in range(n) if earned[j] == most)
    return found


def support(strategy):
    return {index for index, value in enumerate(strategy) if value}


def brute_force(A, B):
    xs, ys = (
        [(strategy, support(strategy), replies) for strategy, replies in vertices(M).items()]
        for M in (exact(B), transpose(exact(A)))
    )
    return sorted(
        (x, y)
        for x, rows, best_columns in xs
        for y, columns, best_rows in ys
        if rows <= best_rows and columns <= best_columns
    )


def is_equilibrium(A, B, x, y):
    played_rows, played_columns = support(x), support(y)
    rows = [sum(_fraction(row[j]) * y[j] for j in played_columns) for row in A]
    columns = [sum(_fraction(column[i]) * x[i] for i in played_rows) for column in transpose(B)]
    return (
        (len(x), len(y)) == (len(rows), len(columns))
        and sum(x) == sum(y) == 1
        and min(*x, *y) >= 0
        and {rows[i] for i in played_rows} == {max(rows)}
        and {columns[j] for j in played_columns} == {max(columns)}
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
