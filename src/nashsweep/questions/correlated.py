"""The best correlated equilibrium."""

from collections.abc import Iterable, Iterator

from nashsweep.answers.correlated import Correlated
from nashsweep.games.game import (
    Game,
    MatrixLike,
    Number,
    as_game,
    names_of,
    noise_of,
    notes_of,
    payoffs_of,
)
from nashsweep.games.labelled import by_labels
from nashsweep.questions.shared.asking import checked_weights
from nashsweep.questions.shared.beside_nash import BesideNash
from nashsweep.solving.runs.question import Report, RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import CheckTime, Deadline, Stop


def correlated(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    weights: Iterable[Number] = (1, 1),
    coarse: bool = False,
    timeout: float | None = None,
) -> Correlated:
    """The correlated equilibrium with the largest weighted sum of the two payoffs, exactly.

    In a `coarse` one, a player decides whether to follow the advice before hearing it.
    It raises NashsweepError if there is no answer within `timeout` seconds.
    """
    return ask(CorrelatedQuestion(as_game(A, B), weights, coarse), RunOptions(timeout=timeout))


class CorrelatedQuestion(BesideNash[Correlated, Correlated]):
    def __init__(self, game: Game, weights: object, coarse: bool) -> None:
        self.game, self._coarse = game, bool(coarse)
        self._aim = checked_weights(by_labels(weights, "weights", game.player_names))

    def compute(self, check_time: CheckTime) -> Iterator[Correlated]:
        from nashsweep.questions.methods.correlated import Polytope, payoffs_under  # late: rare

        game, aim, coarse = self.game, self._aim, self._coarse
        cells = Polytope(payoffs_of(game), coarse, check_time).best(aim)
        earned, nash = payoffs_under(payoffs_of(game), cells), self._best_nash(aim)
        yield Correlated(
            cells, names_of(game), earned, aim, coarse, nash, noise_of(game), notes_of(game)
        )

    def answer(self, report: Report, deadline: Deadline) -> Correlated:
        if not self.found:
            raise Stop(f"{report.stop_note} No correlated equilibrium was found by then.")
        return self.found[0]
