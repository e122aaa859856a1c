"""The game that a request speaks of: a table, an entry of the catalog, or files sent along."""

import base64
import inspect
import re
from collections.abc import Iterator
from typing import Any

from nashsweep import catalog
from nashsweep.errors import InputError, warn
from nashsweep.formats.decoding import Received
from nashsweep.formats.reading import read
from nashsweep.model.game import Game, names_of, origin_of, payoffs_of, with_origin
from nashsweep.numerals.fields import field, strings
from nashsweep.numerals.symbols import MissingValues
from nashsweep.numerals.text import excerpt
from nashsweep.web.advice import advising_the_page
from nashsweep.web.names import name_doubts
from nashsweep.web.table import MOST_EDITED, game_of_table, twin_columns

_OPTIONS = dict.fromkeys(["zero_sum", "symmetric", "minimize"], bool) | dict.fromkeys(
    ["input_format", "layout", "names", "decimal", "encoding"], str
)


def catalog_entries() -> Iterator[dict[str, Any]]:
    for name in catalog.__all__:
        make = getattr(catalog, name)
        size = inspect.signature(make).parameters.get("n")
        about = (make.__doc__ or "").partition("\n")[0]
        yield {"name": name, "about": about, "size": size.default if size else None}


def game_of(source: dict[str, Any]) -> Game:
    if "catalog" in source:
        return _from_catalog(field(source, "catalog", str), field(source, "size", str))
    if "files" in source:
        with advising_the_page():
            return _from_files(field(source, "files", list), field(source, "options", dict))
    return game_of_table(field(source, "table", dict))


def _from_catalog(name: str, size: str) -> Game:
    entry = next((entry for entry in catalog_entries() if entry["name"] == name), None)
    if entry is None:
        raise InputError(f"the catalog has no {excerpt(name)}")
    if entry["size"] and not re.fullmatch("[0-9]{1,9}", size):
        raise InputError(f"the size must be a whole number, not {excerpt(size)}")
    game: Game = getattr(catalog, name)(*[int(size)] if entry["size"] else [])
    return game


def _from_files(files: list[Any], options: dict[str, Any]) -> Game:
    if len(files) not in (1, 2):
        raise InputError("give one file with the game, or two with A and B")
    settings = {key: field(options, key, kind) for key, kind in _OPTIONS.items() if key in options}
    sheets = strings(options, "sheets") if "sheets" in options else ()
    try:
        game = read(*map(_received, files), sheets=sheets, **settings)
    except MissingValues as error:
        advice = "This page takes only numbers; the commands solve --set and vary take formulas."
        raise InputError(f"{error.cause} {advice}") from None
    if max(game.shape) > MOST_EDITED:  # a table's names are reviewed with its payoffs
        for doubt in name_doubts(game.player_names, game.row_names, game.column_names):
            warn(doubt)
    return _lined_up(game) if settings.get("symmetric") else game


def _lined_up(game: Game) -> Game:
    """With its columns in the order of its rows, as the table shows a symmetric game."""
    title, players, rows, columns = names_of(game)
    twins = twin_columns(rows, columns)
    A, B = (M.select((slice(None), twins)) for M in payoffs_of(game))
    ordered = [columns[j] for j in twins]
    lined_up = Game(A, B, row_names=rows, column_names=ordered, player_names=players, title=title)
    return with_origin(lined_up, origin_of(game), None)


def _received(file: Any) -> Received:
    name, data = field(file, "name", str), field(file, "data", str)
    try:
        return Received(name, base64.b64decode(data, validate=True))
    except ValueError:
        raise InputError("the file was damaged on its way") from None
