"""The equilibrium of a table with the best payoffs."""

from collections.abc import Iterable
from typing import Any

from nashsweep.answers.solution import Equilibrium
from nashsweep.files import PathLike
from nashsweep.games.game import Game, MatrixLike, Number, as_game
from nashsweep.games.labelled import by_labels
from nashsweep.questions.shared.asking import ask_for_best, checked_request
from nashsweep.questions.solve import SingleQuestion
from nashsweep.solving.runs.question import RunOptions


def best(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    weights: Iterable[Number] = (1, 1),
    method: str = "auto",
    timeout: float | None = None,
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Equilibrium:
    """An extreme equilibrium with the largest weighted sum of the two payoffs, of all equilibria.

    If time runs out, this warns and gives the best so far, or raises NashsweepError without any.
    """
    options = RunOptions(None, timeout, None, checkpoint, workers, executor)
    game = as_game(A, B)
    weights = by_labels(weights, "weights", game.player_names)
    request = checked_request(method, tolerance, weights=() if weights is None else weights)
    return ask_for_best(SingleQuestion(game, request), options)[0]
