"""The equilibrium of most entropy, with the ratings that it gives."""

from collections.abc import Sequence
from math import fsum, log

from nashsweep.answers.answer import Facts
from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Equilibrium, Solution
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.strategies import Strategy

MOST_ENTROPY = "most entropy"  # as a stored solution's filter


class MaxEntropy(Equilibrium, Shown):
    """An exact equilibrium. No other has 10⁻⁹ more entropy, unless `complete` is false.

    `ratings` has, for each player, what each strategy earns against the opponent's mix.
    """

    def __init__(self, pair: Pair, ratings: Sequence[Strategy], facts: Facts) -> None:
        rows, columns = ratings
        super().__init__(pair, (len(rows), len(columns)), (max(rows), max(columns)))
        self._facts, self._names, self.ratings = facts, facts.names, (rows, columns)
        self.complete, self.perturbation = facts.complete, facts.perturbation

    @property
    def entropy(self) -> float:
        """The sum for both players, in natural logarithms."""
        return fsum(map(_entropy, self._pair))


def as_solution(found: MaxEntropy) -> Solution:
    return Solution([found], found._facts)


def _entropy(strategy: Mixture) -> float:
    total = strategy.total
    return fsum(weight / total * (log(total) - log(weight)) for weight in strategy.weights)
