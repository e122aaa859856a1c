"""The exact equilibrium on the supports at which a path in floats has ended."""

from collections.abc import Sequence

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray, double_differences, subtract
from nashsweep.exact.linear import LinearSystem
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.products import combine
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.floats import FloatMatrix
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.timing import CheckTime


def equilibrium_on(
    game: Bimatrix,
    rows: Sequence[int],
    columns: Sequence[int],
    check_time: CheckTime,
) -> Pair | None:
    """The extreme equilibrium with this basis, if it is one."""
    if len(rows) != len(columns):
        return None
    found = []
    for payoffs, own, other in (game.B, rows, columns), (game.A.transposed(), columns, rows):
        check_time(0)
        strategy = equalizer(payoffs, own, other, check_time)
        if strategy is None or not _is_unbeaten(payoffs, strategy, other):
            return None
        found.append(strategy)
    return found[0], found[1]


def still_holds(pair: Pair, earlier: Bimatrix, game: Bimatrix) -> bool:
    """Whether an extreme equilibrium surely stays one where its game has grown into this."""
    (x, y), (m, n) = pair, earlier.shape
    return (
        game.A.extends(earlier.A)
        and game.B.extends(earlier.B)
        and _is_unbeaten(game.B, x, [y.support[0], *range(n)])
        and _is_unbeaten(game.A.transposed(), y, [x.support[0], *range(m)])
    )


def _block(payoffs: RationalMatrix, rows: Sequence[int], columns: Sequence[int]) -> IntArray:
    """Up to a positive factor. Of floats, only these are converted."""
    return payoffs.select(np.ix_(rows, columns)).numerators


def equalizer(
    payoffs: RationalMatrix, rows: Sequence[int], columns: Sequence[int], check_time: CheckTime
) -> Mixture | None:
    """The mixture of the rows against which the columns earn the same, if there is just one."""
    block = _block(payoffs, rows, columns)
    # Differences from the first row and column eliminate the payoff and the equation Σx = 1.
    system = double_differences(block)[1:, 1:]
    try:
        side = subtract(block[0, :1], block[0, 1:]).tolist()
        (others,), total = LinearSystem(system, check_time).solve([side], transposed=True)
    except ZeroDivisionError:
        return None
    weights = [total - sum(others), *others]
    return Mixture.of(zip(rows, weights, strict=True)) if min(weights) >= 0 else None


def _is_unbeaten(payoffs: RationalMatrix, strategy: Mixture, replies: Sequence[int]) -> bool:
    """Whether no column outside these earns more than the first of them."""
    rivals = np.ones(payoffs.shape[1], bool)
    if isinstance(payoffs, FloatMatrix):
        low, high = _earnings(payoffs, strategy)
        if (low > high[replies[0]]).any():
            return False
        rivals = ~(high < low[replies[0]])
    rivals[list(replies)] = False
    if not rivals.any():
        return True
    columns = [replies[0], *np.flatnonzero(rivals).tolist()]
    level, *others = combine(strategy.weights, _block(payoffs, strategy.support, columns))
    return bool(max(others) <= level)


def _earnings(payoffs: FloatMatrix, strategy: Mixture) -> tuple[FloatArray, FloatArray]:
    """Bounds below and above what each column earns.

    The payoffs are off by half a unit in their last place, and k probabilities and their sum by
    k + 1 such halves. Twice that is allowed. The tiny terms cover underflow, and overflow fails.
    """
    support, kind = list(strategy.support), np.finfo(payoffs.values.dtype)
    x, values = strategy.floats(payoffs.shape[0])[support], payoffs.values[support].astype(float)
    relative = float(kind.eps) + (len(x) + 4) * 2.0**-52
    with np.errstate(all="ignore"):
        earned = x @ values
        errors = relative * ((x + 2.0**-1000) @ np.abs(values)) + float(kind.smallest_normal)
        errors[np.isinf(earned)] = np.nan
        return earned - errors, earned + errors
