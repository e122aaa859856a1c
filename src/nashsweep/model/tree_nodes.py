"""A game tree as plain data: its nodes in prefix order, and its information sets."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

CHANCE, END = 2, 3  # in place of a player

Payoffs = tuple[Fraction, Fraction]
NO_PAYOFFS = Fraction(0), Fraction(0)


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

    def set_at(self, node: TreeNode) -> InformationSet:
        return self.sets[node.player][node.where]

    def move_to(self, node: TreeNode) -> str:
        return self.set_at(self.nodes[node.parent]).moves[node.move]

    def negated(self) -> "TreeNodes":
        nodes = [n._replace(payoffs=(-n.payoffs[0], -n.payoffs[1])) for n in self.nodes]
        return self._replace(nodes=nodes)
