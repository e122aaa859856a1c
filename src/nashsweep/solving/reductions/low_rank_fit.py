"""A game of exactly low rank that lies close to a given one.

Floating point fits it by least squares. How far it is from the given game is measured exactly.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import floor, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, bits, integer_array, narrow, to_floats
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.leeway import Leeway, largest
from nashsweep.games.rank import LOW_RANK, lowest_rank_form
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import EPSILON
from nashsweep.timing import CheckTime, no_limit

_LOOSE = 64  # a cell with this many times the usual leeway says too little to be fitted
_REFITS = 60


def nearby_game(
    leeway: Leeway, most: int = LOW_RANK, check_time: CheckTime = no_limit
) -> Bimatrix | None:
    """The game of least rank, at most `most`, that the fit finds within the leeway."""
    unit = _unit(game := leeway.game)
    rooms = leeway.in_units_of(unit)
    for fit in _fits(game, unit, most, *rooms):
        check_time()
        if not fit.strain <= 1:
            continue
        for candidate in _candidates(game, fit, unit, rooms):
            check_time()
            if leeway.allows(candidate) and lowest_rank_form(candidate, fit.b.shape[1]):
                return candidate
    return None


def telling_tolerance(game: Bimatrix, most: int) -> tuple[int, Fraction] | None:
    """A rank and a tolerance that reaches it, if that is under a thousandth of the payoffs."""
    unit, even = _unit(game), np.ones((1, 1))
    for fit in _fits(game, unit, most, even, even):
        if Fraction(fit.strain) * unit < largest(game.A, game.B) / 1000:
            return fit.b.shape[1], Fraction(fit.strain * 1.1 + 64 * EPSILON) * unit
    return None


class _Fit(NamedTuple):
    """A + ratio·B is near b cᵀ plus the shifts, in units of the largest payoff."""

    A: FloatArray
    ratio: float
    b: FloatArray
    c: FloatArray
    shifts: tuple[FloatArray, FloatArray]
    strain: float  # the largest move, as a share of the room for it


def _unit(game: Bimatrix) -> Fraction:
    top = largest(game.A, game.B) or Fraction(1)
    return Fraction(2) ** (top.numerator.bit_length() - top.denominator.bit_length())


def _fits(
    game: Bimatrix, unit: Fraction, most: int, room_a: FloatArray, room_b: FloatArray
) -> Iterator[_Fit]:
    A, B = (
        to_floats(M.numerators, bits(M.numerators))
        * float(2 ** bits(M.numerators) / unit / M.denominator)
        if M.numerators.any()
        else np.zeros(M.shape)
        for M in (game.A, game.B)
    )
    loose = np.zeros(game.shape, dtype=bool)
    for room in (room_a, room_b):
        loose |= room > _LOOSE * np.quantile(room, 0.25)
    ratios = [1.0, *_hidden_ratio(*(_centred(np.where(loose, 0, M)) for M in (A, B)))]
    for rank in range(min(most, min(game.shape) - 2) + 1):
        for ratio in ratios:
            with np.errstate(all="ignore"):
                fit = _fit(A, B, ratio, rank, (room_a, room_b), loose)
            yield fit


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


def _fit(
    A: FloatArray,
    B: FloatArray,
    ratio: float,
    rank: int,
    rooms: tuple[FloatArray, FloatArray],
    loose: NDArray[np.bool_],
) -> _Fit:
    if ratio != 1:
        ratio = _refined(np.where(loose, 0, A), np.where(loose, 0, B), ratio, rank)
    given, room = A + ratio * B, rooms[0] + ratio * rooms[1]
    total = np.where(loose & (np.abs(given) <= room), 0, given)
    strain = np.inf
    for _ in range(_REFITS):
        b, c = _leading(_centred(total), rank)
        rest = total - b @ c.T
        columns = np.ascontiguousarray(rest.T).mean(axis=1)[None]  # NumPy adds along rows in pairs
        rows = (rest - columns).mean(axis=1, keepdims=True)
        error = rest - columns - rows
        fitted, error = total - error, error + (given - total)
        before, strain = strain, float(np.abs(error / room).max())
        if not loose.any() or not 0.25 < strain < 0.8 * before:
            break
        total = np.where(loose, fitted, given)
    share = rooms[0] / rooms[1] if rooms[1].all() else np.inf  # of the move, between A and B
    return _Fit(A - error / (1 + ratio / share), ratio, b, c, (columns, rows), strain)


def _refined(A: FloatArray, B: FloatArray, ratio: float, rank: int) -> float:
    """Outside the fitted rows and columns, A and B should cancel."""
    u, v = (np.linalg.qr(factor)[0] for factor in _leading(_centred(A + ratio * B), rank))
    first, second = (M - u @ (u.T @ M) for M in (_centred(A), _centred(B)))
    first, second = (M - (M @ v) @ v.T for M in (first, second))
    return abs(float((first * second).sum() / ((second * second).sum() or 1))) or ratio


def _leading(M: FloatArray, rank: int) -> tuple[FloatArray, FloatArray]:
    """The best factors of this rank, by subspace iteration."""
    c = np.random.default_rng(0).normal(size=(M.shape[1], rank))
    for _ in range(3):
        b = np.linalg.qr(M @ c)[0]
        c = np.linalg.qr(M.T @ b)[0]
    b = M @ c
    return b + (M - b @ c.T) @ c, c


def _candidates(
    game: Bimatrix, fit: _Fit, unit: Fraction, rooms: tuple[FloatArray, FloatArray]
) -> Iterator[Bimatrix]:
    # Short decimals come first: if they are what the user had, they keep the game's ties.
    power = floor(log10(unit.numerator) - log10(unit.denominator))
    tolerance = Fraction(max(room.max() for room in rooms)) * unit
    corner = game.B.select(np.s_[:9, :9])
    for digits in (3, 6, 9, 12):
        step = Fraction(10) ** (power - digits)
        if step > 10 * tolerance and largest(_on_grid(corner, step) - corner) <= tolerance:
            yield Bimatrix(_on_grid(game.A, step), _on_grid(game.B, step))
    b, c, columns, rows = map(_fixed_point, (fit.b, fit.c, *fit.shifts))
    ratio = Fraction(fit.ratio).limit_denominator(10**4)
    if abs(ratio / Fraction(fit.ratio) - 1) > 8 * EPSILON:
        ratio = Fraction(fit.ratio)
    total = (b @ c.transposed() + columns + rows).times(unit)
    if not rooms[1].any():
        yield Bimatrix(total - game.B.times(ratio), game.B)
    else:
        A = _fixed_point(fit.A, rooms[0].min() / 4).times(unit) if rooms[0].any() else game.A
        yield Bimatrix(A, (total - A).times(1 / ratio))


def _on_grid(M: RationalMatrix, step: Fraction) -> RationalMatrix:
    steps = M.times(1 / step)
    nearest = (2 * steps.numerators.astype(object) + steps.denominator) // (2 * steps.denominator)
    return RationalMatrix(narrow(nearest)).times(step)


def _fixed_point(M: FloatArray, coarsest: float = 1.0) -> RationalMatrix:
    """With 53 bits for the largest entry, which the fast exact solver can take, or finer."""
    exponent = 53 - int(np.frexp(np.abs(M).max(initial=0))[1])
    exponent = min(max(exponent, 1 - int(np.frexp(coarsest)[1])), 1000)
    whole = np.rint(np.ldexp(M, exponent))
    fits = np.abs(whole).max(initial=0) < 2.0**62
    numerators = whole.astype(np.int64) if fits else integer_array(whole.ravel().tolist(), M.shape)
    return RationalMatrix(numerators).times(Fraction(2) ** -exponent)
