"""Strict dominance by a mixed strategy: the maximin program on differences from one row."""

from collections.abc import Sequence

import numpy as np

from nashsweep.engines.parametric.dual import Lost
from nashsweep.engines.parametric.floating import FloatDictionary
from nashsweep.engines.parametric.walk import optimal_tableau
from nashsweep.exact.arrays import FloatArray, IntArray, bits, subtract, to_floats
from nashsweep.exact.maximin import column_strategy, row_strategy
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.products import combine
from nashsweep.timing import CheckTime


def guessed_dominator(payoffs: IntArray, row: int, check_time: CheckTime) -> Mixture | None:
    """A mixture of the other rows that surely beats this one, if floating point finds one."""
    others = np.delete(np.arange(len(payoffs)), row).tolist()
    gains = subtract(payoffs[others], payoffs[[row]])
    program = _guess(gains, check_time)
    by = _rounded(program.strategy(), gains) if program and program.value > 0 else None
    return by and _renamed(by, others)


def best_margin(payoffs: IntArray, row: int, check_time: CheckTime) -> tuple[int, Mixture, Mixture]:
    """The sign of the most by which the other rows can beat this one everywhere.

    If it is positive, the first mixture does so. If not, the row is a best reply to the second.
    """
    others = np.delete(np.arange(len(payoffs)), row).tolist()
    gains = subtract(payoffs[others], payoffs[[row]])
    program, hint = _guess(gains, check_time), None
    if program:
        if program.value > 0 and (by := _rounded(program.strategy(), gains)):
            return 1, _renamed(by, others), by
        if against := _rounded(program.reply(), -gains.T):
            return -1, against, against
        hint = program.basis()
    tableau = optimal_tableau(
        gains, np.zeros((gains.shape[1], 0), np.int64), [], hint, None, check_time
    )
    by = row_strategy(tableau, tableau.constants()[0])
    least = min(by.times(gains))
    return (
        (least > 0) - (least < 0),
        _renamed(by, others),
        column_strategy(tableau, tableau.costs()),
    )


def _guess(gains: IntArray, check_time: CheckTime) -> FloatDictionary | None:
    check_time()
    try:
        with np.errstate(all="ignore"):
            return FloatDictionary(
                to_floats(gains, bits(gains)), np.zeros((gains.shape[1], 0)), [], check_time
            )
    except Lost:
        return None


def _rounded(strategy: FloatArray, gains: IntArray) -> Mixture | None:
    """The shortest weights near these that surely gain in every column."""
    for scale in (2, 3, 4, 6, 10, 10**2, 10**5, 10**12):
        weights = np.rint(np.clip(np.nan_to_num(strategy), 0, 1) * scale).astype(np.int64).tolist()
        if any(weights) and min(combine(weights, gains)) > 0:
            return Mixture.of(enumerate(weights))
    return None


def _renamed(mixture: Mixture, names: Sequence[int]) -> Mixture:
    return mixture._replace(support=tuple(names[index] for index in mixture.support))
