"""The game that a request speaks of: a table, an entry of the catalog, or files sent along."""

import base64
import inspect
import re
from collections.abc import Callable, Iterator
from typing import Any

from nashsweep import catalog
from nashsweep.errors import InputError, warn
from nashsweep.formats.decoding import Received
from nashsweep.formats.reading import read_as_given
from nashsweep.games.game import Game, as_game, names_of, noted, notes_of, payoffs_of
from nashsweep.games.tree import Tree, tree_for
from nashsweep.games.varying import Varying, as_varying
from nashsweep.numerals.fields import field, strings
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols
from nashsweep.numerals.text import excerpt
from nashsweep.web.formulas import symbols_for
from nashsweep.web.names import name_doubts
from nashsweep.web.table import MOST_EDITED, game_of_table, twin_columns
from nashsweep.web.trees import tree_of_texts, tree_of_types

_OPTIONS = dict.fromkeys(["zero_sum", "symmetric", "minimize"], bool) | dict.fromkeys(
    ["input_format", "layout", "names", "decimal", "encoding", "knows"], str
)
_TYPED: dict[str, Callable[[Any, Symbols], Game | Tree]] = {
    "table": game_of_table,
    "tree": tree_of_texts,
    "types": tree_of_types,
}


_CATALOG = {name: getattr(catalog, name) for name in catalog.__all__} | {
    f"{name}_(tree)": getattr(catalog.trees, name) for name in catalog.trees.__all__
}


def catalog_entries() -> Iterator[dict[str, Any]]:
    for name, make in _CATALOG.items():
        size = inspect.signature(make).parameters.get("n")
        about = (make.__doc__ or "").partition("\n")[0]
        yield {"name": name, "about": about, "size": size.default if size else None}


def model_of(
    source: dict[str, Any], parameter: str | None = None, spellings: Symbols | None = None
) -> Game | Tree:
    """A `parameter` stays a symbol, and the others get the page's values."""
    if "catalog" in source:
        return _from_catalog(field(source, "catalog", str), field(source, "size", str))
    if "files" in source:
        files, options = field(source, "files", list), field(source, "options", dict)
        return _from_files(files, options, parameter, spellings)
    key = next((key for key in _TYPED if key in source), "table")
    symbols = symbols_for(source, parameter)
    found = _TYPED[key](field(source, key, dict), symbols if symbols.known else NO_SYMBOLS)
    if symbols.missing:
        raise InputError(f"there is no value for {', '.join(symbols.missing.values())}")
    return found


def game_of(source: dict[str, Any]) -> Game:
    return as_game(model_of(source))


def tree_of_source(source: dict[str, Any]) -> Tree:
    found = model_of(source)
    return found if isinstance(found, Tree) else tree_for(found)


def varying_of(source: dict[str, Any], name: str, parameter: str) -> Varying:
    """The page's `name` for the parameter has a value too, which is left aside."""
    values = {key: text for key, text in field(source, "values", dict).items() if key != name}
    found = model_of(source | {"values": values}, parameter)
    return as_varying(found)


def _from_catalog(name: str, size: str) -> Game | Tree:
    entry = next((entry for entry in catalog_entries() if entry["name"] == name), None)
    if entry is None:
        raise InputError(f"the catalog has no {excerpt(name)}")
    if entry["size"] and not re.fullmatch("[0-9]{1,9}", size):
        raise InputError(f"the size must be a whole number, not {excerpt(size)}")
    game: Game | Tree = _CATALOG[name](*[int(size)] if entry["size"] else [])
    return game


def _from_files(
    files: list[Any], options: dict[str, Any], parameter: str | None, spellings: Symbols | None
) -> Game | Tree:
    if len(files) not in (1, 2):
        raise InputError("give one file with the game, or two with A and B")
    settings = {key: field(options, key, kind) for key, kind in _OPTIONS.items() if key in options}
    sheets = strings(options, "sheets") if "sheets" in options else ()
    game = read_as_given(
        *map(_received, files), parameter=parameter, values=spellings, sheets=sheets, **settings
    )
    if isinstance(game, Tree):
        return game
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
    return noted(lined_up, notes_of(game))


def _received(file: Any) -> Received:
    name, data = field(file, "name", str), field(file, "data", str)
    try:
        return Received(name, base64.b64decode(data, validate=True))
    except ValueError:
        raise InputError("the file was damaged on its way") from None
