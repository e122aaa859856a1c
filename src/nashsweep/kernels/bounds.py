"""How far a linear function can go on a node's face. It only guesses."""

import numpy as np

from nashsweep.kernels.compiling import entry
from nashsweep.kernels.deviations import extent
from nashsweep.kernels.simplex import (
    COLUMNS,
    FREE,
    ROWS,
    TINY,
    leaving,
    pivot,
    settle_values,
    side_of,
)
from nashsweep.kernels.state import Array, Payoffs, Stack


@entry
def extreme(
    game: Payoffs, stack: Stack, index: int, costs: Array, direction: float, room: Array
) -> float:
    """With a cost for each of a side's variables; or NaN. The dual is left in `stack.guess`."""
    first, regrets, end = extent(game, index)
    side = side_of(game, stack, index)
    rates = room[: side.counts[COLUMNS] + 1]  # the value, and then by column
    for _ in range(10 * (end - regrets)):
        for k in range(len(rates)):
            rates[k] = costs[side.nonbasic[k] - first] if k else 0.0
        for row in range(side.counts[ROWS]):
            cost = costs[side.basic[row] - first]
            for k in range(len(rates) if cost else 0):
                rates[k] += cost * side.table[k * side.height + row]
        column, steepest = 0, TINY
        for k in range(1, side.counts[FREE] + 1):
            if direction * rates[k] > steepest:
                column, steepest = k, direction * rates[k]
        if column == 0:
            for j in range(end - regrets):  # a regret whose row was dropped keeps its cost
                stack.guess[j] = costs[regrets - first + j]
            for row in range(side.counts[ROWS]):
                if side.basic[row] >= regrets:
                    stack.guess[side.basic[row] - regrets] = 0.0
            for k in range(1, len(rates)):
                if side.nonbasic[k] >= regrets:
                    stack.guess[side.nonbasic[k] - regrets] = rates[k]
            return float(rates[0])
        other = leaving(side, column, False)
        if other < 0:
            break
        pivot(side, other, column)
        settle_values(side)
    return np.nan
