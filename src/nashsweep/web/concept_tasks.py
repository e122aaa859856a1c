"""The tasks for correlation, commitment, most entropy and the worked solution."""

from functools import partial

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.stored.concepts import concept_json
from nashsweep.games.game import Game
from nashsweep.present.latex import stated_latex
from nashsweep.present.steps_json import steps_json
from nashsweep.present.steps_latex import steps_latex
from nashsweep.questions.concepts import best_commitment, best_correlated, entropy_answer
from nashsweep.questions.steps import steps_of
from nashsweep.solving.runs.run import Stop
from nashsweep.web.answer_files import send_files
from nashsweep.web.concept_views import correlated_view, profile_view, worked_view
from nashsweep.web.page_task import STOPPED, PageTask, UntilStopped


def correlated(game: Game, task: PageTask, coarse: bool) -> None:
    found = best_correlated(game, (1, 1), coarse, UntilStopped(task))
    task.tell(correlated=correlated_view(game, found))
    _send_files(found, task)


def stackelberg(game: Game, task: PageTask, leader: str) -> None:
    found = best_commitment(game, leader, UntilStopped(task))
    task.tell(profile=profile_view(game, found))
    _send_files(found, task)


def most_entropy(game: Game, task: PageTask) -> None:
    found = entropy_answer(game, UntilStopped(task))
    task.tell(profile=profile_view(game, found))
    _send_files(found, task)


def _send_files(found: Correlated | Stackelberg | MaxEntropy, task: PageTask) -> None:
    send_files(
        task,
        partial(concept_json, found),
        partial(stated_latex, found),
    )


def worked_solution(game: Game, task: PageTask) -> None:
    try:
        steps = steps_of(game, UntilStopped(task))
    except TimeoutError:
        raise Stop(STOPPED) from None
    task.tell(worked=worked_view(steps))
    send_files(task, lambda _: steps_json(steps), lambda _: steps_latex(steps))
