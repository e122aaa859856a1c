"""All sequential outcomes of a tree in which beliefs off the path matter."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain

from nashsweep.answers.outcomes import Refined, RefinedSubset, TreeSubset
from nashsweep.answers.play import Places
from nashsweep.engines.protocol import Call, Found, pair_in
from nashsweep.engines.sequential.completion import Completion
from nashsweep.engines.sequential.outcomes import OutcomeSet, OutcomeSets
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree
from nashsweep.games.trembles import limit_of
from nashsweep.questions.refinements.belief_ranges import BeliefRanges
from nashsweep.questions.refinements.hidden_moves import SequentialSubgames
from nashsweep.questions.shared.trees import OutcomesQuestion
from nashsweep.solving.planning.sequential import SequentialPlanner
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Recipe, Report
from nashsweep.timing import CheckTime, Deadline, Stop, no_limit


class SequentialQuestion(OutcomesQuestion):
    _command, _planner_for = "sequential outcomes", staticmethod(SequentialPlanner)

    def __init__(
        self, tree: Tree, request: Request, certificate: PathLike | None, hidden: Container[int]
    ) -> None:
        super().__init__(tree, request, certificate)
        self._hidden, self._ranges = hidden, BeliefRanges(self._places)

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        request, form = self._request, self._places.form
        self._subgames = SequentialSubgames(form, self._hidden, request, check_time)
        if self._subgames.impossible:
            return Engines(Call("subgames", lambda _: ()))
        if len(self._subgames.tops) > 1:
            self._reduced = self._subgames.whole()
            if self._reduced.form.sizes != form.sizes:
                self._form, self._searched = self._reduced.form, Places(self._reduced.form)
        if request.one:
            found = self._subgames.one(self._form)
            return Engines(Call("first found" if found else "levels", lambda _: found))
        return super()._planned(recipe, check_time)

    def start(self) -> None:
        super().start()
        self._seen, self._settled = set[Pair](), set[Pair]()
        self._sets = defaultdict[Pair, list[OutcomeSet]](list)
        self._outcomes: OutcomeSets | None = None
        self._counted, self._worths = 0, dict[int, Fraction]()  # `_sets` keeps the ids alive
        self._shown: dict[int, tuple[OutcomeSet, TreeSubset]] = {}

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Pair]:
        is_new = pair_in(found) not in self._seen
        self._seen.add(pair_in(found))
        return super().items(found, check_time) if is_new else ()

    def count_text(self, count: int) -> str:
        return counted(count, "set") + " of outcomes"

    def _counts(self, leaf: Leaf, check_time: CheckTime) -> bool:
        if not self.options.limit:
            return True
        self._new_sets(leaf, check_time)
        counts = len(self._outcomes.kept if self._outcomes else ()) > self._counted
        self._counted += counts
        return counts

    def _new_sets(self, leaf: Leaf, check_time: CheckTime) -> list[OutcomeSet]:
        """Those of this Nash subset that lie in no other so far."""
        outcomes = self._outcomes = self._outcomes or OutcomeSets(Search(self._form))
        if leaf.pair not in self._settled:
            known = {id(each): each for each in outcomes.kept}
            try:
                outcomes.add_sequential(leaf, check_time)
                self._settled.add(leaf.pair)
            finally:  # what a stopped attempt has found is excluded from the next
                self._sets[leaf.pair] += [each for each in outcomes.kept if id(each) not in known]
        return [each for each in self._sets[leaf.pair] if any(each is k for k in outcomes.kept)]

    def _subsets(self, leaf: Leaf, check_time: CheckTime) -> Iterator[TreeSubset]:
        if self._request.one:
            yield self._subset(leaf, check_time)
        for each in () if self._request.one else self._new_sets(leaf, check_time):
            rivals = self._outcomes.kept if self._outcomes and self._request.weights else []
            if rivals and each is not max(rivals, key=self._worth):
                continue
            subset = self._subset(self._shown_part(each.leaf(self._form), check_time), check_time)
            self._shown[id(subset)] = each, subset
            yield subset

    def _worth(self, found: OutcomeSet) -> Fraction:
        """Each set is compared with all others, so its linear programs are solved only once."""
        assert self._request.weights
        if id(found) not in self._worths:
            best = found.leaf(self._form).best(self._request.weights[::-1], no_limit)
            self._worths[id(found)] = best[0]
        return self._worths[id(found)]

    def _groups(self, report: Report, deadline: Deadline) -> list[list[TreeSubset]]:
        if report.complete and not self._request.one and self.options.timeout is None:
            # Then no work goes into a set that a later one holds.
            self._found.settle_leaves(True, deadline)
            for leaf in chain(self._single, reversed(self._found.in_order())):
                self._new_sets(leaf, deadline)
        groups = super()._groups(report, deadline)
        if self._request.weights or not self._outcomes:
            return groups
        kept = set(map(id, self._outcomes.kept[: self.options.limit]))
        if len(kept) < len(self._outcomes.kept):  # one Nash subset can bring several
            report.stopped_by(Stop(f"Stopped at the limit of {self.count_text(len(kept))}."))
        groups = [[s for s in group if id(self._shown[id(s)][0]) in kept] for group in groups]
        return list(filter(None, groups))

    def _subset(self, leaf: Leaf, check_time: CheckTime) -> TreeSubset:
        subgames, form = self._subgames, self._places.form
        subgames.check_time = check_time
        if self._form is form:
            completion, trembles = subgames.completed(form, leaf.pair)
        else:
            known = subgames.behaviour(self._reduced.profile(leaf.pair))
            completion = Completion(form, form.plans(known))
            trembles = completion.trembles(check_time, known)
        assert trembles is not None
        beliefs, mixes = self._ranges.beliefs(trembles, check_time, completion), limit_of(trembles)
        return RefinedSubset(self._places, self._searched, leaf, mixes, beliefs, trembles)

    def _method(self, report: Report) -> tuple[str, Sequence[str]]:
        notes = ["Solved from the last subgames up."] * (self._form is not self._places.form)
        return report.method if report.engine else "levels", notes + self._ranges.notes

    def _refined(self) -> Refined:
        return Refined("sequential", self._searched)
