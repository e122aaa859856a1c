"""The pure equilibria."""

from collections.abc import Iterator

import numpy as np

from nashsweep.engines.protocol import OneStep
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.timing import CheckTime


def pure_cells(A: IntArray, B: IntArray) -> IntArray:
    """The row and column of each pure equilibrium."""
    cells = np.flatnonzero(A == A.max(axis=0))
    rows, columns = np.divmod(cells, A.shape[1])
    return np.asarray(np.column_stack([rows, columns])[B[rows, columns] == B.max(axis=1)[rows]])


class PureScan(OneStep):
    method = "scan"

    def __init__(self, A: IntArray, B: IntArray) -> None:
        self.data = A, B
        self.notes = ["Compared each cell with the best of its row and its column."]

    def find(self, check_time: CheckTime) -> Iterator[Pair]:
        for i, j in pure_cells(*self.data):
            check_time()
            yield Mixture((int(i),), (1,)), Mixture((int(j),), (1,))
