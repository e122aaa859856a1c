"""Each equilibrium of a game with a parameter once, with all the values at which it exists."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from nashsweep.answers.corners import Path, changed, path_of
from nashsweep.answers.regimes import Regime, VaryingEquilibrium, extend, mapped, span_of
from nashsweep.games.tree_nodes import Renaming
from nashsweep.numerals.roots import Real, simplified
from nashsweep.numerals.spans import Span


class Branch(NamedTuple):
    equilibrium: VaryingEquilibrium
    spans: list[Span]

    @property
    def is_isolated(self) -> bool:
        """Whether it exists at single values only."""
        return all(span.is_point for span in self.spans)


class Branches:
    """Equilibria with the same `key` are one branch. In a tree, by default, that is an outcome."""

    def __init__(
        self,
        regimes: Sequence[Regime],
        renamings: Sequence[Renaming] = (),
        key: Callable[[VaryingEquilibrium], Path] = path_of,
    ) -> None:
        """One branch stands for all those into which the renamings turn it."""
        self.regimes, self._keys = regimes, [list(map(key, r.equilibria)) for r in regimes]
        self.branches: list[Branch] = []
        self._numbers: dict[Hashable, int] = {}
        self._found = defaultdict[int, dict[int, VaryingEquilibrium]](dict)  # in each regime
        self._paths: list[Path] = []
        # Those that exist at single values only come last.
        for regime, paths in zip(regimes, self._keys, strict=True):
            if regime.low != regime.high:
                for path, each in zip(paths, regime.equilibria, strict=True):
                    self._number(path, path, each)
        # For each regime, the branch of each equilibrium.
        self.members = [list(self._add(place)) for place in range(len(regimes))]
        self.thresholds: tuple[Real, ...] = tuple(
            regime.low
            for place, regime in enumerate(regimes[1:-1], 1)
            if regime.low == regime.high
            and not self._state(place - 1) == self._state(place) == self._state(place + 1)
        )
        firsts = self._first_alike(renamings)
        counts = Counter(firsts)
        shown, self.counts = {first: k for k, first in enumerate(counts)}, list(counts.values())
        self.branches = [self.branches[first] for first in shown]
        self.are_shown = [[k in shown for k in own] for own in self.members]
        self.members = [[shown[firsts[k]] for k in own] for own in self.members]
        self._found_shown = [self._found[first] for first in shown]

    def _number(self, key: Hashable, path: Path, equilibrium: VaryingEquilibrium) -> int:
        if (number := self._numbers.setdefault(key, len(self.branches))) == len(self.branches):
            self.branches.append(Branch(equilibrium, []))
            self._paths.append(path)
        return number

    def _add(self, place: int) -> Iterator[int]:
        regime, paths = self.regimes[place], self._keys[place]
        is_point = regime.low == regime.high
        branches = self._at_value(place) if is_point else ([self._numbers[p]] for p in paths)
        for numbers, equilibrium in zip(branches, regime.equilibria, strict=True):
            for number in (k for k in numbers if place not in self._found[k]):
                extend(self.branches[number].spans, span_of(regime))
                self._found[number][place] = equilibrium
            yield min(numbers)

    def _at_value(self, place: int) -> Iterator[list[int]]:
        """A branch that ends at a value has its limit there, if that is listed there."""
        regime = self.regimes[place]
        value = span_of(regime).sample()
        there = cache(partial(simplified, value=value))
        beside = {
            p for k in (place - 1, place + 1) if 0 <= k < len(self._keys) for p in self._keys[k]
        }
        limits = {self._numbers[path]: dict(changed(path, there)) for path in beside}

        @cache
        def by_play(reached: frozenset[Hashable]) -> dict[Hashable, list[int]]:
            """The limit may reach fewer sets. Play that agrees at those leads to no others."""
            alike = defaultdict(list)
            for number, limit in limits.items():
                alike[frozenset((at, limit.get(at)) for at in reached)].append(number)
            return dict(alike.items())

        for path, own in zip(self._keys[place], regime.equilibria, strict=True):
            path = changed(path, there)
            is_constant = all(isinstance(p, Fraction) for _, moves in path for _, p in moves)
            known = [self._numbers[path]] if is_constant and path in self._numbers else []
            is_plain = is_constant and all(isinstance(payoff, Fraction) for payoff in own.payoffs)
            alone = path, own.payoffs, None if is_plain else value
            numbers = by_play(frozenset(at for at, _ in path)).get(path, known)
            yield numbers or [self._number(alone, path, own)]

    def _state(self, place: int) -> Any:
        members = self.members[place]
        continua = {frozenset(members[k] for k in own) for own in self.regimes[place].continua}
        return sorted(members), continua

    def _first_alike(self, renamings: Sequence[Renaming]) -> list[int]:
        keys = [(path, *each.spans) for path, each in zip(self._paths, self.branches, strict=True)]
        numbers, firsts = {key: k for k, key in enumerate(keys) if renamings}, dict[int, int]()
        for first in range(len(keys)):
            for number in (alike := [first] * (first not in firsts)):
                firsts[number], (path, *spans) = first, keys[number]
                images = {numbers.get((_renamed(path, each), *spans)) for each in renamings}
                alike += [k for k in images if k is not None and k not in firsts and k not in alike]
        return [firsts[number] for number in range(len(keys))]

    def support(self, number: int) -> Branch:
        """The play and beliefs that serve this branch in the most regimes, with those regimes."""
        found, ways = self._found_shown[number], list[tuple[int, Branch]]()
        inner = [k for k in found if self.regimes[k].low != self.regimes[k].high]
        for way in (found[k] for k in inner or found):
            if any(way == known.equilibrium for _, known in ways):
                continue
            places, spans = (
                {k for k in inner or found if _stated(found[k]) == _stated(way)},
                list[Span](),
            )
            for end in {k + step for k in places for step in (-1, 1)}.intersection(found) - {
                *inner
            }:
                there = partial(simplified, value=span_of(self.regimes[end]).sample())
                if _stated(mapped(way, there)) == _stated(mapped(found[end], there)):
                    places.add(end)
            for place in sorted(places):
                extend(spans, span_of(self.regimes[place]))
            ways.append((len(places), Branch(way, spans)))
        return max(ways, key=lambda each: each[0])[1]


def _stated(found: VaryingEquilibrium) -> Any:
    return [at.moves for at in found.behaviour], [each[:3] for each in found.beliefs]


def _renamed(path: Any, renaming: Mapping[Any, Any]) -> Path:
    sets = defaultdict[Hashable, list[Any]](list)
    for at, moves in path:
        for move, share in moves:
            *image, name = renaming.get((*at, move), (*at, move))
            sets[tuple(image)].append((name, share))
    return frozenset((at, frozenset(moves)) for at, moves in sets.items())
