"""The numbers that were meant, where arithmetic in floats has blurred short numbers and ties.

`kernels/noiseless.py` skips all this where nothing would move, and must keep in step with it.
"""

from math import e, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.numerals.floats import FloatMatrix, convert_now, is_short_binary
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.short import (
    WIDE_CHANCE,
    Reach,
    are_short,
    on_one_grid,
    short_chance,
    short_numbers,
    widened,
    within_rounding,
)
from nashsweep.timing import CheckTime, no_limit

EPSILON = 2.0**-52
_FEW, _SAMPLE = 256, 64  # of more floats than a few, a sample shows whether some are short
_MOST_CANCELLED = 2.0**20  # how much larger than a difference its two terms are taken to be

Mask = NDArray[np.bool_]


def relative_error(precision: float) -> float:
    """What a few operations in floats of this precision, and our own in 64 bits, can lose."""
    return 8 * precision + 56 * EPSILON


def _sizes(values: FloatArray) -> FloatArray:
    """For each entry its own size, or the typical one if that is larger.

    Penalties lie at one end of the sizes, and what is left of sums that should be 0 at the other.
    Either may fill most cells. So each size counts once, and between the quartiles the one
    nearest 1 is taken.
    """
    distinct = np.unique(np.abs(values[values != 0]))
    if not (count := len(distinct)):
        return np.zeros(values.shape)
    typical = min(max(1.0, distinct[(count - 1) // 4]), distinct[(3 * count - 1) // 4])
    if typical > _MOST_CANCELLED:  # they may all be penalties. What they leave has few bits
        typical = np.where(is_short_binary(values), typical, _MOST_CANCELLED)
    return np.asarray(np.maximum(np.abs(values), typical))


def rounding_errors(matrix: RationalMatrix) -> FloatArray:
    """For each entry; all 0 in a matrix without rounded floats."""
    if matrix.roundoff is None:
        return np.zeros(matrix.shape)
    return relative_error(matrix.precision) * _sizes(matrix.floats)


@np.errstate(all="ignore")
def cancellation_errors(matrix: RationalMatrix) -> FloatArray:
    """The rounding errors, or more if the rounded floats are all differences of larger ones.

    100.3 − 100.1 has the error of its terms, and shows their size: its own last bits are 0.
    """
    errors = rounding_errors(matrix)
    if matrix.roundoff is None or matrix.precision != EPSILON:
        return errors
    rounded = matrix.numerators[matrix.roundoff > 0]
    sample = rounded[:: len(rounded) // _FEW + 1].tolist()  # `floats` may be off in the last bit
    return _after_cancelling(errors, np.array([top / matrix.denominator for top in sample]))


def _after_cancelling(errors: FloatArray, differences: FloatArray) -> FloatArray:
    mantissas, powers = np.frexp(differences[differences != 0])
    bits = np.ldexp(mantissas, 53).astype(np.int64)
    last = np.ldexp((bits & -bits).astype(np.float64), powers - 53).min(initial=1)
    error = float(last) * relative_error(EPSILON) / EPSILON
    return np.asarray(np.clip(error, errors, _MOST_CANCELLED * errors))


def _reach(room: FloatArray, precision: float) -> Reach:
    return within_rounding(room / relative_error(precision), room, precision)


class _Line(NamedTuple):
    """Distinct floats in order. Neighbours within rounding error of each other form a cluster."""

    values: FloatArray
    precision: float
    room: FloatArray

    @classmethod
    def of(cls, distinct: FloatArray, precision: float) -> "_Line":
        return cls(distinct, precision, relative_error(precision) * _sizes(distinct))

    @property
    def apart(self) -> float:
        """So many rounding errors are plainly more than one: about 1000, or 24 with 32 bits."""
        return float(self.precision**-0.2)

    def within(self, errors: float) -> Mask:
        """For each gap between neighbours."""
        with np.errstate(over="ignore"):
            return np.diff(self.values) <= errors * np.maximum(self.room[:-1], self.room[1:])

    def clusters(self) -> tuple[IntArray, Mask]:
        """Each float's cluster, and whether that is narrow and stands alone.

        The others may be the end of a sequence that converges, as exp(−k²) does.
        """
        starts = np.flatnonzero(np.r_[True, ~self.within(1)])
        ends = np.r_[starts[1:], len(self.values)] - 1
        low, high, room = self.values[starts], self.values[ends], self.room[starts]
        gaps = np.r_[np.inf, low[1:] - high[:-1], np.inf]
        needed = room * np.where(np.abs(low) <= room, self.apart**2, self.apart)
        clear = (high - low <= room) & (np.minimum(gaps[:-1], gaps[1:]) > needed)
        members = np.repeat(np.arange(len(starts)), ends - starts + 1)
        return members, clear[members]

    def ties_by_chance(self) -> float:
        """As if the floats were spread evenly, or else by how crowded they are."""
        crowded = (self.within(self.apart).sum() - self.within(1).sum()) / self.apart
        return float(max(len(self.values) ** 2 * relative_error(self.precision), crowded))

    def is_no_accident(self, count: int, expected: float) -> bool:
        """Chance gives so many in one case of a million at most, or of 500 with 32 bits."""
        odds = 1e-6 if self.precision == EPSILON else 2e-3
        return count > 0 and count * log(e * expected / count) < log(odds)  # Chernoff's bound


@np.errstate(all="ignore")  # near the ends of the floats' range, a test just fails
def denoised(matrix: RationalMatrix, check_time: CheckTime = no_limit) -> RationalMatrix:
    """The same object if nothing moves. Only rounded floats do, and by rounding error at most."""
    if isinstance(matrix, FloatMatrix) and (matrix.exact or _look_random(matrix.values)):
        return matrix
    convert_now([matrix], check_time)
    if matrix.roundoff is None:
        return matrix
    if short := _all_short(matrix, errors := rounding_errors(matrix)):
        return short
    check_time(0)
    if ((wider := cancellation_errors(matrix)) > 2 * errors).any():
        short = _all_short(matrix, wider)
        # Floats hold binary fractions exactly, so 1 + 2**-40 is no blurred 1.
        if short and short.select(matrix.roundoff > 0).denominator.bit_count() > 1:
            return short
    return _tied(_some_short(matrix))


def _look_random(values: NDArray[Any]) -> bool:
    """This is told from the floats alone, so that a large array need not be converted."""
    line = _Line.of(np.unique(values).astype(np.float64), float(np.finfo(values.dtype).eps))
    is_few, close = len(line.values) <= _FEW, line.within(1)
    sample = np.s_[:: 1 if is_few else len(line.values) // _SAMPLE]
    floats, room = line.values[sample], line.room[sample]
    if line.precision == EPSILON:  # exact entries among them would hide the last bits
        room = _after_cancelling(room, floats[np.round(floats, 9) != floats])
    short = are_short(floats, widened(_reach(room, line.precision)))
    if is_few:
        return not (close.any() or short.any())
    if line.is_no_accident(int(short.sum()), len(short) * WIDE_CHANCE):
        return False
    ties = int((close & line.clusters()[1][1:]).sum()) if close.any() else 0
    return not (ties and line.is_no_accident(ties, line.ties_by_chance()))


def _blurred(matrix: RationalMatrix, errors: FloatArray) -> Mask:
    """The entries that may move. A tiny power of two does only if it is as good as 0."""
    assert matrix.roundoff is not None
    values, kind = matrix.floats, np.float64 if matrix.precision == EPSILON else np.float32
    tiny = (np.abs(values) < matrix.precision**0.5) & (np.abs(values) > errors)
    exact = tiny & is_short_binary(np.where(tiny, values, 0).astype(kind))
    return np.asarray((matrix.roundoff > 0) & ~exact)


def _all_short(matrix: RationalMatrix, errors: FloatArray) -> RationalMatrix | None:
    if not (moving := _blurred(matrix, errors)).any():
        return None
    values, reach = matrix.floats[moving], _reach(errors[moving], matrix.precision)
    return _replaced(matrix, moving, short_numbers(values, reach) or on_one_grid(values, reach))


def _some_short(matrix: RationalMatrix) -> RationalMatrix:
    """Beside numbers that are long by right, such as √2."""
    line, _, places = _line_of(matrix)
    (members, clear), blurred = line.clusters(), _blurred(matrix, line.room[places])
    tried, precision = np.unique(places[blurred]), line.precision
    short = np.zeros(len(members), bool)
    short[tried] = are_short(line.values[tried], _reach(line.room[tried], precision))
    short &= clear
    if not line.is_no_accident(
        len(np.unique(members[short])), len(tried) * short_chance(precision)
    ):
        return matrix
    moving = blurred & short[places]
    reach = _reach(line.room[places[moving]], precision)
    return _replaced(matrix, moving, short_numbers(matrix.floats[moving], reach)) or matrix


def _replaced(
    matrix: RationalMatrix, places: Mask, entries: RationalMatrix | None
) -> RationalMatrix | None:
    if entries is None:
        return None
    assert matrix.roundoff is not None
    kept = RationalMatrix.reduced(np.where(places, 0, matrix.numerators), matrix.denominator)
    numerators = np.zeros(matrix.shape, dtype=entries.numerators.dtype)
    numerators[places] = entries.numerators
    total = kept + RationalMatrix(numerators, entries.denominator)
    roundoff = np.where(places, 0, matrix.roundoff)
    return RationalMatrix.reduced(total.numerators, total.denominator, roundoff)


def _line_of(matrix: RationalMatrix) -> tuple[_Line, IntArray, IntArray]:
    """With a cell that holds each float, and each cell's place on the line."""
    distinct, cells, places = np.unique(matrix.floats, return_index=True, return_inverse=True)
    return _Line.of(distinct, matrix.precision), cells, places.reshape(matrix.shape)


def _tied(matrix: RationalMatrix) -> RationalMatrix:
    """The rounded floats of a cluster become its exact number, or else the one nearest 0."""
    if matrix.roundoff is None:
        return matrix
    line, cells, places = _line_of(matrix)
    if not line.within(1).any():
        return matrix
    (members, clear), blurred = line.clusters(), _blurred(matrix, line.room[places])
    exact = np.zeros(len(members), bool)
    exact[places[~blurred]], cells[places[~blurred]] = True, np.flatnonzero(~blurred)
    clear &= np.bincount(members, exact)[members] <= 1
    order = np.lexsort((np.abs(line.values), ~exact, members))
    targets = order[np.searchsorted(members, members)]
    moving = clear & (targets != np.arange(len(members)))
    if not line.is_no_accident(int(moving.sum()), line.ties_by_chance()):
        return matrix
    own = np.arange(places.size).reshape(matrix.shape)
    sources = np.where(blurred & clear[places], cells[targets[places]], own)
    return matrix.select(np.unravel_index(sources, matrix.shape))


def blurred_tie(matrix: RationalMatrix) -> tuple[list[int], list[int], float] | None:
    """Two cells that may differ by rounding alone, and how much; None if chance explains all."""
    if matrix.roundoff is None:
        return None
    line, cells, _ = _line_of(matrix)
    rounded = matrix.roundoff.ravel()[cells] > 0
    close, by_chance = line.within(1) & (rounded[:-1] | rounded[1:]), line.ties_by_chance()
    if close.sum() <= 2 * by_chance + 6 * by_chance**0.5:
        return None
    place = int(close.argmax())
    one, other = (list(divmod(int(cells[place + k]), matrix.shape[1])) for k in (0, 1))
    return one, other, float(np.diff(line.values)[close].max())
