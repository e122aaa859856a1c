"""The payoffs of a game without its names: what all the mathematics works on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.numerals.matrix import RationalMatrix


class Bimatrix(NamedTuple):
    A: RationalMatrix
    B: RationalMatrix

    @property
    def shape(self) -> tuple[int, int]:
        return self.A.shape

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> "Bimatrix":
        """Given all of them, in order, it is the same object."""
        if (len(rows), len(columns)) == self.shape:
            return self
        return Bimatrix(*(M.select(np.ix_(rows, columns)) for M in self))

    def polyhedra(self) -> tuple[PlayerPolyhedron, PlayerPolyhedron]:
        """P and Q."""
        return PlayerPolyhedron(self.B.numerators), PlayerPolyhedron(self.A.numerators.T)
