"""Equilibria, and the list of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.products import combine
from nashsweep.model.display import (
    continuum_texts,
    count_text,
    html_table,
    perturbation_text,
    status_text,
    support_texts,
)
from nashsweep.model.game import Game, Names
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import readable_text

_NOTEBOOK_ROWS = 100

Strategy = tuple[Fraction, ...]
# For each component its maximal Nash subsets, each as positions in a list of equilibria.
Grouping = list[list[tuple[int, ...]]]


class Profile:
    """A pair of exact mixed strategies. It unpacks as `x, y`."""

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
        self._y = self._y or self._pair[1].probabilities(self._shape[1])
        return self._y

    @property
    def support(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The rows and the columns that are played, counted from 0."""
        return self._pair[0].support, self._pair[1].support

    def to_numpy(self) -> tuple[FloatArray, FloatArray]:
        """x and y as the nearest floats."""
        x, y = map(Mixture.floats, self._pair, self._shape)
        return x, y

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
        return f"{type(self).__name__}(x={x}, y={y})"


class Equilibrium(Profile):
    """An exact Nash equilibrium. It unpacks as `x, y`."""

    def __init__(
        self, pair: Pair, shape: tuple[int, int], payoffs: Game | tuple[Fraction, Fraction]
    ) -> None:
        super().__init__(pair, shape)
        self._payoffs = payoffs  # the game, until they are asked for

    @property
    def payoffs(self) -> tuple[Fraction, Fraction]:
        """What each player earns, in the game as it was given, less any rounding noise."""
        if isinstance(game := self._payoffs, Game):
            x, y = self._pair
            self._payoffs = _earning(y, game._A.transposed(), x), _earning(x, game._B, y)
        assert not isinstance(self._payoffs, Game)
        return self._payoffs


def _earning(opponent: Mixture, payoffs: RationalMatrix, own: Mixture) -> Fraction:
    # In equilibrium every played strategy earns the same, so one will do.
    column = payoffs.numerators[list(opponent.support), own.support[0], None]
    return fraction(combine(opponent.weights, column)[0], opponent.total * payoffs.denominator)


@dataclass(frozen=True)
class NashSubset:
    """Any mix of `xs` with any mix of `ys` is an equilibrium, and no larger set is like that."""

    xs: tuple[Strategy, ...]
    ys: tuple[Strategy, ...]
    indices: tuple[int, ...]  # its extreme equilibria, as positions in the solution


@dataclass(frozen=True)
class Component:
    """A connected set of equilibria: a union of maximal Nash subsets."""

    subsets: tuple[NashSubset, ...]
    indices: tuple[int, ...]


class Perturbation(NamedTuple):
    """A game near the given one was solved in its place."""

    distance: Fraction  # the most that any payoff moved
    loss: Fraction  # the largest ℓ(x, y) of the listed profiles, in the game as given


def listing_order(pair: Pair) -> tuple[object, ...]:
    """Small supports first. The order depends on the game alone, not on the method."""
    x, y = pair
    return len(x.support) + len(y.support), x.support, y.support, x.weights, y.weights


class Solution(Sequence[Equilibrium]):
    """The extreme equilibria of a game, in a fixed order."""

    def __init__(
        self,
        equilibria: Iterable[Equilibrium],
        names: Names,
        method: str,
        complete: bool,
        notes: Iterable[str],
        group: Callable[[Sequence[Pair]], Grouping],
        perturbation: Perturbation | None = None,
    ) -> None:
        self._perturbation = perturbation
        self._equilibria, self._names, self._group = tuple(equilibria), names, group
        self._method, self._complete, self._notes = method, complete, tuple(notes)

    @property
    def method(self) -> str:
        """The method that ran."""
        return self._method

    @property
    def complete(self) -> bool:
        """Whether the list is proved to hold every extreme equilibrium."""
        return self._complete

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks for people on how the game was solved."""
        return self._notes

    @property
    def perturbation(self) -> Perturbation | None:
        """None if the game was solved exactly as given."""
        return self._perturbation

    def to_numpy(self) -> tuple[FloatArray, FloatArray]:
        """All x and all y as floats, one equilibrium in each row."""
        X, Y = (
            np.zeros((len(self), len(names))) for names in (self._names.rows, self._names.columns)
        )
        for index, equilibrium in enumerate(self):
            X[index], Y[index] = equilibrium.to_numpy()
        return X, Y

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A DataFrame with a row for each equilibrium, of floats or with `exact` of Fractions."""
        try:
            import pandas
        except ImportError:
            raise UnsupportedError("to_pandas needs pandas; to_numpy does not") from None
        _, players, *sides = self._names
        columns = [(p, name) for p, names in zip(players, sides, strict=True) for name in names]
        header = pandas.MultiIndex.from_tuples([*columns, *(("Payoff", p) for p in players)])
        rows = [(*e.x, *e.y, *e.payoffs) for e in self]
        return pandas.DataFrame(rows, columns=header, dtype=object if exact else float)

    def _summary(self) -> Iterator[str]:
        yield from continuum_texts(self._grouping)
        if self.perturbation:
            yield perturbation_text(*self.perturbation)
        yield status_text(len(self), self.complete, self.method, bool(self.perturbation))

    def _repr_html_(self) -> str:
        _, players, *sides = self._names
        rows = [
            [
                str(number),
                *map(", ".join, map(support_texts, e, sides)),
                *map(readable_text, e.payoffs),
            ]
            for number, e in enumerate(self[:_NOTEBOOK_ROWS], 1)
        ]
        cut = [f"The first {_NOTEBOOK_ROWS} are shown."] * (len(self) > _NOTEBOOK_ROWS)
        header = ["#", *players, *(f"Payoff: {player}" for player in players)]
        return html_table(header, rows, [*cut, *self._summary()])

    @cached_property
    def _grouping(self) -> Grouping:
        return self._group([equilibrium._pair for equilibrium in self])

    @cached_property
    def _components(self) -> tuple[Component, ...]:
        return tuple(
            Component(tuple(map(self._subset, subsets)), tuple(sorted(set().union(*subsets))))
            for subsets in self._grouping
        )

    def _subset(self, indices: tuple[int, ...]) -> NashSubset:
        xs = {self[index]._pair[0]: self[index] for index in indices}.values()
        ys = {self[index]._pair[1]: self[index] for index in indices}.values()
        return NashSubset(tuple(e.x for e in xs), tuple(e.y for e in ys), indices)

    @property
    def components(self) -> tuple[Component, ...]:
        """The connected components of the set of equilibria (of those found, if incomplete)."""
        return self._components

    @property
    def subsets(self) -> tuple[NashSubset, ...]:
        """The maximal Nash subsets. An isolated equilibrium is one by itself."""
        return tuple(subset for component in self.components for subset in component.subsets)

    @overload
    def __getitem__(self, index: int) -> Equilibrium: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Equilibrium, ...]: ...
    def __getitem__(self, index: int | slice) -> Equilibrium | tuple[Equilibrium, ...]:
        return self._equilibria[index]

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self._equilibria)

    def __len__(self) -> int:
        return len(self._equilibria)

    def __repr__(self) -> str:
        state = "complete" if self.complete else "partial"
        state += " for a nearby game" * bool(self.perturbation)
        return f"<Solution: {count_text(len(self))}, {state}, method {self.method}>"
