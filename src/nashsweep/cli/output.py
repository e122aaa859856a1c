"""Results go to standard output or a file, and everything else to standard error."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from nashsweep.display import printable
from nashsweep.formats.files import whole_file, write_lines

Command = TypeVar("Command", bound=Callable[..., Any])

SAYS_NO, BAD_INPUT, PARTIAL, INTERRUPTED = 1, 2, 3, 130

force_option = click.option("--force", is_flag=True, help="Replace the output file if it exists.")


def format_option(*styles: str) -> Callable[[Command], Command]:
    choice = click.Choice(styles, case_sensitive=False)
    return click.option("--format", "style", type=choice, default=styles[0], show_default=True)


def emit(lines: Iterable[str], path: str | None = None, overwrite: bool = False) -> None:
    if path is None or path == "-":
        for line in lines:
            sys.stdout.write(line + "\n")
    else:
        with whole_file(path, overwrite) as file:
            write_lines(file, lines)


def tell(*messages: str) -> None:
    for message in messages:
        print(printable(message), file=sys.stderr)
