"""`nashsweep verify`."""

import sys
from typing import Any

import click

from nashsweep.cli.games import GameCommand, reading_options
from nashsweep.cli.output import PARTIAL, SAYS_NO, emit
from nashsweep.formats.reading import read, read_tree
from nashsweep.results.certificates import verify_reading


@click.command("verify", GameCommand, params=reading_options())
@click.argument("files", nargs=-1, metavar="FILE [FILE_B] CERTIFICATE")
def command(files: tuple[str, ...], **options: Any) -> None:
    """Check a certificate against a game or a tree, exactly.

    The exit status is 0 if the list is right and complete, 1 if a claim fails, and 3 if the
    equilibria are right but the certificate has no proof of completeness.
    """
    if len(files) not in (2, 3):
        raise click.UsageError("give the game's file, and then the certificate")
    *paths, certificate = files
    options["sheets"] = options.pop("sheet")
    verdict = verify_reading(
        lambda as_tree: (read_tree if as_tree else read)(*paths, **options), certificate
    )
    emit([verdict.message])
    if not verdict:
        sys.exit(PARTIAL if verdict.valid else SAYS_NO)
