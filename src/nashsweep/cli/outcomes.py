"""`nashsweep outcomes`."""

from typing import Any

import click

from nashsweep.api.outcomes import OutcomesQuestion
from nashsweep.cli.games import game_command
from nashsweep.cli.output import decimals_option, emit, format_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import exit_if_partial, finish_and_show, run_options, running
from nashsweep.model.outcomes import Outcomes
from nashsweep.model.tree import Tree
from nashsweep.reports.table import outcomes_table
from nashsweep.results.latex import outcomes_latex
from nashsweep.results.outcomes import outcomes_json
from nashsweep.runs.run import Run
from nashsweep.tuning import TUNING


@game_command("outcomes", tree=lambda _: True)
@click.option("--one", is_flag=True, help="Find just one equilibrium, which is much faster.")
@format_option("table", "json", "latex")
@decimals_option
@run_options("subsets", of_matrix=False)
def command(tree: Tree, one: bool, style: str, decimals: int | None, **options: Any) -> None:
    """Describe all equilibria of a tree or a Bayesian game.

    For each component: the payoffs, what is played and believed on the path, and what keeps that
    standing off it. A probability that varies is given as its exact range.
    """

    def show(found: Outcomes) -> None:
        if style == "json":
            return emit(outcomes_json(found, decimals))
        seconds = TUNING.ranges_seconds if run.report.complete else 0.5
        if chosen.timeout:
            seconds = max(chosen.deadline - TUNING.clock(), 0.5)
        write = outcomes_table if style == "table" else outcomes_latex
        return emit(write(found, decimals, seconds))

    with running(options, bar := ProgressBar()) as chosen:
        run = Run(OutcomesQuestion(tree, one, options["certificate"]), chosen)
        finish_and_show(run, bar, show)
    exit_if_partial(run.report)
