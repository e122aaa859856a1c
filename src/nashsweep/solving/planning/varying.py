"""Search a parameter's range, from pole to pole, and keep what is done if time runs out."""

from collections.abc import Iterator
from fractions import Fraction
from math import atan
from typing import Any

from nashsweep.engines.protocol import Engine, Piece, Step
from nashsweep.engines.search.orders import orders_for, tree_rules
from nashsweep.engines.search.rules import Rules
from nashsweep.engines.search.varying import search_span
from nashsweep.engines.search.varying_faces import Vertex
from nashsweep.errors import InputError
from nashsweep.games.varying_form import VaryingForm, Weights
from nashsweep.numerals.formula import quotient
from nashsweep.numerals.roots import Real
from nashsweep.numerals.spans import AFTER, BEFORE, Place, Span
from nashsweep.timing import CheckTime

# All over the span, each x makes an extreme equilibrium with each y.
VaryingFind = tuple[Span, list[Weights], list[Weights]]


class VaryingSearch(Engine):
    method, shows_pace = "search", False

    def __init__(self, form: VaryingForm, symbol: str, whole: Span) -> None:
        self._form, self._symbol, self._whole = form, symbol, whole
        self.poles = form.poles(whole)
        firsts = [whole.first, *(Place(pole, AFTER) for pole in self.poles)]
        lasts = [*(Place(pole, BEFORE) for pole in self.poles), whole.last]
        self.spans = [Span(*ends) for ends in zip(firsts, lasts, strict=True) if ends[0] <= ends[1]]
        if not self.spans:
            raise InputError(f"a payoff has a pole at the only value of {symbol} in the range")
        for span in self.spans:
            form.check_chances(span)
        self.notes = []
        self.done: dict[Place, Span] = {}  # from the low end: where all finds have been taken

    def whole(self) -> list[Piece]:
        return [Piece(1.0, None)]

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        for span in self.spans:
            sides, shape = self._form.polyhedra(span), self._form.shape
            rules = (
                tree_rules(shape, orders_for(shape)[0])
                if shape
                else Rules(*(side.at(Fraction()) for side in sides))
            )
            reached = span.first
            for leaves, ahead in search_span(rules, sides, span, check_time):
                found: list[Any] = []
                for part, *faces in leaves:
                    xs, ys = (
                        [self._weights(vertex, side.own.size) for vertex in face]
                        for face, side in zip(faces, sides, strict=True)
                    )
                    found.append((part, xs, ys))
                yield Step(found, [piece])
                if ahead is None:
                    self.done[span.first] = span
                elif ahead != reached:
                    reached = ahead
                    self.done[span.first] = Span(span.first, Place(ahead.value, ahead.side - 1))
                    piece = Piece(1 - self._share(ahead.value), None)
        yield Step((), [])

    def _weights(self, vertex: Vertex, size: int) -> Weights:
        weights = {i: quotient(w, vertex.divisor, self._symbol) for i, w in vertex.weights.items()}
        return tuple(weights.get(i, Fraction()) for i in range(size))

    def _share(self, value: Real) -> float:
        ends = (self._whole.first.value, value, self._whole.last.value)
        low, now, high = (float(max(min(end, 1e300), -1e300)) for end in ends)
        if high - low > 1e299:
            low, now, high = map(atan, (low, now, high))
        return (now - low) / (high - low) if low < high else 0.0
