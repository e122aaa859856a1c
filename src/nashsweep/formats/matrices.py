"""A matrix as text."""

from collections.abc import Iterator

from nashsweep.exact.numbers import fraction
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import exact_text


def entry_texts(matrix: RationalMatrix) -> Iterator[list[str]]:
    """Row by row, each entry exactly."""
    plain = matrix.denominator == 1 and matrix.numerators.dtype != object
    for row in matrix.numerators:
        if plain:
            yield list(map(str, row.tolist()))
        else:
            yield [exact_text(fraction(entry, matrix.denominator)) for entry in row.tolist()]
