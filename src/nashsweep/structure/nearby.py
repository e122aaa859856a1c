"""A game of exactly low rank that lies close to a given one.

Floating point fits it by least squares. How far it is from the given game is measured exactly.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import floor, log10
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import FloatArray, RationalMatrix, bits, narrow, to_floats
from nashsweep.exact.numbers import fraction
from nashsweep.game import Game
from nashsweep.structure.rank import LOW_RANK, lowest_rank_form

_EPSILON = 2.0**-52


class Nearby(NamedTuple):
    game: Game
    rank: int
    distance: Fraction  # the most that any payoff moved


def largest(*matrices: RationalMatrix) -> Fraction:
    return max(fraction(int(np.abs(M.numerators).max()), M.denominator) for M in matrices)


def rounding_error(game: Game) -> Fraction:
    """What a few operations in the floats that the game came from, and our own fit, can lose."""
    roundoff = max(game._A.roundoff, game._B.roundoff)
    return (
        Fraction(8 * roundoff + 56 * _EPSILON) * largest(game._A, game._B)
        if roundoff
        else Fraction(0)
    )


def nearby_game(game: Game, tolerance: Fraction, most: int = LOW_RANK) -> Nearby | None:
    """The game of least rank, at most `most`, that the fit finds within the tolerance."""
    unit, fits = _fits(game, most)
    for fit in fits:
        if Fraction(fit.distance) * unit > tolerance:
            continue
        for candidate in _candidates(game, fit, unit, tolerance):
            distance = largest(candidate._A - game._A, candidate._B - game._B)
            if distance <= tolerance and (form := lowest_rank_form(candidate, fit.b.shape[1])):
                return Nearby(candidate, form.rank, distance)
    return None


def telling_tolerance(game: Game, most: int) -> tuple[int, Fraction] | None:
    """A rank and a tolerance that reaches it, if that is under a thousandth of the payoffs."""
    unit, fits = _fits(game, most)
    for fit in fits:
        if Fraction(fit.distance) * unit < largest(game._A, game._B) / 1000:
            return fit.b.shape[1], Fraction(fit.distance * 1.1 + 64 * _EPSILON) * unit
    return None


class _Fit(NamedTuple):
    """A + ratio·B is near b cᵀ plus the shifts, in units of the largest payoff."""

    A: FloatArray
    ratio: float
    b: FloatArray
    c: FloatArray
    shifts: tuple[FloatArray, FloatArray]
    distance: float


def _fits(game: Game, most: int) -> tuple[Fraction, Iterator[_Fit]]:
    top = largest(game._A, game._B) or Fraction(1)
    unit = Fraction(2) ** (top.numerator.bit_length() - top.denominator.bit_length())
    A, B = (
        to_floats(M.numerators, bits(M.numerators))
        * float(2 ** bits(M.numerators) / unit / M.denominator)
        if M.numerators.any()
        else np.zeros(M.shape)
        for M in (game._A, game._B)
    )
    ratios = [1.0, *_hidden_ratio(_centred(A), _centred(B))]
    ranks = range(min(most, min(game.shape) - 2) + 1)
    return unit, (_fit(A, B, ratio, rank) for rank in ranks for ratio in ratios)


def _centred(M: FloatArray) -> FloatArray:
    centred: FloatArray = M - M.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    return centred


def _hidden_ratio(A: FloatArray, B: FloatArray) -> list[float]:
    """If A + γB has low rank, then γ is most of the eigenvalues of a sketch of the pencil."""
    size, rng = min(min(A.shape) - 1, 4 * LOW_RANK), np.random.default_rng(0)
    if size < 3:
        return []
    left, right = rng.normal(size=(size, len(A))), rng.normal(size=(A.shape[1], size))
    quotient = np.linalg.lstsq(left @ B @ right, -left @ A @ right)[0]
    ratio = float(np.median(np.linalg.eigvals(quotient).real))
    return [ratio] if 1e-12 < ratio < 1e12 and abs(ratio - 1) > 1e-9 else []


def _fit(A: FloatArray, B: FloatArray, ratio: float, rank: int) -> _Fit:
    b, c = _leading(_centred(A + ratio * B), rank)
    if ratio != 1:
        # Outside the fitted rows and columns, A and B should cancel.
        u, v = np.linalg.qr(b)[0], np.linalg.qr(c)[0]
        first, second = (M - u @ (u.T @ M) for M in (_centred(A), _centred(B)))
        first, second = (M - (M @ v) @ v.T for M in (first, second))
        ratio = abs(float((first * second).sum() / ((second * second).sum() or 1))) or ratio
        b, c = _leading(_centred(A + ratio * B), rank)
    rest = A + ratio * B - b @ c.T
    columns = np.ascontiguousarray(rest.T).mean(axis=1)[None]  # NumPy adds along rows in pairs
    rows = (rest - columns).mean(axis=1, keepdims=True)
    move = (rest - columns - rows) / (1 + ratio)  # shared evenly by A and B
    return _Fit(A - move, ratio, b, c, (columns, rows), float(np.abs(move).max()))


def _leading(M: FloatArray, rank: int) -> tuple[FloatArray, FloatArray]:
    """The best factors of this rank, by subspace iteration."""
    c = np.random.default_rng(0).normal(size=(M.shape[1], rank))
    for _ in range(3):
        b = np.linalg.qr(M @ c)[0]
        c = np.linalg.qr(M.T @ b)[0]
    b = M @ c
    return b + (M - b @ c.T) @ c, c


def _candidates(game: Game, fit: _Fit, unit: Fraction, tolerance: Fraction) -> Iterator[Game]:
    # Short decimals come first: if they are what the user had, they keep the game's ties.
    power = floor(log10(unit.numerator) - log10(unit.denominator))
    for digits in (3, 6, 9, 12):
        step = Fraction(10) ** (power - digits)
        if (
            step > 10 * tolerance
            and largest(_on_grid(corner := game._B.select(np.s_[:9, :9]), step) - corner)
            <= tolerance
        ):
            yield game._with_payoffs(_on_grid(game._A, step), _on_grid(game._B, step))
    A, b, c, columns, rows = map(_fixed_point, (fit.A, fit.b, fit.c, *fit.shifts))
    ratio = Fraction(fit.ratio).limit_denominator(10**4)
    if abs(ratio / Fraction(fit.ratio) - 1) > 8 * _EPSILON:
        ratio = Fraction(fit.ratio)
    B = b @ c.transposed() + columns + rows - A
    yield game._with_payoffs(A.times(unit), B.times(unit / ratio))


def _on_grid(M: RationalMatrix, step: Fraction) -> RationalMatrix:
    steps = M.times(1 / step)
    nearest = (2 * steps.numerators.astype(object) + steps.denominator) // (2 * steps.denominator)
    return RationalMatrix(narrow(nearest)).times(step)


def _fixed_point(M: FloatArray) -> RationalMatrix:
    """With 53 bits for the largest entry, which the fast exact solver can take."""
    exponent = 53 - max(int(np.frexp(np.abs(M).max(initial=0))[1]), -60)
    whole = np.rint(np.ldexp(M, exponent)).astype(np.int64)
    return RationalMatrix(whole).times(Fraction(2) ** -exponent)
