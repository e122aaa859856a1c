"""Maximal Nash subsets, the components that they form, and the list of them."""

from collections.abc import Sequence
from functools import cached_property

from nashsweep.answers.answer import Facts
from nashsweep.answers.sets import Component, Sets, Subset
from nashsweep.answers.strategy_sets import StrategySet
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import counted, subsets_text
from nashsweep.games.game import MatrixLike, Names
from nashsweep.games.strategies import Strategy, as_mixture


class NashSubset(Subset):
    """Any of its x's with any of its y's is an equilibrium, and no larger set is like that."""

    def __init__(
        self, xs: StrategySet, ys: StrategySet, names: Names, indices: tuple[int, ...] = ()
    ) -> None:
        super().__init__(xs, ys, indices)
        self._names = names

    @property
    def indices(self) -> tuple[int, ...]:
        """Its extreme equilibria, as positions in the solution. `subsets` lists none."""
        return self._indices

    @property
    def rows(self) -> tuple[int, ...]:
        """The rows that are played somewhere in it."""
        return self._sides[0].support

    @property
    def columns(self) -> tuple[int, ...]:
        return self._sides[1].support

    @property
    def x(self) -> Strategy:
        """With `y`, an equilibrium in its relative interior."""
        return self._sides[0].point.probabilities(len(self._names.rows))

    @property
    def y(self) -> Strategy:
        return self._sides[1].point.probabilities(len(self._names.columns))

    @cached_property
    def xs(self) -> tuple[Strategy, ...]:
        """The vertices of its x's. There may be very many."""
        return tuple(x.probabilities(len(self._names.rows)) for x in self._sides[0].vertices)

    @cached_property
    def ys(self) -> tuple[Strategy, ...]:
        return tuple(y.probabilities(len(self._names.columns)) for y in self._sides[1].vertices)

    def contains(self, x: MatrixLike, y: MatrixLike) -> bool:
        """The strategies are given as for `check`."""
        pair = as_mixture(x, "x", self._names.rows), as_mixture(y, "y", self._names.columns)
        return all(side.contains(each) for side, each in zip(self._sides, pair, strict=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NashSubset):
            return NotImplemented
        return (self._pair, self.indices) == (other._pair, other.indices)

    def __hash__(self) -> int:
        return hash((self.rows, self.columns, self.indices))

    def __repr__(self) -> str:
        return f"NashSubset(rows={self.rows}, columns={self.columns}, dimensions={self.dimensions})"


class Subsets(Sets[NashSubset, Component[NashSubset]]):
    """The maximal Nash subsets of a game, component by component."""

    def __init__(
        self, groups: Sequence[Sequence[NashSubset]], facts: Facts, game: Bimatrix | None
    ) -> None:
        super().__init__(Component._all(groups, facts), facts)
        self._game = game  # the one that was solved

    def _count_text(self) -> str:
        return f"{subsets_text(len(self))} in {counted(len(self.components), 'component')}"


def sides_of(subset: NashSubset) -> Sequence[StrategySet]:
    return subset._sides


def index_text(index: int | None) -> str:
    return "?" if index is None else f"{index:+}" if index else "0"


def solved_game(found: Subsets) -> Bimatrix | None:
    """It may be a nearby one. A stored list of single points has none."""
    return found._game
