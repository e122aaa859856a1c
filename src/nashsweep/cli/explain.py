"""`nashsweep trace`, `polyhedra` and `lemke-howson`."""

import click

from nashsweep.cli.games import game_command, label_index, words
from nashsweep.cli.output import emit, format_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.game import Game, origin_of
from nashsweep.present import explanations
from nashsweep.questions.explain.polyhedra import polyhedra
from nashsweep.questions.explanations import (
    lemke_howson_graph,
    lemke_howson_path,
    tie_notes,
    watched_trace,
)


@game_command("trace")
@click.option("--b", metavar="NUMBERS", help="The factor b of A + B = b c', such as 2,4.")
@click.option("--c", metavar="NUMBERS", help="The factor c.")
@click.option("--duals", is_flag=True, help="Also show the dual variables u.")
@format_option("table", "json")
def trace_command(game: Game, b: str | None, c: str | None, duals: bool, style: str) -> None:
    """Follow the paper's algorithm through a game of rank 1."""
    with ProgressBar() as bar:
        traced = watched_trace(game, words(b), words(c), bar.check_time)
    if style == "json":
        emit(explanations.trace_json(traced, duals))
    else:
        emit(explanations.trace_table(traced, origin_of(game), duals))


@game_command("polyhedra")
@format_option("table", "json")
def polyhedra_command(game: Game, style: str) -> None:
    """List the labelled vertices and edges of P and Q."""
    both = polyhedra(game)
    if style == "json":
        emit(explanations.polyhedra_json(both))
    else:
        emit(explanations.polyhedra_table(game, both))


@game_command("lemke-howson")
@click.option("--label", type=int, metavar="R", help="Show the one path on which R is missing.")
@format_option("table", "json", "dot")
def lemke_howson_command(game: Game, label: int | None, style: str) -> None:
    """Show what Lemke-Howson paths reach, or follow one."""
    if label is None:
        graph = lemke_howson_graph(game)
        if style == "dot":
            emit([*(f"// {note}" for note in graph.notes), *graph.to_dot().splitlines()])
        elif style == "json":
            emit(explanations.graph_json(graph))
        else:
            emit(explanations.graph_table(game, graph))
        return
    if style == "dot":
        raise click.UsageError("--format dot draws all paths, so leave out --label")
    path, notes = lemke_howson_path(game, label_index(game, label)), tie_notes(game)
    if style == "json":
        emit(explanations.path_json(label - 1, path, notes))
    else:
        emit(explanations.path_table(game, path, notes))
