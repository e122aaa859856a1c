"""`nashsweep verify`."""

import sys
from typing import Any

import click

from nashsweep.cli.games import GameCommand, read_game, reading_options
from nashsweep.cli.output import PARTIAL, SAYS_NO, emit
from nashsweep.results.certificates import verify


@click.command("verify", GameCommand, params=reading_options())
@click.argument("files", nargs=-1, metavar="FILE [FILE_B] CERTIFICATE")
def command(files: tuple[str, ...], **options: Any) -> None:
    """Check a certificate against a game, exactly.

    The exit status is 0 if the list is right and complete, 1 if a claim fails, and 3 if the
    equilibria are right but the certificate has no proof of completeness.
    """
    if len(files) not in (2, 3):
        raise click.UsageError("give the game's file, and then the certificate")
    game = read_game(files[0], files[1] if len(files) == 3 else None, options)
    verdict = verify(game, files[-1])
    emit([verdict.message])
    if not verdict:
        sys.exit(PARTIAL if verdict.valid else SAYS_NO)
