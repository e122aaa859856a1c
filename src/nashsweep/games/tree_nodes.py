"""A game tree as plain data: its nodes in prefix order, and its information sets."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.games.perturbation import Perturbation

CHANCE, END = 2, 3  # in place of a player

Payoffs = tuple[Fraction, Fraction]
Given = Mapping[tuple[int, int], int]  # by player and information set, the move surely played
NamedMove = tuple[int, str, str]  # a player, an information set, and a move there
Renaming = Mapping[NamedMove, NamedMove]  # a symmetry of the tree, by the moves that it changes
NO_PAYOFFS = Fraction(0), Fraction(0)


def plus(one: Payoffs, other: Payoffs) -> Payoffs:
    if one is NO_PAYOFFS or other is NO_PAYOFFS:
        return other if one is NO_PAYOFFS else one
    return one[0] + other[0], one[1] + other[1]


def minus(one: Payoffs, other: Payoffs) -> Payoffs:
    return one[0] - other[0], one[1] - other[1]


class InformationSet(NamedTuple):
    name: str
    moves: tuple[str, ...]
    probabilities: tuple[Fraction, ...] = ()  # of chance's moves


class TreeNode(NamedTuple):
    parent: int  # −1 at the root
    move: int  # the parent's, that leads here
    player: int
    where: int  # the information set, among that player's
    payoffs: Payoffs  # those along a path add up
    chance: Fraction  # the probability of chance's moves on the way


class TreeNodes(NamedTuple):
    title: str
    players: tuple[str, ...]
    sets: Sequence[Sequence[InformationSet]]  # of the two players, and of chance
    nodes: Sequence[TreeNode]
    noise: Perturbation | None = None  # what was taken out of its floats
    notes: tuple[str, ...] = ()  # what was assumed in reading it

    def set_at(self, node: TreeNode) -> InformationSet:
        return self.sets[node.player][node.where]

    def move_to(self, node: TreeNode) -> str:
        return self.set_at(self.nodes[node.parent]).moves[node.move]

    def history(self, index: int) -> tuple[str, ...]:
        """The moves that lead to a node, chance's too."""
        moves = []
        while (node := self.nodes[index]).parent >= 0:
            moves.append(self.move_to(node))
            index = node.parent
        return tuple(reversed(moves))

    def named(self, given: Given) -> tuple[dict[str, str], dict[str, str]]:
        names: tuple[dict[str, str], dict[str, str]] = {}, {}
        for (player, where), move in sorted(given.items()):
            name, moves, _ = self.sets[player][where]
            names[player][name] = moves[move]
        return names

    def depths(self) -> list[int]:
        found = [0]
        for node in self.nodes[1:]:
            found.append(found[node.parent] + 1)
        return found

    def subgames(self) -> dict[int, list[int]]:
        """From the last to the whole tree: each subgame's start, with the nodes of its *top*.

        The top goes as far as the ends and the starts of later subgames, and has those too.
        """
        stops, tops = self._subgame_stops(), {}
        for root, stop in stops.items():
            tops[root], index = [root], root + 1
            while index < stop:
                tops[root].append(index)
                index = stops.get(index, index + 1)
        return tops

    def has_later_subgame(self) -> bool:
        """One in which a player moves, and which is not all of the players' part of the tree."""
        moving = [index for index, node in enumerate(self.nodes) if node.player < CHANCE]
        spans = self._subgame_stops().items()
        counts = (bisect_left(moving, stop) - bisect_left(moving, root) for root, stop in spans)
        return any(0 < count < len(moving) for count in counts)

    def _subgame_stops(self) -> dict[int, int]:
        """No information set of a subgame has a node outside it."""
        nodes, spans = self.nodes, dict[tuple[int, int], list[int]]()
        stop = {node.parent: index for index, node in enumerate(nodes)}  # at first, the last child
        inner = sorted({0, *stop} - {-1})
        for index in inner:
            if (node := nodes[index]).player < CHANCE:
                spans.setdefault((node.player, node.where), []).append(index)
        first, last, found = {i: i for i in inner}, {i: stop.get(i, i) for i in inner}, {}
        for index in reversed(inner):
            parent, _, player, where, *_ = nodes[index]
            child = stop.get(index, index)
            stop[index] = stop.get(child, child)
            if player < CHANCE:
                first[index] = min(first[index], spans[player, where][0])
                last[index] = max(last[index], spans[player, where][-1])
            if (first[index], last[index]) == (index, stop[index]):
                found[index] = stop[index] + 1
            if index:
                first[parent] = min(first[parent], first[index])
                last[parent] = max(last[parent], last[index])
        return found

    def negated(self) -> "TreeNodes":
        nodes = [n._replace(payoffs=(-n.payoffs[0], -n.payoffs[1])) for n in self.nodes]
        return self._replace(nodes=nodes)
