"""A game as JSON: {"A": rows, "B": rows}, with optional names."""

from collections.abc import Iterator
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.documents import check_format, document, parse_json
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.games.foreign import stack_layout
from nashsweep.games.game import Game, payoffs_of
from nashsweep.numerals.entries import matrix_rows
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import excerpt
from nashsweep.numerals.words import parse_words

_NAMES = {
    "row_names": ("rows", "row_labels", "row_strategies"),
    "column_names": ("columns", "cols", "col_names", "column_labels", "column_strategies"),
    "player_names": ("players",),
}


def read_json(text: str, options: Options) -> Contents:
    if text.lstrip().startswith("[") and "(" in "".join((pieces := text.split('"'))[::2]):
        # Pairs, typed as Python's tuples. Parentheses in quotes are those of formulas.
        pieces[::2] = (piece.replace("(", "[").replace(")", "]") for piece in pieces[::2])
        text, options = '"'.join(pieces), options._replace(layout="pairs")
    fields = parse_json(text, integer=str)
    if isinstance(fields, list):
        return Contents([Part(M) for M in bare_matrices(fields, options, "A")], "JSON")
    if isinstance(fields, dict) and str(fields.get("format")).startswith("nashsweep"):
        check_format(fields, "game")
    if not isinstance(fields, dict) or "a" not in fields:
        raise InputError('a game in JSON needs the key "A", and usually "B"')
    rows, columns, players = (_names(fields, key) for key in _NAMES)
    if players and len(players) != 2:
        raise InputError(f"nashsweep solves two-player games; this has {len(players)}")
    parts = [
        Part(word_matrix(fields[key.lower()], key, options), rows, columns, player)
        for key, player in zip("AB", players or ["", ""], strict=True)
        if fields.get(key.lower()) is not None or key == "A"
    ]
    title = fields.get("title")
    return Contents(parts, "JSON", title if isinstance(title, str) else "")


def bare_matrices(outer: list[Any], options: Options, name: str) -> list[RationalMatrix]:
    """From nested lists: one matrix, two matrices, or a matrix of pairs."""
    rows = matrix_rows(outer, name)
    if not isinstance(rows[0][0], list):
        return [word_matrix(rows, name, options)]
    if any(isinstance(item, list) for item in rows[0][0]):
        raise InputError("this array has over three dimensions; give two matrices, A and B")
    if stack_layout((len(rows), len(rows[0]), len(rows[0][0])), options.layout) == "blocks":
        return [word_matrix(M, name, options) for M, name in zip(rows, "AB", strict=True)]
    for i, row in enumerate(rows):
        for j, pair in enumerate(row):
            if not isinstance(pair, list) or len(pair) != 2:
                raise InputError(f"entry [{i}][{j}] is not a pair of payoffs")
    return [
        word_matrix([[pair[side] for pair in row] for row in rows], name, options)
        for side, name in enumerate("AB")
    ]


def word_matrix(values: Any, name: str, options: Options) -> RationalMatrix:
    """From rows of numbers as text."""
    rows = matrix_rows(values, name)
    words, n = [word for row in rows for word in row], len(rows[0])

    def place(index: int) -> str:
        return f"{name}[{index // n}][{index % n}]"

    if set(map(type, words)) != {str}:
        index = next(i for i, word in enumerate(words) if not isinstance(word, str))
        cause = "the payoff is missing" if words[index] is None else "this is not a number"
        raise InputError(cause, code="not-a-number", place=place(index))
    return parse_words(words, not options.exact_floats, options.symbols, place).reshaped(-1, n)


def _names(fields: dict[str, Any], key: str) -> list[str] | None:
    key = next((alias for alias in (key, *_NAMES[key]) if isinstance(fields.get(alias), list)), key)
    names = fields.get(key)
    if names is None or (isinstance(names, list) and all(isinstance(n, str) for n in names)):
        return names
    raise InputError(f"{excerpt(key)} must be a list of names")


def write_json(game: Game) -> Iterator[str]:
    keys = "title", "player_names", "row_names", "column_names"
    A, B = map(entry_texts, payoffs_of(game))
    return document("game", {key: getattr(game, key) for key in keys} | {"A": A, "B": B})
