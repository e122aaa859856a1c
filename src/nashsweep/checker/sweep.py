"""With A + B = b cᵀ, an equilibrium solves the zero-sum game A − 1(cλ)ᵀ at λ = bᵀx.

At rank 1 the claims are on intervals of λ. Each has no equilibrium, or a known optimal y.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from .form import Mix, Reader, Vector, mix_of
from .game import Game, times
from .reading import Malformed, Refuted, afford, each, field, integer, numbers, require, strategies

# For an optimal y, with the columns that are not out and the rows that are tight, case by case.
Settle = Callable[[Mix, list[tuple[int, int]]], None]


class Witness(NamedTuple):
    at: Vector
    played: int
    least: fmpq  # that it earns there
    worst: int  # against whom


class Parametric:
    def __init__(self, game: Game, read: Reader, record: Any, rank: int) -> None:
        require(1 <= rank <= 16, "the rank must be from 1 to 16", Malformed)
        self.game, self.read, self.rank = game, read, rank
        self.factors, self._transposes = [], []
        for p, scale in enumerate(numbers(field(record, "scales", list, 2))):
            size, others = game.sizes[p], game.sizes[1 - p]
            factor = list(map(integer, field(record, "bc"[p], list, size * rank)))
            self.factors.append(fmpz_mat(size, rank, factor))
            shifts = numbers(field(record, ("column_shifts", "row_shifts")[p], list, others))
            length = max(value.height_bits() for value in [scale, *shifts, *map(fmpq, factor)])
            afford(size * others, length + sum(q.bit_length() for q in {s.q for s in shifts}))
            require(scale > 0, "the transformation's scales are not positive")
            scaled = game.transposes[p] * (scale / game.denominators[p])
            whole = (scaled + fmpq_mat(others, 1, shifts) * fmpz_mat([[1] * size])).numer_denom()
            require(whole[1] == 1, "the transformed payoffs are not integers")
            self._transposes.append(whole[0])
        (A, B), (b, c) = self._transposes, self.factors
        require(A.transpose() + B == b * c.transpose(), "the payoffs do not sum to b cᵀ")

    def witness(self, p: int, record: Any) -> Witness:
        (_, support, weights), at = self.read(p, record), record.get("at")
        at = numbers([at] if self.rank == 1 else field(record, "at", list, self.rank))
        (point, bottom), total = fmpq_mat([at]).numer_denom(), sum(weights)
        charges = times(self.factors[1 - p], range(self.rank), (point * total).entries())
        earned = times(self._transposes[p], support, weights)
        values = [value * bottom - charge for value, charge in zip(earned, charges, strict=True)]
        least = min(values)
        worst = self.game.bits(1 - p, [j for j, value in enumerate(values) if value == least])
        return Witness(at, self.game.bits(p, support), fmpq(least, bottom * total), worst)

    def check_exclusion(self, corners: list[Witness], claim: Any) -> None:
        xi, _, p, _ = self.witness(1, field(claim, "opponent", dict))
        margins = (q + p + sum(map(fmpq.__mul__, at, xi)) for at, _, q, _ in corners)
        require(min(margins) > 0, "does not exclude equilibria")

    def cell(self, basis: Any) -> tuple[Mix, fmpz_mat]:
        """Its y, and a multiple of each probability and each slack as a form in (1, λ)."""
        rows, columns = map(strategies, [basis] * 2, ("rows", "columns"), self.game.sizes)
        require(0 < len(rows) == len(columns), "a basis needs as many rows as columns", Malformed)
        A = self._transposes[0]
        charges: list[Vector] = [[0, *row] for row in self.factors[1].tolist()]
        earnings: list[Vector] = [[A[j, i] for i in rows] + [-1] for j in range(A.nrows())]
        system: Any = fmpz_mat([*(earnings[j] for j in columns), [1] * len(rows) + [0]])
        try:
            sides = fmpz_mat([*(charges[j] for j in columns), [1] + [0] * self.rank])
            x, scale = system.solve(sides).numer_denom()
            dual = system.transpose().solve(fmpz_mat([[0]] * len(rows) + [[-1]])).numer_denom()[0]
        except ZeroDivisionError:
            raise Refuted("has a singular basis") from None
        y, played = (
            mix_of(1, columns, dual.entries()[:-1]),
            dict(zip(rows, x.tolist(), strict=False)),
        )
        optimal = min(y.weights) > 0 and {*rows} <= {*self.game.replies(y)[0]}
        require(optimal, "has a basis that is not optimal")
        slacks = (fmpz_mat(earnings) * x - fmpz_mat(charges) * scale).tolist()
        return y, fmpz_mat([played.get(i, [0] * x.ncols()) for i in range(A.ncols())] + slacks)


def check_cover(intervals: list[Any], start: Any, end: Any, what: str) -> None:
    """The first must hold the start itself, which is all there is to cover if that is the end."""
    require(intervals and intervals[0][1] >= start, f"no claim covers the start of {what}")
    for low, high in [*intervals, (end, end)]:
        require(low <= start, f"no claim covers {what} from {start!s:.20} to {low!s:.20}")
        start = max(start, high)


def check_sweep(form: Parametric, claims: list[Any], settle: Settle) -> None:
    found, b = each("claim", claims, partial(_interval, form)), form.factors[0].entries()
    check_cover([(low.at[0], high.at[0]) for _, low, high in found], min(b), max(b), "λ")
    points = {low.at[0] for y, low, high in found if y and low.at == high.at}

    def follow(claim: tuple[Mix | None, Witness, Witness]) -> None:
        y, low, high = claim
        ends = [(end.worst, end.played) for end in (low, high) if end.at[0] not in points]
        if y:
            settle(y, [(low.worst & high.worst, low.played | high.played), *ends])

    each("claim", found, follow)


def _interval(form: Parametric, claim: Any) -> tuple[Mix | None, Witness, Witness]:
    game, kind, ends, y = form.game, field(claim, "kind", str), [], None
    require(kind in ("exclusion", "segment", "optimum"), '"kind" is not known', Malformed)
    if kind == "segment":
        ats, (y, forms) = numbers([claim.get("low"), claim.get("high")]), form.cell(claim)
        for at in ats:
            require(min(values := times(forms, (0, 1), [at.q, at.p])) >= 0, "is not optimal")
            positive = game.bits(0, [i for i, value in enumerate(values) if value])
            ends.append(Witness([at], positive & game.sides[0], fmpq(), game.sides[1] & ~positive))
    else:
        ends = [form.witness(0, field(claim, key, dict)) for key in ("low", "high")]
    low, high = ends
    require(low.at[0] <= high.at[0], "ends before it starts")
    if kind == "exclusion":
        form.check_exclusion(ends, claim)
    elif kind == "optimum":
        y = form.read(1, field(claim, "opponent", dict))
        best = game.bits(0, game.replies(y)[0]) | low.worst & high.worst
        require(not (low.played | high.played | game.bits(1, y.support)) & ~best, "is not optimal")
    return y, low, high
