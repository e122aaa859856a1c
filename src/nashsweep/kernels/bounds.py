"""How far a regret can go on a node's face. It only guesses."""

import numpy as np

from nashsweep.kernels.compiling import entry
from nashsweep.kernels.deviations import extent
from nashsweep.kernels.simplex import (
    COLUMNS,
    entering,
    leaving,
    pivot,
    row_of,
    settle_values,
    side_of,
)
from nashsweep.kernels.state import Payoffs, Stack


@entry
def last_regret(game: Payoffs, stack: Stack, index: int, direction: float) -> float:
    """The extreme of a side's last regret, or NaN. Its dual solution is left in `stack.guess`."""
    _, regrets, end = extent(game, index)
    side = side_of(game, stack, index)
    row = row_of(side, end - 1)
    for _ in range(10 * (end - regrets) if row >= 0 else 0):
        column = entering(side, row, direction, False)
        if column == 0:
            for j in range(end - regrets):
                stack.guess[j] = 0.0
            for k in range(1, side.counts[COLUMNS] + 1):
                if side.nonbasic[k] >= regrets:
                    stack.guess[side.nonbasic[k] - regrets] = side.table[k * side.height + row]
            return float(side.table[row])
        other = leaving(side, column, False)
        if other < 0 or other == row:
            break
        pivot(side, other, column)
        settle_values(side)
    return np.nan
