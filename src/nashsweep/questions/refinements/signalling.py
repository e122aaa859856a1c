"""The refinements of a signalling game, as tests of each message that is not sent.

Whether an outcome passes depends only on the payoffs of the sender's types. So each test is a
condition on those, by which a Nash subset is cut. Play off the path is chosen afterwards.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from nashsweep.answers.beliefs import Limits
from nashsweep.answers.outcomes import AnyRejection, D1Rejection, Rejection, TreeSubset
from nashsweep.answers.play import Belief, Place
from nashsweep.answers.strategy_sets import Range
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.trembles import Mixes, Trembles, even_trembles
from nashsweep.questions.refinements.payoff_regions import (
    AllOf,
    AnyOf,
    Condition,
    Payoffs,
    Piece,
    holds,
)
from nashsweep.questions.refinements.signalling_form import SignallingForm
from nashsweep.questions.refinements.unsent_message import Types, UnsentMessage


class Sequential:
    """A best reply to some belief must keep all types from sending the message."""

    def __init__(self, message: UnsentMessage) -> None:
        self.message = message

    @cached_property
    def condition(self) -> Condition:
        return self.message.deterred(self.message.types)

    def believed(self, payoffs: Payoffs) -> Types:
        """The types on which the belief should lie."""
        return self.message.types

    def rejection(self, payoffs: Payoffs, /, **example: Any) -> AnyRejection | None:
        """Why a sequential equilibrium with these payoffs fails a stricter test."""
        return None


class Intuitive(Sequential):
    """Also, no type may gain under every best reply to a belief on the tempted types."""

    @cached_property
    def condition(self) -> Condition:
        message = self.message
        return AllOf([message.deterred(message.types), *map(self._may_not_gain, message.types)])

    def _tempted(self, place: Place) -> Condition:
        return self.message.possible(self.message.types, no_less=(place,))

    def _may_not_gain(self, place: Place) -> Condition:
        message = self.message
        ways = (
            AllOf([*map(self._tempted, types), message.possible(types, (place,))])
            for types in message.supports
        )
        return AnyOf([message.never_gains(place), *ways])

    def believed(self, payoffs: Payoffs) -> Types:
        return tuple(t for t in self.message.types if holds(self._tempted(t), payoffs))

    def rejection(self, payoffs: Payoffs, /, **example: Any) -> Rejection:
        message, tempted = self.message, self.believed(payoffs)
        gainer = next(t for t in tempted if not holds(self._may_not_gain(t), payoffs))
        names = tuple(t.name for t in tempted)
        return Rejection(
            message=message.name_for(gainer), type=gainer.name, tempted=names, **example
        )


class D1(Sequential):
    """The belief must lie on the types that no other type strikes out.

    One does so if it gains under some mixed best reply, and under each one under which the other
    gains or breaks even.
    """

    @cached_property
    def condition(self) -> Condition:
        message = self.message
        left = {t: AllOf([self._spared(t, by) for by in self._others(t)]) for t in message.types}
        ways = (AllOf([message.deterred(ts), *(left[t] for t in ts)]) for ts in message.supports)
        return AnyOf(list(ways))

    def _others(self, place: Place) -> list[Place]:
        return [other for other in self.message.types if other != place]

    def _spared(self, place: Place, by: Place) -> Condition:
        message = self.message
        return AnyOf([message.never_gains(by), message.possible(message.types, (by,), (place,))])

    def _strikers(self, place: Place, payoffs: Payoffs) -> list[Place]:
        return [by for by in self._others(place) if not holds(self._spared(place, by), payoffs)]

    def believed(self, payoffs: Payoffs) -> Types:
        return tuple(t for t in self.message.types if not self._strikers(t, payoffs))

    def rejection(self, payoffs: Payoffs, /, **example: Any) -> D1Rejection:
        message, left = self.message, self.believed(payoffs)
        # Striking out is transitive, so a type that is left does it too.
        struck = {
            t.name: by.name
            for t in message.types
            for by in self._strikers(t, payoffs)
            if by in left
        }
        gainers = message.types
        for place in sorted(gainers, key=left.__contains__):
            fewer = tuple(t for t in gainers if t != place)
            if not holds(message.deterred(left, fewer), payoffs):
                gainers = fewer
        return D1Rejection(
            message=message.name_for((gainers or left)[0]),
            struck_out=struck,
            left=tuple(t.name for t in left),
            gainers=tuple(t.name for t in gainers),
            **example,
        )


_TESTS = {"sequential": Sequential, "intuitive": Intuitive, "d1": D1}


class Signalling:
    def __init__(self, game: SignallingForm, refinement: str) -> None:
        earnings, self._game = game.earnings(1 - game.sender), game
        messages = [UnsentMessage(game, places, earnings) for places in game.messages()]
        self._tests = list(map(_TESTS[refinement], messages))

    def _unsent(self, piece: Piece) -> list[Sequential]:
        return [test for test in self._tests if not piece.play.reaches(test.message.places[0])]

    def kept(self, leaf: Leaf, kind: type[Piece] = Piece) -> list[Leaf]:
        """Parts of a Nash subset, that have just its outcomes that pass."""
        whole = kind(self._game, leaf)
        condition = AllOf([test.condition for test in self._unsent(whole)])
        return [piece.leaf for piece in whole.where(condition)]

    def rejection(self, leaf: Leaf, partly: bool) -> AnyRejection | None:
        """Of a sequential equilibrium that fails, if the Nash subset has such an outcome."""
        whole, form = Piece(self._game, leaf), self._game.places.form
        tests = self._unsent(whole)
        sequential = whole.where(AllOf([t.message.deterred(t.message.types) for t in tests]))
        failing = (piece.failing(AllOf([t.condition for t in tests])) for piece in sequential)
        if not (piece := next(filter(None, failing), None)):
            return None
        test = next(test for test in tests if not holds(test.condition, piece.payoffs))
        pair = form.plans(self.assessment(piece.leaf.pair)[0])
        example = TreeSubset(self._game.places, Leaf.alone(form.polyhedra, pair))
        payoffs = tuple(low for low, _ in example.payoff_ranges)
        return test.rejection(
            piece.payoffs, behaviour=example.behaviour, payoffs=payoffs, partly=partly
        )

    def assessment(self, pair: Pair) -> tuple[Mixes, list[Belief], Trembles]:
        """A sequential equilibrium with this outcome; if it can, with the tests' beliefs."""
        game, places = self._game, self._game.places
        piece = Piece(game, Leaf.alone(places.form.polyhedra, pair))
        mixes = {(p.player, p.where): self._mix(piece, p) for p in places.all}
        odds = dict[int, tuple[int, Fraction]]()  # the trembles of the types that are believed in
        ranges: dict[Place, tuple[Range, ...]] = {}
        for test in self._unsent(piece):
            message = test.message
            for believed in (test.believed(piece.payoffs), message.types):
                if reply := message.deterrent(believed, piece.payoffs):
                    break
            assert reply
            for place in message.places:
                mixes[place.player, place.where] = [
                    reply.get(r, Fraction()) for r in place.equation.moves
                ]
            for place, share in message.belief_for(reply, believed).items():
                if share:
                    odds[message.moves[place]] = 1, share / message.prior[message.moves[place]]
            if len(message.types) == 2:
                ranges |= dict.fromkeys(message.places, message.supporting(piece.payoffs))
        trembles = dict(even_trembles(mixes))
        for place in game.types:
            each = zip(place.equation.moves, mixes[key := (place.player, place.where)], strict=True)
            trembles[key] = [(0, p) if p else odds.get(i, (2, Fraction(1))) for i, p in each]
        limits = Limits(places, trembles)
        beliefs = [
            Belief(p.player, p.name, limits.shares(p, parts), ranges.get(p))
            for p in places.of(1 - game.sender) + places.of(game.sender)
            if (parts := game.by_type(p) or p.hidden[1])
        ]
        return mixes, beliefs, trembles

    def allows(self, pair: Pair, beliefs: Sequence[Belief]) -> bool:
        """Whether a sequential equilibrium has the tests' beliefs, wherever its outcome can."""
        piece = Piece(self._game, Leaf.alone(self._game.places.form.polyhedra, pair))
        shares = {belief[:2]: belief.probabilities for belief in beliefs}
        for test in self._unsent(piece):
            message, believed = test.message, test.believed(piece.payoffs)
            held = (shares[place.player, place.name] for place in message.places)
            others = [t.name for t in message.types if t not in believed]
            if any(each.get(name) for each in held for name in others) and holds(
                message.deterred(believed), piece.payoffs
            ):
                return False
        return True

    def _mix(self, piece: Piece, place: Place) -> list[Fraction]:
        if piece.play.reaches(place):
            return piece.play.inner_moves(place)
        move = self._game.places.form.given.get((place.player, place.where), 0)
        return [Fraction(k == move) for k in range(len(place.moves))]
