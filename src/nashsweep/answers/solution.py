"""Equilibria, and the list of them."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from nashsweep.answers.answer import Answer, Facts, frame_float, pandas_module
from nashsweep.answers.grouping import Grouping, nash_subsets
from nashsweep.answers.sets import Component, Subset
from nashsweep.answers.strategy_sets import Hull
from nashsweep.answers.subsets import NashSubset
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.products import combine
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import count_text
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.floats import FloatMatrix
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text


class Profile:
    """A pair of exact mixed strategies. It unpacks as `x, y`."""

    perturbation: Perturbation | None = None  # set if it is for a nearby game

    def __init__(self, pair: Pair, shape: tuple[int, int]) -> None:
        self._pair, self._shape = pair, shape
        self._x: Strategy | None = None
        self._y: Strategy | None = None

    @property
    def x(self) -> Strategy:
        """The probability of each row."""
        self._x = self._x or self._pair[0].probabilities(self._shape[0])
        return self._x

    @property
    def y(self) -> Strategy:
        """The probability of each column."""
        if not self._y:
            (x, y), (m, n) = self._pair, self._shape
            self._y = self.x if x is y and m == n else y.probabilities(n)
        return self._y

    @property
    def support(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The rows and the columns that are played, counted from 0."""
        return self._pair[0].support, self._pair[1].support

    def to_numpy(self) -> tuple[FloatArray, FloatArray]:
        """x and y as the nearest floats."""
        (x, y), (m, n) = self._pair, self._shape
        return x.floats(m), y.floats(n)

    def __iter__(self) -> Iterator[Strategy]:
        return iter((self.x, self.y))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, player: int) -> Strategy:
        return (self.x, self.y)[player]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Profile):
            return NotImplemented
        return (self._pair, self._shape) == (other._pair, other._shape)

    def __hash__(self) -> int:
        return hash(self._pair)

    def __repr__(self) -> str:
        x, y = (
            f"({', '.join(map(readable_text, strategy))})"
            if len(strategy) <= 12
            else f"<{len(support)} of {len(strategy)} played>"
            for strategy, support in zip(self, self.support, strict=True)
        )
        return f"{type(self).__name__}(x={x}, y={y}){' of a NEARBY game' * bool(self.perturbation)}"


class Equilibrium(Profile):
    """An exact Nash equilibrium. It unpacks as `x, y`."""

    _extreme_in: Bimatrix | None = None

    def __init__(
        self, pair: Pair, shape: tuple[int, int], payoffs: Bimatrix | tuple[Fraction, Fraction]
    ) -> None:
        super().__init__(pair, shape)
        self._payoffs = payoffs  # the game, until they are asked for

    @property
    def payoffs(self) -> tuple[Fraction, Fraction]:
        """What each player earns, in the game as it was given, less any rounding noise."""
        if isinstance(game := self._payoffs, Bimatrix):
            x, y = self._pair
            self._payoffs = _earning(y, game.A.transposed(), x), _earning(x, game.B, y)
        assert not isinstance(self._payoffs, Bimatrix)
        return self._payoffs


def _earning(opponent: Mixture, payoffs: RationalMatrix, own: Mixture) -> Fraction:
    # In equilibrium every played strategy earns the same, so one will do.
    cells: Any = list(opponent.support), own.support[0], None
    if isinstance(payoffs, FloatMatrix):  # the other floats need not be converted
        payoffs, cells = payoffs.select(cells), ...
    earned = combine(opponent.weights, payoffs.numerators[cells])[0]
    return fraction(earned, opponent.total * payoffs.denominator)


def listing_order(pair: Pair) -> tuple[object, ...]:
    """Small supports first. The order depends on the game alone, not on the method."""
    x, y = pair
    return len(x.support) + len(y.support), x.support, y.support, x.weights, y.weights


class Proved(Protocol):
    """All equilibria of a game without noise, of which only the nearest floats are known yet."""

    @property
    def floats(self) -> tuple[FloatArray, FloatArray]: ...

    def equilibria(self) -> Iterable[Equilibrium]: ...

    def facts(self) -> Facts: ...


class Solution(Answer[Equilibrium]):
    """The extreme equilibria of a game, in a fixed order."""

    _proved: Proved | None = None  # then what `__init__` would set is made when it is first read

    def __init__(self, equilibria: Iterable[Equilibrium], facts: Facts) -> None:
        super().__init__(equilibria, facts)
        for equilibrium in self if facts.perturbation else ():
            equilibrium.perturbation = facts.perturbation

    @cached_property
    def _items(self) -> tuple[Equilibrium, ...]:  # type: ignore[override]
        assert self._proved
        return tuple(self._proved.equilibria())

    @cached_property
    def _facts(self) -> Facts:  # type: ignore[override]
        assert self._proved
        return self._proved.facts()

    @cached_property
    def _names(self) -> Names:  # type: ignore[override]
        return self._facts.names

    @property
    def complete(self) -> bool:
        """Whether it is proved that nothing is missing."""
        return bool(self._proved) or super().complete

    @property
    def perturbation(self) -> Perturbation | None:
        """None if the game was solved exactly as given."""
        return None if self._proved else super().perturbation

    @property
    def filter(self) -> str | None:
        """None, or which equilibria alone are listed, such as "pure" or "best welfare"."""
        return self._facts.filter

    def to_numpy(self) -> tuple[FloatArray, FloatArray]:
        """All x and all y as floats, one equilibrium in each row."""
        if self._proved:
            X, Y = self._proved.floats
            return X.copy(), Y.copy()
        X, Y = (
            np.zeros((len(self), len(names))) for names in (self._names.rows, self._names.columns)
        )
        for index, equilibrium in enumerate(self):
            X[index], Y[index] = equilibrium.to_numpy()
        return X, Y

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A DataFrame with a row for each equilibrium, of floats or with `exact` of Fractions."""
        pandas, (_, players, *sides) = pandas_module(), self._names
        columns = [(p, name) for p, names in zip(players, sides, strict=True) for name in names]
        header = pandas.MultiIndex.from_tuples([*columns, *(("Payoff", p) for p in players)])
        rows = [(*e.x, *e.y, *map(Fraction if exact else frame_float, e.payoffs)) for e in self]
        return pandas.DataFrame(rows, columns=header, dtype=object if exact else float)

    @cached_property
    def _grouping(self) -> Grouping:
        return nash_subsets([equilibrium._pair for equilibrium in self])

    @cached_property
    def _components(self) -> tuple[Component[NashSubset], ...]:
        groups = [list(map(self._subset, subsets)) for subsets in self._grouping]
        return Component._all(groups, self._facts)

    def _subset(self, indices: tuple[int, ...]) -> NashSubset:
        members = [self[index] for index in indices]
        xs, ys = (Hull({e._pair[side]: e for e in members}, 1 - side) for side in (0, 1))
        return NashSubset(xs, ys, self._names, indices)

    @property
    def components(self) -> tuple[Component[NashSubset], ...]:
        """The connected components of the set of equilibria (of those found, if incomplete)."""
        return self._components

    @property
    def subsets(self) -> tuple[NashSubset, ...]:
        """The maximal Nash subsets. An isolated equilibrium is one by itself."""
        return tuple(subset for component in self.components for subset in component.subsets)

    def _count_text(self) -> str:
        return count_text(len(self))


def proved_solution(proved: Proved) -> Solution:
    solution = object.__new__(Solution)
    solution._proved = proved
    return solution


def pair_of(item: Profile | Subset) -> Pair:
    """The strategies as integers. Of a subset, its inner equilibrium."""
    return item._pair


def extreme_equilibrium(pair: Pair, game: Bimatrix) -> Equilibrium:
    """One that remembers its game, so that a larger game need not prove it again."""
    equilibrium = Equilibrium(pair, game.shape, game)
    equilibrium._extreme_in = game
    return equilibrium


def game_of(equilibrium: Equilibrium) -> Bimatrix | None:
    """In which it is known to be an extreme equilibrium."""
    return equilibrium._extreme_in


def grouping_of(solution: Solution) -> Grouping:
    return solution._grouping
