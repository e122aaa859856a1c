"""The worked solution of a small game, from iterated dominance and the usual solver."""

from nashsweep.errors import UnsupportedError
from nashsweep.games.game import Game, names_of, noise_of, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.messages import Phrase
from nashsweep.questions.asking import checked_request
from nashsweep.questions.dominance import watched_dominance
from nashsweep.questions.explain.steps import Steps, worked_steps
from nashsweep.questions.table_questions import EquilibriaQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask

MOST_GIVEN, MOST_KEPT = 8, 5  # strategies of each player, before and after dominance


def steps_of(game: Game, limits: RunOptions) -> Steps:
    """It is whole or not at all: at the time limit this raises TimeoutError."""
    _check_size(game, MOST_GIVEN, "this game is {}×{}")
    payoffs = payoffs_of(game := without_noise(game))
    exact = Game(*(M.to_fractions() for M in payoffs))  # so that no later step moves a payoff
    left = watched_dominance(exact, False, limits.check_time)
    _check_size(left.game, MOST_KEPT, "a {}×{} game is left here")
    solution = ask(EquilibriaQuestion(left.game, checked_request("auto", 0)), limits)
    if not solution.complete:
        raise TimeoutError
    nearby, kept = bool(noise_of(game)), (left.rows, left.columns)
    return worked_steps(names_of(game), payoffs, nearby, left.steps, kept, solution)


def _check_size(game: Game, most: int, size: str) -> None:
    if max(game.shape) > most:
        raise UnsupportedError(
            f"a worked solution takes at most {MOST_GIVEN} strategies for each player, and at most "
            f"{MOST_KEPT} once the dominated ones are removed, but {size.format(*game.shape)}",
            "{way} lists its equilibria",
            code="limit",
            way=Phrase("solve", "solve without --steps", "the tab Equilibria"),
        )
