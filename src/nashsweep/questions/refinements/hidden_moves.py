"""Sequential equilibria from the subgames up, where beliefs can escape Bayes's rule.

A subgame whose sequential equilibria all pay the same is an end, as for subgame perfection. But
there are no exits: the search by levels takes the other subgames with it.
"""

from collections.abc import Container, Mapping, Sequence

from nashsweep.engines.sequential.completion import Completion
from nashsweep.engines.sequential.outcomes import OutcomeSets
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE, TreeNode
from nashsweep.games.trembles import Trembles, limit_of
from nashsweep.questions.refinements.reduced_tree import Profile, ReducedTree
from nashsweep.questions.refinements.subgames import Subgames, wanted_by
from nashsweep.questions.shared.trees import nash_leaves
from nashsweep.solving.planning.sequential import SequentialPlanner
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime


class SequentialSubgames(Subgames):
    def __init__(
        self,
        form: SequenceForm,
        hidden: Container[int],
        request: Request,
        check_time: CheckTime,
    ) -> None:
        """In the subgames that are not `hidden`, subgame perfect equilibria are sequential."""
        wanted = wanted_by(request)
        self._hidden, self._request = hidden, request._replace(one=wanted == "one")
        self._last: tuple[SequenceForm, Pair, Completion, Trembles | None] | None = None
        super().__init__(form, self.nash, wanted, check_time, request.refine == "sequential")

    def nash(self, form: SequenceForm) -> Sequence[Leaf]:
        return nash_leaves(form, self._request, self.check_time)

    def reduced(self, root: int, by_outcome: bool) -> ReducedTree:
        return (_WithoutExits if root in self._hidden else ReducedTree)(self, root, by_outcome)

    def _leaves(self, reduced: ReducedTree) -> Sequence[Leaf]:
        return (self.sequential if isinstance(reduced, _WithoutExits) else self.nash)(reduced.form)

    def sequential(self, form: SequenceForm) -> Sequence[Leaf]:
        if self._request.one:
            return self.one(form)
        found = OutcomeSets(Search(form))
        for leaf in nash_leaves(form, self._request, self.check_time, SequentialPlanner):
            found.add_sequential(leaf, self.check_time)
        return [each.leaf(form) for each in found.kept]

    def one(self, form: SequenceForm) -> list[Leaf]:
        """With a constant sum, the outcome of one linear program is tried first."""
        if form.total is not None:
            for leaf in nash_leaves(form, self._request._replace(one=True), self.check_time):
                if self.completed(form, leaf.pair)[1]:
                    return [Leaf.alone(form.polyhedra, leaf.pair)]
        search = Search(form)
        if not (found := search.solve(0, self.check_time)):
            return []
        x, y = (side.plan(own.level(0)) for side, own in zip(search.sides, found, strict=True))
        return [Leaf.alone(form.polyhedra, (x, y))]

    def completed(self, form: SequenceForm, pair: Pair) -> tuple[Completion, Trembles | None]:
        if not self._last or self._last[:2] != (form, pair):
            completion = Completion(form, pair)
            self._last = form, pair, completion, completion.trembles(self.check_time)
        return self._last[2:]


class _WithoutExits(ReducedTree):
    _subgames: SequentialSubgames

    def _has_exits(self, node: TreeNode) -> bool:
        return False

    def profile(self, pair: Pair, boxes: Mapping[int, Profile] | None = None) -> Profile:
        subgames, made = self._subgames, dict[int, Profile]()
        _, trembles = subgames.completed(self.form, pair)
        assert trembles is not None
        mixes = limit_of(trembles)
        for root in reversed(self._opened):
            made[root] = [
                made.get(index, 0)
                if index != root and subgames.is_border(index)
                else node.player < CHANCE
                and mixes[node.player, self._sets[node.player][node.where]]
                for index, node in ((i, subgames.tree.nodes[i]) for i in subgames.tops[root])
            ]
        return made[self._root]
