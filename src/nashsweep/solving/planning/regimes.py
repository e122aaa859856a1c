"""From equilibria that each hold over some span to regimes, cut only where something changes."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

from nashsweep.answers.grouping import nash_subsets
from nashsweep.answers.regimes import Regime, VaryingEquilibrium, mapped
from nashsweep.games.varying_form import VaryingForm, Weights, behaviour_of
from nashsweep.numerals.formula import Value, size_of
from nashsweep.numerals.roots import Real, Root, simplified
from nashsweep.numerals.spans import Span
from nashsweep.timing import CheckTime

_Pair = tuple[int, int]  # two numbered vertices


class Assembly:
    def __init__(self, form: VaryingForm) -> None:
        self._form = form
        self._numbers: dict[Weights, int] = {}
        self._vertices: list[Weights] = []
        self._leaves: list[tuple[Span, list[int], list[int]]] = []
        self._at = cache(self._vertex_at)
        self._earned = cache(lambda p, plan, other: form.earned(p, plan, self._vertices[other]))
        self._equilibrium = cache(self._described)

    def add(self, span: Span, xs: Iterable[Weights], ys: Iterable[Weights]) -> None:
        """All over the span, each x makes an extreme equilibrium with each y."""
        self._leaves.append((span, list(map(self._number, xs)), list(map(self._number, ys))))

    def _number(self, vertex: Weights) -> int:
        number = self._numbers.setdefault(vertex, len(self._numbers))
        self._vertices += [vertex] * (number == len(self._vertices))
        return number

    def _vertex_at(self, number: int, value: Fraction | Root) -> int:
        return self._number(tuple(simplified(w, value) for w in self._vertices[number]))

    def regimes(self, done: Span, check_time: CheckTime) -> Iterator[Regime]:
        """The span has no pole, and all its equilibria have been added."""
        special = self._form.vanishing_chances(done)
        parts, found = self._parts(done, special)
        kept: list[tuple[Span, set[_Pair]]] = []
        for part, pairs in zip(parts, found, strict=True):
            assert pairs  # every game has an equilibrium
            check_time(0)
            may_join = len(kept) > 1 and not part.is_point and part.first.value not in special
            if may_join and self._goes_on(kept[-2][1], kept[-1], pairs):
                kept[-2:] = [(Span(kept[-2][0].first, part.last), pairs)]
            else:
                kept.append((part, pairs))
            if len(kept) > 2:
                yield self._regime(*kept.pop(0), check_time)
        yield from (self._regime(*each, check_time) for each in kept)

    def _parts(self, done: Span, special: Iterable[Real]) -> tuple[list[Span], list[set[_Pair]]]:
        """Cut at every end of a leaf's span, with the pairs that hold in each part."""
        leaves = [each for each in self._leaves if each[0].meets(done)]
        spans = [span.within(done) for span, _, _ in leaves]
        cuts = sorted({end.value for span in (done, *spans) for end in span}.union(special))
        parts = [Span.closed(cuts[0], cuts[0])]
        for low, high in pairwise(cuts):
            parts += [Span.open(low, high), Span.closed(high, high)]
        position = {cut: 2 * k for k, cut in enumerate(cuts)}

        def covered(span: Span) -> slice:
            first, last = (position[value] + side for value, side in span)
            return slice(first, last + 1)

        found = [set[_Pair]() for _ in parts]
        for span, (_, xs, ys) in zip(spans, leaves, strict=True):
            for pairs in found[covered(span)]:
                pairs.update(product(xs, ys))
        return parts[covered(done)], found[covered(done)]

    def _goes_on(
        self, before: set[_Pair], point: tuple[Span, set[_Pair]], after: set[_Pair]
    ) -> bool:
        """Whether the same formulas give just the equilibria at the point, and none two at once."""
        if before != after:
            return False
        value = point[0].sample()
        for vertices in map(set, zip(*after, strict=True)):
            if len(vertices) > 1 and len({self._at(v, value) for v in vertices}) < len(vertices):
                return False
        return point[1] == after or (
            self._distinct(point[1], value).keys() == self._distinct(after, value).keys()
        )

    def _distinct(self, pairs: Iterable[_Pair], value: Fraction | Root) -> dict[_Pair, _Pair]:
        return {(self._at(x, value), self._at(y, value)): (x, y) for x, y in sorted(pairs)}

    def _regime(self, span: Span, pairs: set[_Pair], check_time: CheckTime) -> Regime:
        value = span.sample() if span.is_point else None
        chosen = {pair: pair for pair in pairs} if value is None else self._distinct(pairs, value)
        keys = sorted(chosen, key=self._order)
        found = []
        for key in keys:
            check_time(0)
            found.append(self._equilibrium(chosen[key], value))
        continua = (subset for group in nash_subsets(keys) for subset in group if len(subset) > 1)
        return Regime(span.first.value, span.last.value, tuple(found), tuple(continua))

    def _order(self, pair: _Pair) -> tuple[object, ...]:
        x, y = ([i for i, w in enumerate(self._vertices[v]) if w] for v in pair)
        return len(x) + len(y), x, y, pair

    def _described(self, pair: _Pair, value: Fraction | Root | None) -> VaryingEquilibrium:
        form, both = self._form, [self._vertices[v] for v in pair]
        if value is not None:
            both = [tuple(_shorter(w, value) for w in own) for own in both]
        payoffs = (self._earned(p, form.response(p, both[p]), pair[1 - p]) for p in (0, 1))
        sequences = form.sequences(value)
        places = tuple(behaviour_of(sequences, both)) if sequences else ()
        found = VaryingEquilibrium(both[0], both[1], tuple(payoffs), places)
        return found if value is None else mapped(found, lambda v: _shorter(v, value))


def _shorter(formula: Value, value: Fraction | Root) -> Value:
    """At an irrational value, the remainder of a formula may have far longer numbers."""
    reduced = simplified(formula, value)
    return reduced if isinstance(reduced, Fraction) else min(reduced, formula, key=size_of)
