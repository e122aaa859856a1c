"""The equilibrium of most entropy, with the ratings that it gives."""

from collections.abc import Callable, Iterator, Sequence
from math import fsum, log

from nashsweep.answers.answer import Facts
from nashsweep.answers.solution import Equilibrium, Grouping, Solution
from nashsweep.answers.stated import Stated
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.display import NOT_PROVED_BEST, Lettering, perturbation_text
from nashsweep.games.strategies import Strategy

MOST_ENTROPY = "most entropy"  # as a stored solution's filter


class MaxEntropy(Equilibrium, Stated):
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

    def _rows(self, lettering: Lettering) -> Iterator[list[str]]:
        _, players, *sides = self._names
        alike = (self.x, self.ratings[0], sides[0]) == (self.y, self.ratings[1], sides[1])
        yield ["Player", "Strategy", "Probability", "Rating"]
        for player, who in enumerate(["Both"] if alike else players):
            lines = zip(sides[player], self[player], self.ratings[player], strict=True)
            for place, (name, *numbers) in enumerate(sorted(lines, key=lambda e: (-e[2], -e[1]))):
                cells = lettering.name(who) * (place == 0), lettering.name(name)
                yield [*cells, *map(lettering.number, numbers)]

    def _sentences(self, lettering: Lettering) -> Iterator[str]:
        yield "A strategy's rating is what it earns against the opponent's mix."
        if self.perturbation:
            yield perturbation_text(*self.perturbation)
        entropy = f"This is an exact equilibrium, whose two entropies sum to {self.entropy:.9f}."
        if self.complete:
            gap = lettering.typeset("1e-9")
            yield f"{entropy} It is proved that no equilibrium exceeds that by {gap}."
        else:
            yield f"{entropy} It was stopped before the end. {NOT_PROVED_BEST}"


def as_solution(found: MaxEntropy, group: Callable[[Sequence[Pair]], Grouping]) -> Solution:
    return Solution([found], found._facts, group)


def _entropy(strategy: Mixture) -> float:
    total = strategy.total
    return fsum(weight / total * (log(total) - log(weight)) for weight in strategy.weights)
