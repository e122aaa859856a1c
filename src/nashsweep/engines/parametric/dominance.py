"""Strict dominance by a mixed strategy: the maximin program on differences from one row."""

import numpy as np

from nashsweep.engines.parametric.floating import FloatDictionary, Lost
from nashsweep.exact.arrays import IntArray, bits, subtract, to_floats
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.products import combine
from nashsweep.exact.simplex import no_pulse


def guessed_dominator(payoffs: IntArray, row: int) -> Mixture | None:
    """A mixture of the other rows that surely beats this one, if floating point finds one."""
    others = np.delete(np.arange(len(payoffs)), row)
    gains = subtract(payoffs[others], payoffs[[row]])
    try:
        with np.errstate(all="ignore"):
            program = FloatDictionary(
                to_floats(gains, bits(gains)), np.zeros((gains.shape[1], 0)), [], no_pulse
            )
    except Lost:
        return None
    for scale in (10**2, 10**5, 10**12) if program.value > 0 else ():
        weights = np.rint(np.clip(np.nan_to_num(program.strategy()), 0, 1) * scale).astype(np.int64)
        if weights.any() and min(combine(weights.tolist(), gains)) > 0:
            return Mixture.of(zip(others.tolist(), weights.tolist(), strict=True))
    return None
