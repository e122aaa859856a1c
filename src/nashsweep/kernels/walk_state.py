"""The arrays of `walk`. They can be made without Numba."""

from typing import NamedTuple

from nashsweep.kernels.vectors import Floats, Indices

DIGIT_BITS = 24
MOST_DIGITS = 40


class Lines(NamedTuple):
    table: Floats  # of lines as in `limbs`
    lengths: Indices  # past which a line's digits are zero
    spare: Floats  # three more lines


class Walker(NamedTuple):
    """A dictionary as in `exact.dictionary`, and the segments that it has passed."""

    rows: Lines  # basic, v, bᵀx − λ; their columns are nonbasic, 1, λ
    constants: Lines  # room for the last two columns
    determinant: Floats
    basic: Indices
    nonbasic: Indices
    bases: Indices  # for each segment, its nonbasic variables
    numbers: Floats  # x and y up to signs, or zeros; the value and the slope of what ends it
