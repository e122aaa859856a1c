"""How far a profile is from an equilibrium."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.products import dot
from nashsweep.model.game import Game, MatrixLike, as_game
from nashsweep.numerals.entries import exact_vector
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import excerpt, readable_text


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
    return assess(game, (_mixture(x, "x", game.row_names), _mixture(y, "y", game.column_names)))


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


def _mixture(values: Any, name: str, names: Sequence[str]) -> Mixture:
    labelled = hasattr(values, "to_numpy") and all(isinstance(key, str) for key in values.keys())  # noqa: SIM118
    if isinstance(values, str | Mapping) or labelled:
        if labelled:
            items: Any = zip(values.keys(), values.to_numpy(), strict=True)
        else:
            items = [(values, 1)] if isinstance(values, str) else values.items()
        values = _by_names(items, name, names)
    vector = exact_vector(values, name)
    weights = vector.numerators[:, 0].tolist()
    if len(weights) != len(names):
        raise InputError(f"{name} needs {len(names)} probabilities, but has {len(weights)}")
    # Rounded floats cannot be expected to sum to 1, and are scaled so that they do.
    noise = Fraction(64 * len(weights) * vector.precision) * vector.denominator
    if min(weights) < -noise:
        raise InputError(f"{name} has a negative probability")
    if abs(excess := sum(weights) - vector.denominator) > noise or max(weights) <= 0:
        raise InputError(
            f"the probabilities in {name} must sum to exactly 1, but are "
            f"{readable_text(fraction(abs(excess), vector.denominator))} "
            f"{'over' if excess > 0 else 'short'}; write fractions such as 1/3"
        )
    return Mixture.of((index, max(weight, 0)) for index, weight in enumerate(weights))


def _by_names(items: Iterable[tuple[Any, Any]], name: str, names: Sequence[str]) -> list[Any]:
    values: list[Any] = [0] * len(names)
    for key, probability in items:
        if names.count(key) != 1:
            cause = "names several of" if key in names else "is not one of"
            known = excerpt(", ".join(names), 100)
            raise InputError(
                f"{name}: {excerpt(str(key))} {cause} this player's strategies, {known}"
            )
        values[names.index(key)] = probability
    return values
