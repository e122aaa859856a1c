"""Points of a wide face in a matrix game, from a guess and one linear system in place of pivots.

A face is given by `regrets`: against each of its rows, what a column earns less than a tight one.
"""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from nashsweep.exact.arrays import IntArray
from nashsweep.exact.linear import LinearSystem, regular_block
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import combine


def weights_near(equations: IntArray, guess: Sequence[float]) -> Iterator[tuple[Vector, bool]]:
    """Positive weights that should solve the equations, short ones first, for the caller to check.

    With each comes whether the equations have no other solution. The largest weights are solved
    for, since they can best take up the rounding of the others.
    """
    order = np.argsort(np.negative(guess), kind="stable")
    binding, places = regular_block(equations[:, order])
    solved, free = order[places].tolist(), np.delete(order, places).tolist()
    if not (free and 0 < guess[order[-1]] <= guess[order[0]] < inf):
        return
    unit = max(guess[free[-1]], guess[order[0]] / 2**60)
    system = LinearSystem(equations[binding][:, solved])
    for scale in (1, 2**8, 2**40) if free[1:] else (1,):
        chosen = [max(round(guess[i] / unit * scale), 1) for i in free]
        (others,), factor = system.solve([combine(chosen, -equations[binding][:, free].T)])
        if all(weight > 0 for weight in others):
            weights = zip(solved + free, [*others, *(w * factor for w in chosen)], strict=True)
            yield [weight for _, weight in sorted(weights)], not free[1:]


def best_weights(
    regrets: IntArray,
    tight: Sequence[int],
    values: Sequence[Integer],
    rows: Sequence[int],
    columns: Sequence[int],
) -> Vector | None:
    """The vertex on these rows with no regret at these columns, if it is in the face and no point
    there has a larger product with the values."""
    terms = np.hstack([np.ones((len(regrets), 1), np.int64), regrets[:, list(columns)]])
    if len(rows) != terms.shape[1]:
        return None
    try:
        ((prices,), scale), ((used,), _) = LinearSystem(terms[list(rows)]).solve_both(
            [[values[i] for i in rows]], [[1] + [0] * len(columns)]
        )
    except ZeroDivisionError:
        return None
    left = combine(used, regrets[list(rows)])
    if min(used) < 0 or min(left) < 0 or any(left[j] for j in tight):
        return None
    # No value exceeds the first price plus the priced regrets, and no regret adds to that.
    bounds = zip(values, combine(prices, terms.T), strict=True)
    rising = {j for j, price in zip(columns, prices[1:], strict=True) if price > 0}
    if any(value * scale > bound for value, bound in bounds) or not rising.issubset(tight):
        return None
    weights = dict(zip(rows, used, strict=True))
    return [weights.get(i, 0) for i in range(len(regrets))]
