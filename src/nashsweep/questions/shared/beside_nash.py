"""What the best correlated equilibrium and the best commitment share."""

from collections.abc import Callable, Iterable
from functools import partial

from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, Number, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.solving.runs.question import Computation, Engines, Item, Recipe, Result, RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class BesideNash(Computation[Item, Result]):
    """Another kind of answer for a table, which is compared with the best Nash equilibrium."""

    game: Game

    def engines(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        self.game = without_noise(self.game, self.options.tell)
        return super().engines(recipe, check_time)

    def _best_nash(self, weights: Iterable[Number]) -> Callable[[], Payoffs | None]:
        """It is looked for only when asked for, in what is left of the time limit."""
        seconds = min(self.options.deadline.left, TUNING.comparison_seconds)
        return partial(_quick_best, payoffs_of(self.game), weights, seconds)


def _quick_best(game: Bimatrix, weights: Iterable[Number], seconds: float) -> Payoffs | None:
    if seconds <= 0:
        return None
    question = EquilibriaQuestion(Game(*game), checked_request("auto", 0, None, weights))
    found = ask(question, RunOptions(timeout=seconds, tell=lambda _: None))
    return found[0].payoffs if found.complete else None
