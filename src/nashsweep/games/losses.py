"""How far a profile is from an equilibrium."""

from fractions import Fraction
from typing import NamedTuple

from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.products import dot
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.matrix import RationalMatrix


class Standing(NamedTuple):
    payoffs: tuple[Fraction, Fraction]
    best_responses: tuple[tuple[int, ...], tuple[int, ...]]
    losses: tuple[Fraction, Fraction]

    @property
    def loss(self) -> Fraction:
        return self.losses[0] + self.losses[1]


def assess(game: Bimatrix, pair: Pair) -> Standing:
    x, y = pair
    first, second = _standing(x, game.A.transposed(), y), _standing(y, game.B, x)
    return Standing((first[0], second[0]), (first[1], second[1]), (first[2], second[2]))


def _standing(
    own: Mixture, payoffs: RationalMatrix, opponent: Mixture
) -> tuple[Fraction, tuple[int, ...], Fraction]:
    earnings = opponent.times(payoffs.numerators)
    best, earned = max(earnings), dot(own.weights, [earnings[i] for i in own.support])
    unit = own.total * opponent.total * payoffs.denominator
    replies = tuple(i for i, earning in enumerate(earnings) if earning == best)
    return fraction(earned, unit), replies, fraction(best * own.total - earned, unit)
