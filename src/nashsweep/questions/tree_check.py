"""Test a behaviour for each player of a tree: what each loses, and what would be best."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from nashsweep.answers.beliefs import Limits, named_trembles
from nashsweep.answers.play import Belief, Places
from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import fraction
from nashsweep.games.noise import tell_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.plans import Mixes, as_mixes, plan_of
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.subgame_gains import SubgameGain, subgame_gain
from nashsweep.games.tree import Tree, nodes_of, sequence_form_of
from nashsweep.games.trembles import Tremble, Trembles
from nashsweep.questions.refinements.assessment import WEAK_KINDS, Assessment, Flaw
from nashsweep.questions.refinements.given_beliefs import as_beliefs
from nashsweep.questions.shared.losses import WithLosses
from nashsweep.timing import CheckTime, no_limit


@dataclass(frozen=True)
class TreeCheck(WithLosses):
    """What each player earns, what would be best, and how much better that would be."""

    payoffs: tuple[Fraction, Fraction]
    # For each player, the best moves at each information set that a best response reaches.
    best_responses: tuple[dict[str, tuple[str, ...]], dict[str, tuple[str, ...]]]
    losses: tuple[Fraction, Fraction]
    _tree: Tree = field(compare=False, repr=False)
    _mixes: Sequence[Mixes] = field(compare=False, repr=False)
    _assessed: "Assessed" = field(compare=False, repr=False)

    @property
    def perturbation(self) -> Perturbation | None:
        """None unless rounding noise was taken out of the tree."""
        return nodes_of(self._tree).noise

    @property
    def is_subgame_perfect(self) -> bool | None:
        """None if play is `left_out` somewhere, and no subgame shows a gain without it."""
        return False if self.subgame_gain else None if any(self.left_out) else True

    @cached_property
    def subgame_gain(self) -> SubgameGain | None:
        """Why it is not subgame perfect: a subgame in which a player can earn more, and how."""
        return subgame_gain(sequence_form_of(self._tree), self._mixes)

    @property
    def is_sequential(self) -> bool | None:
        """With the given beliefs, and suitable ones elsewhere. None if play is `left_out`."""
        return self._unless_left_out(not self.flaw)

    @property
    def is_perfect_bayesian(self) -> bool | None:
        """In the weak sense, in which any belief will do off the path."""
        return self._unless_left_out(not (self.flaw and self.flaw.kind in WEAK_KINDS))

    def _unless_left_out(self, verdict: bool) -> bool | None:
        return (None if self.is_equilibrium else False) if any(self.left_out) else verdict

    @property
    def flaw(self) -> Flaw | None:
        """Why it is not sequential."""
        return found if isinstance(found := self._assessed.verdict(no_limit), Flaw) else None

    @property
    def beliefs(self) -> tuple[Belief, ...]:
        """Those of the sequential equilibrium, if it is one."""
        if not self.is_sequential:
            return ()
        limits = Limits(self._assessed.places, self._trembles)
        return tuple(map(limits.with_nodes, limits.beliefs()))

    @property
    def trembles(self) -> tuple[Tremble, ...]:
        """That give those beliefs."""
        return named_trembles(self._assessed.places, self._trembles)

    @property
    def _trembles(self) -> Trembles:
        return {} if isinstance(found := self._assessed.verdict(no_limit), Flaw) else found

    @property
    def left_out(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """For each player, the information sets at which no play was given."""
        first, second = (
            tuple(name for name, mix in zip(sets, mixes, strict=True) if mix is None)
            for sets, mixes in zip(self._tree.information_sets, self._mixes, strict=True)
        )
        return first, second


class Assessed:
    """It takes LPs, so it waits until it is asked for."""

    def __init__(self, form: SequenceForm, mixes: Sequence[Mixes], beliefs: object) -> None:
        self._form, self._mixes, self.has_beliefs = form, mixes, beliefs is not None
        self._beliefs = as_beliefs(beliefs, self.places) if self.has_beliefs else {}
        self._verdict: Trembles | Flaw | None = None

    @cached_property
    def places(self) -> Places:
        return Places(self._form)

    def verdict(self, check_time: CheckTime) -> Trembles | Flaw:
        """Empty if some play is left out."""
        if self._verdict is None:
            mixes = {(p, k): mix for p in (0, 1) for k, mix in enumerate(self._mixes[p]) if mix}
            assessment = Assessment(self.places, mixes, self._beliefs)
            is_whole = len(mixes) == len(self.places.all)
            self._verdict = (is_whole and assessment.trembles(check_time)) or {}
        return self._verdict


def assessed(result: TreeCheck) -> Assessed:
    return result._assessed  # noqa: SLF001


def checked_tree(result: TreeCheck) -> Tree:
    return result._tree  # noqa: SLF001


def check_behaviour(tree: Tree, x: object, y: object, beliefs: object = None) -> TreeCheck:
    form = sequence_form_of(tree)
    tell_noise(form.tree.noise)
    mixes = as_mixes(x, "x", form, 0), as_mixes(y, "y", form, 1)
    plans = list(map(plan_of, mixes, form.constraints))
    payoffs, losses, responses = [], [], []
    for player, (own, other) in enumerate((plans, plans[::-1])):
        side = form.polyhedra[1 - player]
        gains, unit = side.earned(other), side.own.unit(other) * form.denominator
        earned = sum(weight * gains[i] for i, weight in zip(*own, strict=True))
        payoffs.append(fraction(earned, unit * side.other.unit(own)))
        losses.append(fraction(side.other.values(gains)[START], unit) - payoffs[-1])
        best, played = set(side.replies(other)), {START, *other.support}
        sets = zip(form.tree.sets[player], side.other.equations, form.approaches[player])  # noqa: B905
        moves = {
            where.name: tuple(m for m, i in zip(where.moves, span, strict=True) if i in best)
            for where, (_, span), approaches in sets
            if not played.isdisjoint(approaches)
        }
        responses.append({name: each for name, each in moves.items() if each})
    standing = (payoffs[0], payoffs[1]), (responses[0], responses[1]), (losses[0], losses[1])
    return TreeCheck(*standing, tree, mixes, Assessed(form, mixes, beliefs))
