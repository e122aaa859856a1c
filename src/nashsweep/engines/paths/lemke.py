"""One equilibrium of a tree, by Lemke's path on the sequence form in floats, solved exactly after.

Each player best responds to the other's plan plus z times a random prior (von Stengel, van den
Elzen and Talman). For a large z the prior decides alone, and the path ends where z is 0.
"""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.constraints import first_table
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.timing import CheckTime

_ATTEMPTS = 12
_NUDGES = 1e-7, 1e-10  # random, on each basic variable, so that the path meets no ties
_LEAST_PIVOT = 1e-8


def lemke_equilibrium(sides: Sequence[PlayerPolyhedron], check_time: CheckTime) -> Pair | None:
    """None if rounding has spoilt every path."""
    for attempt in range(_ATTEMPTS):
        random = np.random.default_rng(attempt)
        table, basic, nonbasic = _start(sides, random)
        table[:, -2] += _NUDGES[attempt % 2] * (1 + random.random(len(table)))
        most = 10 * len(table) * (1 + attempt)
        if _follow(table, basic, nonbasic, most, check_time) and (
            pair := _solved(sides, set(nonbasic), check_time)
        ):
            return pair
    return None


def _start(
    sides: Sequence[PlayerPolyhedron], random: np.random.Generator
) -> tuple[FloatArray, list[int], list[int]]:
    """basic = table · (nonbasic, 1, z). Move k of both players' is variable k, its regret is ~k."""
    floats = [(each.payoffs / max(abs(each.payoffs).max(), 1)).astype(float) for each in sides]
    priors, best = [], []
    for side, payoffs in zip(sides, floats, strict=True):
        plan = np.append(1 + random.random(side.own.size), 1.0)
        for before, moves in side.own.equations:
            plan[moves] *= plan[before] / plan[moves].sum()
        # Without the second term, moves that earn the same against all plans would tie.
        priors.append(plan[:-1] @ payoffs + 1e-4 * random.random(side.other.size))
        values = side.other.values(priors[-1].tolist())
        best.append([max(moves, key=values.__getitem__) for _, moves in side.other.equations])
    size, firsts = sides[0].own.size + sides[1].own.size, (0, sides[0].own.size)
    table, basic, nonbasic = np.zeros((size, size + 2)), list[int](), list[int]()
    for index, side in enumerate(sides):
        part = first_table(
            floats[index],
            side.own,
            side.other,
            best[1 - index],
            set(best[index]),
            priors[index][:, None],
        )
        rows = slice(len(basic), len(basic) + len(part.basic))
        table[rows, len(nonbasic) : len(nonbasic) + len(part.nonbasic)] = part.entries[:-1, :-2]
        table[rows, -2:] = part.entries[:-1, -2:]
        names = [firsts[index] + i for i in range(side.own.size)]
        names += [~(firsts[1 - index] + j) for j in range(side.other.size)]
        basic += [names[v] for v in part.basic]
        nonbasic += [names[v] for v in part.nonbasic]
    return table, basic, nonbasic


def _follow(
    table: FloatArray, basic: list[int], nonbasic: list[int], most: int, check_time: CheckTime
) -> bool:
    """Whether z comes down to 0 within so many pivots."""
    z, values = len(table), table[:, -2]
    nonbasic += [z + 1, z]  # the first stands for the column of the values
    if values.min() >= 0:
        return True
    row = int(np.argmin(values / table[:, -1].clip(1e-12)))
    column = len(nonbasic) - 1
    for _ in range(most):
        rates, line = table[:, column].copy(), table[row] / -table[row, column]
        line[column] = 1 / rates[row] - 1
        changed = np.flatnonzero(rates)
        table[changed] += rates[changed, None] * line
        table[row] = line
        table[row, column] += 1
        basic[row], nonbasic[column] = nonbasic[column], basic[row]
        check_time(20 + len(changed) * len(line) // 300)
        if nonbasic[column] == z:
            return True
        column = nonbasic.index(~nonbasic[column])
        falling = np.flatnonzero(table[:, column] < -_LEAST_PIVOT)
        if not len(falling):
            break
        row = int(falling[np.argmax((values[falling].clip(0) + 1e-14) / table[falling, column])])
    return False


def _solved(
    sides: Sequence[PlayerPolyhedron], zero: set[int], check_time: CheckTime
) -> Pair | None:
    """The exact point at which these variables are zero, if that is an equilibrium."""
    points, firsts = [], (0, sides[0].own.size)
    for side, own, other in zip(sides, firsts, firsts[::-1], strict=True):
        rows = side.own.usable({i for i in range(side.own.size) if own + i not in zero})
        tight = [j for j in range(side.other.size) if ~(other + j) in zero]
        space = side.space(rows, tight, check_time)
        if not rows or space.is_empty:
            return None
        weights = space.point(rows, dict.fromkeys(rows, fmpq(0)))
        if min(weights.values()) < 0:
            return None
        points.append(Mixture.of_fractions(weights))
    x, y = points
    return (x, y) if Leaf.alone(sides, (x, y)).is_equilibrium else None
