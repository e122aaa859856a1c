"""The refined outcomes of a signalling game: each Nash subset is cut down as it is found."""

from collections.abc import Sequence

from nashsweep.answers.outcomes import Refined, RefinedSubset, Rejection, TreeSubset
from nashsweep.errors import InputError
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree
from nashsweep.messages import Option
from nashsweep.questions.refinements.signalling import Signalling
from nashsweep.questions.refinements.signalling_form import SignallingForm
from nashsweep.questions.shared.trees import OutcomesQuestion
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime


class SignallingQuestion(OutcomesQuestion):
    def __init__(
        self, tree: Tree, request: Request, certificate: PathLike | None, sender: int
    ) -> None:
        if request.one:
            text = f"for one {request.refine} outcome of a signalling game, use {{limit}}"
            raise InputError(text, limit=Option("limit", 1))
        super().__init__(tree, request, certificate)
        self._game = SignallingForm(self._places, sender)
        self._signalling = Signalling(self._game, request.refine or "")
        self._rejected: dict[object, Rejection] = {}

    def count_text(self, count: int) -> str:
        return counted(count, "Nash subset") + f" with {self._request.refine} outcomes"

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
        mixes, beliefs = self._signalling.assessment(leaf.pair)
        return RefinedSubset(self._places, self._places, leaf, mixes, beliefs)

    def _refined(self) -> Refined:
        rejected = sorted(self._rejected.values(), key=lambda each: each.payoffs, reverse=True)
        return Refined(self._request.refine or "", self._places, rejected)
