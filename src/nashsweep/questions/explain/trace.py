"""The paper's algorithm: LP(ξ) for ξ from min c to max c, breakpoint by breakpoint.

LP(ξ) maximises (xᵀb)ξ − π₁ − π₂ over P × Q with cᵀy = ξ, and falls into two parts. The part in x
is dual to the column player's maximin program at ξ, so that program's pivots are its primal
pivots. The part in y follows the dual solutions of the row player's program as λ runs over all
numbers, and moves along an edge of Q at each pivot there.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.answers.solution import Equilibrium, Profile, pair_of
from nashsweep.engines.parametric.walk import optimal_walk
from nashsweep.exact.arrays import FloatArray, bits
from nashsweep.exact.maximin import column_strategy
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector, from_flint, to_flint
from nashsweep.exact.simplex import values_at
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, payoffs_of
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text
from nashsweep.timing import CheckTime


class _Stage(NamedTuple):
    """One basis of a maximin program, from `since` on, with its dual solution: a vertex."""

    since: fmpq
    vertex: Mixture
    labels: frozenset[int]  # the vertex's, in the program's numbering
    level: fmpq  # the vertex times the program's factor
    payoff: fmpq  # the best reply's, against the vertex
    played: list[int]
    constants: list[Vector]  # of the played variables
    unit: fmpq  # of the parameter

    def own_strategy(self, parameter: fmpq) -> Mixture:
        values = values_at(self.constants, [parameter / self.unit])
        return Mixture.of(zip(self.played, values, strict=True))


def _stages(
    payoffs: RationalMatrix, factor: RationalMatrix, start: fmpq, end: fmpq, check_time: CheckTime
) -> Iterator[_Stage]:
    unit = fmpq(factor.denominator, payoffs.denominator)
    position, end = start / unit, end / unit
    walk = optimal_walk(payoffs.numerators, factor.numerators, position, None, None, check_time)
    m, n = payoffs.shape
    while True:
        basic, nonbasic = walk.tableau.basic, walk.tableau.nonbasic
        vertex = column_strategy(walk.tableau, walk.costs)
        slack = {variable for variable, cost in zip(nonbasic, walk.costs, strict=True) if cost}
        rows = [row for row, variable in enumerate(basic) if variable < m]
        played = [basic[row] for row in rows]
        yield _Stage(
            position * unit,
            vertex,
            frozenset(range(m + n)) - slack,
            _expected(vertex, factor)[0],
            _expected(vertex, payoffs.select(played[:1]).transposed())[0],
            played,
            [[column[row] for row in rows] for column in walk.constants],
            unit,
        )
        if (position := walk.reach(end)) >= end:
            return
        check_time()
        walk.pivot()


def _expected(strategy: Mixture, matrix: RationalMatrix) -> list[fmpq]:
    return [fmpq(v, strategy.total * matrix.denominator) for v in strategy.times(matrix.numerators)]


class _Factored(NamedTuple):
    game: Bimatrix
    b: RationalMatrix
    c: RationalMatrix


class TraceRow:
    """An optimal point of LP(ξ) at a breakpoint, or in the middle of an open interval of ξ."""

    def __init__(
        self, program: _Factored, span: tuple[fmpq, fmpq], p: _Stage, edge: tuple[_Stage, _Stage]
    ) -> None:
        self._program, self._span, self._p, self._edge = program, span, p, edge
        self._xi = (span[0] + span[1]) / 2
        left, right = edge
        self._along = (self._xi - left.level) / (right.level - left.level or 1)
        self._pi1 = left.payoff + self._along * (right.payoff - left.payoff)
        self._objective = p.level * self._xi - self._pi1 - p.payoff
        m, n = program.game.shape
        q = [stage.labels for stage, end in zip(edge, (1, 0), strict=True) if self._along != end]
        self._binding = _p_labels(p, m, n) | {m + n + label for label in q[0] & q[-1]}
        self._events: list[str] = []
        self._equilibria: list[Equilibrium] = []

    @property
    def xi(self) -> Fraction:
        return from_flint(self._xi)

    @property
    def interval(self) -> tuple[Fraction, Fraction] | None:
        """The ends of the open interval, or None at a breakpoint."""
        low, high = self._span
        return None if low == high else (from_flint(low), from_flint(high))

    @property
    def objective(self) -> Fraction:
        return from_flint(self._objective)

    @property
    def binding(self) -> tuple[int, ...]:
        """The binding inequalities, P's before Q's, from 0. Where x jumps, those of both ends."""
        return tuple(sorted(self._binding))

    @cached_property
    def _profile(self) -> Profile:
        left, right = (stage.vertex for stage in self._edge)
        share = self._along
        weights: dict[int, Integer] = dict.fromkeys(left.support + right.support, 0)
        factors = (share.q - share.p) * right.total, share.p * left.total
        for vertex, factor in zip((left, right), factors, strict=True):
            for column, weight in zip(*vertex, strict=True):
                weights[column] += factor * weight
        return Profile((self._p.vertex, Mixture.of(weights.items())), self._program.game.shape)

    def _floats(self) -> tuple[FloatArray, FloatArray]:
        m, n = self._program.game.shape
        left, right = (stage.vertex.floats(n) for stage in self._edge)
        share = float(from_flint(self._along))
        return self._p.vertex.floats(m), left + share * (right - left)

    @property
    def x(self) -> Strategy:
        return self._profile.x

    @property
    def y(self) -> Strategy:
        return self._profile.y

    @property
    def pi(self) -> tuple[Fraction, Fraction]:
        """π₁ and π₂: what each player's best response earns."""
        return from_flint(self._pi1), from_flint(self._p.payoff)

    @property
    def duals(self) -> tuple[Fraction, ...]:
        """The paper's u: for each inequality, then for Σx = 1, Σy = 1 and cᵀy = ξ."""
        (game, b, c), (m, n), after = self._program, self._program.game.shape, self._edge[1]
        y, x = self._p.own_strategy(self._xi), after.own_strategy(after.since)
        rows, columns = _net(y, game.B.transposed(), b, self._xi), _net(x, game.A, c, after.since)
        low_row, low_column = min(rows), min(columns)
        return (
            *(from_flint(value - low_row) for value in rows),
            *y.probabilities(n),
            *x.probabilities(m),
            *(from_flint(value - low_column) for value in columns),
            *map(from_flint, (-low_row, -low_column, -after.since)),
        )

    @property
    def events(self) -> tuple[str, ...]:
        """What changes in the game at this breakpoint, in words."""
        return tuple(self._events)

    @property
    def equilibria(self) -> tuple[Equilibrium, ...]:
        """The extreme equilibria with cᵀy here. With ties, the path visits only some of them."""
        return tuple(self._equilibria)

    def __repr__(self) -> str:
        xi, objective = map(readable_text, (self.xi, self.objective))
        return f"<TraceRow ξ {'near' if self.interval else '='} {xi}, objective {objective}>"


def _p_labels(stage: _Stage, m: int, n: int) -> set[int]:
    return {m + label if label < n else label - n for label in stage.labels}


def _net(
    strategy: Mixture, payoffs: RationalMatrix, factor: RationalMatrix, parameter: fmpq
) -> list[fmpq]:
    charges = (parameter * fmpq(v, factor.denominator) for v in factor.numerators[:, 0].tolist())
    return [v - charge for v, charge in zip(_expected(strategy, payoffs), charges, strict=True)]


def row_floats(row: TraceRow) -> tuple[FloatArray, FloatArray]:
    return row._floats()


def trace_rows(
    named: Game,
    b: RationalMatrix,
    c: RationalMatrix,
    equilibria: Sequence[Equilibrium],
    check_time: CheckTime,
) -> list[TraceRow]:
    """For a game with A + B = b cᵀ, and its extreme equilibria."""
    game = payoffs_of(named)
    edges = _edges_of_q(game.A, c, check_time)
    low, high = edges[0][0].level, edges[-1][1].level
    stages = list(_stages(game.B.transposed(), b, low, high, check_time))
    jumps = {stage.since for before, stage in pairwise(stages) if before.vertex != stage.vertex}
    points = sorted({low, *jumps, *(edge[1].level for edge in edges)})
    program, (m, n) = _Factored(game, b, c), game.shape

    def row(span: tuple[fmpq, fmpq]) -> TraceRow:
        xi = (span[0] + span[1]) / 2
        stage = stages[bisect_right(stages, xi, key=lambda stage: stage.since) - 1]
        edge = edges[bisect_right(edges, xi, key=lambda edge: edge[0].level) - 1]
        return TraceRow(program, span, stage, edge)

    rows = [row((low, low))]
    for span in pairwise(points):
        before, interval, point = rows[-1], row(span), row((span[1], span[1]))
        point._binding |= _p_labels(interval._p, m, n)
        for end, binds in ((before, False), (point, True)):
            changed = sorted(end._binding - interval._binding)
            end._events += [_event(named, inequality, binds) for inequality in changed]
        rows += [interval, point]
    for equilibrium in equilibria:
        xi = _expected(pair_of(equilibrium)[1], c)[0]
        place = bisect_right(points, xi) - 1
        rows[2 * place + (points[place] != xi)]._equilibria.append(equilibrium)
    return rows


def _edges_of_q(
    A: RationalMatrix, c: RationalMatrix, check_time: CheckTime
) -> list[tuple[_Stage, _Stage]]:
    """The path of y. If c is constant it is one vertex, given as an edge of no length."""
    if np.all(c.numerators == c.numerators[0]):
        only = next(_stages(A, c, fmpq(0), fmpq(0), check_time))
        return [(only, only)]
    # A breakpoint is a quotient of minors, so by Hadamard's bound none lies this far out.
    size = min(A.shape) + 2
    digits = size * (max(bits(A.numerators), bits(c.numerators)) + size.bit_length() + 1)
    far = to_flint(Fraction(c.denominator << digits, A.denominator))
    stages = _stages(A, c, -far, far, check_time)
    return [edge for edge in pairwise(stages) if edge[0].level != edge[1].level]


def _event(game: Game, inequality: int, binds: bool) -> str:
    m, n = game.shape
    in_q, label = divmod(inequality, m + n)
    name = f"row {game.row_names[label]}" if label < m else f"column {game.column_names[label - m]}"
    if (label < m) != in_q:
        return f"{name} {'stops' if binds else 'starts'} being played"
    return f"{name} {'becomes' if binds else 'stops being'} a best response"
