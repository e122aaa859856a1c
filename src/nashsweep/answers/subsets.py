"""Maximal Nash subsets, the components that they form, and the list of them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, product
from string import ascii_lowercase

from nashsweep.answers.answer import NOTEBOOK_ROWS, Facts
from nashsweep.answers.sets import Component, Sets, Subset
from nashsweep.answers.strategy_sets import Range, StrategySet
from nashsweep.exact.mixture import Mixture
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import (
    PLAIN,
    Lettering,
    counted,
    listed_text,
    mix_text,
    subsets_text,
)
from nashsweep.games.game import MatrixLike, Names
from nashsweep.games.strategies import Strategy, as_mixture

_MOST_WITH_BOUNDS = 8  # strategies; each one's bounds take two LPs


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


def payoff_texts(subset: NashSubset, lettering: Lettering = PLAIN) -> list[str]:
    return list(map(lettering.span, subset.payoff_ranges))


def play_text(subset: NashSubset, player: int, lettering: Lettering = PLAIN) -> str:
    side, names = subset._sides[player], (subset._names.rows, subset._names.columns)[player]
    played = side.support

    def mix(strategy: Mixture, bracketed: bool = True) -> str:
        text = mix_text(strategy.probabilities(len(names)), names, lettering)
        return f"({text})" if bracketed and len(strategy.support) > 1 else text

    if side.dimension == 0:
        return mix(side.point, bracketed=False)
    if side.dimension == len(played) - 1 and all(
        side.contains(Mixture((i,), (1,))) for i in played
    ):
        return f"any mix of {listed_text(played, names, lettering)}"
    if side.dimension == 1:
        return "anything from {} to {}".format(*map(mix, side.vertices))
    if len(played) > _MOST_WITH_BOUNDS:
        listed = listed_text(played, names, lettering)
        return f"some mixes of {listed}, in {side.dimension} dimensions"
    bounded = (lettering.name(names[i]) + _bounds_text(side.shares(i), lettering) for i in played)
    return f"some mixes of {', '.join(bounded)}, in {side.dimension} dimensions"


def _bounds_text(bounds: Range, lettering: Lettering) -> str:
    low, high = (lettering.number(end) for end in bounds)
    if bounds[0] == bounds[1]:
        return f": {low}"
    if bounds[0] == 0:
        return f": at most {high}" * (bounds[1] < 1)
    return f": at least {low}" if bounds[1] == 1 else f": between {low} and {high}"


class Subsets(Sets[NashSubset, Component[NashSubset]]):
    """The maximal Nash subsets of a game, component by component."""

    def __init__(
        self, groups: Sequence[Sequence[NashSubset]], facts: Facts, game: Bimatrix | None
    ) -> None:
        super().__init__(Component._all(groups, facts), facts)
        self._game = game  # the one that was solved

    def _labels(self) -> Iterator[str]:
        """The component's number, and a letter if it has several subsets."""
        for number, component in enumerate(self.components, 1):
            letters = (each for size in count(1) for each in product(ascii_lowercase, repeat=size))
            for _, letter in zip(component.subsets, letters, strict=False):
                yield str(number) + "".join(letter) * (len(component.subsets) > 1)

    def _count_text(self) -> str:
        return count_text_of(self)

    def _summary(self) -> Iterator[str]:
        if len(self.components) < len(self):
            yield "Subsets with the same number are joined, and form one component."
        yield from super()._summary()

    def _repr_html_(self) -> str:
        rows = [
            [label, play_text(subset, 0), play_text(subset, 1), *payoff_texts(subset)]
            for label, subset in zip(self._labels(), self[:NOTEBOOK_ROWS], strict=False)
        ]
        players = self._names.players
        return self._html(["#", *players, *(f"Payoff: {player}" for player in players)], rows)


def index_text(index: int | None) -> str:
    return "?" if index is None else f"{index:+}" if index else "0"


def index_texts(found: Subsets, indices: Sequence[int | None]) -> Iterator[str]:
    """One for each subset. A component's index stands beside its first."""
    for index, component in zip(indices, found.components, strict=True):
        yield index_text(index)
        yield from [""] * (len(component.subsets) - 1)


def count_text_of(found: Subsets) -> str:
    return f"{subsets_text(len(found))} in {counted(len(found.components), 'component')}"


def solved_game(found: Subsets) -> Bimatrix | None:
    """It may be a nearby one. A stored list of single points has none."""
    return found._game
