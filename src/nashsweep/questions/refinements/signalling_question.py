"""The refined outcomes of a signalling game: each Nash subset is cut down as it is found."""

from collections.abc import Sequence

from nashsweep.answers.outcomes import Refined, RefinedSubset, Rejection, TreeSubset
from nashsweep.errors import InputError
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree
from nashsweep.messages import Option
from nashsweep.questions.refinements.signalling import Piece, Signalling
from nashsweep.questions.shared.trees import OutcomesQuestion
from nashsweep.solving.request import Request
from nashsweep.timing import CheckTime, no_limit


class SignallingQuestion(OutcomesQuestion):
    def __init__(
        self, tree: Tree, request: Request, certificate: PathLike | None, sender: int
    ) -> None:
        if request.one:
            text = f"for one {request.refine} outcome of a signalling game, use {{limit}}"
            raise InputError(text, limit=Option("limit", 1))
        super().__init__(tree, request, certificate)
        self._game, self._intuitive = (
            Signalling(self._places, sender, no_limit),
            request.refine == "intuitive",
        )
        self._rejected: dict[object, Rejection] = {}

    def count_text(self, count: int) -> str:
        return counted(count, "Nash subset") + f" with {self._request.refine} outcomes"

    def _counts(self, leaf: Leaf, check_time: CheckTime) -> bool:
        return not self.options.limit or bool(
            self._pieces(self._in_tree(leaf, check_time), check_time)
        )

    def _pieces(self, leaf: Leaf, check_time: CheckTime) -> Sequence[Leaf]:
        game, game.check_time = self._game, check_time
        kept = sequential = game.sequential(whole := Piece(game, leaf))
        if self._intuitive and sequential:
            kept = [
                piece for part in game.intuitive(whole) for piece in game.sequential(part, True)
            ]
            if failure := next(filter(None, map(game.failure, sequential)), None):
                example = TreeSubset(
                    self._places, Leaf.alone(self._form.polyhedra, failure.leaf.pair)
                )
                (first, _), (second, _), message = *example.payoff_ranges, failure.message
                self._rejected[leaf.pair[0].support, leaf.pair[1].support] = Rejection(
                    example.behaviour,
                    (first, second),
                    message.name_for(failure.gainer),
                    message.types[failure.gainer].name,
                    tuple(message.types[k].name for k in failure.tempted),
                    bool(kept),
                )
        return [piece.leaf for piece in kept]

    def _subset(self, leaf: Leaf, check_time: CheckTime) -> TreeSubset:
        pair = self._game.with_pure_replies(leaf.pair, self._intuitive)
        records = zip(self._places.all, self._form.behaviour(pair), strict=True)
        mixes = {(p.player, p.where): list((each.moves or {}).values()) for p, each in records}
        beliefs = self._game.beliefs(pair, self._intuitive)
        return RefinedSubset(self._places, self._places, leaf, mixes, beliefs)

    def _refined(self) -> Refined:
        rejected = sorted(self._rejected.values(), key=lambda each: each.payoffs, reverse=True)
        return Refined(self._request.refine or "", self._places, rejected)
