"""The equilibrium of most entropy, with the ratings that it gives."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import fsum, log
from typing import Any

from nashsweep.answers.answer import Facts, frame_float, pandas_module
from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Equilibrium, Solution
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.strategies import Strategy

MOST_ENTROPY = "most entropy"  # as a stored solution's filter


class Ratings(tuple[Strategy, Strategy]):
    """For each player, what each strategy earns against the opponent's mix."""

    to_pandas: Callable[..., Any]  # that of their equilibrium


class MaxEntropy(Equilibrium, Shown):
    """An exact equilibrium. No other has 10⁻⁹ more entropy, unless `complete` is false."""

    def __init__(self, pair: Pair, ratings: Sequence[Strategy], facts: Facts) -> None:
        rows, columns = ratings
        super().__init__(pair, (len(rows), len(columns)), (max(rows), max(columns)))
        self._facts, self._names, self.ratings = facts, facts.names, Ratings(ratings)
        self.ratings.to_pandas = self.to_pandas
        self.complete, self.perturbation = facts.complete, facts.perturbation

    @property
    def entropy(self) -> float:
        """The sum for both players, in natural logarithms."""
        return fsum(map(_entropy, self._pair))

    def to_pandas(self, *, exact: bool = False) -> Any:
        """Each strategy's probability and rating, by name: floats, or with `exact` Fractions.

        Its `attrs` have `complete` and `perturbation`.
        """
        number, (_, players, *sides) = Fraction if exact else frame_float, self._names
        rows = [
            (players[player], name, *map(number, numbers))
            for player in (0, 1)
            for name, *numbers in zip(
                sides[player], self[player], self.ratings[player], strict=True
            )
        ]
        frame = pandas_module().DataFrame(
            rows, columns=["player", "strategy", "probability", "rating"]
        )
        frame.attrs = {"complete": self.complete, "perturbation": self.perturbation}
        return frame.set_index(["player", "strategy"])


def as_solution(found: MaxEntropy) -> Solution:
    return Solution([found], found._facts)


def _entropy(strategy: Mixture) -> float:
    total = strategy.total
    return fsum(weight / total * (log(total) - log(weight)) for weight in strategy.weights)
