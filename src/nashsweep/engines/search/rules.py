"""What a node of the search knows, and the two rules by which it learns more. All is exact.

Variables are numbered as in `kernels.state`. A proof is a text, as in docs/certificates.md.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray
from nashsweep.exact.constraints import START, Equation
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer
from nashsweep.exact.polyhedron import Face, Leaf, PlayerPolyhedron
from nashsweep.numerals.text import exact_text
from nashsweep.timing import CheckTime

_MIRRORED = 20_000


class Node(NamedTuple):
    """A bit for each variable that is zero, and for each that is positive."""

    zero: int = 0
    nonzero: int = 0
    chosen: int = 0  # those that a split made zero. It only steers


class _Set(NamedTuple):
    """An information set, as masks of variables."""

    before: int
    regret_before: int
    moves: int
    regrets: int
    approaches: int | None  # None if the opponent cannot keep play away from it

    @classmethod
    def of(cls, rules: "Rules", side: int, equation: Equation, leading: Collection[int]) -> "_Set":
        before, moves = 1 << equation.before + 1 >> 1, mask_of(equation.moves)
        own, regrets = rules.first[side], rules.regrets[-1 - side]
        approaches = None if START in leading else mask_of(leading) << rules.first[-1 - side]
        return cls(before << own, before << regrets, moves << own, moves << regrets, approaches)


class Rules:
    """The sides are the polyhedra P and Q.

    With P alone, a player meets itself, and the equilibria are the pairs (x, x).
    """

    def __init__(
        self,
        *polyhedra: PlayerPolyhedron,
        approaches: Sequence[Sequence[Collection[int]]] = (),
        ranks: Sequence[Sequence[int]] = (),
        barred: Sequence[Collection[int]] = (),
        first_lean: int = 0,
    ) -> None:
        """In a tree, for each player: the opponent's moves that lead to each information set, with
        START among them if none is needed; for each move, how late it is split on; and the moves
        that are out from the start. Each move's lean, as in `kernels.splits`, starts at
        `first_lean`."""
        self.first_lean = first_lean
        self.polyhedra, sides = polyhedra, [each.payoffs for each in polyhedra]
        self.sides, self.labels = sides, sum(sides[0].shape)
        self.first = [index * self.labels for index in range(len(sides))]
        self.regrets = [first + len(M) for first, M in zip(self.first, sides, strict=True)]
        self.partners = [0] * (len(sides) * self.labels)
        for M, first, regrets in zip(sides, self.first, self.regrets[::-1], strict=True):
            for i in range(len(M)):
                self.partners[first + i], self.partners[regrets + i] = regrets + i, first + i
        self.is_tree = not all(each.own.is_simplex for each in polyhedra)
        self.ranks = [0] * len(self.partners)
        for first, own in zip(self.first, ranks, strict=False):
            self.ranks[first : first + len(own)] = own
        self.sets = [
            _Set.of(self, side, equation, approaches[side][place] if approaches else [START])
            for side, each in enumerate(polyhedra)
            for place, equation in enumerate(each.own.equations)
        ]
        self._first_sets = [each.moves for each in self.sets if not each.before]
        self._strategies = [
            ((1 << len(M)) - 1) << at for M, at in zip(sides, self.first, strict=True)
        ]
        # In a symmetric game, each point that one side solves for will come up on the other.
        self._symmetric = (
            len(sides) == 2 and not polyhedra[0].sparse and np.array_equal(sides[0], sides[1])
        )
        self._mirrored: dict[int, Face] = {}  # by the zeros of a side
        out = sum(mask_of(own) << first for own, first in zip(barred, self.first, strict=False))
        self.root = self.completed(Node(out))

    def variables(self, side: int) -> range:
        return range(self.first[side], self.first[side] + self.labels)

    def is_regret(self, variable: int) -> bool:
        return variable >= self.regrets[variable // self.labels]

    def is_open(self, node: Node, variable: int) -> bool:
        """Whether neither it nor its partner is known to be zero."""
        return not (node.zero >> variable | node.zero >> self.partners[variable]) & 1

    def ready(self, node: Node) -> list[int]:
        """The open moves before which all the player's moves are tight.

        Only such a move's regret is concave on a Nash subset, and so either zero or positive all
        over its inside. That is why each maximal one stays whole, in one leaf.
        """
        moves = leading = 0
        for each in self.sets:
            if leading & each.regret_before or not each.before:
                moves, leading = moves | each.moves, leading | each.regrets & node.zero
        return [move for move in members(moves) if self.is_open(node, move)]

    def alive(self, node: Node, side: int) -> list[int]:
        return members((~node.zero & self._strategies[side]) >> self.first[side])

    def tight(self, node: Node, side: int) -> list[int]:
        """The opponent's strategies with no regret."""
        return members(node.zero >> self.regrets[side] & (1 << self.sides[side].shape[1]) - 1)

    def is_closed(self, node: Node) -> bool:
        return bool(node.zero & node.nonzero) or any(
            node.zero & all_ == all_ for all_ in self._first_sets
        )

    def assuming(self, node: Node, variable: int, is_zero: bool) -> Node:
        """Half of a split: the variable is zero, or it is not and so its partner is."""
        zero = 1 << (variable if is_zero else self.partners[variable])
        return self.completed(
            Node(node.zero | zero, node.nonzero | (not is_zero) << variable, node.chosen)
        )

    def after_probe(self, node: Node, variable: int) -> Node:
        """It cannot be zero. In a matrix, the face itself shows that of a regret."""
        if self.is_regret(variable) and not self.is_tree:
            return self.assuming(node, self.partners[variable], True)
        return self.assuming(node, variable, False)

    def completed(self, node: Node) -> Node:
        """With what the shape of a tree implies.

        A move is out with the move before it, and with all moves of a set after it. It is played
        with any move after it. At a set whose approaches are all out, every move earns nothing.
        And at each set some move is best.
        """
        if not self.is_tree:
            return node
        zero, nonzero, chosen = node
        for each in reversed(self.sets):
            zero |= each.before if zero & each.moves == each.moves else 0
            if nonzero & each.moves:
                zero, nonzero = zero | each.regret_before, nonzero | each.before
        for each in self.sets:
            zero |= each.moves if zero & each.before else 0
        for each in self.sets:
            if each.approaches is not None and zero & each.approaches == each.approaches:
                zero |= each.regrets
            elif (best := each.regrets & ~nonzero).bit_count() <= 1:
                zero |= best or each.regrets
        return Node(zero, nonzero, chosen)

    def deviating(self, node: Node, side: int, weights: Mapping[int, Integer]) -> Node | None:
        """None if the weights, on the opponent's strategies, are no deviation at this node."""
        out = self.polyhedra[side].deviation(
            weights, self.alive(node, side), self.tight(node, side)
        )
        if out is None:
            return None
        tight = mask_of(j for j, weight in weights.items() if weight > 0)
        zero = node.zero | mask_of(out) << self.first[side] | tight << self.regrets[side]
        return self.completed(node._replace(zero=zero))

    def suiting(self, y: Mixture) -> Node:
        """The node of all equilibria whose x makes one with this y."""
        out = set(range(len(self.sides[0]))).difference(y.best_replies(self.sides[1]))
        return Node(mask_of(out) | mask_of(y.support) << self.regrets[0])

    def leaf(
        self,
        node: Node,
        check_time: CheckTime,
        hint: Callable[[int], Basis] | None = None,
        guess: Sequence[float] = (),
    ) -> Leaf | None:
        """For a node with no open variable. None unless its facts name all that is zero on it.

        Floats may suggest a basis for each side, and a value for each variable.
        """
        faces, nonzero, labels = [], [], (1 << self.labels) - 1
        for side, polyhedron in enumerate(self.polyhedra):
            key = node.zero >> self.first[side] & labels
            if not (face := self._mirrored.pop(key, None)):
                alive, tight = self.alive(node, side), self.tight(node, side)
                if not (alive and tight):
                    return None
                if polyhedron.sparse:
                    tight = polyhedron.other.usable(set(tight))
                hints = hint and partial(hint, side), guess[self.first[side] :]
                face = polyhedron.face(alive, tight, check_time, None, *hints)
                if not face or (list(face.point.support), list(face.replies)) != (alive, tight):
                    return None
                if self._symmetric and face.is_known_point and len(self._mirrored) < _MIRRORED:
                    self._mirrored[key] = face
            faces.append(face)
            nonzero.append(frozenset(members(node.nonzero >> self.first[side] & labels)))
        return Leaf(tuple(faces), tuple(nonzero))

    def zeros_on(self, leaf: Leaf) -> int:
        """The facts that make a node this leaf."""
        zeros = 0
        for first, regrets, face in zip(self.first, self.regrets, leaf.faces, strict=True):
            out = (1 << regrets - first) - 1 ^ mask_of(face.point.support)
            zeros |= out << first | mask_of(face.replies) << regrets
        return zeros

    def split_text(self, variable: int, is_zero: bool) -> str:
        """With the half that comes first."""
        by_regret = self.is_regret(variable)
        side, index = divmod(self.partners[variable] if by_regret else variable, self.labels)
        return f"{('+-', '<=')[by_regret][is_zero]}{'rc'[side]}{index + 1} "


def matrix_rules(A: IntArray, B: IntArray) -> Rules:
    return Rules(PlayerPolyhedron(B), PlayerPolyhedron(A.T))


def deviation_text(side: int, weights: Mapping[int, Integer]) -> str:
    return (
        "cr"[side] + ",".join(f"{j + 1}:{exact_text(w)}" for j, w in sorted(weights.items())) + " "
    )


END = ". "


class Findings:
    """Of a part of the search, in its order."""

    def __init__(self, rules: Rules, needs_vertices: bool = False) -> None:
        self.needs_vertices = needs_vertices  # then an inner point of a leaf would save nothing
        self.leaves: list[Leaf] = []
        self.proof: list[str] = []
        self.is_slow = False  # whether exact pivots must take over from the floats
        self.leans = np.full(len(rules.partners), rules.first_lean, np.int64)
        self._rules, self._zeros = rules, list[int]()  # of the leaves that are no single point

    def has_leaf_around(self, node: Node) -> bool:
        return any(zeros & node.zero == zeros for zeros in reversed(self._zeros))

    def add(self, leaf: Leaf) -> None:
        self.leaves.append(leaf)
        if not (self.needs_vertices or all(face.is_known_point for face in leaf.faces)):
            self._zeros.append(self._rules.zeros_on(leaf))


Waiting = list[tuple[float, Node]]  # with their shares; the next one is last
