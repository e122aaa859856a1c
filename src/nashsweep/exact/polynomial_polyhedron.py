"""A player's polyhedron whose payoffs are polynomials in a parameter, and its dictionaries.

A polynomial is packed into one integer, its value at a large power of two. Pivots without
fractions then work on polynomials just as they do on integers, and only a sign needs unpacking.
"""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cache, total_ordering
from typing import Any

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from nashsweep.exact.arrays import IntArray, bits, narrow
from nashsweep.exact.constraints import Constraints, first_table
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.exact.sparse import SparseMatrix
from nashsweep.timing import CheckTime

_LEAST_WIDTH = 32  # bits, of a packed coefficient
Sign = Callable[[fmpz_poly], int]  # of a polynomial, at one value of the parameter


def unpacked(packed: Integer, width: int) -> fmpz_poly:
    """Each coefficient has fewer than `width` bits."""
    rest, half, mask, coefficients = int(packed), 1 << width - 1, (1 << width) - 1, []
    while rest:
        rest += half
        coefficients.append((rest & mask) - half)
        rest >>= width
    return fmpz_poly(coefficients)


@total_ordering
class Signed:
    """A polynomial's value at a point that may be irrational, as far as pivoting rules need it."""

    def __init__(self, polynomial: fmpz_poly, sign: Sign) -> None:
        self.polynomial, self._sign = polynomial, sign

    def __add__(self, other: Any) -> "Signed":
        return Signed(self.polynomial + getattr(other, "polynomial", other), self._sign)

    def __mul__(self, other: Any) -> "Signed":
        return Signed(self.polynomial * getattr(other, "polynomial", other), self._sign)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Signed":
        return self * -1

    def __sub__(self, other: Any) -> "Signed":
        return self.__add__(-other)

    def __rsub__(self, other: int) -> "Signed":
        return -self + other

    def __abs__(self) -> "Signed":
        return self * self._sign(self.polynomial)

    def __bool__(self) -> bool:
        return bool(self._sign(self.polynomial))

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __lt__(self, other: Any) -> bool:
        return self._sign(self.polynomial - getattr(other, "polynomial", other)) < 0

    def __gt__(self, other: Any) -> bool:
        return self._sign(self.polynomial - getattr(other, "polynomial", other)) > 0

    def bit_length(self) -> int:
        """Sizes only guide a choice, and here all count as alike."""
        return 0


class PolynomialDictionary(Dictionary):
    """Its rows and columns are read as their values at one point."""

    width: int
    sign: Sign

    def entry(self, row: int, column: int) -> fmpz_poly:
        """Column −1 has the constants."""
        return unpacked(self.matrix[row, column % self.matrix.ncols()], self.width)

    @property
    def divisor(self) -> fmpz_poly:
        return unpacked(self.determinant, self.width)

    def _values(self, packed: Vector) -> Vector:
        """A short constant stays an integer, which is far quicker to compare."""
        turn = self.sign(self.divisor)
        return [
            p if p.bit_length() < _LEAST_WIDTH - 1 else Signed(unpacked(p, self.width), self.sign)
            for p in (int(each) * turn for each in packed)
        ]

    def row(self, row: int) -> Vector:
        return self._values(super().row(row))

    def column(self, column: int) -> Vector:
        return self._values(super().column(column))


class PolynomialPolyhedron:
    def __init__(self, powers: Sequence[IntArray], own: Constraints, other: Constraints) -> None:
        """The payoffs are as for `PlayerPolyhedron`, with a matrix for each power from 0 up."""
        self.own, self.other = own, other
        self._powers = [matrix.astype(object) for matrix in powers]
        width = max(map(bits, powers)) + 2 * (own.size + other.size).bit_length() + 4
        table = first_table(self._payoffs(Fraction(1 << width)), own, other)
        self._basic, self._nonbasic = table.basic, table.nonbasic
        entries = [[unpacked(e, width) for e in row] for row in table.entries[:-1].tolist()]
        # No coefficient of a minor exceeds the product of its rows' sums.
        sums = (sum(abs(c) for entry in row for c in entry.coeffs()) for row in entries)
        self._row_bits = int(max(sums)).bit_length()
        self._packed = cache(lambda width: [[e(fmpz(1) << width) for e in row] for row in entries])

    def _payoffs(self, value: Fraction) -> IntArray:
        """Times a positive number."""
        total, scale = self._powers[-1], 1
        for matrix in self._powers[-2::-1]:
            scale *= value.denominator
            total = total * value.numerator + matrix * scale
        return narrow(total)

    def at(self, value: Fraction) -> PlayerPolyhedron:
        payoffs = self._payoffs(value)
        if self.own.is_simplex and self.other.is_simplex:
            return PlayerPolyhedron(payoffs)
        entries = {(int(i), int(j)): int(payoffs[i, j]) for i, j in np.argwhere(payoffs)}
        return PlayerPolyhedron(SparseMatrix.of(payoffs.shape, entries), self.own, self.other)

    def first_basis(self, rows: Collection[int], sign: Sign) -> list[int]:
        """The nonbasic variables at a pure plan of these rows, and the best replies to it."""
        plan = self.own.pure_plan(rows)
        sums = zip(*(matrix[plan].sum(axis=0) for matrix in self._powers), strict=True)
        values = self.other.values([Signed(fmpz_poly(list(each)), sign) for each in sums])
        chosen = {next((i for i in moves if i in rows), None) for _, moves in self.own.equations}
        best = (max(moves, key=values.__getitem__) for _, moves in self.other.equations)
        return [i for i in rows if i not in chosen] + [self.own.size + j for j in best]

    def dictionary(
        self,
        nonbasic: Collection[int],
        rows: Collection[int],
        sign: Sign,
        check_time: CheckTime,
        only: int | None = None,
    ) -> PolynomialDictionary:
        """At a basis, with the weights outside `rows` at zero; perhaps for `only` one variable."""
        gone = set(range(self.own.size)).difference(rows)
        stay = gone.union(nonbasic)
        lines = [row for row, v in enumerate(self._basic) if only in (None, v) or v in stay]
        columns = [k for k, v in enumerate(self._nonbasic) if v not in gone] + [-1]
        width = (min(len(lines), len(columns)) * self._row_bits // _LEAST_WIDTH + 1) * _LEAST_WIDTH
        table = self._packed(width)
        entries = [table[row][k] for row in lines for k in columns] + [0] * len(columns)
        lifted = PolynomialDictionary(
            fmpz_mat(len(lines) + 1, len(columns), entries),
            [self._basic[row] for row in lines],
            [self._nonbasic[k] for k in columns[:-1]],
        )
        lifted.width, lifted.sign = width, sign
        leaving = [row for row, v in enumerate(lifted.basic) if v in stay]
        for column, variable in enumerate(lifted.nonbasic):
            if variable not in stay:
                check_time(lifted.pivot_work)
                leaving.remove(row := next(r for r in leaving if lifted.matrix[r, column]))
                lifted.pivot(row, column)
        return lifted
