"""The sequence form of a tree (Koller, Megiddo and von Stengel): a weight for each move.

A *plan* gives each of a player's moves the product of the probabilities of that player's moves up
to and including it. Against a plan, the opponent's payoff is linear in the opponent's own.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import product

from nashsweep.errors import UnsupportedError
from nashsweep.exact.constraints import START, Constraints, Equation
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import RATIONAL, Numbers
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.exact.sparse import SparseMatrix
from nashsweep.games.sequences import Behaviour, endings, sequences_of
from nashsweep.games.tree_nodes import CHANCE, END, Given, TreeNodes
from nashsweep.messages import Phrase
from nashsweep.numerals.signed import SIGNED
from nashsweep.numerals.text import excerpt


class SequenceForm:
    """Moves count from 0 for each player, information set after information set."""

    def __init__(
        self,
        tree: TreeNodes,
        exits: Sequence[Collection[int]] = ((), ()),
        indifferent: Sequence[Collection[int]] = ((), ()),
    ) -> None:
        """At each player's `exits`, the last move may not be played, but must not pay better.

        It saves the search work to be told at which sets all moves always pay the same.
        """
        self._indifferent = indifferent
        self.given: Given = {}
        self.tree, self.sequences = tree, sequences_of(tree)
        self._check_recall()
        self.constraints = [
            Constraints(
                [
                    Equation(after - 1, range(first - 1, first - 1 + len(plans.sets[where].moves)))
                    for where, after, first in plans.decisions
                ]
                or [Equation(START, range(1))]  # for a player who never moves
            )
            for plans in self.sequences.players
        ]
        self.entries, self.denominator, self.total, self._has_formulas = endings(self.sequences)
        self.barred = [
            {own.equations[where].moves[-1] for where in sets}
            for own, sets in zip(self.constraints, exits, strict=True)
        ]
        self.total = None if any(self.barred) else self.total

    @property
    def numbers(self) -> Numbers:
        return SIGNED if self._has_formulas else RATIONAL

    def with_given(self, given: Given) -> "SequenceForm":
        """The other moves at these sets are barred: not played, but still open as deviations."""
        if not given:
            return self
        form = copy(self)
        form.given, form.barred = given, [set(moves) for moves in self.barred]
        for (player, where), move in given.items():
            moves = self.constraints[player].equations[where].moves
            form.barred[player].update(i for i in moves if i != moves[move])
        return form

    def allows(self, pair: Pair) -> bool:
        """Whether it makes no barred move."""
        return all(map(set.isdisjoint, self.barred, (plan.support for plan in pair)))

    def _check_recall(self) -> None:
        for player, plans in zip(self.tree.players, self.sequences.players, strict=True):
            for place, decision in enumerate(plans.decisions):
                if decision.where != place:
                    raise UnsupportedError(
                        "{player} lacks perfect recall: information set {name} is reached after "
                        "different moves of that player's own.",
                        "{subsets} solves such a tree in its strategic form",
                        code="imperfect-recall",
                        player=player,
                        name=excerpt(plans.sets[decision.where].name, 80),
                        subsets=Phrase(
                            "nashsweep.subsets", "nashsweep subsets", "“Show as a table”"
                        ),
                    )

    @property
    def sizes(self) -> tuple[int, int]:
        return self.constraints[0].size, self.constraints[1].size

    def cells(self, row: int, column: int) -> Iterator[tuple[int, int]]:
        """Of two sequences. What a player gets without moving goes with each of its first moves."""
        first, second = self.constraints
        return product(
            (row - 1,) if row else first.equations[0].moves,
            (column - 1,) if column else second.equations[0].moves,
        )

    @cached_property
    def polyhedra(self) -> tuple[PlayerPolyhedron, PlayerPolyhedron]:
        """P and Q."""
        first, second = self.constraints
        A, B = (SparseMatrix.of(self.sizes, {}) for _ in range(2))
        unmoved = []
        for (row, column), (a, b) in self.entries.items():
            if not (row and column):
                unmoved += [(i, j, a, b) for i, j in self.cells(row, column)]
                continue
            i, j = row - 1, column - 1
            if a:
                A.rows[i][j] = A.columns[j][i] = a
            if b:
                B.rows[i][j] = B.columns[j][i] = b
        for i, j, a, b in unmoved:
            A.add(i, j, a)
            B.add(i, j, b)
        return PlayerPolyhedron(B, first, second), PlayerPolyhedron(A.transposed(), second, first)

    @cached_property
    def earnings(self) -> list[dict[int, dict[int, int]]]:
        """By player, that player's last move, and the opponent's."""
        found: list[dict[int, dict[int, int]]] = [defaultdict(dict), defaultdict(dict)]
        for (row, column), (a, b) in self.entries.items():
            found[0][row - 1][column - 1], found[1][column - 1][row - 1] = a, b
        return found

    @property
    def approaches(self) -> list[list[set[int]]]:
        """For each information set, the opponent's moves after which chance can lead there."""
        return [
            [set() if k in idle else {s - 1 for s in each} for k, each in enumerate(sets)]
            or [{START}]
            for sets, idle in zip(self.sequences.approaches, self._indifferent, strict=True)
        ]

    @cached_property
    def parts(self) -> list[tuple[set[int], set[int]]]:
        """Both players' moves, in groups that never meet in a play. Chance picks one of them."""
        leaders: dict[tuple[int, int], tuple[int, int]] = {}

        def leader(place: tuple[int, int]) -> tuple[int, int]:
            while (above := leaders.setdefault(place, place)) != place:
                leaders[place], place = leaders[above], above
            return place

        last: list[tuple[int, int] | None] = []  # the latest information set at each node
        for node in self.tree.nodes:
            place = last[node.parent] if last else None
            if node.player < CHANCE:
                own = node.player, node.where
                leaders[leader(own)], place = leader(place or own), own
            last.append(place)
        found = defaultdict[tuple[int, int], tuple[set[int], set[int]]](lambda: (set(), set()))
        for player, constraints in enumerate(self.constraints):
            for where, (_, moves) in enumerate(constraints.equations):
                found[leader((player, where))][player].update(moves)
        return list(found.values())

    @cached_property
    def members(self) -> list[list[list[int]]]:
        """By player, the nodes of each information set."""
        found: list[list[list[int]]] = [[[] for _ in sets] for sets in self.tree.sets[:2]]
        for index, node in enumerate(self.tree.nodes):
            if node.player < CHANCE:
                found[node.player][node.where].append(index)
        return found

    def plans(self, mixes: Mapping[tuple[int, int], Sequence[Fraction]]) -> Pair:
        """From the moves' probabilities, by player and information set."""
        x, y = (
            own.plan(mixes[player, where] for where in range(len(self.tree.sets[player])))
            for player, own in enumerate(self.constraints)
        )
        return x, y

    def behaviour(self, pair: Pair) -> Iterator[Behaviour]:
        weights = map(Constraints.weights, self.constraints, pair)
        return self.sequences.behaviour_at([{i + 1: w for i, w in own.items()} for own in weights])

    def ends(self, pair: Pair) -> Iterator[tuple[tuple[str, ...], Fraction]]:
        """Those that are reached, each with its history and its probability."""
        x, y = map(Constraints.weights, self.constraints, pair)
        for index, (node, (i, j)) in enumerate(
            zip(self.tree.nodes, self.sequences.at, strict=True)
        ):
            if node.player == END and node.chance and i - 1 in x and j - 1 in y:
                share = Fraction(x[i - 1] * y[j - 1], x[START] * y[START])
                yield self.tree.history(index), node.chance * share

    def reach(self, player: int, nodes: Sequence[int]) -> dict[int, Fraction]:
        """The probability that chance and the opponent lead there, in the opponent's weights."""
        form = defaultdict[int, Fraction](Fraction)
        for index in nodes:
            form[self.sequences.at[index][1 - player] - 1] += self.tree.nodes[index].chance
        return form
