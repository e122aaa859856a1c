"""The step that every question passes first: rounding noise is taken out of the game.

A table keeps its payoffs as they were read, and `without_noise` gives the one that was meant. A
tree loses its noise as it is built, before chance's probabilities multiply its payoffs.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from nashsweep.errors import warn
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, meant_twin, noise_of
from nashsweep.games.leeway import distance, largest
from nashsweep.games.perturbation import Perturbation, noise_warning
from nashsweep.games.ties import meant_game
from nashsweep.numerals.floats import is_short_binary
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.noise import denoised
from nashsweep.numerals.rounded import column_of, precision_of, values_in
from nashsweep.timing import CheckTime, no_limit


def without_noise(
    game: Game, tell: Callable[[str], None] = warn, check_time: CheckTime = no_limit
) -> Game:
    """`noise_of` the result says how far its payoffs moved."""
    meant = meant_twin(game, check_time)
    tell_noise(noise_of(meant), tell)
    return meant


def tell_noise(noise: Perturbation | None, tell: Callable[[str], None] = warn) -> None:
    if noise:
        tell(noise_warning(noise))


def meant_payoffs(
    first: Sequence[Any], second: Sequence[Any]
) -> tuple[Sequence[Any], Sequence[Any], Fraction]:
    """The two players' payoffs, of which some may be `Rounded`, and the most that one moved."""
    if not any(map(precision_of, (*first, *second))):
        return first, second, Fraction()
    given = Bimatrix(column_of(first), column_of(second))
    if has_formulas((*first, *second)):  # then the columns do not pair the payoffs
        meant = Bimatrix(*map(denoised, given))
    else:
        meant = meant_game(given, None) or given
    return values_in(meant.A, first), values_in(meant.B, second), distance(given, meant)


def meant_probabilities(given: Sequence[Any]) -> tuple[list[Any], Fraction]:
    """Or weights, and the most that one's share moved. They may still have to be scaled."""
    if not any(map(precision_of, given)):
        return list(given), Fraction()
    column = column_of(given)
    meant: list[Any] = values_in(short := denoised(column), given)
    if has_formulas(given):
        return meant, largest(short - column)
    plain = list(map(Fraction, given))
    # Floats such as 1/52326, which the sum of 1 confirms as fractions.
    fractions = [share.limit_denominator(10**6) for share in plain]
    if sum(fractions) == 1 and all(
        abs(p - q) < 1e-15 for p, q in zip(fractions, plain, strict=True)
    ):
        meant = fractions
    for old, new in zip(plain, meant, strict=True):
        # However small, a probability is meant, unless it is what is left of a subtraction.
        if old and not new and not is_short_binary(np.array(float(old))):
            return plain, Fraction()
    # The float nearest a fraction is no noise: it is how that fraction is written.
    moves = (abs(p - q) for p, q in zip(plain, meant, strict=True) if float(p) != float(q))
    return meant, max(moves, default=Fraction()) / (sum(map(abs, meant)) or 1)


def has_formulas(values: Sequence[Any]) -> bool:
    return any(isinstance(value, Formula) for value in values)
