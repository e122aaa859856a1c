"""The belief and the choice at each information set, with the arithmetic behind them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from nashsweep.answers.play import Belief
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Payoffs, plus

Term = tuple[Fraction, Fraction]  # a probability and a payoff
# By player and information set: each move's probability is about c·ε^k, for its (k, c).
Weights = Mapping[tuple[int, str], Mapping[str, tuple[int, Fraction]]]


class NodeStep(NamedTuple):
    """Chance and the opponent lead there with the product of `factors`, times ε^`order`."""

    history: tuple[str, ...]
    factors: tuple[Fraction, ...]
    order: int
    belief: Fraction


class ChoiceStep(NamedTuple):
    """One information set. Payoffs are those of the whole game."""

    player: int
    information_set: str
    nodes: tuple[NodeStep, ...]
    stated: Belief | None  # in the list of outcomes, with its ranges
    terms: dict[str, tuple[Term, ...]]  # of each move's expected payoff
    moves: dict[str, Fraction]  # as they are played

    @property
    def by_bayes(self) -> bool:
        """Whether Bayes' rule gives the belief without trembles."""
        return any(node.order == 0 for node in self.nodes)

    @property
    def payoffs(self) -> dict[str, Fraction]:
        return {m: sum((p * u for p, u in each), Fraction()) for m, each in self.terms.items()}

    @property
    def best(self) -> list[str]:
        payoffs = self.payoffs
        return [move for move in payoffs if payoffs[move] == max(payoffs.values())]


class Walk:
    """A tree in which the players' moves have these weights."""

    def __init__(self, form: SequenceForm, weights: Weights) -> None:
        self._form, self._weights, self.tree = form, weights, form.tree
        self.children, self.worths = defaultdict[int, list[int]](list), list[Payoffs]()
        for index, node in enumerate(nodes := form.tree.nodes):
            self.children[node.parent].append(index)
            self.worths.append(
                plus(self.worths[node.parent] if index else NO_PAYOFFS, node.payoffs)
            )
        for index in reversed(range(len(nodes))):
            if after := self._played(index):
                a, b = (sum((p * self.worths[i][k] for i, p in after), Fraction()) for k in (0, 1))
                self.worths[index] = a, b

    def _moves(self, index: int) -> Sequence[tuple[int, Fraction]]:
        if (node := self.tree.nodes[index]).player == END:
            return ()
        name, _, shares = self.tree.set_at(node)
        if node.player == CHANCE:
            return [(0, share) for share in shares]
        return list(self._weights[node.player, name].values())

    def _played(self, index: int) -> list[tuple[int, Fraction]]:
        after = zip(self.children[index], self._moves(index), strict=True)
        return [(child, c) for child, (k, c) in after if c and not k]

    def _way(self, player: int, index: int) -> NodeStep:
        """The player's own moves are the same for all nodes of a set, and so cancel."""
        history, steps = self.tree.history(index), list[tuple[int, Fraction]]()
        while index:
            index, move, *_ = self.tree.nodes[index]
            steps += [self._moves(index)[move]] * (self.tree.nodes[index].player != player)
        factors = tuple(c for _, c in reversed(steps))
        return NodeStep(history, factors, sum(k for k, _ in steps), Fraction())

    def _terms(self, player: int, beliefs: Mapping[int, Fraction], move: int) -> tuple[Term, ...]:
        """Over the nodes, or from a single one over the next move that is left to chance."""
        after = [(self.children[index][move], p) for index, p in beliefs.items()]
        while len(after) == 1 and (further := self._played(after[0][0])):
            after = further
        return tuple((p, self.worths[index][player]) for index, p in after)

    def choices(self, stated: Iterable[Belief] = ()) -> list[ChoiceStep]:
        """From the last to the first. One that chance rules out has none."""
        known, depths, found = {each[:2]: each for each in stated}, self.tree.depths(), []
        sets = ([i for i in s if self.tree.nodes[i].chance] for p in self._form.members for s in p)
        for members in sorted(filter(None, sets), key=lambda each: -max(depths[i] for i in each)):
            player = (first := self.tree.nodes[members[0]]).player
            name, moves, _ = self.tree.set_at(first)
            ways = {index: self._way(player, index) for index in members}
            least = min(way.order for way in ways.values())
            leading = {i: Fraction(prod(w.factors)) for i, w in ways.items() if w.order == least}
            beliefs = {index: c / sum(leading.values()) for index, c in leading.items()}
            nodes = tuple(w._replace(belief=beliefs.get(i, Fraction())) for i, w in ways.items())
            terms = {move: self._terms(player, beliefs, k) for k, move in enumerate(moves)}
            played = {move: c * (not k) for move, (k, c) in self._weights[player, name].items()}
            found.append(ChoiceStep(player, name, nodes, known.get((player, name)), terms, played))
        return found
