"""One equilibrium of a tree, by Lemke's path on the sequence form in floats, solved exactly after.

Each player best responds to the other's plan plus z times a random prior (von Stengel, van den
Elzen and Talman). For a large z the prior decides alone, and the path ends where z is 0.
The first dictionaries have no free variables, so `kernels/tracing.py` follows it as in a table.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.engines.paths.floating import empty_side, follow
from nashsweep.engines.turns import finished
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.constraints import first_table
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import Vector
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.kernels.tracing import Side
from nashsweep.timing import CheckTime

PRIOR_UNIT = 2**60
_ATTEMPTS = 12
_NUDGES = 1e-7, 1e-10  # random, on each basic variable, so that the path meets no ties
_ROUNDING = 1e-9
_UNEVEN = 0.2  # of a prior; the nearer it is to uniform, the shorter the path


class _Start(NamedTuple):
    """A polyhedron's first dictionary, with its variables numbered as in `first_table`."""

    side: Side
    rows: list[int]
    columns: list[int]

    def basic(self) -> set[int]:
        """Where the path is now."""
        side, size = self.side, self.side.size[0]
        left = {self.columns[j] for j in side.columns[:size]}
        return {*self.columns, *(self.rows[i] for i in side.rows[:size])} - left


def lemke_equilibrium(
    sides: Sequence[PlayerPolyhedron], check_time: CheckTime, priors: Sequence[Vector] = ([], [])
) -> Pair | None:
    """None if rounding has spoilt every path.

    `priors` may say what each side's columns earn against a prior, times PRIOR_UNIT.
    """
    size, floats, given = sides[0].own.size + sides[1].own.size, [], []
    for side, prior in zip(sides, priors, strict=True):
        unit = max(int(abs(side.payoffs).max()), 1, *(abs(p) // PRIOR_UNIT for p in prior))
        payoffs = side.payoffs.astype(object) if unit >> 62 else side.payoffs
        floats.append(np.asarray(payoffs / unit, float))
        given.append(np.array([p / (unit * PRIOR_UNIT) for p in prior]))
    for attempt in range(_ATTEMPTS):
        random, nudge = np.random.default_rng(attempt), _NUDGES[attempt % len(_NUDGES)]
        if priors[0] and attempt < len(_NUDGES):
            earned = given
        else:
            earned = [_against_prior(*each, random) for each in zip(sides, floats, strict=True)]
        first, second = starts = _starts(sides, floats, earned, nudge, random)
        work = size * size // 4 << attempt  # the lengths vary widely, so a long path is given up
        if finished(follow(first.side, second.side, size, work), check_time) and (
            pair := _solved(sides, [each.basic() for each in starts], check_time)
        ):
            return pair
    return None


def _against_prior(
    side: PlayerPolyhedron, payoffs: FloatArray, random: "np.random.Generator"
) -> FloatArray:
    plan = np.append(1 + _UNEVEN * random.random(side.own.size), 1.0)
    for before, moves in side.own.equations:
        plan[moves] *= plan[before] / plan[moves].sum()
    return np.asarray(np.einsum("i,ij", plan[:-1], payoffs))  # without BLAS, whose sums may vary


def _starts(
    sides: Sequence[PlayerPolyhedron],
    floats: Sequence[FloatArray],
    earned: Sequence[FloatArray],
    nudge: float,
    random: "np.random.Generator",
) -> list[_Start]:
    """At the best responses to the prior, with z scaled so that they are an equilibrium at 1."""
    best, starts, far = [], [], 0.0
    for side, gains in zip(sides, earned, strict=True):
        values = side.other.values(gains.tolist())
        best.append([max(moves, key=values.__getitem__) for _, moves in side.other.equations])
    for index, (side, payoffs, gains) in enumerate(zip(sides, floats, earned, strict=True)):
        entries, basic, nonbasic = first_table(
            payoffs, side.own, side.other, best[1 - index], set(best[index]), gains[:, None]
        )
        # Both sides list the first player's moves first, so that a weight faces its regret.
        places = np.roll(np.arange(side.own.size + side.other.size), index * side.own.size)
        rows, columns = np.argsort(places[nonbasic]), np.argsort(places[basic])
        table = np.ascontiguousarray(entries.T[np.ix_(np.append(rows, -1), columns)])  # z is last
        start = _Start(
            empty_side(table, min(table.shape) + 2),
            sorted(nonbasic, key=places.__getitem__),
            sorted(basic, key=places.__getitem__),
        )
        penalty, regrets = table[-1], np.array(start.columns) >= side.own.size
        # With a near tie for the best response, the path would have to start very far out.
        usual = penalty.mean() if penalty.mean() > _ROUNDING else 1
        penalty += regrets * usual * (1 + random.random(len(basic))) / 200
        start.side.slacks[:] = entries[columns, -2] + nudge * (1 + random.random(len(basic)))
        far = (-start.side.slacks[regrets] / penalty[regrets]).max(initial=far)
        starts.append(start)
    for start in starts:
        start.side.table[-1] *= 2 * far
        start.side.slacks[:] += start.side.table[-1]
    return starts


def _solved(
    sides: Sequence[PlayerPolyhedron], bases: Sequence[set[int]], check_time: CheckTime
) -> Pair | None:
    """The exact point at which all other variables are zero, if that is an equilibrium."""
    points = []
    for side, basic in zip(sides, bases, strict=True):
        rows = side.own.usable(basic)
        tight = [j for j in range(side.other.size) if side.own.size + j not in basic]
        space = side.space(rows, tight, check_time)
        if not rows or space.is_empty:
            return None
        weights = space.point(rows, dict.fromkeys(rows, fmpq(0)))
        if min(weights.values()) < 0:
            return None
        points.append(Mixture.of_fractions(weights))
    x, y = points
    return (x, y) if Leaf.alone(sides, (x, y)).is_equilibrium else None
