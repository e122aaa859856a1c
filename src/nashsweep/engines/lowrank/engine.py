"""The engine behind `method="lowrank"`. A piece is a list of boxes, each with its staleness."""

from collections.abc import Iterator, Sequence

from nashsweep.engines.lowrank.boxes import Boxes
from nashsweep.engines.lowrank.branching import Branching, OpenBox
from nashsweep.engines.lowrank.cells import Cells
from nashsweep.engines.protocol import Engine, Piece, Step
from nashsweep.exact.mixture import Pair
from nashsweep.games.rank import FactoredGame, with_one_parameter
from nashsweep.timing import CheckTime

_BOXES_IN_A_STEP = 50


class LowRankEngine(Engine):
    method = "lowrank"

    def __init__(self, game: FactoredGame, one_each: bool = False, proving: bool = False) -> None:
        self._proving = proving
        self._one_each = one_each  # for each optimal y just one x, wherever its bᵀx lies
        self.notes = [f"Searched the parameters of a game of rank {game.rank} by branch and bound."]
        self.game = game = with_one_parameter(game)
        self.data = game.A, game.b, game.c

    def whole(self) -> list[Piece]:
        return _pieces([("", 0)])

    def split(self, piece: Piece) -> list[Piece]:
        boxes = piece.work
        if len(boxes) == 1:
            (path, stale), tree = boxes[0], Boxes(self.game)
            if stale or len(path) > 6 * self.game.rank or not tree.can_halve(tree.box(path)):
                return [piece]
            boxes = [(path + "0", 0), (path + "1", 0)]
        return _pieces(boxes[:-1]) + _pieces(boxes[-1:])  # the last is the largest

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        tree = Boxes(self.game)
        branching = Branching(self.game, tree, check_time, self._proving)
        cells = Cells(
            self.game, branching.floats, tree, branching.basis, check_time, self._one_each
        )
        waiting = [OpenBox(tree.box(path), stale) for path, stale in reversed(piece.work)]
        box_work = (150 + self.game.A.size // 400) << self.game.rank
        while waiting:
            pairs: list[Pair] = []
            for _ in range(_BOXES_IN_A_STEP):
                check_time(box_work)
                node = waiting.pop()
                if not node.corners:
                    waiting += branching.start(node.box, node.stale)
                elif branching.is_final(node):
                    pairs, claim = cells.settle(node.box, branching.strict_basis(node))
                    branching.claims += [claim] * self._proving
                else:
                    waiting += reversed(branching.halves(node))
                if pairs or not waiting:
                    break
            rest = _pieces([(node.box.path, node.stale) for node in reversed(waiting)])
            claims, branching.claims = branching.claims, []
            yield Step(pairs, rest, claims)


def _pieces(boxes: Sequence[tuple[str, int]]) -> list[Piece]:
    return [Piece(sum(0.5 ** len(path) for path, _ in boxes), boxes)] if boxes else []
