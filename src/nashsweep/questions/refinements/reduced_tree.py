"""A tree whose Nash equilibria stand for the subgame perfect ones of another.

Let m be the least that a player gets in any subgame perfect equilibrium of a subgame. At its start,
give that player an *exit*: a move that ends the game with m, and which may not be played. The Nash
equilibria of that tree have just the subgame perfect outcomes. Only one player can reach a subgame
off the path alone, and with the equilibrium that is worst for that player put in, all is perfect.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, Any

from nashsweep.answers.strategy_sets import Range
from nashsweep.exact.constraints import Constraints
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import ratio
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Payoffs, TreeNode, minus

if TYPE_CHECKING:
    from nashsweep.questions.refinements.subgames import Subgames

# A subgame perfect equilibrium, for each node of a subgame's top: a decision's mix, or for a later
# subgame such a list, or the player for whom play there is worst.
Profile = list[Any]
Box = tuple[Range, Range]  # of the two payoffs


class ReducedTree:
    """A subgame with exits, in which each later one that leaves no choice is an end."""

    def __init__(
        self,
        subgames: "Subgames",
        root: int,
        by_outcome: bool,
        boxes: Mapping[int, Box] | None = None,
    ) -> None:
        """In place of a subgame with a box, each player picks the other's payoff within that."""
        self._boxes = boxes or {}
        self._subgames, self._root, self._by_outcome = subgames, root, by_outcome
        self._builder, self._count = TreeBuilder(str), 0
        self._entries: dict[int, int] = {}  # where each subgame starts here, before its exits
        self._opened: list[int] = []  # those that are no ends
        self._sets: list[dict[Hashable, int]] = [{}, {}]
        self._exits: list[list[int]] = [[], []]  # the sets whose last move is one
        self._grow()
        tree = subgames.tree
        picking = [{sets[~index] for index in self._boxes} for sets in self._sets]
        form = SequenceForm(self._builder.tree(tree.title, tree.players), self._exits, picking)
        given = ((p, self._sets[p].get(where), move) for (p, where), move in subgames.given.items())
        self.form = form.with_given({(p, k): move for p, k, move in given if k is not None})

    def _grow(self) -> None:
        subgames, tree = self._subgames, self._subgames.tree
        names = {each.name for sets in tree.sets[:2] for each in sets} if not self._root else set()
        fresh = (name for k in count(1) if (name := f"exit {k}") not in names)
        children = dict[int, list[int]]()
        # A node waits with who has moved before it, and whether chance can lead there.
        waiting: list[tuple[int | Payoffs, set[int], bool]] = [(self._root, set(), True)]
        while waiting:
            index, moved, possible = waiting.pop()
            if isinstance(index, int):
                self._entries[index] = self._count
                if index in self._boxes:
                    self._add_box(index)
                    continue
                index = subgames.lowest(index) if self._is_end(index, possible) else index
            self._count += 1
            if not isinstance(index, int):
                self._builder.end(index)
                continue
            node, where, exits = tree.nodes[index], tree.set_at(tree.nodes[index]), set[int]()
            if index in subgames.tops:
                self._opened.append(index)
                if self._has_exits(node):
                    exits = moved  # the others cannot steer here
                for later in subgames.tops[index][1:]:
                    children.setdefault(tree.nodes[later].parent, []).append(later)
            for player in sorted(exits - {node.player}):
                self._decision(player, ~index, next(fresh), ["stay"], True, NO_PAYOFFS)
                waiting.append((subgames.lowest(index), moved, possible))
                self._count += 1
            if node.player == CHANCE:
                self._builder.chance(0, where.moves, where.probabilities, False, node.payoffs)
            else:
                own = node.player in exits
                self._decision(node.player, node.where, *where[:2], own, node.payoffs)
                waiting += (
                    [(minus(subgames.lowest(index), node.payoffs), moved, possible)] if own else []
                )
                moved = moved | {node.player}
            for move, later in reversed(list(enumerate(children[index]))):
                never = node.player == CHANCE and not where.probabilities[move]
                waiting.append((later, moved, possible and not never))

    def _has_exits(self, node: TreeNode) -> bool:
        return self._subgames.needs_exits or not node.chance  # a constant sum is of possible ends

    def _add_box(self, index: int) -> None:
        firsts, seconds = (list(dict.fromkeys(ends)) for ends in self._boxes[index])
        self._decision(0, ~index, "", ["low", "high"][: len(seconds)], False, NO_PAYOFFS)
        for second in seconds:
            self._decision(1, ~index, "", ["low", "high"][: len(firsts)], False, NO_PAYOFFS)
            for first in firsts:
                self._builder.end((first, second))
        self._count += 1 + len(seconds) * (1 + len(firsts))

    def picked(self, pair: Pair) -> dict[int, Payoffs]:
        """The payoffs in each box that is reached."""
        weights = self._weights(pair)

        def payoff(index: int, player: int) -> Any:
            (low, high), own = self._boxes[index][1 - player], weights[player]
            before, moves = self.form.constraints[player].equations[self._sets[player][~index]]
            return low + (high - low) * ratio(own.get(moves[-1], 0), own[before])

        reached = (index for index in self._boxes if not self._steering(index, weights))
        return {index: (payoff(index, 1), payoff(index, 0)) for index in reached}

    def _is_end(self, index: int, possible: bool) -> bool:
        if index == self._root or index not in self._subgames.tops:
            return self._subgames.tree.nodes[index].player == END
        solved = self._subgames.solved[index]
        return not possible or (
            solved.has_one_outcome if self._by_outcome else solved.has_one_payoff
        )

    def _decision(
        self, player: int, key: int, name: str, moves: Sequence[str], exit: bool, payoffs: Payoffs
    ) -> None:
        where = self._sets[player].setdefault(key, len(self._sets[player]))
        if exit:
            self._exits[player].append(where)
            moves = [*moves, max(moves, key=len) + " (exit)"]
        self._builder.decision(0, player, str(key), name, moves, payoffs)

    def _steering(self, index: int, pair: Sequence[Mapping[int, int]]) -> list[int]:
        """The players whose own moves lead away from this node. Chance counts as both."""
        entry = self._entries[index]
        if not self.form.tree.nodes[entry].chance:
            return [0, 1]
        return [p for p in (0, 1) if self.form.sequences.at[entry][p] - 1 not in pair[p]]

    def _weights(self, pair: Pair) -> list[dict[int, int]]:
        return list(map(Constraints.weights, self.form.constraints, pair))

    def ends_reached(self, pair: Pair) -> Iterator[int]:
        """The ends on the path, and the subgames there that are ends or boxes here."""
        ends = set(filter(self._subgames.is_border, self._entries)).difference(self._opened)
        weights = self._weights(pair)
        return (index for index in ends if not self._steering(index, weights))

    def profile(self, pair: Pair, boxes: Mapping[int, Profile] | None = None) -> Profile:
        """A subgame perfect equilibrium with this one's outcome, given those in the boxes."""
        weights, subgames, made = self._weights(pair), self._subgames, dict(boxes or {})

        def choice(index: int, root: int) -> Any:
            if index != root and subgames.is_border(index):
                return made.get(index) or min(self._steering(index, weights), default=0)
            if (node := subgames.tree.nodes[index]).player >= CHANCE:
                return None
            own, size = weights[node.player], len(subgames.tree.set_at(node).moves)
            equations = self.form.constraints[node.player].equations
            before, moves = equations[self._sets[node.player][node.where]]
            if before not in own:  # then nothing depends on it
                move = subgames.given.get(node[2:4], 0)
                return tuple(Fraction(k == move) for k in range(size))
            return tuple(ratio(own.get(i, 0), own[before]) for i in moves[:size])

        for root in reversed(self._opened):
            if not self._steering(root, weights):
                made[root] = [choice(index, root) for index in subgames.tops[root]]
        return made.get(self._root) or [None]
