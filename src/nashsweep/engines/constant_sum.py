"""A constant-sum tree by one sparse LP, which HiGHS solves in floats and which is settled exactly.

An interior-point method ends near the middle of the optimal plans, and so shows which moves they
use. An exact pair that uses just the moves on best responses lies inside the one maximal subset:
every optimal plan is a best response to it, and has its moves among the best responses.
"""

from typing import Any

import numpy as np

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.constraints import START
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.exact.programs import new_solver, run
from nashsweep.timing import CheckTime

_TOLERANCES = 1e-10, 1e-12  # of the gap between the two players' guarantees
_RATIOS = 1.0, 1e-3, 1e3  # a move counts as used if its weight is this many times its regret


def optimal_plans(
    sides: tuple[PlayerPolyhedron, PlayerPolyhedron], check_time: CheckTime
) -> Leaf | None:
    """None if the floats give no guess that holds."""
    tried = []
    for tolerance in _TOLERANCES:
        weights, regrets = _middle(sides[1], tolerance, check_time)
        for ratio in _RATIOS:
            used = [
                side.own.usable(set(np.flatnonzero(weight > ratio * regret).tolist()))
                for side, weight, regret in zip(sides, weights, regrets, strict=True)
            ]
            if all(used) and (tolerance, used) not in tried:
                tried.append((tolerance, used))
                xs = sides[0].face_near(used[0], used[1], weights[0].tolist(), check_time)
                ys = xs and sides[1].face_near(used[1], used[0], weights[1].tolist(), check_time)
                if xs and ys:
                    return Leaf((xs, ys))
    return None


def _middle(
    side: PlayerPolyhedron, tolerance: float, check_time: CheckTime
) -> tuple[list[FloatArray], list[FloatArray]]:
    """Each player's weights and regrets, from the second player's LP and its dual."""
    solver = new_solver(solver="ipm", run_crossover="off", ipm_optimality_tolerance=tolerance)
    _state_program(solver, side)
    run(solver, check_time)
    found, (n, m) = solver.getSolution(), (side.own.size, side.other.size)
    if not (found.value_valid and found.dual_valid):
        return [np.zeros(m), np.zeros(n)], [np.ones(m), np.ones(n)]
    weights = [np.array(found.row_dual)[:m], np.array(found.col_value)[:n]]
    return weights, [np.abs(found.row_value)[:m], np.abs(found.col_dual)[:n]]


def _state_program(solver: Any, side: PlayerPolyhedron) -> None:
    """A plan, and a value for each of the opponent's sets that none of its moves exceeds."""
    assert side.sparse
    n, sets = side.own.size, side.other.equations
    sizes = sorted(abs(entry) for row in side.sparse.rows for entry in row.values()) or [1]
    unit = max(sizes[len(sizes) // 2], sizes[-1] >> 30)
    lines = [{i: -entry / unit for i, entry in each.items()} for each in side.sparse.columns]
    for value, (before, moves) in enumerate(sets, n):
        for j in moves:
            lines[j][value] = 1
        if before != START:
            lines[before][value] = -1
    lower, upper = [0.0] * len(lines), [np.inf] * len(lines)
    for before, moves in side.own.equations:
        lines.append(dict.fromkeys(moves, 1.0) | ({} if before == START else {before: -1.0}))
        lower.append(before == START)
        upper.append(before == START)
    count, costs = n + len(sets), [0.0] * n + [before == START for before, _ in sets]
    solver.addVars(count, np.repeat([0, -np.inf], [n, len(sets)]), np.full(count, np.inf))
    solver.changeColsCost(count, np.arange(count, dtype=np.int32), np.array(costs, float))
    starts = np.cumsum([0, *map(len, lines)], dtype=np.int32)
    places = np.array([i for line in lines for i in line], np.int32)
    entries = np.array([entry for line in lines for entry in line.values()], float)
    bounds = np.array(lower, float), np.array(upper, float)
    solver.addRows(len(lines), *bounds, len(places), starts[:-1], places, entries)
