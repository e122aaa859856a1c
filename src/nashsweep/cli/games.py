"""The arguments and options that name a game, shared by the commands."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from nashsweep.errors import UnsupportedError
from nashsweep.formats.reading import read
from nashsweep.game import Game


class GameFile(NamedTuple):
    game: Game


def game_input(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command the game as its first argument."""

    @click.argument("file")
    @functools.wraps(command)
    def with_game(file: str, **options: Any) -> None:
        try:
            command(GameFile(read(file)), **options)
        except UnsupportedError as error:
            raise UnsupportedError(f"{file}: {error}") from None

    return with_game
