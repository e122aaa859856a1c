"""A table's cases and continua, from its pairs of vertices."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations

from nashsweep.answers.cases import Case
from nashsweep.answers.grouping import nash_subsets
from nashsweep.engines.cases.space import Space
from nashsweep.engines.cases.table import TableSearch
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.formula import Value
from nashsweep.numerals.multi_formula import in_symbols

_MOST_PARTS = 8


class TableCases(TableSearch):
    def __init__(self, game: VaryingGame, space: Space) -> None:
        super().__init__(game.A, game.B, space)
        self._game, self._apart = game, set[tuple[int, int]]()  # pairs that never exist together

    def search(self) -> Iterator[object]:
        yield from super().search()
        for i, j in {two for group in self._groups() for two in combinations(group, 2)}:
            if self._space.exists(self.found[i].conditions + self.found[j].conditions) is False:
                self._apart.add((i, j))

    def _groups(self) -> Iterator[tuple[int, ...]]:
        pairs = [(id(pair.vertices[0]), id(pair.vertices[1])) for pair in self.found]
        return (group for component in nash_subsets(pairs) for group in component)

    def cases(self) -> tuple[list[Case], list[set[int]]]:
        """With the continua, as positions among them."""
        game, space, found = self._game, self._space, []
        for pair in self.found:
            x, y = self.mixes(pair)
            i, j = (next(k for k, share in enumerate(own) if share) for own in (x, y))
            earned = _earned(game.A[i], y), _earned([row[j] for row in game.B], x)
            payoffs = tuple(in_symbols(each, space.domain.names) for each in earned)
            conditions = tuple(map(space.condition, pair.conditions))
            found.append(Case(x, y, payoffs, conditions, (), pair.is_proved))
        return found, [part for group in self._groups() for part in self._parts(group)]

    def _parts(self, group: tuple[int, ...]) -> list[set[int]]:
        """So that no two in a part exclude each other, unless that takes too many parts."""
        parts = {frozenset(group)}
        for two in map(set, sorted(self._apart.intersection(combinations(group, 2)))):
            cut = {p - {k} if two <= p else p for p in parts for k in two}
            parts = {p for p in cut if not any(p < other for other in cut)}
            if len(parts) > _MOST_PARTS:
                return [set(group)]
        return [set(part) for part in parts if len(part) > 1]


def _earned(payoffs: Iterable[Value], shares: Iterable[Value]) -> Value:
    return sum((p * share for p, share in zip(payoffs, shares, strict=True) if share), Fraction())
