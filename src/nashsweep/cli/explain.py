"""`nashsweep trace`, `polyhedra` and `lemke-howson`."""

import click

from nashsweep.cli.games import game_command, label_index, words
from nashsweep.cli.output import FORMATS, Output, output_options
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.game import Game, names_of
from nashsweep.questions.explain.polyhedra import polyhedra
from nashsweep.questions.lemke_howson import lemke_howson_graph, lemke_howson_path, tie_notes
from nashsweep.questions.trace import watched_trace


@game_command("trace")
@click.option("--b", metavar="NUMBERS", help="The factor b of A + B = b c', such as 2,4.")
@click.option("--c", metavar="NUMBERS", help="The factor c.")
@click.option("--duals", is_flag=True, help="Also show the dual variables u.")
@output_options(*FORMATS)
def trace_command(game: Game, b: str | None, c: str | None, duals: bool, output: Output) -> None:
    """Follow the paper's algorithm through a game of rank 1."""
    with ProgressBar() as bar:
        traced = watched_trace(game, words(b), words(c), bar.check_time)
    output.show(traced, duals=duals)


@game_command("polyhedra")
@output_options(*FORMATS)
def polyhedra_command(game: Game, output: Output) -> None:
    """List the labelled vertices and edges of P and Q."""
    from nashsweep.present.explanations import Polyhedra  # late: other commands need none of it

    output.show(Polyhedra(names_of(game), polyhedra(game)))


@game_command("lemke-howson")
@click.option("--label", type=int, metavar="R", help="Show the one path on which R is missing.")
@output_options(*FORMATS, "dot")
def lemke_howson_command(game: Game, label: int | None, output: Output) -> None:
    """Show what Lemke-Howson paths reach, or follow one."""
    from nashsweep.present.explanations import Path  # late, likewise

    if label is None:
        graph = lemke_howson_graph(game)
        if output.style == "dot":
            output.write([*(f"// {note}" for note in graph.notes), *graph.to_dot().splitlines()])
        else:
            output.show(graph)
        return
    if output.style == "dot":
        raise click.UsageError("--format dot draws all paths, so leave out --label")
    path, notes = lemke_howson_path(game, label_index(game, label)), tie_notes(game)
    output.show(Path(names_of(game), label - 1, path, notes))
