"""The exact equilibrium on the supports at which a path in floats has ended."""

from collections.abc import Sequence

import numpy as np

from nashsweep.exact.arrays import IntArray, double_differences, subtract
from nashsweep.exact.linear import LinearSystem, modular
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.products import combine
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.numerals.floats import FloatMatrix
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.timing import CheckTime


def equilibrium_on(
    game: Bimatrix,
    rows: Sequence[int],
    columns: Sequence[int],
    check_time: CheckTime,
    guess: Pair | None = None,
) -> Pair | None:
    """The extreme equilibrium with this basis, if it is one. A right guess spares the solving."""
    if len(rows) != len(columns):
        return None
    found = []
    sides = (game.B, rows, columns), (game.A.transposed(), columns, rows)
    for player, (payoffs, own, other) in enumerate(sides):
        check_time(0)
        block = _block(payoffs, own, other)
        strategy = _equalizer(block, own, guess[player] if guess else None, check_time)
        if strategy is None or not _are_best(payoffs, strategy, other):
            return None
        found.append(strategy)
    return found[0], found[1]


def _block(payoffs: RationalMatrix, rows: Sequence[int], columns: Sequence[int]) -> IntArray:
    """Up to a positive factor. Of floats, only these are converted."""
    return payoffs.select(np.ix_(rows, columns)).numerators


def _equalizer(
    block: IntArray, rows: Sequence[int], guess: Mixture | None, check_time: CheckTime
) -> Mixture | None:
    """The mixture of the rows against which all columns earn the same, if there is just one."""
    # Differences from the first row and column eliminate the payoff and the equation Σx = 1.
    system = double_differences(block)[1:, 1:]
    if (
        guess
        and guess.support == tuple(rows)
        and len(set(combine(guess.weights, block))) == 1
        and modular(system).rank() == len(system)
    ):
        return guess
    try:
        side = subtract(block[0, :1], block[0, 1:]).tolist()
        (others,), total = LinearSystem(system, check_time).solve([side], transposed=True)
    except ZeroDivisionError:
        return None
    weights = [total - sum(others), *others]
    return Mixture.of(zip(rows, weights, strict=True)) if min(weights) >= 0 else None


def _are_best(payoffs: RationalMatrix, strategy: Mixture, replies: Sequence[int]) -> bool:
    """Whether no other column earns more than these, which earn the same."""
    rivals = np.ones(payoffs.shape[1], bool)
    if isinstance(payoffs, FloatMatrix):
        rivals = ~_surely_worse(payoffs, strategy, replies[0])
    rivals[list(replies)] = False
    if not rivals.any():
        return True
    columns = [replies[0], *np.flatnonzero(rivals).tolist()]
    level, *others = combine(strategy.weights, _block(payoffs, strategy.support, columns))
    return bool(max(others) <= level)


def _surely_worse(payoffs: FloatMatrix, strategy: Mixture, reply: int) -> IntArray:
    """For each column, whether a bound on the rounding shows that it earns less than the reply.

    The payoffs are off by half a unit in their last place, and k probabilities and their sum by
    k + 1 such halves. Twice that is allowed. The tiny terms cover underflow, and overflow fails.
    """
    support, kind = list(strategy.support), np.finfo(payoffs.values.dtype)
    x, values = strategy.floats(payoffs.shape[0])[support], payoffs.values[support].astype(float)
    relative = float(kind.eps) + (len(x) + 4) * 2.0**-52
    with np.errstate(all="ignore"):
        earned = x @ values
        errors = relative * ((x + 2.0**-1000) @ np.abs(values)) + float(kind.smallest_normal)
        return np.asarray(earned + errors < earned[reply] - errors[reply])
