"""All equilibria of a table, as maximal Nash subsets."""

from itertools import chain
from typing import Any

from nashsweep.answers.solution import pair_of
from nashsweep.answers.subsets import Subsets
from nashsweep.files import PathLike
from nashsweep.games.game import Game, MatrixLike, Number, as_game
from nashsweep.games.losses import assess
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.shared.tables import TableSets
from nashsweep.solving.runs.question import Progress, Report, RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import Deadline


def subsets(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Subsets:
    """Describe all equilibria by the maximal Nash subsets, without listing their vertices.

    The options are those of `solve`, but for `only`. `limit` counts subsets.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    request = checked_request(method, tolerance)
    return ask(SubsetsQuestion(as_game(A, B), request, certificate), options)


class SubsetsQuestion(TableSets[Subsets]):
    def answer(self, report: Report, deadline: Deadline) -> Subsets:
        groups = self._groups(report, deadline)
        for each in chain.from_iterable(groups) if self._nearby else ():
            self._count_loss(assess(self.given, pair_of(each)).loss)
        pairs = map(pair_of, chain.from_iterable(groups))
        return Subsets(groups, self._facts(report, pairs), self.solved)
