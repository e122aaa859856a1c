"""One player's polyhedron, the paper's P or Q, and its faces.

Its variables are the player's weights, with Ex = e, and the opponent's regrets: what each of the
opponent's moves earns less than the best beside it. None is negative.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.exact import programs
from nashsweep.exact.arrays import (
    IntArray,
    double_differences,
    integer_array,
    subtract,
    to_flint_matrix,
)
from nashsweep.exact.charts import Chart, feasible
from nashsweep.exact.constraints import START, Constraints, Equation, Table, first_table, simplex
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.linear import modular, null_vectors, rank, regular_block
from nashsweep.exact.matrix_faces import best_weights, weights_near
from nashsweep.exact.maximin import Basis, SolvedDictionary
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.moving_vertex import MovingVertex
from nashsweep.exact.numbers import Integer, Vector, fraction
from nashsweep.exact.products import combine, dot
from nashsweep.exact.sparse import AffineSpace, Form, SparseMatrix, SparseSimplex
from nashsweep.timing import CheckTime, no_limit
from nashsweep.tuning import TUNING

_ROUND_SCALES = 4, 12, 120, 10**4
_EVEN_SCALE = 5040**2


class PlayerPolyhedron:
    """The payoffs are the opponent's, with the player's own moves as rows: B for P, Aᵀ for Q."""

    cuts: Sequence[Mapping[int, int]] = ()

    def __init__(
        self,
        payoffs: IntArray | SparseMatrix,
        own: Constraints | None = None,
        other: Constraints | None = None,
        penalty_bits: int = 0,
    ) -> None:
        """With `penalty_bits`, each column loses a tiny amount, so many bits above the last's."""
        self.sparse = payoffs if isinstance(payoffs, SparseMatrix) else None
        if not isinstance(payoffs, SparseMatrix):
            self.payoffs, own, other = payoffs, simplex(len(payoffs)), simplex(payoffs.shape[1])
        assert own and other
        self.own, self.other, self._penalty_bits = own, other, penalty_bits

    @cached_property
    def payoffs(self) -> IntArray:
        """A tree's are written out only for the search."""
        assert self.sparse
        return self.sparse.dense(range(self.own.size))

    def with_cuts(self, cuts: Sequence[Mapping[int, int]]) -> "PlayerPolyhedron":
        """Of a tree, with a set of two more columns for each form of the weights.

        The first of the two is a best reply just where the form is not negative, and earns 0.
        """
        assert self.sparse
        n, rows = self.other.size, self.sparse.rows
        entries = {(i, j): entry for i, row in enumerate(rows) for j, entry in row.items()}
        entries |= {(i, n + 2 * k + 1): -c for k, cut in enumerate(cuts) for i, c in cut.items()}
        more = [Equation(START, range(j, j + 2)) for j in range(n, n + 2 * len(cuts), 2)]
        other = Constraints([*self.other.equations, *more])
        wider = PlayerPolyhedron(SparseMatrix.of((len(rows), other.size), entries), self.own, other)
        wider.cuts = cuts
        return wider

    def earned(self, point: Mixture) -> Vector:
        """By each column, times the point's unit."""
        return (
            self.sparse.combine(zip(*point, strict=True))
            if self.sparse
            else point.times(self.payoffs)
        )

    def gains(self, weights: Mapping[int, Integer]) -> Vector:
        """Against each row, for these weights on the columns."""
        if self.sparse:
            return self.sparse.transposed().combine(weights.items())
        return combine(list(weights.values()), self.payoffs.T.take(list(weights), axis=0))

    def replies(self, point: Mixture) -> tuple[int, ...]:
        """The columns that lie on some best response."""
        if not self.sparse:
            return tuple(point.best_replies(self.payoffs))
        return self.other.best_moves(self.earned(point))

    def first_table(self, rows: Sequence[int], **options: Any) -> Table:
        """With only these rows, which are numbered afresh. They must be all that some plan uses."""
        places = {row: place for place, row in enumerate(rows)} | {START: START}
        own = Constraints(
            Equation(places[before], range(*(bisect_left(rows, i) for i in (m.start, m.stop))))
            for before, m in self.own.equations
            if before in places
        )
        block = self.sparse.dense(rows) if self.sparse else self.payoffs.take(rows, axis=0)
        return first_table(block, own, self.other, **options)

    def vertex(self, rows: Sequence[int], check_time: CheckTime) -> MovingVertex:
        """A pure plan of these rows. The other rows are held at zero."""
        (m, n), step = self.payoffs.shape, self._penalty_bits
        penalties = integer_array((-1 << step * j for j in range(n)), (n, 1)) if step else None
        best = self._penalised_replies(rows) if step and self.sparse else ()
        entries, *names = self.first_table(rows, offsets=penalties, preferred=best)
        if step:
            entries = entries.astype(object)
            entries[:, -2] = (entries[:, -2] << step * n) + entries[:, -1]
        variables = [*rows, *range(m, m + n)]
        basic, nonbasic = ([variables[v] for v in each] for each in names)
        matrix = to_flint_matrix(entries[:-1, : len(nonbasic) + 1])
        return MovingVertex(Dictionary(matrix, basic, nonbasic), m, check_time, step * n)

    def _penalised_replies(self, rows: Sequence[int]) -> set[int]:
        """The best move at each of the opponent's sets, against the first pure plan of the rows."""
        step, plan = self._penalty_bits, self.own.pure_plan(set(rows))
        earned = enumerate(self.earned(Mixture.of((i, 1) for i in plan)))
        values = self.other.values(
            [(e << step * self.other.size) - (1 << step * j) for j, e in earned]
        )
        return {max(moves, key=values.__getitem__) for _, moves in self.other.equations}

    def deviation(
        self, weights: Mapping[int, Integer], rows: Sequence[int], tight: Sequence[int]
    ) -> list[int] | None:
        """The rows that are 0 at any equilibrium on `rows` at which `tight` have no regret.

        The weights w on the columns must have Fw = 0 and be negative only where tight, and no pure
        plan x of these rows may have xᵀMw < 0. Otherwise the result is None. At an equilibrium
        0 ≤ xᵀMw = −Σ w·regret ≤ 0, so the columns with w > 0 have no regret either.
        """
        falling = {j for j, weight in weights.items() if weight < 0}
        if not (weights and self.other.balance(weights) and falling.issubset(tight)):
            return None
        losses = self.gains({j: -weight for j, weight in weights.items()})
        if step := self._penalty_bits:
            penalty = sum(weight << step * j for j, weight in weights.items())
            losses = [loss << step * self.other.size for loss in losses]
            for i in self.own.equations[0].moves:  # each pure plan has just one of them
                losses[i] += penalty
        worst = (
            {i: losses[i] for i in rows}
            if self.own.is_simplex
            else self.own.best_through(losses, set(rows))
        )
        if any(loss > 0 for loss in worst.values()):
            return None
        return [i for i in rows if worst.get(i, -1) < 0]

    def face(
        self,
        rows: Sequence[int],
        tight: Sequence[int],
        check_time: CheckTime,
        known: Mixture | None = None,
        hint: Callable[[], Basis] | None = None,
        guess: Sequence[float] = (),
    ) -> "Face | None":
        """The plans on `rows` against which all of `tight` are best, if there are any.

        A point that is known to lie in it can save solving for one, and a basis can save pivots.
        A guess of an inner point, of any scale, can save them all.
        """
        if (
            not self.sparse
            and len(tight) >= len(rows)
            and (known or len(rows) < TUNING.lifting_size)
        ):
            equations = self.equations(rows, tight)
            if known:
                if len(rows) == 1 or modular(equations).rank() == len(rows) - 1:
                    return Face(self, known, [])
            elif (solutions := null_vectors(equations, most=1)) is not None:
                if not solutions or min(solutions[0]) < 0 < max(solutions[0]):
                    return None
                face = Face(self, Mixture.of(zip(rows, map(abs, solutions[0]), strict=True)), [])
                return face if tight[0] in face.replies else None
        if guess and (near := self.face_near(rows, tight, guess, check_time)):
            return near
        chart = self._chart(rows, tight, check_time, hint() if hint and not self.sparse else None)
        if not chart:
            return None
        face = Face(self, chart.interior(), [chart] if chart.dictionary.nonbasic else [])
        if self.sparse and (face.point.support, face.replies) == (tuple(rows), tuple(tight)):
            face._standard = face.point  # a fresh chart would be this one
        return face

    def has_face(self, rows: Collection[int], tight: Sequence[int], check_time: CheckTime) -> bool:
        """The rows may be any."""
        usable = self.own.usable(rows)
        if not (usable and self.sparse):
            return bool(usable and self.face(usable, tight, check_time))
        if self.space(usable, tight, check_time).is_empty:
            return False
        return bool(feasible(self._start(usable, tight), len(usable), tight, check_time))

    def space(
        self, rows: Sequence[int], tight: Sequence[int], check_time: CheckTime
    ) -> AffineSpace:
        """A tree's equations on these rows. The opponent's sets' values count on from the rows."""
        space, used = AffineSpace(), {START, *rows}
        for before, moves in reversed(self.own.equations):
            if before in used:
                space.add_equation({i: 1 for i in moves if i in used} | {before: -1})
        for _, form in self._leads(used, set(tight)):
            check_time(20)
            space.add_equation(form)
        return space

    def _leads(self, used: Container[int], columns: Container[int]) -> Iterator[tuple[int, Form]]:
        """What each of these columns earns more than the value of its set: minus its regret."""
        assert self.sparse
        later = defaultdict[int, dict[int, int]](dict)
        for value, (before, moves) in reversed(
            list(enumerate(self.other.equations, self.own.size))
        ):
            later[before][value] = 1
            for j in filter(columns.__contains__, moves):
                earned = {i: entry for i, entry in self.sparse.columns[j].items() if i in used}
                yield j, earned | later.pop(j, {}) | {value: -1}

    def simplex_at(
        self, point: Mixture, space: AffineSpace, check_time: CheckTime
    ) -> SparseSimplex:
        """On the part of a tree's space that lies in the polyhedron. It starts at the point."""
        unit, values = self.own.unit(point), self.other.values(self.earned(point))
        tops = dict[int, Integer]()
        for _, moves in self.other.equations:
            tops |= dict.fromkeys(moves, max(values[j] for j in moves))

        def row(form: Form, value: Integer, sign: int) -> Form:
            check_time()
            terms = space.reduced(form).items()
            steps = {START - 1 - v: fmpq(sign * term) for v, term in terms if v != START}
            return steps | {START: fmpq(value, unit)}

        rows = {i: row({i: 1}, weight, 1) for i, weight in zip(*point, strict=True)}
        for j, lead in self._leads(set(point.support), range(self.other.size)):
            if len(regret := row(lead, tops[j] - values[j], -1)) > 1:
                rows[self.own.size + j] = regret
        return SparseSimplex(rows)

    def face_near(
        self,
        rows: Sequence[int],
        tight: Sequence[int],
        guess: Sequence[float] | Mapping[int, float],
        check_time: CheckTime,
    ) -> "Face | None":
        """The face with just these rows and replies, if a guess of any scale hits it."""
        if not self.sparse:
            for weights, is_alone in weights_near(
                self.equations(rows, tight), [guess[i] for i in rows]
            ):
                face = Face(
                    self, Mixture.of(zip(rows, weights, strict=True)), [] if is_alone else None
                )
                if face.replies == tuple(tight):
                    return face
            return None
        space = self.space(rows, tight, check_time)
        unit = sum(guess[i] for i in self.own.equations[0].moves)
        for scale in (2**24, 2**50) if 0 < unit < inf and not space.is_empty else ():
            scaled = {i: min(guess[i] / unit, 1.0) if guess[i] > 0 else 0.0 for i in rows}
            if point := self.inner_point(space, rows, tight, scaled, scale):
                return Face(self, point, None if set(rows) - space.solved.keys() else [], space)
        return None

    def equations(self, rows: Sequence[int], tight: Sequence[int]) -> IntArray:
        """In a matrix, those on the rows' weights by which the tight columns earn the same."""
        block = self.payoffs.take(rows, axis=0).take(tight, axis=1)
        equations = subtract(block[:, 1:], block[:, :1]).T
        return equations[(equations != 0).any(axis=1)] if len(tight) > len(rows) + 8 else equations

    def inner_point(
        self,
        space: AffineSpace,
        rows: Sequence[int],
        replies: Sequence[int],
        guess: Mapping[int, float],
        scale: int,
    ) -> Mixture | None:
        """The free weights are rounded to multiples of 1/scale. None unless the rest then fits."""
        free = {i: fmpq(round(guess[i] * scale), scale) for i in rows if i not in space.solved}
        values = space.point(rows, free)
        if min(values.values()) <= 0:
            return None
        point = Mixture.of_fractions(values)
        return point if self.replies(point) == tuple(replies) else None

    def vertices(
        self, rows: Sequence[int], tight: Sequence[int], check_time: CheckTime
    ) -> Iterator[Mixture]:
        """Those of a face, each once, without finding an inner point first."""
        found = (self.face if len(rows) == 1 else self._chart)(rows, tight, check_time)
        yield from found.vertices(check_time) if found else ()

    def _chart(
        self,
        rows: Sequence[int],
        tight: Sequence[int],
        check_time: CheckTime,
        hint: Basis | None = None,
    ) -> Chart | None:
        if self.sparse:
            start, units = self._start(rows, tight), [1] * len(rows)
        else:
            start, units = _solved_start(-self.payoffs[list(rows)], rows, tight, hint)
        return Chart.of(start, rows, units, tight, check_time)

    def _start(self, rows: Sequence[int], tight: Sequence[int]) -> Dictionary:
        entries, basic, nonbasic = self.first_table(rows, preferred=set(tight))
        entries[-1] = 0
        # Most of a tree's regrets are constant, or only grow, and so bound nothing.
        zero = {len(rows) + j for j in tight}
        idle = (entries >= 0).all(axis=1) & np.array(
            [v >= len(rows) and v not in zero for v in basic] + [False]
        )
        kept = [variable for variable, gone in zip(basic, idle, strict=False) if not gone]
        return Dictionary(to_flint_matrix(entries[~idle]), kept, nonbasic)


def _solved_start(
    A: IntArray, rows: Sequence[int], tight: Sequence[int], hint: Basis | None
) -> tuple[Dictionary, list[Integer]]:
    """In a matrix game, one solve on the support takes the place of a pivot for each equation."""

    def stored(basis: Basis) -> tuple[Dictionary, list[Integer]]:
        (m, n), loose = A.shape, sorted(set(basis.columns).difference(tight))
        free = [*sorted(set(range(m)).difference(basis.rows)), *(m + j for j in loose)]
        start, factor = SolvedDictionary(A, np.zeros((n, 0), np.int64), basis).stored(free)
        return start, [1 if i in basis.rows else factor for i in range(m)]

    if hint and 0 < len(hint.rows) == len(hint.columns) and set(hint.rows).issubset(rows):
        with suppress(ZeroDivisionError):
            return stored(Basis(tuple(map(rows.index, hint.rows)), hint.columns))
    played, equal = regular_block(double_differences(A[:, list(tight)]))
    return stored(Basis((0, *played), tuple(tight[j] for j in (0, *equal))))


class Face:
    """The face that has a point in its relative interior."""

    def __init__(
        self,
        polyhedron: PlayerPolyhedron,
        point: Mixture,
        charts: list[Chart] | None = None,
        space: AffineSpace | None = None,
    ) -> None:
        """It has one chart, or none if it is a point. With None, that is found when needed."""
        self.polyhedron, self.point, self._charts = polyhedron, point, charts
        self._standard: Mixture | None = None
        self._space = space

    def __getstate__(self) -> dict[str, Any]:
        """FLINT's matrices cannot be pickled, so a chart is found again."""
        forgotten = {"_charts": None, "_standard": None} if self._charts else {}
        return vars(self) | forgotten | {"_space": None}

    @cached_property
    def replies(self) -> tuple[int, ...]:
        """Those that all its points share."""
        return self.polyhedron.replies(self.point)

    def standard_point(self, check_time: CheckTime) -> Mixture:
        """An inner point that depends on the face alone, not on how that was found."""
        side, rows = self.polyhedron, self.point.support
        if side.sparse:  # an even mix is often inside, and needs no pivot
            space, even = self.space(check_time), side.own.even_plan(set(rows))
            if point := side.inner_point(space, rows, self.replies, even, _EVEN_SCALE):
                return point
        if self._is_wide:
            guess = programs.middle(self._regrets(), self.replies, check_time)
            near = self.polyhedron.face_near(
                rows, self.replies, dict(zip(rows, guess, strict=True)), check_time
            )
            if near:
                return near.point
        return self._standard or self._chart_afresh(check_time)

    def with_standard_point(self, check_time: CheckTime) -> "Face":
        """A wide face of a tree keeps its own, since the pivots would take long."""
        wide = self.polyhedron.sparse and len(self.point.support) >= TUNING.wide_face
        if wide or not self.dimension(check_time):
            return self
        point = self.standard_point(check_time)
        return Face(self.polyhedron, point, self._charts, self._space)

    @property
    def _is_wide(self) -> bool:
        """Then exact pivots are slow, and floats go first."""
        return not self.polyhedron.sparse and len(self.point.support) >= TUNING.wide_face

    def _regrets(self) -> IntArray:
        block = self.polyhedron.payoffs.take(self.point.support, axis=0)
        return subtract(block[:, self.replies[:1]], block)

    def _chart_afresh(self, check_time: CheckTime) -> Mixture:
        fresh = self.polyhedron.face(self.point.support, self.replies, check_time, self.point)
        assert fresh  # it holds the point
        self._standard, self._charts = fresh.point, fresh._charts
        return fresh.point

    def _chart(self, check_time: CheckTime) -> Chart | None:
        if self._charts is None:
            self._chart_afresh(check_time)
        return self._charts[0] if self._charts else None

    @property
    def is_known_point(self) -> bool:
        return self._charts == []

    def dimension(self, check_time: CheckTime = no_limit) -> int:
        side, rows = self.polyhedron, self.point.support
        if self.is_known_point or (self._charts and not side.sparse):
            return sum(len(chart.dictionary.nonbasic) for chart in self._charts or ())
        if side.sparse:
            count = len(set(rows) - self.space(check_time).solved.keys())
        else:
            count = len(rows) - 1 - self._rank
        self._charts = self._charts if count else []
        return count

    @cached_property
    def _rank(self) -> int:
        return rank(self.polyhedron.equations(self.point.support, self.replies))

    def space(self, check_time: CheckTime) -> AffineSpace:
        """In a tree, the least affine space that holds it."""
        if self._space is None:
            self._space = self.polyhedron.space(self.point.support, self.replies, check_time)
        return self._space

    def with_short_point(self, check_time: CheckTime) -> "Face":
        """In a tree: the same face, around a point with rounder numbers if one is near."""
        if not self.dimension(check_time):
            return self
        side, rows, space = self.polyhedron, self.point.support, self.space(check_time)
        unit = side.own.unit(self.point)
        guess = {i: weight / unit for i, weight in zip(*self.point, strict=True)}
        for scale in _ROUND_SCALES:
            if point := side.inner_point(space, rows, self.replies, guess, scale):
                return Face(side, point, self._charts, space)
        return self

    def is_constant(self, form: Form, check_time: CheckTime) -> bool:
        """Whether this function of the weights is the same all over it."""
        if self.is_known_point:
            return True
        if not self.polyhedron.sparse:
            rows = self.point.support
            rises = integer_array((form[i] - form[rows[0]] for i in rows), (1, -1))
            lines = [self.polyhedron.equations(rows, self.replies), np.ones_like(rises), rises]
            return not rises.any() or rank(np.vstack(lines)) == self._rank + 1
        played = set(self.point.support)
        terms = {i: value for i, value in form.items() if value and i in played}
        return self.space(check_time).reduced(terms).keys() <= {START}

    def vertices(self, check_time: CheckTime) -> Iterator[Mixture]:
        chart = self._chart(check_time)
        return chart.vertices(check_time) if chart else iter([self.point])

    def highest(self, values: Sequence[Integer], check_time: CheckTime) -> Mixture:
        """A vertex at which the weights times the values, one for each row, are largest.

        In a tree, any point stands for a vertex if all are equally good.
        """
        if self.polyhedron.sparse and self.is_constant(dict(enumerate(values)), check_time):
            return self.point
        if self._is_wide and not self.is_known_point:
            rows = self.point.support
            program = self._regrets(), self.replies, [values[i] for i in rows]
            if weights := best_weights(*program, *programs.best_basis(*program, check_time)):
                return Mixture.of(zip(rows, weights, strict=True))
        chart = self._chart(check_time)
        return chart.highest(values, check_time) if chart else self.point

    def extreme_earnings(
        self, direction: Fraction | int, check_time: CheckTime, needs_vertex: bool = True
    ) -> tuple[Mixture, Fraction]:
        """The vertex against which a best response earns most, or least, and how much that is.

        Unless it `needs_vertex`, any point serves if all are equally good.
        """
        side, sign = self.polyhedron, (direction > 0) - (direction < 0)
        response = side.other.pure_plan(set(self.replies))
        values = side.gains(dict.fromkeys(response, 1))
        any_point = not needs_vertex and self.is_constant(dict(enumerate(values)), check_time)
        end = self.point if any_point else self.highest([sign * v for v in values], check_time)
        return end, fraction(dot(end.weights, [values[i] for i in end.support]), side.own.unit(end))

    def renamed(
        self, polyhedron: PlayerPolyhedron, point: Mixture, rows: Mapping[int, int]
    ) -> "Face":
        """The same face in a larger game, in which these are its rows."""
        charts = self._charts and [c._replace(rows=[rows[i] for i in c.rows]) for c in self._charts]
        return Face(polyhedron, point, charts)


class Leaf(NamedTuple):
    """A Nash subset: each point of the one face makes an equilibrium with each of the other.

    With a single face, a player meets itself. The search keeps only the points at which each
    side's `nonzero` variables are positive, so that no extreme equilibrium is in two leaves.
    """

    faces: tuple[Face, ...]
    nonzero: tuple[frozenset[int], ...] = ()

    @classmethod
    def around(cls, sides: Sequence[PlayerPolyhedron], pair: Pair) -> "Leaf":
        return cls(tuple(map(Face, sides, pair)))

    @classmethod
    def alone(cls, sides: Sequence[PlayerPolyhedron], pair: Pair) -> "Leaf":
        """Just this pair."""
        return cls(tuple(Face(side, point, []) for side, point in zip(sides, pair, strict=True)))

    @property
    def uses_all_replies(self) -> bool:
        """Then it is maximal."""
        xs, ys = self.faces
        return (xs.point.support, ys.point.support) == (ys.replies, xs.replies)

    @property
    def is_equilibrium(self) -> bool:
        pairs = zip(self.faces, self.faces[::-1], strict=True)
        return all(set(own.point.support).issubset(other.replies) for own, other in pairs)

    @property
    def pair(self) -> Pair:
        """An inner point."""
        return self.faces[0].point, self.faces[-1].point

    def best(
        self, weights: Sequence[Fraction], check_time: CheckTime, needs_vertices: bool = True
    ) -> tuple[Fraction, Pair]:
        """The largest weighted sum of what x lets the opponent earn and what y does, and where."""
        (x, first), (y, second) = (
            face.extreme_earnings(weight, check_time, needs_vertices)
            for face, weight in zip(self.faces, weights, strict=True)
        )
        return weights[0] * first + weights[1] * second, (x, y)


def partners(
    strategy: Mixture, other: IntArray, own: IntArray, check_time: CheckTime
) -> Iterator[Mixture]:
    """The vertices that make an equilibrium with `strategy` in a matrix game.

    `own` and `other` are the payoffs of its player and of the opponent, with its player's
    strategies as rows: (x, B, A) gives each y, and (y, Aᵀ, Bᵀ) each x.
    """
    side = PlayerPolyhedron(own.T)
    return side.vertices(strategy.best_replies(other), strategy.support, check_time)
