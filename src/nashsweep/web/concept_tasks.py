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
from nashsweep.questions.correlated import CorrelatedQuestion
from nashsweep.questions.max_entropy import MaxEntropyQuestion
from nashsweep.questions.stackelberg import StackelbergQuestion
from nashsweep.questions.steps import StepsQuestion
from nashsweep.web.answer_files import send_files
from nashsweep.web.concept_views import correlated_view, profile_view, worked_view
from nashsweep.web.page_task import PageTask


def correlated(game: Game, task: PageTask, coarse: bool) -> None:
    found = task.ask(CorrelatedQuestion(game, (1, 1), coarse))
    task.tell(correlated=correlated_view(game, found))
    _send_files(found, task)


def stackelberg(game: Game, task: PageTask, leader: str) -> None:
    found = task.ask(StackelbergQuestion(game, leader))
    task.tell(profile=profile_view(game, found))
    _send_files(found, task)


def most_entropy(game: Game, task: PageTask) -> None:
    found = task.ask(MaxEntropyQuestion(game))
    task.tell(profile=profile_view(game, found))
    _send_files(found, task)


def _send_files(found: Correlated | Stackelberg | MaxEntropy, task: PageTask) -> None:
    send_files(
        task,
        partial(concept_json, found),
        partial(stated_latex, found),
    )


def worked_solution(game: Game, task: PageTask) -> None:
    steps = task.ask(StepsQuestion(game))
    task.tell(worked=worked_view(steps))
    send_files(task, lambda _: steps_json(steps), lambda _: steps_latex(steps))
