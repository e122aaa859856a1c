"""How far a profile is from an equilibrium."""

from dataclasses import dataclass
from fractions import Fraction

from nashsweep.errors import InputError
from nashsweep.exact.arrays import RationalMatrix
from nashsweep.exact.entries import exact_vector
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction, readable_text
from nashsweep.exact.products import dot
from nashsweep.game import Game, MatrixLike, as_game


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
    """Test a pair of mixed strategies, exactly. The result is true if it is an equilibrium."""
    game = as_game(game)
    return assess(game, (_mixture(x, "x", game.shape[0]), _mixture(y, "y", game.shape[1])))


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


def _mixture(values: MatrixLike, name: str, size: int) -> Mixture:
    vector = exact_vector(values, name)
    weights = vector.numerators[:, 0].tolist()
    if len(weights) != size:
        raise InputError(f"{name} needs {size} probabilities, but has {len(weights)}")
    if min(weights) < 0:
        raise InputError(f"{name} has a negative probability")
    if excess := fraction(sum(weights) - vector.denominator, vector.denominator):
        raise InputError(
            f"the probabilities in {name} must sum to exactly 1, but are "
            f"{readable_text(abs(excess))} {'over' if excess > 0 else 'short'}; "
            "write fractions such as 1/3"
        )
    return Mixture.of(enumerate(weights))
