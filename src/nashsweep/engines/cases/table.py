"""The extreme equilibria of a table with several symbols.

Two vertices are a *pair* if at each move the weight or the regret is 0 for all values. Where no
factor of any entry vanishes, the extreme equilibria are the pairs whose entries are all positive.
So all factors start as boundaries, and one is dropped only if its zeros are proved harmless.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import merge
from math import comb
from operator import itemgetter

from nashsweep.engines.cases.inequalities import every, some
from nashsweep.engines.cases.space import TRUE, Sign, Space
from nashsweep.engines.cases.tidying import tidied
from nashsweep.engines.cases.vertices import Vertex, Vertices
from nashsweep.errors import UnsupportedError
from nashsweep.numerals.formula import Value
from nashsweep.numerals.multi_formula import polynomials_of
from nashsweep.tuning import TUNING

Matrix = Sequence[Sequence[Value]]
_MOST_BASES = 50_000
_MOST_DOUBTS = 60  # with more factors in doubt, nobody would read the boundaries that remain


@dataclass
class Pair:
    vertices: tuple[Vertex, Vertex]
    conditions: list[Sign]
    is_proved: bool = True  # to exist somewhere
    is_tidy: bool = False


class TableSearch:
    """What it has `found` is right off the `boundaries`, at whatever step it is stopped."""

    def __init__(self, A: Matrix, B: Matrix, space: Space) -> None:
        self._space, self._payoffs = space, (B, list(zip(*A, strict=True)))
        self.found: list[Pair] = []
        self.is_complete = False
        bottoms = (polynomials_of(p, space.domain.names)[1] for M in (A, B) for r in M for p in r)
        self._poles = {k for bottom in bottoms for k in space.factored(bottom).powers}
        self.boundaries = self._poles | space.edges

    def search(self) -> Iterator[object]:
        space, kept = self._space, self._undominated()
        if comb(sum(map(len, kept)), len(kept[0])) > _MOST_BASES:
            raise UnsupportedError(
                f"{len(kept[0])}×{len(kept[1])} undominated strategies are too many for several "
                "symbols; give all but one symbol a value"
            )
        self._kept = kept
        self._sides = [
            Vertices([[M[i][j] for j in other] for i in own], space)
            for M, own, other in zip(self._payoffs, kept, kept[::-1], strict=True)
        ]
        vertices, waiting = (list[Vertex](), list[Vertex]()), []
        for pair in self._pairs(vertices):
            if space.sample(pair.conditions) is None:
                waiting.append(pair)
            else:
                yield self._add(pair)
        for pair in waiting:
            if all(space.exists(_conditions(each)) is not False for each in pair.vertices):
                verdict = space.exists(pair.conditions, TUNING.existence_work)
                pair.is_proved = bool(verdict)
                yield from [self._add(pair)] if verdict is not False else ()
        self.boundaries.update(*(vertex.factors for side in vertices for vertex in side))
        self.is_complete = True
        self.tidy()
        self._drop_boundaries(vertices)

    def tidy(self) -> None:
        for pair in self.found:
            if pair.is_proved and not pair.is_tidy:
                pair.conditions, pair.is_tidy = tidied(pair.conditions, self._space), True

    def _add(self, pair: Pair) -> Pair:
        self.found.append(pair)
        self.boundaries.update(*(vertex.factors for vertex in pair.vertices))
        return pair

    def mixes(self, pair: Pair) -> Iterator[tuple[Value, ...]]:
        for side, vertex, own, M in zip(
            self._sides, pair.vertices, self._kept, self._payoffs, strict=True
        ):
            shares = {own[i]: share for i, share in side.mix(vertex).items()}
            yield tuple(shares.get(i, Fraction()) for i in range(len(M)))

    def _undominated(self) -> list[list[int]]:
        """Without the strategies that a pure one beats strictly, for all values."""
        kept, size = [list(range(len(M))) for M in self._payoffs], 0
        while size != (size := sum(map(len, kept))):
            for M, own, other in zip(self._payoffs[::-1], kept, kept[::-1], strict=True):
                for worse in own[:]:
                    if any(
                        all(self._is_positive(M[j][i] - M[j][worse]) for j in other) for i in own
                    ):
                        own.remove(worse)
        return kept

    def _is_positive(self, value: Value) -> bool:
        self._space.check_time(20)
        if isinstance(value, Fraction):
            return value > 0
        top, bottom = map(self._space.factored, polynomials_of(value, self._space.domain.names))
        return not top.powers and top.sign.times(bottom.sign) == TRUE

    def _pairs(self, vertices: tuple[list[Vertex], list[Vertex]]) -> Iterator[Pair]:
        """The small supports come first, also under a time limit. It fills in the vertices."""
        by_support = [defaultdict[int, list[tuple[int, Vertex]]](list) for _ in range(2)]
        for _, player, vertex in merge(
            *[_numbered(p, s) for p, s in enumerate(self._sides)], key=itemgetter(0)
        ):
            vertices[player].append(vertex)
            played, worse = (sum(1 << k for k in own) for own in (vertex.weights, vertex.regrets))
            by_support[player][played].append((worse, vertex))
            for support, others in by_support[1 - player].items():
                for regrets, other in () if support & worse else others:
                    if not regrets & played:
                        both = (other, vertex) if player else (vertex, other)
                        yield Pair(both, self._space.in_order(_conditions(*both)))

    def _drop_boundaries(self, vertices: Sequence[list[Vertex]]) -> None:
        space = self._space
        sure = {k for pair in self.found for each in pair.conditions for k in each.factors}
        sure |= self._poles | space.edges
        possible = [[v for v in side if not self._is_never(v, sure)] for side in vertices]
        self.boundaries = sure.union(*(vertex.factors for side in possible for vertex in side))
        doubts = sorted(self.boundaries - sure, key=space.bulk)
        for factor in doubts if len(doubts) <= _MOST_DOUBTS else ():
            harms = list(self._harms(factor, possible, sure))
            off = (f"(not {space.vanishes(k)})" for k in sorted(sure - space.edges))
            if (
                harms
                and space.decide(every([space.vanishes(factor), some(harms), *off])) is not False
            ):
                sure.add(factor)
            else:
                self.boundaries.remove(factor)

    def _is_never(self, vertex: Vertex, sure: set[int]) -> bool:
        """Whether it is no vertex anywhere off the sure boundaries."""
        conditions = _conditions(vertex)
        if self._space.sample(conditions) is not None or any(not p.is_proved for p in self.found):
            return False
        return self._space.decide(self._is_feasible(vertex, sure)) is False

    def _is_feasible(self, vertex: Vertex, sure: set[int]) -> str:
        """The statement that it is defined and no entry is negative."""
        space, poles = self._space, {k for entry in vertex.entries for k in entry.poles}
        statements = [f"(not {space.vanishes(k)})" for k in sorted(poles)]
        for sign, zeros, _ in vertex.entries:
            touches = (space.vanishes(k) for k in sorted(zeros - sure))
            statements.append(some([space.holds(sign), *touches]))
        return every(statements)

    def _harms(
        self, factor: int, vertices: Sequence[list[Vertex]], sure: set[int]
    ) -> Iterator[str]:
        """Statements, of which one holds wherever a zero of this factor makes the list wrong."""
        space = self._space
        for pair in self.found:  # it is listed, but may be no vertex
            if any(factor in vertex.factors for vertex in pair.vertices):
                yield every(map(space.holds, pair.conditions))
        for own, others in (vertices, vertices[::-1]):  # an equilibrium has one more zero
            for vertex in (v for v in own if any(factor in entry.zeros for entry in v.entries)):
                space.check_time(10 * len(others))
                partners = [
                    every(
                        [
                            self._is_feasible(other, sure),
                            *(some(map(space.vanishes, sorted(own))) for own in clashes),
                        ]
                    )
                    for other in others
                    if all(clashes := [zeros - sure for zeros in _clashes(vertex, other)])
                ]
                yield from [every([self._is_feasible(vertex, sure), some(partners)])] * bool(
                    partners
                )


def _numbered(player: int, side: Vertices) -> Iterator[tuple[int, int, Vertex]]:
    return ((len(vertex.rows), player, vertex) for vertex in side)


def _conditions(*vertices: Vertex) -> set[Sign]:
    return {entry.sign for vertex in vertices for entry in vertex.entries} - {TRUE}


def _clashes(one: Vertex, other: Vertex) -> Iterator[frozenset[int]]:
    """For each move with a weight and a regret, the factors of which one must vanish."""
    for weights, regrets in ((one.weights, other.regrets), (other.weights, one.regrets)):
        yield from (weights[k].zeros | regrets[k].zeros for k in weights if k in regrets)
