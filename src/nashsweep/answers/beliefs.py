"""Beliefs as the limits that Bayes's rule gives under trembles."""

from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from typing import TypeVar

from nashsweep.answers.play import Belief, Linear, Place, Places
from nashsweep.exact.numbers import ratio
from nashsweep.games.trembles import Tremble, Trembles, sequence_orders

Key = TypeVar("Key", bound=Hashable)


class Limits:
    def __init__(self, places: Places, trembles: Trembles) -> None:
        self._places, constraints = places, enumerate(places.form.constraints)
        self._orders = [sequence_orders(own, player, trembles) for player, own in constraints]

    def shares(self, place: Place, parts: Mapping[Key, Linear]) -> dict[Key, Fraction]:
        """Of the parts of an information set that chance can lead to, each given by its reach."""
        other = self._orders[1 - place.player]
        least = min(other[i][0] for i in place.approaches)
        reach = {
            key: sum(p * other[i][1] for i, p in form.items() if other[i][0] == least)
            for key, form in parts.items()
        }
        total = sum(reach.values(), Fraction(0))
        return {key: ratio(p, total) for key, p in reach.items()}

    def beliefs(self) -> Iterator[Belief]:
        """Wherever something is hidden."""
        for place in self._places.all:
            if hidden := place.hidden[1]:
                yield Belief(place.player, place.name, self.shares(place, hidden))

    def with_nodes(self, belief: Belief) -> Belief:
        place = self._places.by_name[belief[:2]]
        return belief._replace(nodes=self.shares(place, place.nodes) if place.approaches else None)


def named_trembles(places: Places, trembles: Trembles) -> tuple[Tremble, ...]:
    return tuple(
        Tremble(p.player, p.name, dict(zip(p.moves, trembles[p.player, p.where], strict=True)))
        for p in (places.all if trembles else ())
    )
