"""`nashsweep plot`."""

from pathlib import Path
from typing import Any

import click

from nashsweep import plot
from nashsweep.cli.cases import assume_option
from nashsweep.cli.games import game_command, label_index, words
from nashsweep.cli.output import force_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import optimum_options, refining_options
from nashsweep.cli.vary import exit_if_unfinished, over_option, question_over
from nashsweep.errors import UnsupportedError
from nashsweep.files import whole_file
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree, nodes_of
from nashsweep.plot.canvas import require_matplotlib
from nashsweep.plot.game_tree import check_size
from nashsweep.plot.kinds import fitting_kinds
from nashsweep.questions.outcomes import outcomes
from nashsweep.questions.subsets import subsets
from nashsweep.questions.trace import watched_trace
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask

_KINDS = ("objective", "strategies", "polyhedra", "equilibria", "payoffs", "tree", "regimes")


def _draws_tree(options: dict[str, Any]) -> bool:
    if options["kind"] and (options["kind"] == "regimes") != bool(options["over"]):
        raise click.UsageError("--kind regimes and --over go together, as in --over t=0..5")
    is_marked = options["component"] is not None or options["refine"] is not None
    if options["component"] is not None and options["over"]:
        raise click.UsageError("--component goes with --kind tree")
    if is_marked and options["kind"] not in (None, "tree", "regimes"):
        raise click.UsageError("--component and --refine go with --kind tree")
    return is_marked or options["kind"] == "tree"


@game_command("plot", tree=_draws_tree)
@click.option(
    "--kind",
    type=click.Choice(_KINDS),
    help="Default: regimes with --over, polyhedra with --label, objective at rank 1, "
    "equilibria to 3x3, else payoffs.",
)
@click.option("--label", type=int, metavar="R", help="Draw this label's Lemke-Howson path.")
@click.option(
    "--component",
    type=click.IntRange(0),
    metavar="N",
    help="Draw the tree, and mark this component of outcomes. Default: 1; 0 for none.",
)
@refining_options
@optimum_options
@click.option("--correlated", is_flag=True, help="With payoffs: add the correlated equilibria.")
@over_option(required=False)
@assume_option
@click.option("--payoffs", is_flag=True, help="With --over: payoffs, not probabilities.")
@click.option("--timeout", type=float, metavar="S", help="With --over: stop after S seconds.")
@click.option("--b", metavar="NUMBERS", help="The factor b, as for trace.")
@click.option("--c", metavar="NUMBERS", help="The factor c.")
@click.option("-o", "--output", required=True, metavar="FILE", help="A .png, .svg or .pdf file.")
@force_option
def command(
    game: Any,
    kind: str | None,
    label: int | None,
    component: int | None,
    refine: str | None,
    correlated: bool,
    over: Any,
    assume: tuple[str, ...],
    payoffs: bool,
    timeout: float | None,
    b: str | None,
    c: str | None,
    output: str,
    force: bool,
    **kept: Any,
) -> None:
    """Draw the sweep, the polyhedra, the equilibria, a tree, or regimes.

    --refine goes with a tree or with --over. --given, --best and --worst go with --over.
    """
    extension = Path(output).suffix[1:].lower()
    if extension not in ("png", "svg", "pdf"):
        raise click.BadParameter("the name must end in .png, .svg or .pdf", param_hint="--output")
    is_plane = isinstance(over, list)
    if (is_plane and (over[2:] or payoffs)) or (assume and not is_plane):
        raise click.UsageError(
            "a picture of regions takes --over twice, perhaps --assume, and no --payoffs; "
            "give each other symbol a value with --set"
        )
    if over:
        kind = "regimes"
    elif payoffs or timeout:
        raise click.UsageError("--payoffs and --timeout go with --over, for --kind regimes")
    elif any(kept.values()):
        raise click.UsageError("--given, --best and --worst go with --over, for --kind regimes")
    elif isinstance(game, Tree):
        kind = "tree"
    elif kind is None and label is not None:
        kind = "polyhedra"
    elif kind is None and correlated:
        kind = "payoffs"
    kind = kind or ("objective" if b or c else next(fitting_kinds(game)))
    if label is not None and kind != "polyhedra":
        raise click.UsageError("--label goes with --kind polyhedra")
    if (b or c) and kind not in ("objective", "strategies"):
        raise click.UsageError("--b and --c go with --kind objective or strategies")
    if correlated and kind != "payoffs":
        raise click.UsageError("--correlated goes with --kind payoffs")
    require_matplotlib()
    with whole_file(output, force) as file, ProgressBar() as bar:
        if over:
            question = question_over(game, over, assume, refine=refine, **kept)
            found = ask(question, RunOptions(timeout=timeout, progress=bar))
            figure = plot.cases(found) if is_plane else plot.regimes(found, payoffs=payoffs)
        elif kind == "polyhedra":
            figure = plot.polyhedra(game, label=None if label is None else label_index(game, label))
        elif kind == "tree":
            figure = _tree_figure(game, refine, 1 if component is None else component, bar)
        elif kind == "payoffs":
            figure = plot.payoffs(subsets(game, progress=bar), correlated=correlated)
        elif kind == "equilibria":
            figure = plot.equilibria(game)
        else:
            draw = plot.objective if kind == "objective" else plot.strategies
            figure = draw(watched_trace(game, words(b), words(c), bar.check_time))
        figure.savefig(file, format=extension, dpi=150)
    if over:
        exit_if_unfinished(found)


def _tree_figure(tree: Tree, refine: str | None, number: int, bar: ProgressBar) -> Any:
    check_size(nodes_of(tree))
    if not number:
        return plot.tree(tree)
    try:
        found = outcomes(tree, refine, progress=bar)
    except UnsupportedError as error:
        raise UnsupportedError(
            error.message.advising("--component 0 draws the tree alone")
        ) from None
    if number > len(found.components):
        count = counted(len(found.components), "component")
        raise click.BadParameter(f"this tree has {count}", param_hint="--component")
    return plot.tree(found, found.components[number - 1])
