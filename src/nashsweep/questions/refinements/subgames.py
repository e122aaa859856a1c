"""Subgame perfection, from the subgames up: the least that each player can get in each."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from nashsweep.answers.play import Places, PlayInLeaf, has_one_outcome
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE, END, NO_PAYOFFS, Payoffs, minus, plus
from nashsweep.questions.refinements.reduced_tree import Profile, ReducedTree
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime

Mix = tuple[Fraction, ...]
Wanted = Literal["outcomes", "payoffs", "one"]


def wanted_by(request: Request) -> Wanted:
    if request.one and not request.given:  # a given move may need any later equilibrium
        return "one"
    return "payoffs" if request.one or request.weights else "outcomes"


class _Solved(NamedTuple):
    """A subgame, with its payoffs less a constant. Those that differ only by that share this."""

    lowest: Payoffs
    worst: Sequence[Profile]  # for each player
    has_one_payoff: bool
    has_one_outcome: bool
    root: int = -1  # of the first such subgame that was met


_AN_END = _Solved(NO_PAYOFFS, ([], []), True, True)


class Subgames:
    def __init__(
        self,
        form: SequenceForm,
        solve: Callable[[SequenceForm], Sequence[Leaf]],
        wanted: Wanted,
        check_time: CheckTime,
        only_possible: bool = False,
    ) -> None:
        """`solve` gives all Nash subsets, or one equilibrium if only one is wanted.

        Only those with the form's given moves count, so a threat must make them too. With
        `only_possible`, any play will do in a subgame that chance rules out.
        """
        self.tree, self.given, self.solve, self._wanted = form.tree, form.given, solve, wanted
        self.needs_exits = form.total is None  # else all equilibria of a subgame pay its value
        self.tops, self.check_time = form.tree.subgames(), check_time
        self.impossible: int | None = None  # a later subgame that has no such equilibrium
        self.solved: dict[int, _Solved] = {}
        self._offsets: dict[int, Payoffs] = {}
        self._searched: dict[int, tuple[ReducedTree, Sequence[Leaf]]] = {}
        known: dict[Hashable, _Solved] = {}
        for root in filter(None, self.tops):
            check_time(5 * len(self.tops[root]))
            if only_possible and not self.tree.nodes[root].chance:
                self.solved[root], self._offsets[root] = self._any_play(root), NO_PAYOFFS
                continue
            key, self._offsets[root] = self._shape(root)
            if not (solved := known.get(key) or self._solution(root)):
                self.impossible = root
                break
            self.solved[root] = known[key] = solved

    def whole(self) -> ReducedTree:
        """Its Nash equilibria stand for the subgame perfect ones, even if there are none."""
        return self.reduced(self.impossible or 0, by_outcome=self._wanted == "outcomes")

    def reduced(self, root: int, by_outcome: bool) -> ReducedTree:
        return ReducedTree(self, root, by_outcome)

    def _leaves(self, reduced: ReducedTree) -> Sequence[Leaf]:
        return self.solve(reduced.form)

    def lowest(self, index: int) -> Payoffs:
        """From this end or start of a subgame on."""
        if index not in self.solved:
            return self.tree.nodes[index].payoffs
        return plus(self.solved[index].lowest, self._offsets[index])

    def searched(self, root: int) -> tuple[ReducedTree, Sequence[Leaf]]:
        """Among their payoffs are all that the subgame can give."""
        if root not in self._searched:
            reduced = self.reduced(root, by_outcome=False)
            self._searched[root] = reduced, self._leaves(reduced)
        return self._searched[root]

    def is_border(self, index: int) -> bool:
        return index in self.tops or self.tree.nodes[index].player == END

    def _shape(self, root: int) -> tuple[Hashable, Payoffs]:
        """What the subgame's solution depends on, and the constant in its payoffs."""
        nodes, shape, offset = self.tree.nodes, list[Hashable](), None
        sets = dict[Hashable, int]()
        paid = {nodes[root].parent: NO_PAYOFFS}
        for index in self.tops[root]:
            node = nodes[index]
            if index != root and self.is_border(index):
                later = self.solved.get(index, _AN_END)
                payoffs = plus(paid[node.parent], self.lowest(index))
                offset = offset or payoffs
                kind = (later.has_one_outcome,) if later.has_one_payoff else id(later)
                shape.append((kind, *minus(payoffs, offset)))
            else:
                paid[index], where = plus(paid[node.parent], node.payoffs), self.tree.set_at(node)
                number = where.probabilities or sets.setdefault(node[2:4], len(sets))
                shape.append((node.player, number, len(where.moves), (self.given.get(node[2:4]),)))
        assert offset
        return tuple(shape), offset

    def _solution(self, root: int) -> _Solved | None:
        node, later = self.tree.nodes[root], self.tops[root][1:]
        parts = [self.solved.get(index, _AN_END) for index in later]
        simple = all(map(self.is_border, later))
        found: _Solved | None
        if simple and node.player == CHANCE:
            found = self._by_chance(root, later, parts)
        elif simple and all(part.has_one_payoff for part in parts):
            found = self._by_choice(root, later, parts)
        else:
            found = self._by_search(root)
        return found and found._replace(lowest=minus(found.lowest, self._offsets[root]), root=root)

    def _any_play(self, root: int) -> _Solved:
        profile: Profile = [0] * len(self.tops[root])
        for k, node in enumerate(self.tree.nodes[index] for index in self.tops[root]):
            if node.player < CHANCE and not (k and self.is_border(self.tops[root][k])):
                move, moves = self.given.get(node[2:4], 0), self.tree.set_at(node).moves
                profile[k] = tuple(Fraction(each == move) for each in range(len(moves)))
        return _AN_END._replace(worst=(profile, profile), root=root)

    def _by_chance(self, root: int, later: list[int], parts: list[_Solved]) -> _Solved:
        total = self.tree.nodes[root].payoffs
        shares = self.tree.set_at(self.tree.nodes[root]).probabilities
        for share, (first, second) in zip(shares, map(self.lowest, later), strict=True):
            total = plus(total, (share * first, share * second))
        possible = [part for part, share in zip(parts, shares, strict=True) if share]
        return _Solved(
            total,
            [[None, *[player] * len(later)] for player in (0, 1)],
            all(part.has_one_payoff for part in possible),
            all(part.has_one_outcome for part in possible),
        )

    def _by_choice(self, root: int, later: list[int], parts: list[_Solved]) -> _Solved | None:
        mover, values = self.tree.nodes[root].player, list(map(self.lowest, later))
        most = max(value[mover] for value in values)
        best = [k for k, value in enumerate(values) if value[mover] == most]
        best = [k for k in best if k == self.given.get(self.tree.nodes[root][2:4], k)]
        if not best:
            return None
        best = best[:1] if self._wanted == "one" else best
        worst = min(best, key=lambda k: values[k][1 - mover])
        profile = [tuple(Fraction(k == worst) for k in range(len(later))), *[0] * len(later)]
        return _Solved(
            plus(self.tree.nodes[root].payoffs, values[worst]),
            (profile, profile),
            all(values[k] == values[worst] for k in best),
            len(best) == 1 and parts[worst].has_one_outcome,
        )

    def _by_search(self, root: int) -> _Solved | None:
        (reduced, leaves), check_time = self.searched(root), self.check_time
        if not leaves:
            return None
        lowest, worst, single = [], [], True
        for player in (0, 1):
            ends = [leaf.faces[1 - player].extreme_earnings(-1, check_time) for leaf in leaves]
            place = min(range(len(ends)), key=lambda k: ends[k][1])
            (point, least), (x, y) = ends[place], leaves[place].pair
            lowest.append(least / reduced.form.denominator)
            worst.append(reduced.profile((point, y) if player else (x, point)))
            single = single and all(
                leaf.faces[1 - player].extreme_earnings(1, check_time)[1] == least
                for leaf in leaves
            )
        plays = list(map(PlayInLeaf, leaves))
        one = single and has_one_outcome(Places(reduced.form), plays)
        met = (self.solved.get(r, _AN_END) for r in reduced.ends_reached(leaves[0].pair))
        one = one and all(each.has_one_outcome for each in met)
        return _Solved((lowest[0], lowest[1]), worst, single, one)

    def behaviour(self, profile: Profile) -> dict[tuple[int, int], Mix]:
        """By player and information set, for the whole tree."""
        mixes, waiting = {}, [(0, profile)]
        for root, choices in waiting:
            for index, choice in zip(self.tops[root], choices, strict=True):
                node = self.tree.nodes[index]
                if index != root and index in self.tops:
                    later = self.solved[index].worst[choice] if isinstance(choice, int) else choice
                    waiting.append((index, later))
                elif node.player < CHANCE:
                    mixes[node.player, node.where] = choice
        return mixes
