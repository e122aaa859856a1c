"""What the rules need of a game, be it a matrix or a tree, and the points of a certificate."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from .reading import Malformed, field, integer, over_one_denominator, require, strategies

Vector = Sequence[Any]  # of ints, or of FLINT's numbers
Weights = dict[int, Any]
Facts = tuple[int, int, int, int]  # the strategies that are not out, tight, played and worse


class Mix(NamedTuple):
    """A mixed strategy, or a plan."""

    player: int
    support: tuple[int, ...]
    weights: tuple[fmpz, ...]  # positive, without a common factor


Reader = Callable[[int, Any], Mix]  # a player's, from a record


def primitive(values: Vector) -> list[fmpz]:
    common = reduce(fmpz.gcd, values, fmpz(0)) or fmpz(1)
    return [value // common for value in values]


def mix_of(player: int, places: Iterable[int], weights: Vector) -> Mix:
    played = {i: w for i, w in zip(places, primitive(weights), strict=False) if w}
    return Mix(player, tuple(played), tuple(played.values()))


class Form(ABC):
    """A tree's moves stand for strategies. A matrix is the tree with one set for each player."""

    def __init__(self, sizes: list[int]) -> None:
        self.sizes, self.replies = sizes, cache(self._replies)
        self.sides = [self.bits(p, range(size)) for p, size in enumerate(sizes)]

    def bits(self, player: int, places: Iterable[int]) -> int:
        """A set of strategies. The columns come after the rows."""
        return sum([1 << i for i in places]) << player * self.sizes[0]

    def completed(self, facts: Facts) -> Facts:
        """With what the shape of a tree implies."""
        return facts

    @abstractmethod
    def balances(self, player: int, weights: Weights, unit: Any) -> bool:
        """Whether at each set the weights sum to that of the move before, or else to `unit`."""

    @abstractmethod
    def _replies(self, mix: Mix) -> tuple[tuple[int, ...], fmpq]:
        """The opponent's strategies that lie on best responses, and what those earn."""

    @abstractmethod
    def deviation(self, player: int, weights: Weights) -> Callable[[int], int | None]:
        """From what is not out, what is left of it. None if the weights lose against that."""

    @abstractmethod
    def check_description(self, record: Any, pair: tuple[Mix, Mix]) -> None:
        """That what a subset says beside its point fits that point."""


class Points:
    """From version 3, points are in a list. Before it, without `records`, each is written out."""

    def __init__(self, form: Form, records: list[Any] | None) -> None:
        self._form, self._records = form, records
        self._numbered, self._dense = cache(self._read_numbered), cache(self._read_dense)

    def mix(self, player: int, record: Any) -> Mix:
        if self._records is None:
            return mix_of(player, *self._sparse(player, record))
        return self._numbered(player, field(record, "point", int))

    def listed(self, player: int, record: Any) -> Mix:
        """The x or the y of an equilibrium or a subset."""
        if self._records is None:
            texts = field(record, "xy"[player], list, self._form.sizes[player])
            return self._dense(player, *(text if type(text) is str else None for text in texts))
        return self._numbered(player, field(record, "xy"[player], int))

    def _sparse(self, player: int, record: Any) -> tuple[tuple[int, ...], list[fmpz]]:
        support = strategies(record, "support", self._form.sizes[player])
        weights = list(map(integer, field(record, "weights", list, len(support))))
        require(weights and min(weights) > 0, '"weights" must be positive', Malformed)
        return support, weights

    def _read_numbered(self, player: int, number: int) -> Mix:
        records = self._records or []
        require(1 <= number <= len(records), "there is no such point", Malformed)
        support, weights = self._sparse(player, record := records[number - 1])
        unit = integer(record.get("denominator"))
        sound = self._form.balances(player, dict(zip(support, weights, strict=True)), unit)
        require(sound, f"has point {number}, whose probabilities do not sum to 1")
        return mix_of(player, support, weights)

    def _read_dense(self, player: int, *texts: Any) -> Mix:
        weights, total = over_one_denominator(list(texts))
        require(min(weights) >= 0 and sum(weights) == total, "is not a pair of mixed strategies")
        return mix_of(player, range(len(texts)), weights)
