"""The game that was meant, where rounding has blurred its short numbers, ties or constant sum."""

from fractions import Fraction
from itertools import groupby, pairwise
from operator import le

import numpy as np

from nashsweep.exact.arrays import integer_array
from nashsweep.exact.numbers import fraction
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.leeway import Leeway, has_rounded_floats, largest, moderate_float
from nashsweep.kernels import loading
from nashsweep.numerals.floats import FloatMatrix, convert_now, wide_floats
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import EPSILON, denoised, relative_error
from nashsweep.numerals.short import short_numbers, within_tolerance
from nashsweep.timing import CheckTime, no_limit


def meant_game(
    game: Bimatrix, tolerance: Fraction | None, check_time: CheckTime = no_limit
) -> Bimatrix | None:
    """None if no payoff has to move. Without a tolerance they move by rounding error at most.

    Then a large array of random floats is not converted.
    """
    if tolerance is None and is_surely_noiseless(game):
        return None
    A, B = (denoised(M, check_time) if tolerance is None else _tied(M, tolerance) for M in game)
    meant = Bimatrix(A, B)
    if tolerance is not None or _sum_may_be_blurred(meant, check_time):
        meant = _constant_sum(meant, Leeway(game, tolerance)) or meant
    return None if tuple(meant) == tuple(game) else meant


def is_surely_noiseless(game: Bimatrix) -> bool:
    """A shortcut for random floats, once its kernel is there."""
    if not (loading.is_due("proved") and (floats := wide_floats(*game))):
        return False
    A, B, precision = floats
    lines, scratch = (np.sort(A, axis=None), np.sort(B, axis=None)), np.empty(A.size)
    return bool(loading.attempt("proved", "is_noiseless", A, B, lines, precision, scratch))


def _sum_may_be_blurred(game: Bimatrix, check_time: CheckTime) -> bool:
    A, B = game
    if isinstance(A, FloatMatrix) and isinstance(B, FloatMatrix):
        precision = max(float(np.finfo(M.values.dtype).eps) for M in (A, B))
        with np.errstate(all="ignore"):
            sums = np.add(A.values, B.values, dtype=np.float64)
            size = sum(float(np.abs(M.values).max()) for M in (A, B))
            if not sums.any() or np.ptp(sums) > 4 * relative_error(precision) * size:
                return False
    convert_now(game, check_time)
    return has_rounded_floats(game)


def _tied(matrix: RationalMatrix, tolerance: Fraction) -> RationalMatrix:
    values = matrix.floats.ravel()
    short = short_numbers(values, within_tolerance(moderate_float(tolerance), len(values)))
    starts = [*([short.reshaped(*matrix.shape)] if short else []), denoised(matrix), matrix]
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
