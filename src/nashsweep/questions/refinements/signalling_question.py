"""The refined outcomes of a signalling game: each Nash subset is cut down as it is found."""

from collections.abc import Sequence
from itertools import islice

from nashsweep.answers.outcomes import (
    AnyRejection,
    Refined,
    RefinedSubset,
    TreeSubset,
    leaf_of,
)
from nashsweep.engines.protocol import Call
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import counted, refined_text
from nashsweep.games.tree import Tree
from nashsweep.questions.refinements.signalling import Signalling
from nashsweep.questions.refinements.signalling_form import SignallingForm
from nashsweep.questions.shared.trees import OutcomesQuestion, nash_leaves
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Recipe, RunOptions
from nashsweep.solving.runs.run import Run
from nashsweep.timing import CheckTime, Stop


class SignallingQuestion(OutcomesQuestion):
    def __init__(
        self, tree: Tree, request: Request, certificate: PathLike | None, sender: int
    ) -> None:
        super().__init__(tree, request, certificate)
        self._game = SignallingForm(self._places, sender)
        self._signalling = Signalling(self._game, request.refine or "")
        self._rejected: dict[object, AnyRejection] = {}

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        if not self._request.one:
            return super()._planned(recipe, check_time)
        self._game.check_time = check_time
        nash = nash_leaves(self._form, self._request, check_time)
        passing = [piece.pair for leaf in nash for piece in self._signalling.kept(leaf)]
        pairs = passing[:1] or self._first_listed(check_time)
        leaves = [Leaf.alone(self._form.polyhedra, pair) for pair in pairs]
        return Engines(Call("first found" if leaves else "search", lambda _: leaves))

    def _first_listed(self, check_time: CheckTime) -> list[Pair]:
        """For when the Nash equilibrium that is quickest to find does not pass."""
        request = self._request._replace(one=False)
        options = RunOptions(1, progress=lambda *_: check_time(0), tell=lambda _: None)
        run = Run(SignallingQuestion(self._tree, request, None, self._game.sender), options)
        if not ((found := run.result()) or found.complete):
            raise Stop(run.report.stop_note)
        return [leaf_of(subset).pair for subset in islice(found, 1)]

    def count_text(self, count: int) -> str:
        return counted(count, "Nash subset") + f" with {refined_text(self._request.refine)}outcomes"

    def _counts(self, leaf: Leaf, check_time: CheckTime) -> bool:
        return not self.options.limit or bool(
            self._pieces(self._in_tree(leaf, check_time), check_time)
        )

    def _pieces(self, leaf: Leaf, check_time: CheckTime) -> Sequence[Leaf]:
        self._game.check_time = check_time
        kept = self._signalling.kept(leaf)
        has_reasons = self._request.refine != "sequential" and kept != [leaf]
        if has_reasons and (rejection := self._signalling.rejection(leaf, bool(kept))):
            self._rejected[leaf.pair[0].support, leaf.pair[1].support] = rejection
        return kept

    def _subset(self, leaf: Leaf, check_time: CheckTime) -> TreeSubset:
        assessment = self._signalling.assessment(leaf.pair)
        return RefinedSubset(self._places, self._places, leaf, *assessment)

    def _refined(self) -> Refined:
        rejected = sorted(self._rejected.values(), key=lambda each: each.payoffs, reverse=True)
        return Refined(self._request.refine or "", self._places, rejected)
