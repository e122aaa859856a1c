"""The tasks for correlation, commitment, most entropy, dominance and the worked solution."""

from nashsweep.answers.solution import Profile, pair_of
from nashsweep.games.game import Game, meant_twin
from nashsweep.questions.correlated import CorrelatedQuestion
from nashsweep.questions.dominance import watched_dominance
from nashsweep.questions.max_entropy import MaxEntropyQuestion
from nashsweep.questions.stackelberg import StackelbergQuestion
from nashsweep.questions.steps import StepsQuestion
from nashsweep.web.answer_files import send_files
from nashsweep.web.page_task import PageTask
from nashsweep.web.views import View, answer_view, marks_of


def correlated(game: Game, task: PageTask, coarse: bool) -> None:
    found = task.ask(CorrelatedQuestion(game, (1, 1), coarse))
    task.tell(answer=answer_view(found, lambda cell: [{"played": [k]} for k in cell]))
    send_files(task, found)


def stackelberg(game: Game, task: PageTask, leader: str) -> None:
    found = task.ask(StackelbergQuestion(game, leader))
    profiles: dict[str, Profile] = {
        "the pure commitment": found.pure,
        "the mixed commitment": found,
    }
    _with_profiles(game, task, found, profiles)


def most_entropy(game: Game, task: PageTask) -> None:
    found = task.ask(MaxEntropyQuestion(game))
    _with_profiles(game, task, found, {"this equilibrium": found})


def _with_profiles(game: Game, task: PageTask, found: object, named: dict[str, Profile]) -> None:
    """Under its table stands a button for each, which lights it up."""
    view, solved = answer_view(found), meant_twin(game)
    buttons = [{"label": key, "marks": marks_of(solved, pair_of(p))} for key, p in named.items()]
    view["blocks"].insert(1, {"profiles": buttons})
    task.tell(answer=view)
    send_files(task, found)


def dominance(game: Game, task: PageTask, weak: bool) -> None:
    def marks(count: int) -> list[View]:
        *_, last = steps = found.steps[:count]
        return [
            {
                "dropped": [step.strategy for step in steps if step.player == side],
                "played": [k for k, share in enumerate(last.by) if share and side == last.player],
            }
            for side in (0, 1)
        ]

    found = watched_dominance(game, weak, task.check_time)
    task.tell(answer=answer_view(found, marks))
    send_files(task, found)


def worked_solution(game: Game, task: PageTask) -> None:
    steps = task.ask(StepsQuestion(game))
    task.tell(answer=answer_view(steps))
    send_files(task, steps)
