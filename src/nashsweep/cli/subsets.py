"""`nashsweep subsets`."""

from typing import Any

import click

from nashsweep.api.behaviour import recalling_tree
from nashsweep.api.job import SubsetsJob
from nashsweep.cli.games import game_command
from nashsweep.cli.output import as_read, behaviour_option, decimals_option, emit, format_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import SHOWN_IF_INTERRUPTED, cluster, exit_if_partial, run_options
from nashsweep.formats.latex_results import subsets_latex
from nashsweep.formats.results import subsets_json
from nashsweep.model.game import Game
from nashsweep.model.subsets import Subsets
from nashsweep.model.tree import Tree
from nashsweep.reports.table import subsets_table
from nashsweep.runs.run import Limits


@game_command("subsets")
@format_option("table", "json", "latex")
@decimals_option
@behaviour_option
@click.option("--index", is_flag=True, help="Also give each component's index; may be slow.")
@run_options("subsets")
def command(
    game: Game,
    method: str,
    limit: int | None,
    timeout: float | None,
    style: str,
    decimals: int | None,
    behaviour: bool,
    index: bool,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Describe all equilibria as sets, without their vertices.

    In a maximal Nash subset, each of the one player's strategies makes an equilibrium with each of
    the other's. Subsets that touch form a component.
    """
    tree = recalling_tree(game) if behaviour else None
    limits, bar = Limits(limit, timeout), ProgressBar()
    with cluster(scheduler) as client:
        job = SubsetsJob(game, method, limits, progress=bar, executor=client, **options)
        job.tell_to(bar.remark)
        show_subsets(job, bar, style, decimals, tree, index)


def show_subsets(
    job: SubsetsJob,
    bar: ProgressBar,
    style: str,
    decimals: int | None,
    tree: Tree | None,
    index: bool = False,
) -> None:
    def show(found: Subsets) -> None:
        indices = job.indices(found) if index else None
        if style == "table":
            emit(subsets_table(found, decimals, job.game._origin, indices, tree, as_read(job.game)))
        else:
            emit(
                (subsets_json if style == "json" else subsets_latex)(found, decimals, indices, tree)
            )

    try:
        with bar:
            job.collect()
    except KeyboardInterrupt:
        if 0 < job.run.found <= SHOWN_IF_INTERRUPTED:
            show(job.subsets())
        raise
    found = job.subsets()
    try:
        job.certify(found)
    finally:
        show(found)
    exit_if_partial(job)
