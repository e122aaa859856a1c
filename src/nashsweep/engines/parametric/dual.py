"""A linear program in floats, and the runs of the dual simplex kernels on it."""

import copy
from typing import Any, Self

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.kernels import dual, loading
from nashsweep.kernels.exchanges import Exchanges
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_BAND_BYTES = 2**20  # of the rows that are updated together, which should stay in the cache


class Lost(ArithmeticError):
    """Floating point cannot go on from here."""


class DualProgram:
    def __init__(
        self,
        height: int,
        width: int,
        check_time: CheckTime,
        needed: int = 1,
        kind: Any = np.float64,
    ) -> None:
        # Each exchange slows every pivot, and each update passes over the whole table.
        side = np.sqrt(height * width)
        block = max(int(min(side / 12, 2 * np.sqrt(side))), TUNING.fewest_exchanges, needed)
        self._sizes, self._check_time = (block, height, width), check_time
        self._at_once = height * width <= TUNING.updated_cells
        self._make_room(kind)

    def _make_room(self, kind: Any) -> None:
        """For a table of this precision."""
        block, height, width = self._sizes
        places = np.zeros((2, block), np.int64)
        lines = (
            np.zeros(shape, kind) for shape in ((block, width), (block, height), width, height)
        )
        # The inverse passes through nearly singular bases, and so needs all the digits.
        self._room: tuple[Any, ...] = (
            *places,
            *lines,
            np.zeros((block, block)),
            np.zeros((3, block)),
        )
        bands = -(-height * width * np.dtype(kind).itemsize // _BAND_BYTES)
        self._scratch = np.empty((-(-height // bands), width), kind)

    def _no_exchanges(self) -> Exchanges:
        return Exchanges(self._at_once, np.zeros(1, np.int64), *self._room)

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
        self.state = dual.FloatState(*own, self._no_exchanges())
        self.borrows = False  # its table
        self._weigh()

    def copy(self) -> Self:
        """It borrows a large table until its first update, and shares the room for exchanges.

        So this program must be up to date, and only one copy at a time may have exchanges.
        """
        twin = copy.copy(self)
        table, *own, _ = self.state
        twin.borrows = not self._at_once
        table = table if twin.borrows else table.copy()
        twin.state = dual.FloatState._make([table, *map(np.copy, own), self._no_exchanges()])
        return twin

    def run(self, kernel: str, *arguments: Any, patience: float = 10) -> bool:
        """One of the functions of `kernels.dual`, to its end."""
        table = self.state.table
        for _ in range(int(patience * sum(table.shape))):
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
        """Apply the exchanges to the table."""
        old, net = self.state.table, self.state.net
        if self.borrows:
            self.state, self.borrows = self.state._replace(table=np.empty_like(old)), False
        table = self.state.table
        if count := net.size[0]:
            rows, columns, downs = net.rows[:count], net.columns[:count], net.downs[:count].T
            inverse = net.inverse[:count, :count]
            acrosses = (inverse @ net.acrosses[:count]).astype(table.dtype, copy=False)
            new_columns, acrosses[:, columns] = downs @ inverse, -inverse
            for start in range(0, len(table), len(self._scratch)):
                band = slice(start, start + len(self._scratch))
                product = np.matmul(downs[band], acrosses, out=self._scratch[: len(table) - start])
                np.subtract(old[band], product, out=table[band])
                table[band, columns] = new_columns[band]
            table[rows], net.size[0] = -acrosses, 0
        elif table is not old:
            table[:] = old
        if weigh:
            self._weigh()
        self._check_time(0)  # how many pivots it takes depends on rounding

    def _weigh(self) -> None:
        rows = self.state.table[:-1]
        np.add(np.vecdot(rows, rows), 1, out=self.state.weights)

    def prices(self, start: int, stop: int) -> FloatArray:
        """Of these variables: the dual solution."""
        full = np.zeros(sum(self.state.table.shape) + 1)
        full[self.state.nonbasic] = self.state.prices
        return np.maximum(full[start:stop], 0)
