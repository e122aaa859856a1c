"""`nashsweep info` and `nashsweep check`."""

import sys

import click

from nashsweep.cli.games import game_command, words
from nashsweep.cli.outcomes import induction_for
from nashsweep.cli.output import FORMATS, SAYS_NO, Output, output_options
from nashsweep.cli.plays import behaviour_in, beliefs_in, strategy_in
from nashsweep.errors import InputError
from nashsweep.games.game import Game, tree_of
from nashsweep.games.tree import Tree
from nashsweep.questions.check import check
from nashsweep.questions.explain.degeneracy import degeneracy
from nashsweep.questions.info import info
from nashsweep.questions.tree_check import check_behaviour


@game_command("info")
@click.option("--degeneracy", "test", is_flag=True, help="Also test for degeneracy; may be slow.")
@output_options(*FORMATS)
def info_command(game: Game, test: bool, output: Output) -> None:
    """Show a game's size, rank, kind and method."""
    from nashsweep.present.facts import TestedInfo  # late: other commands need none of it

    output.show(TestedInfo(info(game), degeneracy(game)) if test else info(game))


@game_command(
    "check",
    tree=lambda options: options["behaviour"] or options["steps"] or options["beliefs"] is not None,
)
@click.option("--x", metavar="STRATEGY", help="The first player's strategy.")
@click.option("--y", metavar="STRATEGY", help="The second player's strategy.")
@click.option(
    "--behaviour", "--behavior", is_flag=True, help="For a tree: give play at each information set."
)
@click.option("--beliefs", metavar="BELIEFS", help="For a tree: test the behaviour with these.")
@click.option("--steps", is_flag=True, help="For perfect information: show backward induction.")
@click.option("--distribution", metavar="CELLS", help="Test a correlated equilibrium instead.")
@click.option("--coarse", is_flag=True, help="With --distribution: a coarse one.")
@output_options(*FORMATS)
def check_command(
    game: Game | Tree,
    x: str | None,
    y: str | None,
    behaviour: bool,
    beliefs: str | None,
    steps: bool,
    distribution: str | None,
    coarse: bool,
    output: Output,
) -> None:
    """Test a profile: what each player loses, and if it is perfect.

    A STRATEGY is all the probabilities (1/2,1/2,0), one name (Good), or names with
    probabilities (Basic=1/2,Good=1/2). The exit status is 1 if it is no equilibrium.

    With --behaviour, give one for each information set ("strong: beer; weak: beer=1/9,quiche=8/9"),
    or the same as a JSON object. It is also tested for being subgame perfect and sequential.

    BELIEFS has the probabilities of the nodes of some information sets ("quiche: strong=1/4,
    weak=3/4"). It implies --behaviour. The status is then 1 unless it is weak perfect Bayesian.

    --steps implies --behaviour, and may be given without --x and --y.

    CELLS is all the probabilities, row by row ("1/3,1/3; 1/3,0"), or some cells by their names
    ("Stop,Go=1/2; Go,Stop=1/2").
    """
    if distribution is not None or coarse:
        if distribution is None or isinstance(game, Tree) or (x, y) != (None, None):
            raise click.UsageError(
                "--coarse needs --distribution, which takes no --x, --y, --behaviour or --steps"
            )
        advice = check(game, _distribution(distribution, game), coarse=coarse)
        output.show(advice)
        sys.exit(0 if advice else SAYS_NO)
    induction = induction_for(game, output) if steps else None
    if induction is not None and x is None and y is None:
        output.show(induction)
        return
    if x is None or y is None:
        raise click.UsageError(f"Missing option '{'--x' if x is None else '--y'}'.")
    if isinstance(game, Tree):
        plays = map(behaviour_in, (x, y), game.information_sets, ("--x", "--y"))
        believed = None if beliefs is None else beliefs_in(beliefs, game)
        standing = check_behaviour(game, next(plays), next(plays), believed)
        output.show(standing, then=induction)
        sys.exit(0 if (standing if beliefs is None else standing.is_perfect_bayesian) else SAYS_NO)
    for text, names in ((x, game.row_names), (y, game.column_names)):
        if tree_of(game) and ":" in text and not any(":" in name for name in names):
            raise click.UsageError("to give the play at each information set, add --behaviour")
    result = check(
        game, strategy_in(x, game.row_names, "--x"), strategy_in(y, game.column_names, "--y")
    )
    output.show(result)
    if not result:
        sys.exit(SAYS_NO)


def _distribution(text: str, game: Game) -> object:
    items = list(filter(str.strip, text.split(";")))
    if "=" not in text:
        rows, width = [words(item) or [] for item in items], game.shape[1]
        flat = rows[0] if len(rows) == 1 else []
        return [flat[k : k + width] for k in range(0, len(flat), width)] or rows
    named: dict[object, str] = {}
    for cell, _, probability in (item.rpartition("=") for item in items):
        # A name may hold commas, so each comma is tried.
        cuts = [(cell[:k].strip(), cell[k + 1 :].strip()) for k, c in enumerate(cell) if c == ","]
        key = next((cut for cut in cuts if cut[0] in game.row_names), cell.strip())
        if key in named:
            raise InputError("--distribution: a cell is named twice")
        named[key] = probability
    return named
