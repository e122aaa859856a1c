"""What tables and trees share: a Nash subset, a component, and an answer that lists them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, Generic, Self, TypeVar

from nashsweep.answers.answer import Answer, Facts
from nashsweep.answers.strategy_sets import FaceSet, Range, StrategySet, hull
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.timing import CheckTime


class Subset:
    """Any of its x's with any of its y's is an equilibrium. In a tree they are plans."""

    def __init__(self, xs: StrategySet, ys: StrategySet, indices: tuple[int, ...] = ()) -> None:
        self._sides, self._indices = (xs, ys), indices

    @property
    def _pair(self) -> Pair:
        return self._sides[0].point, self._sides[1].point

    @property
    def dimensions(self) -> tuple[int, int]:
        """Of its x's and of its y's; (0, 0) is a single equilibrium."""
        return self._sides[0].dimension, self._sides[1].dimension

    @property
    def payoff_ranges(self) -> tuple[Range, Range]:
        """The lowest and the highest payoff of the first player, and of the second."""
        return self._sides[1].earnings, self._sides[0].earnings

    def _describe(self, check_time: CheckTime) -> None:
        for side in self._sides:
            if isinstance(side, FaceSet):
                side.describe(check_time)


def describe(subset: Subset, check_time: CheckTime) -> None:
    """Compute now, where it can be stopped, what every answer shows of it."""
    subset._describe(check_time)


Member = TypeVar("Member", bound=Subset)


@dataclass(frozen=True)
class Component(Generic[Member]):
    """A connected set of equilibria: a union of maximal Nash subsets."""

    subsets: tuple[Member, ...]
    indices: tuple[int, ...]
    _index: Callable[[], int] | None = field(default=None, compare=False, repr=False)

    @classmethod
    def _all(cls, groups: Sequence[Sequence[Member]], facts: Facts) -> tuple[Self, ...]:
        return tuple(
            cls(
                tuple(group),
                tuple(sorted({index for subset in group for index in subset._indices})),
                facts.indexer and partial(facts.indexer, groups, place),
            )
            for place, group in enumerate(groups)
        )

    @property
    def index(self) -> int:
        """Unless it is 0, every game near enough has an equilibrium near this component.

        It is computed when asked for, and raises UnsupportedError if that is out of reach.
        """
        if self._index is None:
            raise UnsupportedError(
                "an index needs all Nash equilibria and the game, but this answer is partial, "
                "refined, filtered, or was read from a file"
            )
        return self._index()

    @property
    def payoff_ranges(self) -> tuple[Range, Range]:
        """The lowest and the highest payoff of the first player, and of the second."""
        first, second = zip(*(subset.payoff_ranges for subset in self.subsets), strict=True)
        return hull(first), hull(second)


Part = TypeVar("Part", bound=Component[Any])


class Sets(Answer[Member], Generic[Member, Part]):
    """Nash subsets, component by component."""

    def __init__(self, components: tuple[Part, ...], facts: Facts) -> None:
        super().__init__(chain.from_iterable(each.subsets for each in components), facts)
        self._components = components

    @property
    def components(self) -> tuple[Part, ...]:
        """The connected components of the set of equilibria (of those found, if incomplete).

        In a refined signalling game each is what is left of one, and may not be connected.
        """
        return self._components
