"""How far a profile is from an equilibrium."""

from dataclasses import dataclass
from fractions import Fraction

from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.products import dot
from nashsweep.model.game import Game, MatrixLike, as_game
from nashsweep.model.strategies import as_mixture
from nashsweep.numerals.matrix import RationalMatrix


@dataclass(frozen=True)
class Check:
    """What each player earns, what would be best, and how much better that would be."""

    payoffs: tuple[Fraction, Fraction]
    best_responses: tuple[tuple[int, ...], tuple[int, ...]]
    losses: tuple[Fraction, Fraction]

    @property
    def loss(self) -> Fraction:
        """The paper's ℓ(x, y): the sum of the two losses."""
        return self.losses[0] + self.losses[1]

    @property
    def is_equilibrium(self) -> bool:
        return not any(self.losses)

    def __bool__(self) -> bool:
        return self.is_equilibrium


def check(game: Game, x: MatrixLike, y: MatrixLike) -> Check:
    """Test a pair of mixed strategies, exactly. The result is true if it is an equilibrium.

    A strategy is all its probabilities, a name, or a mapping from names to probabilities.
    """
    game = as_game(game)
    return assess(game, (as_mixture(x, "x", game.row_names), as_mixture(y, "y", game.column_names)))


def assess(game: Game, pair: Pair) -> Check:
    x, y = pair
    first, second = _standing(x, game._A.transposed(), y), _standing(y, game._B, x)
    return Check((first[0], second[0]), (first[1], second[1]), (first[2], second[2]))


def _standing(
    own: Mixture, payoffs: RationalMatrix, opponent: Mixture
) -> tuple[Fraction, tuple[int, ...], Fraction]:
    earnings = opponent.times(payoffs.numerators)
    best, earned = max(earnings), dot(own.weights, [earnings[i] for i in own.support])
    unit = own.total * opponent.total * payoffs.denominator
    replies = tuple(i for i, earning in enumerate(earnings) if earning == best)
    return fraction(earned, unit), replies, fraction(best * own.total - earned, unit)
