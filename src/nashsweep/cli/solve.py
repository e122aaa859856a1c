"""`nashsweep solve`."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click

from nashsweep.api.job import Job
from nashsweep.cli.games import game_command
from nashsweep.cli.output import PARTIAL, decimals_option, emit, format_option, tell
from nashsweep.cli.progress import ProgressBar
from nashsweep.formats.results import solution_json
from nashsweep.formats.streams import STREAM_FORMATS, convex_lines, stream_lines
from nashsweep.model.display import perturbation_text
from nashsweep.model.game import Game
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.planning.choice import METHODS
from nashsweep.reports.table import solution_table, supports_text
from nashsweep.runs.run import Limits

_SHOWN_IF_INTERRUPTED = 2000  # printing more would not be a prompt stop


@game_command("solve")
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@click.option("--one", is_flag=True, help="Find just one equilibrium, which is much faster.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Stop after N equilibria.")
@click.option("--timeout", type=float, metavar="S", help="Stop after S seconds.")
@click.option("--tolerance", metavar="T", help="Let each payoff move by T, for ties or a low rank.")
@format_option("table", "json", *STREAM_FORMATS)
@decimals_option
@click.option("--subsets", is_flag=True, help="With gambit: add the maximal Nash subsets.")
@click.option("--certificate", metavar="FILE", help="Write a proof of the list, for verify.")
@click.option("--checkpoint", metavar="PATH", help="Save progress here, and resume from it.")
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Use N processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address.")
def command(
    game: Game,
    method: str,
    limit: int | None,
    timeout: float | None,
    style: str,
    decimals: int | None,
    subsets: bool,
    scheduler: str | None,
    **options: Any,
) -> None:
    """List every extreme equilibrium of a game.

    The game is in FILE (- is standard input), or A is in FILE and B in FILE_B. The formats jsonl,
    csv, gambit and lrs print each equilibrium as soon as it is found.
    """
    if subsets and style not in ("gambit", "table", "json"):
        raise click.UsageError("--subsets needs --format gambit; table and json always show them")
    limits, bar = Limits(limit, timeout), ProgressBar()
    with _cluster(scheduler) as client:
        job = Job(game, method, limits, progress=bar, executor=client, **options)
        tell(*(f"nashsweep: {warning}" for warning in job.warnings))
        if style in STREAM_FORMATS:
            _stream(job, bar, style, decimals, subsets)
        else:
            _collect(job, bar, style, decimals)
    if not job.run.complete:
        tell(f"nashsweep: {job.run.notes[-1]} The list is partial.")
        sys.exit(PARTIAL)


def _cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from nashsweep.runs.workers import dask_client  # late: most runs need no workers

    return dask_client(address)


def _stream(job: Job, bar: ProgressBar, style: str, decimals: int | None, subsets: bool) -> None:
    kept: list[Equilibrium] = []

    def keeping() -> Iterator[Equilibrium]:
        for equilibrium in job:
            kept.append(equilibrium)
            yield equilibrium

    with bar:
        for line in stream_lines(
            style,
            keeping() if subsets or job.certificate else job,
            job.game._names,
            decimals,
        ):
            bar.print(line)
    if subsets:
        emit(convex_lines(job.solution(kept), decimals))
    if job.certificate:
        job.certify(job.solution(kept))
    if job.perturbation:
        tell(f"nashsweep: {perturbation_text(*job.perturbation)}")


def _collect(job: Job, bar: ProgressBar, style: str, decimals: int | None) -> None:
    def show(solution: Solution) -> None:
        if style == "table":
            emit(solution_table(solution, decimals, job.game._origin))
        else:
            emit(solution_json(solution, decimals))

    found: list[Equilibrium] = []
    try:
        with bar:
            for equilibrium in job:
                found.append(equilibrium)
                if job.endless:  # the table may never come
                    bar.note(f"found {supports_text(equilibrium, job.game._names)}")
    except KeyboardInterrupt:
        if 0 < len(found) <= _SHOWN_IF_INTERRUPTED:
            show(job.solution(found))
        raise
    solution = job.solution(found)
    try:
        job.certify(solution)
    finally:
        show(solution)
