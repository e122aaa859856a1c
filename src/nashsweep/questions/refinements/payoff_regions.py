"""Conditions on the payoffs of a sender's types, and the pieces of a Nash subset that meet them.

A condition is made of linear bounds by "and" and "or", so it holds on a closed set. In a Nash
subset each type's payoff is linear in the receiver's plan. So the bounds cut down the receiver's
plans, and the sender's stay.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from math import lcm
from typing import Any, NamedTuple, TypeAlias, cast

from nashsweep.answers.play import Place, PlayInLeaf
from nashsweep.engines.sequential.plans import Plans
from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import ratio
from nashsweep.exact.polyhedron import Leaf
from nashsweep.exact.sparse import added
from nashsweep.questions.refinements.signalling_form import SignallingForm

Payoffs = Mapping[Place, Fraction]  # of each type, in one equilibrium
Weights = tuple[tuple[Place, int], ...]


class Bound(NamedTuple):
    """A weighted sum of the types' payoffs is at least so much."""

    weights: Weights
    least: Fraction

    def reversed(self) -> "Bound":
        return Bound(tuple((place, -weight) for place, weight in self.weights), -self.least)


class AllOf(NamedTuple):
    parts: Sequence["Condition"]


class AnyOf(NamedTuple):
    parts: Sequence["Condition"]


Condition: TypeAlias = Bound | AllOf | AnyOf
_ALWAYS, _NEVER = AllOf(()), AnyOf(())


def witness(condition: Condition, payoffs: Payoffs) -> list[Bound] | None:
    """Bounds that these payoffs meet, and that imply the condition. None if they fail it."""
    if isinstance(condition, Bound):
        total = sum(weight * payoffs[place] for place, weight in condition.weights)
        return [condition] if total >= condition.least else None
    found = list[Bound]()
    for part in condition.parts:
        bounds = witness(part, payoffs)
        if (bounds is None) == isinstance(condition, AllOf):
            return bounds
        found += bounds or ()
    return found if isinstance(condition, AllOf) else None


def holds(condition: Condition, payoffs: Payoffs) -> bool:
    return witness(condition, payoffs) is not None


class Piece:
    """The equilibria of a Nash subset that meet some bounds."""

    def __init__(self, game: SignallingForm, leaf: Leaf, bounds: Sequence[Bound] = ()) -> None:
        self._game, self.leaf, self.bounds, self.play = game, leaf, bounds, PlayInLeaf(leaf)
        self._pays = {place: game.pays[self.play.used(place)[0]] for place in game.types}
        replies = leaf.faces[1 - game.sender]
        plan = replies.polyhedron.own.weights(replies.point)
        self.payoffs = {  # at its inner point
            place: ratio(sum(c * plan[r] for r, c in pays.items() if r in plan), plan[START])
            for place, pays in self._pays.items()
        }
        self._least = cache(self._find_least)

    def where(self, condition: Condition) -> list["Piece"]:
        """Pieces that together are just the part in which the condition holds."""
        if self._is_fixed:
            return [self] * holds(condition, self.payoffs)
        if isinstance(condition := self._undecided(condition), Bound):
            return list(filter(None, [self.narrowed([condition])]))
        if isinstance(condition, AnyOf):
            if not self.failing(condition):
                return [self]
            pieces = [piece for part in condition.parts for piece in self.where(part)]
        else:
            bounds = [part for part in condition.parts if isinstance(part, Bound)]
            pieces = list(filter(None, [self.narrowed(bounds)]))
            for part in (part for part in condition.parts if not isinstance(part, Bound)):
                pieces = [piece for each in pieces for piece in each.where(part)]
        return self._joined(pieces, condition)

    def _undecided(self, condition: Condition) -> Condition:
        """The same on this piece, without the bounds that all or none of it meets."""
        if isinstance(condition, Bound):
            if holds(condition, self.payoffs):
                return _ALWAYS if self.meets(condition) else condition
            weights, least = condition.reversed()
            return _NEVER if self._least(weights) > least else condition
        kind, parts = type(condition), list[Condition]()
        # Those that decide it at the inner point are the likeliest to decide it all over.
        for part in sorted(
            condition.parts, key=lambda p: holds(p, self.payoffs) == (kind is AllOf)
        ):
            if isinstance(part := self._undecided(part), kind):
                parts += part.parts
            elif isinstance(part, Bound) or part.parts:
                parts.append(part)
            else:
                return part
        return parts[0] if len(parts) == 1 else kind(parts)

    def failing(self, condition: Condition) -> "Piece | None":
        """A piece whose inner point fails the condition, unless all of this one meets it."""
        self._game.check_time()
        if (bounds := witness(condition, self.payoffs)) is None:
            return self
        rest: Piece | None = self
        for bound in bounds:
            if rest and not rest.meets(bound):
                # Its inner point is strictly beyond the bound, and so needs another witness.
                beyond = rest.narrowed([bound.reversed()])
                if beyond and (found := beyond.failing(condition)):
                    return found
                rest = rest.narrowed([bound])
        return None

    def _joined(self, pieces: list["Piece"], condition: Condition) -> list["Piece"]:
        """Two are one if the condition holds within all the bounds of theirs that both meet."""
        kept: list[Piece] = []
        while pieces:
            piece = pieces.pop(0)
            for other in kept:
                between = {t: (u + other.payoffs[t]) / 2 for t, u in piece.payoffs.items()}
                if not holds(condition, between):
                    continue
                shared = [b for b in other.bounds if piece.meets(b)]
                both = self.narrowed(shared + [b for b in piece.bounds if other.meets(b)])
                if both and not both.failing(condition):
                    kept.remove(other)
                    pieces.insert(0, both)
                    break
            else:
                kept.append(piece)
        return kept

    def narrowed(self, bounds: Iterable[Bound]) -> "Piece | None":
        game, new = self._game, [b for b in dict.fromkeys(bounds) if not self.meets(b)]
        if not new:
            return self
        sends, replies = self.leaf.faces[game.sender], self.leaf.faces[1 - game.sender]
        side, every = game.places.form.polyhedra[1 - game.sender], [*self.bounds, *new]
        n, cuts = side.other.size, list(map(self._cut, every))
        tight = [*sends.point.support, *range(n, n + 2 * len(cuts), 2)]
        face = side.with_cuts(cuts).face(replies.point.support, tight, game.check_time)
        if not face:
            return None
        face = face.with_short_point(game.check_time)
        return Piece(game, Leaf((face, sends) if game.sender else (sends, face)), every)

    def meets(self, bound: Bound) -> bool:
        """All over it."""
        if not holds(bound, self.payoffs):
            return False
        return self._is_fixed or bound in self.bounds or self._least(bound.weights) >= bound.least

    @cached_property
    def _is_fixed(self) -> bool:
        face = self.leaf.faces[1 - self._game.sender]
        cuts = (self._cut(Bound(((place, 1),), Fraction(0))) for place in self._pays)
        return all(face.is_constant(cut, self._game.check_time) for cut in cuts)

    def _find_least(self, weights: Weights) -> Fraction:
        return self.play.least(1 - self._game.sender, self._sum(weights), self._game.check_time)

    def _sum(self, weights: Weights) -> dict[int, Fraction]:
        """As a function of the receiver's plan."""
        terms: dict[int, Fraction] = {}
        for place, weight in weights:
            terms = added(terms, self._pays[place], weight)
        return terms

    def _cut(self, bound: Bound) -> dict[int, int]:
        terms = self._sum(bound.weights)
        first = self._game.places.form.constraints[1 - self._game.sender].equations[0]
        constant = terms.pop(START, 0) - bound.least
        terms = added(terms, dict.fromkeys(first.moves, constant))  # their weights sum to 1
        unit = lcm(*(term.denominator for term in terms.values()))
        return {r: int(term * unit) for r, term in terms.items()}


class PlansPiece(Piece):
    """Of a Nash subset that is given as `Plans`, whose numbers may be formulas."""

    _is_fixed = False

    def narrowed(self, bounds: Iterable[Bound]) -> Piece | None:
        game, new = self._game, [b for b in dict.fromkeys(bounds) if not self.meets(b)]
        if not new:
            return self
        cuts = [added(self._sum(b.weights), {START: -b.least}) for b in new]
        faces: list[Any] = list(self.leaf.faces)
        faces[1 - game.sender] = self._replies.within(cuts, game.check_time)
        return PlansPiece(game, Leaf(tuple(faces)), [*self.bounds, *new]) if all(faces) else None

    @property
    def _replies(self) -> Plans:
        return cast(Plans, self.leaf.faces[1 - self._game.sender])

    def _find_least(self, weights: Weights) -> Any:
        return self._replies.least(self._sum(weights), self._game.check_time)[1]
