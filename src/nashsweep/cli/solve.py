"""`nashsweep solve`."""

import sys
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import click
from click.core import ParameterSource

from nashsweep.api.asking import FILTERS, OBJECTIVES
from nashsweep.api.behaviour import recalling_tree
from nashsweep.api.job import ListingJob, SubsetsJob
from nashsweep.cli.games import game_command
from nashsweep.cli.output import (
    as_read,
    behaviour_option,
    decimals_option,
    emit,
    format_option,
    tell,
)
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import SHOWN_IF_INTERRUPTED, cluster, exit_if_partial, run_options
from nashsweep.cli.subsets import show_subsets
from nashsweep.exact.mixture import Mixture
from nashsweep.formats.latex_results import solution_latex
from nashsweep.formats.results import solution_json
from nashsweep.formats.streams import STREAM_FORMATS, convex_lines, stream_lines
from nashsweep.model.display import perturbation_text
from nashsweep.model.game import Game
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.model.tree import NOT_ONLY_SUBGAME_PERFECT, Tree
from nashsweep.reports.table import solution_table, supports_text
from nashsweep.runs.run import Limits

_LONG_CONTINUA = 200  # rows
_REMEMBERED = 5000


class _TooManyRows(Exception):
    pass


@game_command("solve")
@click.option("--one", is_flag=True, help="Find just one equilibrium, which is much faster.")
@click.option("--only", type=click.Choice(FILTERS), help="List just the equilibria of this kind.")
@click.option(
    "--best", type=click.Choice(list(OBJECTIVES)), help="Find the one with the highest payoff."
)
@click.option("--worst", type=click.Choice(list(OBJECTIVES)), help="Find the one with the lowest.")
@format_option("table", "json", "latex", *STREAM_FORMATS)
@decimals_option
@behaviour_option
@click.option("--subsets", is_flag=True, help="With gambit: add the maximal Nash subsets.")
@run_options("equilibria")
def command(
    game: Game,
    method: str,
    limit: int | None,
    timeout: float | None,
    style: str,
    decimals: int | None,
    behaviour: bool,
    subsets: bool,
    best: str | None,
    worst: str | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """List every extreme equilibrium of a game.

    The game is in FILE (- is standard input), or A is in FILE and B in FILE_B. The formats jsonl,
    csv, gambit and lrs print each equilibrium as soon as it is found.
    """
    if subsets and style not in ("gambit", "table", "json", "latex"):
        raise click.UsageError("--subsets needs --format gambit; table and json always show them")
    if best and worst:
        raise click.UsageError("--best does not combine with --worst")
    if objective := best or worst:
        options["weights"] = [weight if best else -weight for weight in OBJECTIVES[objective]]
    if subsets and (objective or options["only"]):
        raise click.UsageError("--subsets needs all equilibria, so no --only, --best or --worst")
    if behaviour and style in STREAM_FORMATS:
        raise click.UsageError("--behaviour needs --format table, json or latex")
    tree = recalling_tree(game) if behaviour else None
    limits, bar = Limits(limit, timeout), ProgressBar()
    named = click.get_current_context().get_parameter_source("style") is not ParameterSource.DEFAULT
    wants_rows = named or limit or options["checkpoint"] or not sys.stdout.isatty()
    with cluster(scheduler) as client:
        job = ListingJob(game, method, limits, progress=bar, executor=client, **options)
        job.tell_to(bar.remark)
        found = iter(job) if job.filter else _watching_continua(job, bar, switch=not wants_rows)
        try:
            if style in STREAM_FORMATS:
                _stream(job, found, bar, style, decimals, subsets)
            else:
                _collect(job, found, bar, style, decimals, tree)
        except _TooManyRows:
            bar.remark(
                f"Continua of equilibria would fill over {_LONG_CONTINUA} rows, so here are the "
                "maximal Nash subsets. --format table lists the rows."
            )
            sets = SubsetsJob(game, method, limits, progress=bar, executor=client, **options)
            show_subsets(sets, bar, "table", decimals, tree)
            return
    exit_if_partial(job)


def _watching_continua(job: ListingJob, bar: ProgressBar, switch: bool) -> Iterator[Equilibrium]:
    """Equilibria that share a strategy lie in a continuum."""
    seen, sharing = (set[Mixture](), set[Mixture]()), 0
    with closing(iter(job)) as found:
        for equilibrium in found:
            yield equilibrium
            x, y = equilibrium._pair
            sharing += x in seen[0] or y in seen[1]
            if sharing > _LONG_CONTINUA:
                if switch:
                    raise _TooManyRows
                bar.remark(
                    "Continua make this list long. nashsweep subsets describes them in short."
                )
                yield from found
            if len(seen[0]) > _REMEMBERED:
                seen = set(), set()
            seen[0].add(x)
            seen[1].add(y)


def _stream(
    job: ListingJob,
    found: Iterator[Equilibrium],
    bar: ProgressBar,
    style: str,
    decimals: int | None,
    subsets: bool,
) -> None:
    kept: list[Equilibrium] = []

    def keeping() -> Iterator[Equilibrium]:
        for equilibrium in found:
            kept.append(equilibrium)
            yield equilibrium

    with bar:
        for line in stream_lines(
            style,
            keeping() if subsets or job.certificate else found,
            job.game._names,
            decimals,
            job.filter,
        ):
            bar.print(line)
    if subsets:
        emit(convex_lines(job.solution(kept), decimals))
    if job.certificate:
        job.certify(job.solution(kept))
    if job.filter:
        tell(f"nashsweep: The list is filtered: only {job.filter}.")
    if job.game._tree:
        tell(f"nashsweep: {NOT_ONLY_SUBGAME_PERFECT}")
    if job.perturbation:
        tell(f"nashsweep: {perturbation_text(*job.perturbation)}")


def _collect(
    job: ListingJob,
    stream: Iterator[Equilibrium],
    bar: ProgressBar,
    style: str,
    decimals: int | None,
    tree: Tree | None,
) -> None:
    def show(solution: Solution) -> None:
        if style == "table":
            emit(solution_table(solution, decimals, job.game._origin, tree, as_read(job.game)))
        else:
            emit((solution_json if style == "json" else solution_latex)(solution, decimals, tree))

    found: list[Equilibrium] = []
    try:
        with bar:
            for equilibrium in stream:
                found.append(equilibrium)
                if job.endless:  # the table may never come
                    bar.note(f"found {supports_text(equilibrium, job.game._names)}")
    except KeyboardInterrupt:
        if 0 < len(found) <= SHOWN_IF_INTERRUPTED:
            show(job.solution(found))
        raise
    solution = job.solution(found)
    try:
        job.certify(solution)
    finally:
        show(solution)
