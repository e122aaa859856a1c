"""The refinements of a signalling game, as tests of each message that is not sent.

Whether an outcome passes depends only on the payoffs of the sender's types. So each test is a
condition on those, by which a Nash subset is cut. Play off the path is chosen afterwards.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from nashsweep.answers.outcomes import Rejection, TreeSubset
from nashsweep.answers.play import Belief, Mixes, Place
from nashsweep.answers.strategy_sets import Range
from nashsweep.exact.constraints import START
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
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

    def rejection(self, payoffs: Payoffs, /, **example: Any) -> Rejection:
        """Why a sequential equilibrium with these payoffs fails."""
        raise NotImplementedError

    def _tempted(self, place: Place) -> Condition:
        return self.message.possible(self.message.types, no_less=(place,))


class Intuitive(Sequential):
    """Also, no type may gain under every best reply to a belief on the tempted types."""

    @cached_property
    def condition(self) -> Condition:
        message = self.message
        return AllOf([message.deterred(message.types), *map(self._may_not_gain, message.types)])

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


TESTS = {"sequential": Sequential, "intuitive": Intuitive}


class Signalling:
    def __init__(self, game: SignallingForm, refinement: str) -> None:
        earnings, self._game = game.earnings(1 - game.sender), game
        messages = [UnsentMessage(game, places, earnings) for places in game.messages()]
        self._tests = list(map(TESTS[refinement], messages))

    def _unsent(self, piece: Piece) -> list[Sequential]:
        return [test for test in self._tests if not piece.play.reaches(test.message.places[0])]

    def kept(self, leaf: Leaf) -> list[Leaf]:
        """Parts of a Nash subset, that have just its outcomes that pass."""
        whole = Piece(self._game, leaf)
        condition = AllOf([test.condition for test in self._unsent(whole)])
        return [piece.leaf for piece in whole.where(condition)]

    def rejection(self, leaf: Leaf, partly: bool) -> Rejection | None:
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

    def assessment(self, pair: Pair) -> tuple[Mixes, list[Belief]]:
        """A sequential equilibrium with this outcome; if it can, with the tests' beliefs."""
        game, places = self._game, self._game.places
        piece = Piece(game, Leaf.alone(places.form.polyhedra, pair))
        mixes = {(p.player, p.where): self._mix(piece, p) for p in places.all}
        # Each of the sender's choices is made with a probability of about weight · εᵏ.
        plan = places.form.constraints[game.sender].weights(pair[game.sender])
        odds = {move: (0, Fraction(weight)) for move, weight in plan.items()}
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
        beliefs = [
            Belief(place.player, place.name, shares, ranges.get(place))
            for place in places.of(1 - game.sender)
            if place.approaches and (shares := self._belief(piece, place, odds))
        ]
        return mixes, beliefs

    def _mix(self, piece: Piece, place: Place) -> list[Fraction]:
        if piece.play.reaches(place):
            return piece.play.inner_moves(place)
        move = self._game.places.form.given.get((place.player, place.where), 0)
        return [Fraction(k == move) for k in range(len(place.moves))]

    def _belief(
        self, piece: Piece, place: Place, odds: Mapping[int, tuple[int, Fraction]]
    ) -> dict[str, Fraction]:
        """The limit of Bayes' rule, so that beliefs at sets with no choice are consistent too."""
        if START in (heard := self._game.heard(place)):
            return piece.play.inner_beliefs(place)
        trembles = {move: odds.get(move, (2, Fraction(1))) for move in heard}
        first, reach = min(trembles.values())[0], defaultdict[str, Fraction](Fraction)
        for move, (order, weight) in trembles.items():
            reach[self._game.type_of(move).name] += heard[move] * weight * (order == first)
        return {name: each / sum(reach.values()) for name, each in reach.items()}
