"""A tree's extreme outcomes around one value of a parameter, by the refinements' own code."""

from collections.abc import Callable, Container, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from nashsweep.answers.beliefs import Limits
from nashsweep.answers.play import Belief, Places
from nashsweep.engines.sequential.completion import Completion
from nashsweep.engines.sequential.levels import Demands, Levels, Side
from nashsweep.engines.sequential.outcomes import OutcomeSet, OutcomeSets
from nashsweep.engines.sequential.plans import Relaxed
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.constraints import START, Constraints
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import ratio
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.subgame_gains import subgame_gain
from nashsweep.games.tree_nodes import CHANCE, NO_PAYOFFS, Payoffs, TreeNodes
from nashsweep.games.trembles import Mixes, even_trembles, limit_of
from nashsweep.numerals.signed import SIGNED
from nashsweep.questions.refinements.assessment import Assessment
from nashsweep.questions.refinements.best_subgame_perfect import BestSubgamePerfect
from nashsweep.questions.refinements.hidden_moves import SequentialSubgames
from nashsweep.questions.refinements.observed_moves import hidden_subgames
from nashsweep.questions.refinements.payoff_regions import PlansPiece
from nashsweep.questions.refinements.signalling import Signalling
from nashsweep.questions.refinements.signalling_form import (
    SignallingForm,
    not_signalling,
    sender_of,
)
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime

Ends = frozenset[tuple[tuple[int, int], Any]]  # an outcome: the weights of two last moves together


class Outcome(NamedTuple):
    """With a whole behaviour and beliefs that support it."""

    ends: Ends
    payoffs: tuple[Any, Any]
    mixes: Mixes
    beliefs: Sequence[Belief] = ()


def _as_leaf(plans: Any) -> Leaf:
    return Leaf(tuple(plans))


def _sequential(form: SequenceForm, check_time: CheckTime) -> OutcomeSets:
    found = OutcomeSets(Search(form))
    for subset in Search(form).nash_subsets(0, check_time):
        found.add_within(subset, found.unsettled, check_time)
    return found


class _Subgames(SequentialSubgames):
    """The search by levels takes the place of the compiled one, since it takes any numbers."""

    def nash(self, form: SequenceForm) -> Sequence[Leaf]:
        return list(map(_as_leaf, Search(form, is_nash=True).nash_subsets(0, self.check_time)))

    def bounding(self, form: SequenceForm) -> Sequence[Leaf]:
        subsets = Search(form, is_nash=True).nash_subsets(0, self.check_time)
        return [_as_leaf(Relaxed(p.polyhedron, p.zeros, (), p.inner()) for p in s) for s in subsets]

    def sequential(self, form: SequenceForm) -> Sequence[Leaf]:
        return [_as_leaf(each.plans) for each in _sequential(form, self.check_time).kept]


def compared(tree: TreeNodes, number: Callable[[Any], Any]) -> TreeNodes:
    """With formulas that note each comparison, as `number` makes them."""
    number = cache(number)
    pair = cache(lambda both: both if both is NO_PAYOFFS else tuple(map(number, both)))
    draws = [
        d._replace(probabilities=tuple(map(number, d.probabilities))) for d in tree.sets[CHANCE]
    ]
    SIGNED.rely_on(share for draw in draws for share in draw.probabilities)
    nodes = [n._replace(payoffs=pair(n.payoffs), chance=number(n.chance)) for n in tree.nodes]
    return tree._replace(sets=[*tree.sets[:CHANCE], draws], nodes=nodes)


class AtASample:
    """The tree's numbers are fractions, or formulas that note each comparison."""

    def __init__(self, tree: TreeNodes, request: Request, check_time: CheckTime) -> None:
        self._request, self._check_time = request, check_time
        self.form = SequenceForm(tree).with_given(request.given or {})
        self._places = Places(self.form)
        self._subgames: _Subgames | None = None
        self._signalling: Signalling | None = None
        self._hidden: Container[int] = ()

    def outcomes(self) -> list[list[Outcome]]:
        """In groups, each of which spans a convex set. If the best is asked for, just that one."""
        refine, weights, form = self._request.refine, self._request.weights, self.form
        if refine in ("subgame-perfect", "sequential"):
            self._hidden = hidden_subgames(self._places) if refine == "sequential" else ()
            subgames = _Subgames(
                form, self._hidden, Request(refine=refine, weights=weights), self._check_time
            )
            if subgames.impossible:
                return []
            if weights and not self._hidden:
                return self._best(subgames, weights)
            self._subgames, self._reduced = subgames, subgames.whole()
            form = self._reduced.form
        elif refine:
            self._signalling = self._as_signalling(refine)
        found = _sequential(form, self._check_time) if self._hidden else self._nash(form)
        if weights:
            bests = (_as_leaf(s.plans).best(weights[::-1], self._check_time) for s in found.kept)
            best = max(bests, key=lambda each: each[0], default=None)
            return [[self._outcome(best[1])]] if best else []
        known = dict[Hashable, Outcome]()
        return [list(self._corners(form, found, each, known)) for each in found.kept]

    def _as_signalling(self, refine: str) -> Signalling:
        if (sender := sender_of(self._places)) is None:
            raise not_signalling(self._places, refine)
        game = SignallingForm(self._places, sender)
        signalling, game.check_time = Signalling(game, refine), self._check_time
        return signalling

    def _best(self, subgames: _Subgames, weights: Payoffs) -> list[list[Outcome]]:
        """The search shows that none is better, and a direct test that this one is one."""
        subgames.solve = subgames.bounding
        improving = list(BestSubgamePerfect(subgames, weights).improving())
        found = [self._supported(subgames.behaviour(best)) for best in improving[-1:]]
        if not all(self.is_equilibrium(each.mixes, each.beliefs) for each in found):
            raise AssertionError("the best equilibrium failed its test")
        return [found]

    def _nash(self, form: SequenceForm) -> OutcomeSets:
        found = OutcomeSets(search := Search(form, is_nash=True))
        for subset in search.nash_subsets(0, self._check_time):
            leaf = _as_leaf(subset)
            for part in self._signalling.kept(leaf, PlansPiece) if self._signalling else [leaf]:
                found.keep(found.whole(part.faces), self._check_time)  # type: ignore[arg-type]
        return found

    def _corners(
        self,
        form: SequenceForm,
        sets: OutcomeSets,
        found: OutcomeSet,
        known: dict[Hashable, Outcome],
    ) -> Iterator[Outcome]:
        for ends, pair in {
            _ends(form, p): p for p in sets.corners(found, self._check_time)
        }.items():
            yield known.get(ends) or known.setdefault(ends, self._outcome(pair))

    def _outcome(self, pair: Pair) -> Outcome:
        """From an equilibrium of the searched tree."""
        if self._subgames:
            return self._supported(self._subgames.behaviour(self._reduced.profile(pair)))
        if self._signalling:
            mixes, beliefs, trembles = self._signalling.assessment(pair)
            limits = Limits(self._places, trembles)
            return self.outcome(
                mixes, [limits.with_nodes(b._replace(ranges=None)) for b in beliefs]
            )
        mixes = {}
        for place, (_, _, moves, _) in zip(
            self._places.all, self.form.behaviour(pair), strict=True
        ):
            key = place.player, place.where
            pure = (Fraction(k == self.form.given.get(key, 0)) for k in range(len(place.moves)))
            mixes[key] = list(moves.values() if moves else pure)
        return self.outcome(mixes)

    def _supported(self, mixes: Mixes) -> Outcome:
        if self._request.refine != "sequential":
            return self.outcome(mixes)
        trembles: Any = even_trembles(mixes)
        if self._hidden:
            trembles = Completion(self.form, self.form.plans(mixes)).trembles(
                self._check_time, mixes
            )
        limits = Limits(self._places, trembles)
        return self.outcome(limit_of(trembles), list(map(limits.with_nodes, limits.beliefs())))

    def outcome(self, mixes: Mixes, beliefs: Sequence[Belief] = ()) -> Outcome:
        form = self.form
        ends = _ends(form, form.plans(mixes))
        first, second = (
            ratio(
                sum(form.entries[cell][player] * weight for cell, weight in ends), form.denominator
            )
            for player in (0, 1)
        )
        return Outcome(ends, (first, second), mixes, beliefs)

    def is_equilibrium(self, mixes: Mixes, beliefs: Sequence[Belief]) -> bool:
        """Of the kind that is asked for. A stricter test of signalling looks only at beliefs."""
        form, refine, places = self.form, self._request.refine, self._places
        believed = {places.by_name[b[:2]]: [*b.nodes.values()] for b in beliefs if b.nodes}
        if any(share < 0 for each in (*mixes.values(), *believed.values()) for share in each):
            return False
        if refine == "subgame-perfect":
            own = [[tuple(mixes[p.player, p.where]) for p in places.of(k)] for k in (0, 1)]
            return not subgame_gain(form, own)
        if refine:
            if Assessment(places, mixes, believed).trembles(self._check_time, False) is None:
                return False
            return refine == "sequential" or self._as_signalling(refine).allows(
                form.plans(mixes), beliefs
            )
        for player, plan in enumerate(form.plans(mixes)[::-1]):
            side = Side(form, player, mixes)
            side.without_trembles()
            levels = side.levels(mask_of(plan.support) << side.regrets, Demands(), self._check_time)
            if not (isinstance(levels, Levels) and side.played(levels)):
                return False
        return True


def _ends(form: SequenceForm, pair: Pair) -> Ends:
    x, y = map(Constraints.weights, form.constraints, pair)
    cells = ((i, j) for i in x for j in form.earnings[0].get(i, ()) if j in y)
    return frozenset(((i + 1, j + 1), ratio(x[i] * y[j], x[START] * y[START])) for i, j in cells)
