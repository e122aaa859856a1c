"""HiGHS's guess at the best distribution z with zᵀG ≥ 0."""

from collections.abc import Mapping

import numpy as np

from nashsweep.exact.arrays import FloatArray, bits, integer_array, to_floats
from nashsweep.exact.inequalities import Inequalities
from nashsweep.exact.maximin import Basis
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.programs import new_solver, run_watched
from nashsweep.timing import CheckTime

_TOLERANCE, _FAR = 1e-9, 1e7
_PRICE_BITS = 40


class Guess:
    """Few inequalities bind, so each joins the program only once it is violated."""

    def __init__(self, G: Inequalities, check_time: CheckTime) -> None:
        self._G, self._check_time, (size, count) = G, check_time, G.shape
        largest = np.zeros(count, object)
        for _, j, part in G.parts(range(size), range(count)):
            largest[j] = np.maximum(largest[j], np.maximum(part.max(axis=0), -part.min(axis=0)))
        self._bits, self._joined = bits(largest), list[int]()
        self._scales = np.maximum(to_floats(largest, self._bits), 1e-100)
        self._solver = new_solver(
            solver="simplex",
            primal_feasibility_tolerance=_TOLERANCE,
            dual_feasibility_tolerance=_TOLERANCE,
        )
        self._solver.addVars(size, np.zeros(size), np.full(size, np.inf))
        self._solver.addRow(1, 1, size, np.arange(size, dtype=np.int32), np.ones(size))

    def aim(self, values: Vector, floor: float = -np.inf, pivots: float = np.inf) -> bool:
        """It may stop once the best value is seen to be below the floor, a share of the largest.

        False if it has paused after about so many pivots. Then `go_on` does the rest.
        """
        costs = integer_array(values)
        self._value_bits = bits(costs)
        self._costs = to_floats(costs, self._value_bits)
        self._solver.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), -self._costs)
        self._bound(1, np.zeros(sum(self._G.shape)))
        return self.go_on(floor * self._costs.max() if floor > 0 else -np.inf, pivots)

    def refine(self, point: Mapping[int, Integer]) -> None:
        """From the basis's exact variables, of which some are negative.

        The best weights may be far too small for floats. So this solves for the change from that
        point, magnified until the worst violation is about 1 (Gleixner, Steffy and Wolter, 2016).
        """
        size = self._G.shape[0]
        exact = {v: int(value) << self._bits * (v < size) for v, value in point.items() if value}
        unit, room = -min(exact.values()), np.zeros(sum(self._G.shape))
        for variable, value in exact.items():
            room[variable] = min(value, unit << 200) / unit
        room[size:] /= self._scales
        self._bound(0, np.minimum(room / -room.min(), _FAR))
        self.go_on()

    def _bound(self, total: float, room: FloatArray) -> None:
        """Each variable may fall by its room."""
        solver, size, self._room = self._solver, self._G.shape[0], room
        solver.changeColsBounds(
            size, np.arange(size, dtype=np.int32), -room[:size], np.full(size, np.inf)
        )
        solver.changeRowBounds(0, total, total)
        for line, column in enumerate(self._joined, 1):
            solver.changeRowBounds(line, -room[size + column], np.inf)

    def go_on(self, floor: float = -np.inf, pivots: float = np.inf) -> bool:
        G, solver, size, room = self._G, self._solver, self._G.shape[0], self._room
        while pivots > 0:
            run_watched(solver, self._check_time)
            pivots -= solver.getInfo().simplex_iteration_count
            weights = np.array(solver.getSolution().col_value)
            if solver.getModelStatus().name != "kOptimal" or weights @ self._costs < floor:
                return True
            slacks, used = room[size:].copy(), np.flatnonzero(weights)
            for i, j, part in G.parts(used.tolist(), range(G.shape[1])):
                slacks[j] += weights[used[i]] @ to_floats(part, self._bits) / self._scales[j]
            slacks[self._joined] = 0
            worst = np.argsort(slacks, kind="stable")[: 10 + len(self._joined) // 2]
            if not (new := np.sort(worst[slacks[worst] < -_TOLERANCE])).size:
                return True
            self.join(new.tolist(), -room[size + new])
        return False

    def join(self, new: list[int], lower: FloatArray) -> None:
        found = [(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))]
        for i, j, part in self._G.parts(range(self._G.shape[0]), new):
            down, across = np.nonzero(part)
            found.append((i[down], j[across], to_floats(part[down, across], self._bits)))
        places, lines, entries = map(np.concatenate, zip(*found, strict=True))
        entries /= self._scales[new][lines]
        order = np.lexsort((places, lines))
        starts = np.searchsorted(lines[order], np.arange(len(new))).astype(np.int32)
        matrix = len(order), starts, places[order].astype(np.int32), entries[order]
        self._solver.addRows(len(new), lower, np.full(len(new), np.inf), *matrix)
        self._joined += new

    def basis(self) -> Basis:
        basic = set(self._solver.getBasicVariables()[1].tolist())  # line k is −1 − k
        tight = (j for line, j in enumerate(self._joined, 1) if -1 - line not in basic)
        return Basis(tuple(sorted(i for i in basic if i >= 0)), tuple(tight))

    def sees_a_tie(self) -> bool:
        """Whether another distribution may be as good, since a nonbasic variable has no cost."""
        found = self._solver.getSolution()
        costs = np.abs([*found.col_dual, *found.row_dual[1:]])
        return bool(np.count_nonzero(costs > 1e-13) < self._G.shape[0] - 1)

    def prices(self) -> tuple[Vector, int]:
        """For each inequality, in a unit that comes second."""
        duals: FloatArray = np.zeros(self._G.shape[1])
        duals[self._joined] = self._solver.getSolution().row_dual[1:]
        scaled = np.clip(np.nan_to_num(duals) / self._scales, 0, 1e200) * 2.0**_PRICE_BITS
        prices = [int(price) << self._value_bits for price in scaled.tolist()]
        return prices, 1 << _PRICE_BITS + self._bits
