"""The worked solution of a small game, from iterated dominance and the usual solver."""

from collections.abc import Iterator

from nashsweep.errors import UnsupportedError
from nashsweep.games.game import Game, names_of, noise_of, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.messages import Phrase
from nashsweep.questions.dominance import watched_dominance
from nashsweep.questions.explain.steps import Steps, worked_steps
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.solving.runs.question import Computation, Report
from nashsweep.solving.runs.run import ask_within
from nashsweep.timing import CheckTime, Deadline, Stop

MOST_GIVEN, MOST_KEPT = 8, 5  # strategies of each player, before and after dominance


class StepsQuestion(Computation[Steps, Steps]):
    """Its answer is whole or not at all."""

    def __init__(self, game: Game) -> None:
        _check_size(game, MOST_GIVEN, "this game is {}×{}")
        self._game = game

    def compute(self, check_time: CheckTime) -> Iterator[Steps]:
        payoffs = payoffs_of(game := without_noise(self._game))
        exact = Game(*(M.to_fractions() for M in payoffs))  # so that no later step moves a payoff
        left = watched_dominance(exact, False, check_time)
        _check_size(left.game, MOST_KEPT, "a {}×{} game is left here")
        solution = ask_within(EquilibriaQuestion(left.game, checked_request("auto", 0)), check_time)
        nearby, kept = bool(noise_of(game)), (left.rows, left.columns)
        yield worked_steps(names_of(game), payoffs, nearby, left.steps, kept, solution)

    def answer(self, report: Report, deadline: Deadline) -> Steps:
        if not self.found:
            raise Stop(f"{report.stop_note} The worked solution was not ready by then.")
        return self.found[0]


def _check_size(game: Game, most: int, size: str) -> None:
    if max(game.shape) > most:
        raise UnsupportedError(
            f"a worked solution takes at most {MOST_GIVEN} strategies for each player, and at most "
            f"{MOST_KEPT} once the dominated ones are removed, but {size.format(*game.shape)}",
            "{way} lists its equilibria",
            code="limit",
            way=Phrase("solve", "solve without --steps", "the tab Equilibria"),
        )
