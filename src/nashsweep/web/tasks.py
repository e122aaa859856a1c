"""What the page can ask for. All of it runs in a worker."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from nashsweep.answers.solution import Equilibrium, pair_of
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.games.game import Game, names_of, tree_of, with_payoffs
from nashsweep.games.tree import Tree
from nashsweep.numerals.fields import field
from nashsweep.numerals.text import excerpt
from nashsweep.present.writing import GAME_WRITERS, game_lines
from nashsweep.questions.shared.asking import FILTERS, OBJECTIVES, REFINEMENTS, checked_request
from nashsweep.questions.shared.tables import TableQuestion
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.questions.subsets import SubsetsQuestion, subsets
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run
from nashsweep.timing import Stop
from nashsweep.web.answer_files import send_certificate, send_files
from nashsweep.web.concept_tasks import (
    correlated,
    dominance,
    most_entropy,
    stackelberg,
    worked_solution,
)
from nashsweep.web.indices import send_indices
from nashsweep.web.opening import tell_opened
from nashsweep.web.page_task import PageTask, parsed
from nashsweep.web.pictures import pictures
from nashsweep.web.sources import game_of, tree_of_source
from nashsweep.web.tree_tasks import tell_outcomes, tell_tree_certificate
from nashsweep.web.vary_task import tell_regimes
from nashsweep.web.views import MOST_SHOWN, View, answer_view, early_view, marks_of

MOST_LISTED = 10_000  # extreme equilibria; a set can have billions
_MOST_EARLY = 20  # equilibria that are shown while a run goes on


def perform(task: PageTask) -> None:
    request = parsed(task.body)
    name, source = field(request, "task", str), field(request, "game", dict)
    if name in _SOURCE_TASKS:
        _SOURCE_TASKS[name](source, task)
    elif name in _TASKS:
        _TASKS[name](game_of(source), task)
    else:
        raise InputError(f"unknown task {excerpt(name)}")


def _subsets(game: Game, task: PageTask) -> None:
    _deliver(SubsetsQuestion(game, Request()), None, task)


def _listing(
    game: Game, task: PageTask, only: str | None = None, weights: Iterable[int] | None = None
) -> None:
    question = EquilibriaQuestion(game, checked_request("auto", None, only, weights))
    _deliver(question, None if weights else MOST_LISTED, task)


def _deliver(question: TableQuestion[Any, Any], limit: int | None, task: PageTask) -> None:
    options = RunOptions(limit, progress=task.progress, tell=task.note, judges_pace=True)
    run = Run(question, options)
    game, waiting = with_payoffs(question.game, question.solved), list[Pair]()

    def marks(item: Equilibrium | NashSubset) -> list[View]:
        sizes = item.dimensions if isinstance(item, NashSubset) else (0, 0)
        return marks_of(game, pair_of(item), (not size for size in sizes))

    def seen(item: Pair | Equilibrium) -> None:
        if run.report.found <= _MOST_EARLY:
            waiting.append(pair_of(item) if isinstance(item, Equilibrium) else item)

    def show_early() -> None:
        """Only with a report of progress, so that a short run shows just its answer."""
        while waiting:
            equilibrium = Equilibrium(waiting.pop(0), game.shape, question.solved)
            task.tell(early=early_view(equilibrium, names_of(game), marks))

    task.on_progress = show_early
    run.finish(seen)
    answer = run.answer()
    if run.report.stop_note:
        task.note(run.report.stop_note)
    tree = tree_of(question.game)
    tree = tree if tree and tree.has_perfect_recall else None  # or a mix is no way of behaving
    view = answer_view(answer, marks, tree=tree)
    with suppress(Stop):
        if isinstance(question, EquilibriaQuestion) and question.is_tied(task.check_time):
            view["verdict"] += " Other equilibria tie with it."
    task.tell(answer=view)
    written = send_files(task, answer, tree=tree)
    if written and isinstance(answer, Subsets) and answer.complete:
        indices = send_indices(answer, task)
        if len(answer) <= MOST_SHOWN:
            send_files(task, answer, tree=tree, indices=indices)


def _pictures(game: Game, task: PageTask) -> None:
    for picture in pictures(game, task):
        task.tell(picture=picture)


def _certificate(game: Game, task: PageTask) -> None:
    send_certificate(task, partial(subsets, game))


def _game_file(game: Game | Tree, task: PageTask, style: str) -> None:
    task.tell(file="".join(line + "\n" for line in game_lines(game, style)))


# These need more of a game than its table of numbers.
_SOURCE_TASKS: dict[str, Callable[[dict[str, Any], PageTask], None]] = {
    "open": tell_opened,
    "vary": tell_regimes,
    "outcomes": tell_outcomes,
    **{f"outcomes {name}": partial(tell_outcomes, refine=name) for name in REFINEMENTS},
    "tree certificate": tell_tree_certificate,
    "game efg": lambda source, task: _game_file(tree_of_source(source), task, "efg"),
}
_TASKS: dict[str, Callable[[Game, PageTask], None]] = {
    "subsets": _subsets,
    "extreme": _listing,
    **{only: partial(_listing, only=only) for only in FILTERS},
    **{
        f"{word} {name}": partial(_listing, weights=[sign * weight for weight in weights])
        for name, weights in OBJECTIVES.items()
        for word, sign in (("best", 1), ("worst", -1))
    },
    "most entropy": most_entropy,
    "correlated": partial(correlated, coarse=False),
    "coarse correlated": partial(correlated, coarse=True),
    **{f"stackelberg {side}": partial(stackelberg, leader=side) for side in ("row", "column")},
    "worked solution": worked_solution,
    "strict dominance": partial(dominance, weak=False),
    "weak dominance": partial(dominance, weak=True),
    "pictures": _pictures,
    "certificate": _certificate,
    **{f"game {style}": partial(_game_file, style=style) for style in GAME_WRITERS},
}
