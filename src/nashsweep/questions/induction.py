"""Backward induction in a tree of perfect information, step by step."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from nashsweep.answers.shown import Shown
from nashsweep.errors import UnsupportedError
from nashsweep.games.noise import tell_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.tree import Tree, nodes_of
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Payoffs, TreeNodes
from nashsweep.messages import Phrase
from nashsweep.numerals.text import excerpt
from nashsweep.questions.trees import as_tree


@dataclass(frozen=True)
class InductionStep:
    """One node, given the choices at all later ones. Payoffs are those of the whole game."""

    player: int | None  # None for chance
    information_set: str | None
    options: dict[str, Payoffs]  # what each move is worth to the two players
    probabilities: dict[str, Fraction]  # of chance's moves
    best: tuple[str, ...]  # the player's best moves; the induction follows the first
    payoffs: Payoffs  # what the node is worth
    reached: bool  # with positive probability, if all follow the induction
    _tree: TreeNodes = field(compare=False, repr=False)
    _index: int = field(repr=False)

    @property
    def history(self) -> tuple[str, ...]:
        """The moves that lead here, chance's too."""
        return self._tree.history(self._index)

    @property
    def perturbation(self) -> Perturbation | None:
        """None unless rounding noise was taken out of the tree."""
        return self._tree.noise

    @property
    def choice(self) -> str | None:
        return self.best[0] if self.best else None


class Induction(Shown, tuple[InductionStep, ...]):
    """The steps, which print as sentences."""

    tree: Tree


def backward_induction(tree: Any) -> Induction:
    """A step for each node of a player or of chance, from the deepest to the first.

    The choices make one subgame perfect equilibrium. With ties there are others, whose outcomes
    `outcomes(tree, refine="subgame-perfect")` lists. It raises UnsupportedError unless each player
    sees all earlier moves.
    """
    data = nodes_of(tree := as_tree(tree))
    _check_perfect_information(data)
    tell_noise(data.noise)
    nodes, depths, worths = data.nodes, data.depths(), list[Payoffs]()
    children: dict[int, list[int]] = {}
    for index, node in enumerate(nodes):
        (a, b), before = node.payoffs, worths[node.parent] if index else NO_PAYOFFS
        worths.append((before[0] + a, before[1] + b) if any(before) else (a, b))
        if index:
            children[node.parent].append(index)
        if node.player != END:
            children[index] = []
    order, followed = sorted(children, key=lambda index: -depths[index]), dict[int, list[int]]()
    for index in order:
        after, player = children[index], nodes[index].player
        if player == CHANCE:
            shares = dict(zip(after, data.set_at(nodes[index]).probabilities, strict=True))
            a, b = (sum((p * worths[i][k] for i, p in shares.items()), Fraction()) for k in (0, 1))
            followed[index], worths[index] = [i for i in after if shares[i]], (a, b)
        else:
            chosen = max(after, key=lambda i: worths[i][player])
            followed[index], worths[index] = [chosen], worths[chosen]
    reached = {0}
    for index in reversed(order):
        reached.update(followed[index] if index in reached else ())

    def step(index: int) -> InductionStep:
        (name, moves, shares), worth = data.set_at(nodes[index]), worths[index]
        options = {move: worths[i] for move, i in zip(moves, children[index], strict=True)}
        rest = worth, index in reached, data, index
        if (player := nodes[index].player) == CHANCE:
            return InductionStep(
                None, None, options, dict(zip(moves, shares, strict=True)), (), *rest
            )
        best = tuple(move for move in moves if options[move][player] == worth[player])
        return InductionStep(player, name, options, {}, best, *rest)

    steps = Induction(map(step, order))
    steps.tree = tree
    return steps


def _check_perfect_information(tree: TreeNodes) -> None:
    seen = set[tuple[int, int]]()
    for node in tree.nodes:
        if node.player < CHANCE and (node.player, node.where) in seen:
            raise UnsupportedError(
                "backward induction needs perfect information, but {player} does not see all "
                "earlier moves at information set {name}.",
                "{way} solves such a tree",
                player=tree.players[node.player],
                name=excerpt(tree.set_at(node).name, 80),
                way=Phrase(
                    'outcomes(tree, "subgame-perfect")',
                    "nashsweep outcomes --refine subgame-perfect, without --steps,",
                ),
            )
        seen.add((node.player, node.where))
