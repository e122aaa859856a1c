"""What the page can ask for. All of it runs in a worker."""

import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from nashsweep.api.asking import FILTERS, OBJECTIVES
from nashsweep.api.dominance import watched_dominance
from nashsweep.api.job import Job, ListingJob, SubsetsJob
from nashsweep.api.solve import subsets
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.formats.latex_results import solution_latex, subsets_latex
from nashsweep.formats.results import solution_json, subsets_json
from nashsweep.formats.writing import GAME_WRITERS, game_lines
from nashsweep.model.game import Game
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.model.subsets import Subsets
from nashsweep.numerals.fields import field
from nashsweep.numerals.text import excerpt
from nashsweep.reports.table import heading
from nashsweep.runs.run import Limits
from nashsweep.web.page_task import PageTask, parsed
from nashsweep.web.pictures import heat_map, pictures
from nashsweep.web.sources import game_of
from nashsweep.web.table import table_of
from nashsweep.web.views import answer_view, dominance_view, equilibrium_view

MOST_LISTED = 10_000  # extreme equilibria; a set can have billions
_MOST_EARLY = 20  # equilibria that are shown while a run goes on


def perform(task: PageTask) -> None:
    request = parsed(task.body)
    if (name := field(request, "task", str)) not in _TASKS:
        raise InputError(f"unknown task {excerpt(name)}")
    _TASKS[name](game_of(field(request, "game", dict)), task)


def _open(game: Game, task: PageTask) -> None:
    table = table_of(game)
    task.tell(
        opened={
            "heading": heading(game._names, game._origin),
            "players": game.player_names,
            "shape": game.shape,
            "isTree": bool(game._tree),
            "table": table,
            "maps": None if table else [heat_map(game._A), heat_map(game._B)],
        }
    )


def _early_finds(job: Job, task: PageTask) -> Callable[[Pair], None]:
    """They wait for a report of progress, so that a short run shows only its answer."""
    waiting: list[Pair] = []
    game = job._solved

    def show() -> None:
        while waiting:
            equilibrium = Equilibrium(waiting.pop(0), game.shape, game)
            view = equilibrium_view(game, "", equilibrium)
            task.tell(early={"players": game.player_names, "items": [view]})

    task.on_progress = show
    job.tell_to(task.note, bounded=True)
    return lambda pair: waiting.append(pair) if job.run.found <= _MOST_EARLY else None


def _subsets(game: Game, task: PageTask) -> None:
    job = SubsetsJob(game, "auto", Limits(), progress=task.progress)
    job.collect(_early_finds(job, task))
    _deliver(job, job.subsets(), task)


def _listing(
    game: Game, task: PageTask, only: str | None = None, weights: Iterable[int] | None = None
) -> None:
    limits = Limits(None if weights else MOST_LISTED)
    job = ListingJob(game, "auto", limits, progress=task.progress, only=only, weights=weights)
    seen, found = _early_finds(job, task), []
    for equilibrium in job:
        found.append(equilibrium)
        seen(equilibrium._pair)
    _deliver(job, job.solution(found), task)


def _deliver(job: Job, answer: Solution | Subsets, task: PageTask) -> None:
    """With its files, so that a download is the very answer on the screen, even a partial one."""
    if job.run.stop_note:
        task.note(job.run.stop_note)
    task.tell(answer=answer_view(job.game, job._solved, answer))
    if isinstance(answer, Subsets):
        result, latex = subsets_json(answer), subsets_latex(answer)
    else:
        result, latex = solution_json(answer), solution_latex(answer)
    task.tell(files={"json": _text(result), "tex": _text(latex)})


def _text(lines: Iterable[str]) -> str:
    return "".join(line + "\n" for line in lines)


def _dominance(game: Game, task: PageTask, weak: bool) -> None:
    task.tell(dominance=dominance_view(game, watched_dominance(game, weak, task.check_time), weak))


def _pictures(game: Game, task: PageTask) -> None:
    for picture in pictures(game, task):
        task.tell(picture=picture)


def _certificate(game: Game, task: PageTask) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        subsets(game, certificate=path, progress=task.progress)
        task.check_time()  # after a stop, the file would have no proof
        task.tell(file=path.read_text(encoding="utf-8"))


def _game_file(game: Game, task: PageTask, style: str) -> None:
    task.tell(file=_text(game_lines(game, style)))


_TASKS: dict[str, Callable[[Game, PageTask], None]] = {
    "open": _open,
    "subsets": _subsets,
    "extreme": _listing,
    **{only: partial(_listing, only=only) for only in FILTERS},
    **{
        f"{word} {name}": partial(_listing, weights=[sign * weight for weight in weights])
        for name, weights in OBJECTIVES.items()
        for word, sign in (("best", 1), ("worst", -1))
    },
    "strict dominance": partial(_dominance, weak=False),
    "weak dominance": partial(_dominance, weak=True),
    "pictures": _pictures,
    "certificate": _certificate,
    **{f"game {style}": partial(_game_file, style=style) for style in GAME_WRITERS},
}
