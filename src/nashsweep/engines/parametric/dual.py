"""A linear program in floats, and the runs of the dual simplex kernels on it."""

import copy
from typing import Any, Self

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.kernels import dual, loading
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class Lost(ArithmeticError):
    """Floating point cannot go on from here."""


class DualProgram:
    def __init__(
        self, height: int, width: int, check_time: CheckTime, least_block: int = 16
    ) -> None:
        block = max(min(int(np.sqrt(height * width) / 12), 64), least_block)
        self._sizes, self._check_time = (block, height, width), check_time
        self._make_room(np.float64)

    def _make_room(self, kind: Any) -> None:
        """For a table of this precision."""
        block, height, width = self._sizes
        self._updates = np.empty((block, height), kind), np.empty((block, width), kind)
        self._scratch = np.empty((height, width), kind)

    def _start(
        self,
        table: FloatArray,
        constants: FloatArray,
        point: FloatArray,
        basic: IntArray,
        nonbasic: IntArray,
    ) -> None:
        prices, weights = np.maximum(-table[-1], 0), np.ones(len(basic))
        table = np.ascontiguousarray(table, self._scratch.dtype)
        own = table, np.ascontiguousarray(constants), point, prices, basic, nonbasic, weights
        self.state = dual.FloatState(*own, *self._updates, np.zeros(1, np.int64))
        self._weigh()

    def copy(self) -> Self:
        """The copies share their room for updates, so only one may have any waiting."""
        twin = copy.copy(self)
        own = (array.copy() for array in self.state[:-3])
        twin.state = dual.FloatState._make([*own, *self._updates, np.zeros(1, np.int64)])
        return twin

    def run(self, kernel: str, *arguments: Any) -> bool:
        """One of the functions of `kernels.dual`, to its end."""
        table = self.state.table
        for _ in range(10 * sum(table.shape)):
            outcome = None
            if table.size > TUNING.large_cells or loading.is_due("dual_compiled"):
                outcome = loading.attempt("dual_compiled", kernel, self.state, *arguments)
            if outcome is None:
                with loading.working_without("dual_compiled"):
                    outcome = getattr(dual, kernel)(self.state, *arguments)
            if outcome == dual.LOST:
                break
            if outcome != dual.FULL:
                return bool(outcome == dual.YES)
            self.update(weigh=kernel == "optimize")
        raise Lost

    def update(self, weigh: bool = True) -> None:
        """Apply the updates that wait."""
        table, *_, downs, acrosses, waiting = self.state
        if count := waiting[0]:
            table -= np.matmul(downs[:count].T, acrosses[:count], out=self._scratch)
            waiting[0] = 0
            if weigh:
                self._weigh()
            self._check_time(0)  # how many pivots it takes depends on rounding

    def _weigh(self) -> None:
        rows = self.state.table[:-1]
        np.add(np.vecdot(rows, rows), 1, out=self.state.weights)

    def prices(self, start: int, stop: int) -> FloatArray:
        """Of these variables: the dual solution."""
        full = np.zeros(sum(self._scratch.shape) + 1)
        full[self.state.nonbasic] = self.state.prices
        return np.maximum(full[start:stop], 0)
