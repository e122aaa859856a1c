"""The game that was meant, where rounding has blurred its short numbers, ties or constant sum."""

from fractions import Fraction
from itertools import groupby, pairwise
from operator import le

import numpy as np

from nashsweep.exact.arrays import FloatArray, integer_array
from nashsweep.exact.numbers import fraction
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.numerals.floats import is_short_binary
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.short import short_numbers, within_rounding, within_tolerance
from nashsweep.structure.leeway import (
    EPSILON,
    Leeway,
    largest,
    moderate_float,
    relative_error,
    sizes,
)


def meant_game(game: Bimatrix, tolerance: Fraction | None) -> Bimatrix | None:
    """None if no payoff has to move. Without a tolerance they move by rounding error at most."""
    A, B = (_denoised(M) if tolerance is None else _tied(M, tolerance) for M in (game.A, game.B))
    meant = Bimatrix(A, B)
    meant = _constant_sum(meant, Leeway(meant if tolerance is None else game, tolerance)) or meant
    return None if (meant.A, meant.B) == (game.A, game.B) else meant


def _denoised(matrix: RationalMatrix) -> RationalMatrix:
    """With short numbers for all its rounded floats, or else as it is."""
    if matrix.roundoff is None:
        return matrix
    values = matrix.floats
    size = sizes(values)
    room = relative_error(matrix.precision) * size
    # A tiny power of two is what is left of a sum only if it is as good as 0.
    kind = np.float64 if matrix.precision == EPSILON else np.float32
    tiny = np.abs(values) < matrix.precision**0.5
    exact = tiny & (np.abs(values) > room) & is_short_binary(np.where(tiny, values, 0).astype(kind))
    moving = (matrix.roundoff > 0) & ~exact
    search = within_rounding(size[moving], room[moving], matrix.precision)
    return _replaced(matrix, moving, short_numbers(values[moving], search)) or matrix


def _replaced(
    matrix: RationalMatrix, places: np.ndarray, entries: RationalMatrix | None
) -> RationalMatrix | None:
    if entries is None:
        return None
    kept = RationalMatrix.reduced(np.where(places, 0, matrix.numerators), matrix.denominator)
    numerators = np.zeros(matrix.shape, dtype=entries.numerators.dtype)
    numerators[places] = entries.numerators
    return kept + RationalMatrix(numerators, entries.denominator)


def _tied(matrix: RationalMatrix, tolerance: Fraction) -> RationalMatrix:
    values = matrix.floats.ravel()
    short = short_numbers(values, within_tolerance(moderate_float(tolerance), len(values)))
    starts = [*([short.reshaped(*matrix.shape)] if short else []), _denoised(matrix), matrix]
    tries = (each for start in starts for each in (_merged(start, tolerance), start))
    return next(each for each in tries if largest(each - matrix) <= tolerance)


def _merged(matrix: RationalMatrix, tolerance: Fraction) -> RationalMatrix:
    """Payoffs within the tolerance of each other, and of no others, become the shortest."""
    reach = int(tolerance * matrix.denominator)
    entries = matrix.numerators.ravel().tolist()
    ordered, clusters = sorted(set(entries)), {}
    cluster = 0
    for low, high in pairwise(ordered):
        if high - low <= reach:
            clusters[low] = clusters[high] = cluster
        else:
            cluster += 1
    targets = {}
    for _, group in groupby(clusters, clusters.get):
        members = list(group)
        if members[-1] - members[0] <= reach:
            shortest = min(
                members, key=lambda v: (fraction(v, matrix.denominator).denominator, abs(v))
            )
            targets.update(dict.fromkeys(members, shortest))
    if not targets:
        return matrix
    numerators = integer_array((targets.get(entry, entry) for entry in entries), matrix.shape)
    return RationalMatrix.reduced(numerators, matrix.denominator)


def _constant_sum(game: Bimatrix, leeway: Leeway) -> Bimatrix | None:
    rooms = leeway.in_units_of(Fraction(1))
    room = np.broadcast_to(rooms[0] + rooms[1], game.shape)
    if not room.any():
        return None
    A, B = game.A.floats, game.B.floats
    values, surest = A + B, np.unravel_index(room.argmin(), game.shape)
    blur = room + EPSILON * (np.abs(A) + np.abs(B))
    if (np.abs(values - values[surest]) > blur + blur[surest]).any():
        return None
    if _variety(total := game.A + game.B) == 1:
        return None
    search = within_tolerance(float(room[surest]), 1)._replace(denominators=np.full(1, 1000.0))
    as_found = RationalMatrix.reduced(total.numerators[surest[0], [surest[1]]], total.denominator)
    for constant in filter(None, [short_numbers(values[surest][None], search), as_found]):
        for pair in ((game.A, constant - game.A), (constant - game.B, game.B)):
            keeps_ties = all(map(le, map(_variety, pair), map(_variety, (game.A, game.B))))
            if keeps_ties and leeway.allows(candidate := Bimatrix(*pair)):
                return candidate
    return None


def _variety(matrix: RationalMatrix) -> int:
    return len(set(matrix.numerators.ravel().tolist()))


def blurred_tie(matrix: RationalMatrix) -> tuple[list[int], list[int], float] | None:
    """Two cells that differ by rounding alone, and how much; None if chance explains all such."""
    if matrix.roundoff is None:
        return None
    values, relative = matrix.floats.ravel(), relative_error(matrix.precision)
    distinct, first = np.unique(values, return_index=True)
    gaps: FloatArray = np.diff(distinct)
    rounded = matrix.roundoff.ravel()[first] > 0
    close = (gaps <= relative * sizes(distinct)[1:]) & (rounded[:-1] | rounded[1:])
    by_chance = len(distinct) ** 2 * relative
    if close.sum() <= 2 * by_chance + 6 * by_chance**0.5:
        return None
    place = int(close.argmax())
    one, other = (list(divmod(int(first[place + k]), matrix.shape[1])) for k in (0, 1))
    return one, other, float(gaps[close].max())
