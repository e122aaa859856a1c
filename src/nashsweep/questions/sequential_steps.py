"""The sequential outcomes of a small tree, worked as in a textbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from nashsweep.answers.outcomes import Outcomes, TreeSubset, is_one
from nashsweep.answers.shown import Shown
from nashsweep.errors import InputError
from nashsweep.exact.arrays import integer_array
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree import Tree, sequence_form_of
from nashsweep.games.tree_nodes import CHANCE, END
from nashsweep.questions.explain.choices import ChoiceStep, Walk
from nashsweep.questions.shared.asking import SEQUENTIAL
from nashsweep.solving.request import Request
from nashsweep.solving.runs.run import ask_within
from nashsweep.timing import no_limit

_MOST_SETS, _MOST_WIDE, _MOST_NODES = 24, 8, 500
_MOST_CASES, _MOST_OUTCOMES = 32, 8


class Deviation(NamedTuple):
    """With what the type can get from the receiver's best replies, as the least and the most."""

    type: str
    message: str
    gets: tuple[Fraction, Fraction]
    instead_of: tuple[Fraction, Fraction]


class Case(NamedTuple):
    """One pure strategy of the sender."""

    messages: dict[str, str]  # by type
    choices: Sequence[ChoiceStep]  # of an equilibrium, or else just after the messages sent
    is_sequential: bool
    deviation: Deviation | None  # one that gains whatever best replies are made
    refined: Outcomes  # the equilibria with this strategy, under the refinement


class WorkedOutcome(NamedTuple):
    component: int  # counted from 0, as is its subset within that
    subset: int
    choices: Sequence[ChoiceStep]


@dataclass(frozen=True)
class SequentialSteps(Shown):
    """With `cases`, `worked` has only the outcomes in which the sender mixes."""

    found: Outcomes
    cases: Sequence[Case]
    worked: Sequence[WorkedOutcome]
    notes: Sequence[str]  # on what is left out


def sequential_steps(found: Outcomes) -> SequentialSteps:
    """The beliefs by Bayes' rule and each choice under them, for `outcomes(tree, "sequential")`.

    For a signalling game, it first goes through the sender's pure strategies. It also takes the
    outcomes under "intuitive" and "d1". A large tree gets just a note.
    """
    if not isinstance(found, Outcomes) or found.refinement not in SEQUENTIAL:
        raise InputError('sequential_steps takes an answer such as outcomes(tree, "sequential")')
    form, notes, cases = sequence_form_of(found.tree), [], list[Case]()
    if note := _too_large(form):
        return SequentialSteps(found, (), (), [note])
    game = _Signalling(found.tree)
    if game.types and not (found.filter or is_one(found)):
        if (count := prod(map(len, game.messages.values()))) <= _MOST_CASES:
            cases = [game.case(each, found.refinement) for each in product(*game.messages.values())]
        else:
            notes.append(f"The sender has {count:,} pure strategies, too many to go through.")
    listed = [
        (number, place, subset)
        for number, component in enumerate(found.components)
        for place, subset in enumerate(component.subsets)
        if not cases or game.mixes(subset)
    ]
    if len(listed) > _MOST_OUTCOMES:
        notes.append(f"Only the first {_MOST_OUTCOMES} of these {len(listed):,} sets are worked.")
    worked = [WorkedOutcome(n, k, _choices(form, s)) for n, k, s in listed[:_MOST_OUTCOMES]]
    return SequentialSteps(found, cases, worked, notes)


def _too_large(form: SequenceForm) -> str | None:
    sets = [each for own in form.tree.sets[:2] for each in own]
    widths = [len(each) for own in form.members for each in own] + [len(s.moves) for s in sets]
    for size, most, what in (
        (len(sets), _MOST_SETS, "information sets"),
        (max(widths, default=0), _MOST_WIDE, "nodes or moves at an information set"),
        (len(form.tree.nodes), _MOST_NODES, "nodes"),
    ):
        if size > most:
            return f"No steps are shown: they take at most {most} {what}, and this has {size:,}."
    return None


def _choices(form: SequenceForm, subset: TreeSubset) -> list[ChoiceStep]:
    weights = {(player, name): moves for player, name, moves in subset.trembles}
    return Walk(form, weights).choices(subset.beliefs)


class _Signalling:
    """Chance draws a type, the sender moves, and the receiver may reply. Else it has no `types`."""

    def __init__(self, tree: Tree) -> None:
        self._tree, self._form = tree, sequence_form_of(tree)
        self._weights = {
            (player, name): dict.fromkeys(moves, (0, Fraction(1, len(moves))))
            for player, sets in enumerate(tree.information_sets)
            for name, moves in sets.items()
        }
        self._walk, data = Walk(self._form, self._weights), self._form.tree
        firsts = [i for i in self._walk.children[0] if data.nodes[i].chance]
        self._sender = sender = data.nodes[firsts[0]].player if firsts else END
        movers = (CHANCE,), (sender,), (1 - sender, END), (END,)
        fits = sender < CHANCE and all(
            depth < len(movers) and node.player in movers[depth] and node.chance
            for node, depth in zip(data.nodes, data.depths(), strict=True)
        )
        fits = fits and len(data.sets[sender]) == len(firsts) > 1
        self.types = {data.set_at(data.nodes[i]).name: i for i in firsts} if fits else {}
        self.messages = {name: tree.information_sets[sender][name] for name in self.types}

    def mixes(self, subset: TreeSubset) -> bool:
        sent = (each.moves or {} for each in subset.behaviour if each.player == self._sender)
        return any(1 not in moves.values() for moves in sent)

    def _outcomes(self, sent: Sequence[str], refine: str | None) -> Outcomes:
        from nashsweep.questions.refinements.refined import question_for  # late, as in `outcomes`

        places = enumerate(zip(self.messages.values(), sent, strict=True))
        given = {(self._sender, where): moves.index(move) for where, (moves, move) in places}
        return ask_within(question_for(self._tree, Request(refine=refine, given=given)), no_limit)

    def case(self, sent: Sequence[str], refine: str | None) -> Case:
        messages, refined = dict(zip(self.types, sent, strict=True)), self._outcomes(sent, refine)
        is_wider = not refined and refine != "sequential"
        if found := self._outcomes(sent, "sequential") if is_wider else refined:
            return Case(messages, _choices(self._form, found[0]), True, None, refined)
        weights = self._weights | {
            (self._sender, name): {m: (int(m != messages[name]), Fraction(1)) for m in moves}
            for name, moves in self.messages.items()
        }
        steps = Walk(self._form, weights).choices()
        replies = [each for each in steps if each.player != self._sender and each.by_bayes]
        deviation = next(self._deviations(messages, replies), None)
        return Case(messages, replies, False, deviation, refined)

    def _deviations(
        self, messages: dict[str, str], replies: Sequence[ChoiceStep]
    ) -> Iterator[Deviation]:
        best = {step.information_set: step.best for step in replies}
        for name, index in self.types.items():
            after = zip(self.messages[name], self._walk.children[index], strict=True)
            spans = {message: self._span(child, best) for message, child in after}
            own = spans[messages[name]]
            yield from (Deviation(name, m, s, own) for m, s in spans.items() if s[0] > own[1])

    def _span(self, index: int, best: dict[str, list[str]]) -> tuple[Fraction, Fraction]:
        """What a message can pay. If it is never sent, the receiver may hold any belief."""
        data, ends = self._form.tree, [index]
        if (node := data.nodes[index]).player != END:
            name, moves, _ = data.set_at(node)
            replies = best.get(name) or [moves[k] for k in self._ever_best(node.where)]
            ends = [self._walk.children[index][moves.index(reply)] for reply in replies]
        payoffs = [self._walk.worths[end][self._sender] for end in ends]
        return min(payoffs), max(payoffs)

    def _ever_best(self, where: int) -> list[int]:
        walk, receiver = self._walk, 1 - self._sender
        nodes = self._form.members[receiver][where]
        payoffs = [walk.worths[end][receiver] for index in nodes for end in walk.children[index]]
        unit = lcm(*(payoff.denominator for payoff in payoffs))
        side = PlayerPolyhedron(integer_array((int(u * unit) for u in payoffs), (len(nodes), -1)))
        replies = range(side.other.size)
        return [reply for reply in replies if side.has_face(range(len(nodes)), [reply], no_limit)]
