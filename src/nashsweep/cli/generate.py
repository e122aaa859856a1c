"""`nashsweep generate`."""

import inspect

import click

from nashsweep import catalog
from nashsweep.cli.output import emit_game, game_output
from nashsweep.cli.tree_families import LISTING, TREES, generated_tree
from nashsweep.errors import InputError

_GAMES = {name.replace("_", "-"): getattr(catalog, name) for name in catalog.__all__}
_LISTING = "\b\nGames:\n" + "\n".join(
    f"  {name}\n      {(make.__doc__ or '').splitlines()[0]}" for name, make in _GAMES.items()
)


@click.command("generate", epilog=_LISTING + LISTING)
@click.argument("name", type=click.Choice([*_GAMES, *TREES]), metavar="NAME")
@click.argument("n", type=click.IntRange(1), required=False)
@click.argument("more", nargs=-1)
@click.option("--seed", type=click.IntRange(0), help="For the families with random payoffs.")
@click.option("--columns", type=click.IntRange(1), help="For random, if not N.")
@game_output
def command(
    name: str,
    more: tuple[str, ...],
    style: str | None,
    output: str | None,
    force: bool,
    **settings: int | None,
) -> None:
    """Write a game from the catalog.

    For a family, N is the number of strategies of each player, unless its line says otherwise.
    """
    given = {key: value for key, value in settings.items() if value is not None}
    if name in TREES:
        emit_game(generated_tree(name, given, more), style, output, force)
        return
    if more:
        raise InputError(f"{name} takes at most one size")
    for key in given.keys() - inspect.signature(_GAMES[name]).parameters.keys():
        raise InputError(f"{name} takes no {'size' if key == 'n' else '--' + key}")
    emit_game(_GAMES[name](**given), style, output, force)
