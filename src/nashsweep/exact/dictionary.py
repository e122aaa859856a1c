"""The simplex dictionary, in integers.

A dictionary writes each basic variable, and an objective, as a linear form in the nonbasic
variables and in constants (the number 1, then any parameters). Variables are named by integers.
"""

from collections.abc import Sequence
from typing import Protocol, Self

from flint import fmpz, fmpz_mat

from nashsweep.exact.numbers import Integer, Vector


class Columns(Protocol):
    """What a primal pivot asks of a dictionary. Each answer has its own positive scale."""

    basic: list[int]
    nonbasic: list[int]

    def constants(self) -> list[Vector]:
        """For each constant, its coefficients in the basic variables, all on one scale."""

    def column(self, column: int) -> Vector: ...


class Tableau(Columns, Protocol):
    """What the simplex method asks of a dictionary."""

    def costs(self) -> Vector:
        """The objective's coefficients. A dictionary is optimal when none is positive."""

    def row(self, row: int) -> Vector: ...

    def pivot(self, row: int, column: int) -> None:
        """Exchange `basic[row]` and `nonbasic[column]`."""


class Dictionary:
    """A stored dictionary: determinant · (basic, objective) = matrix · (nonbasic, constants)."""

    def __init__(
        self, matrix: fmpz_mat, basic: list[int], nonbasic: list[int], determinant: Integer = 1
    ) -> None:
        self.matrix = matrix
        self.basic = basic
        self.nonbasic = nonbasic
        self.determinant = fmpz(determinant)

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), basic=self.basic[:], nonbasic=self.nonbasic[:])
        return twin

    def constants(self) -> list[Vector]:
        return [self.column(column) for column in range(len(self.nonbasic), self.matrix.ncols())]

    def costs(self) -> Vector:
        return self.row(len(self.basic))

    def row(self, row: int) -> Vector:
        matrix = self.matrix
        return [matrix[row, column] for column in range(len(self.nonbasic))]

    def column(self, column: int) -> Vector:
        matrix = self.matrix
        return [matrix[row, column] for row in range(len(self.basic))]

    @property
    def pivot_work(self) -> int:
        """As `CheckTime` counts it."""
        words = self.determinant.bit_length() // 64
        return int(
            50 + len(self.basic) * len(self.nonbasic) * (1 + 4 * words + words**2 // 8) // 20
        )

    def pivot(self, row: int, column: int) -> None:
        matrix, old = self.matrix, self.determinant
        height, width = matrix.nrows(), matrix.ncols()
        down = [matrix[i, column] for i in range(height)]
        across = [matrix[row, j] for j in range(width)]
        entry = down[row]
        # With these two changes one rank-1 update also gives the pivot's own row and column.
        down[row], across[column] = entry + old, entry - old
        updated = matrix * entry - fmpz_mat(height, 1, down) * fmpz_mat(1, width, across)
        divisor = old if entry > 0 else -old
        self.matrix = updated if divisor == 1 else updated / divisor
        self.determinant = abs(entry)
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]

    def restricted(self, rows: Sequence[int], columns: Sequence[int]) -> "Dictionary":
        """Forget the other basic variables, and fix the other nonbasic ones at zero."""
        matrix = self.matrix
        down = [*rows, *range(len(self.basic), matrix.nrows())]
        across = [*columns, *range(len(self.nonbasic), matrix.ncols())]
        return Dictionary(
            fmpz_mat(len(down), len(across), [matrix[i, j] for i in down for j in across]),
            [self.basic[row] for row in rows],
            [self.nonbasic[column] for column in columns],
            self.determinant,
        )
