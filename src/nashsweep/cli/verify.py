"""`nashsweep verify`."""

import sys
from typing import Any

import click

from nashsweep.cli.games import GameCommand, read_game, read_tree_argument, reading_options
from nashsweep.cli.output import PARTIAL, SAYS_NO, Output, output_options
from nashsweep.games.game import Game
from nashsweep.games.tree import Tree
from nashsweep.solving.certificates import verify_reading


@click.command("verify", GameCommand, params=reading_options(tree=True))
@click.argument("files", nargs=-1, metavar="FILE [FILE_B] CERTIFICATE")
@output_options("table", "latex")
def command(files: tuple[str, ...], output: Output, **options: Any) -> None:
    """Check a certificate against a game or a tree, exactly.

    The exit status is 0 if the list is right and complete, 1 if a claim fails, and 3 if the
    equilibria are right but the certificate has no proof of completeness.
    """
    if len(files) not in (2, 3):
        raise click.UsageError("give the game's file, and then the certificate")
    file, file_b = files[0], files[1] if len(files) == 3 else None

    def read(of_tree: bool) -> Game | Tree:
        if options["knows"] and not of_tree:
            raise click.UsageError("--knows is for a certificate that outcomes wrote")
        return (read_tree_argument if of_tree else read_game)(file, file_b, options)

    verdict = verify_reading(read, files[-1])
    output.show(verdict)
    if not verdict:
        sys.exit(PARTIAL if verdict.valid else SAYS_NO)
