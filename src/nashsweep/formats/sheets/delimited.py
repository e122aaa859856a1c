"""CSV, TSV and their relatives, as cells."""

import csv
import re
from collections.abc import Iterator
from io import StringIO
from itertools import pairwise

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import Kind, kind_of, spaced_words
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.parts import side_of
from nashsweep.formats.sheets.aligned import WORD, aligned_cells, names_columns, without_player
from nashsweep.formats.sheets.cells import CURRENCY, Sheet, is_name, is_number, lines_of
from nashsweep.formats.sheets.markdown import without_styles
from nashsweep.model.game import Game, numbered, payoffs_of
from nashsweep.numerals.limits import MAX_CELLS
from nashsweep.numerals.symbols import active

_DECLARED = re.compile(r'"?sep=([,;\t|])"?(?=[\r\n])', re.IGNORECASE)
_ENCLOSED = re.compile(r'"[^"]*+"|\([^()\n]*+\)|\[[^][\n]*+\]')
_LETTERS = re.compile(r"[^\W\d]\w*+")
_SPACED = re.compile(rf"[0-9] +[-+−.]?[0-9]|[0-9]{CURRENCY}?  +-?{CURRENCY}?[0-9]")
_WIDELY_SPACED = re.compile(rf"[0-9]{CURRENCY}?  +[-+−.]?{CURRENCY}?[0-9]")
_CAPTION = re.compile(
    r"#.*|\w+ *=|(row|column) player|"
    r"(player|payoffs?|matrix|firm|exercise|game|table) \S+( payoffs?)?",
    re.IGNORECASE,
)
# Words that are a heading, though there may be as many of them as there are columns.
_ABOUT = "(?:payoffs|utilities|matrix|table|player)"
_HEADING = re.compile(
    rf"(?=[^\W\d])(?!.*  |row\S* col)(?:.*:|\S+ payoff|.* {_ABOUT}(?: .*)?"
    rf"|(?:payoff|{_ABOUT}) (?:for|of|to|one|two|[0-9]++)\b.*)",
    re.IGNORECASE,
)
_RULE = re.compile(r"^[ |:]*+-[-|: ]*+$", re.MULTILINE)
_BARE = re.compile(r"[^\W\d]+(?: [^\W\d]+)*(?: ?[0-9]+)?|[0-9]+")


def read_delimited(text: str, delimiter: str | None = None) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    if text.lstrip(" ").startswith("// "):  # comments, as above GAMUT's table of pairs
        text = re.sub(r"(?m)^ *+//", "# ", text)
    delimiter = delimiter or _delimiter(text)
    if text.count(delimiter) > 4 * MAX_CELLS:
        raise InputError(f"the table is past the limit of {MAX_CELLS:,} cells a player")
    if delimiter == "|":
        text = _RULE.sub("", unix_lines(text))
    rows = _spaced_rows(text) if delimiter == " " else _rows(text, delimiter)
    sheet = Sheet(lines_of(rows), delimiter)
    styled = delimiter == "|" and any(mark in text for mark in "*_`$")
    return without_styles(sheet) if styled else sheet


def _delimiter(text: str) -> str:
    """The rarest mark in ordinary text that most lines of numbers have."""
    sample = unix_lines(_ENCLOSED.sub("0", text[:1_000_000]))
    if active():  # symbols count as numbers, and parentheses may be nested
        sample = _ENCLOSED.sub("0", _ENCLOSED.sub("0", sample))
        sample = _LETTERS.sub(lambda m: "0" if kind_of(m[0]) > Kind.TEXT else m[0], sample)
    lines = [line.strip(" ") for line in sample.split("\n")[:200] if re.search("[0-9]", line)]
    lines = [line for line in lines if not line.startswith("#")]
    for mark in "\t;|":
        if 2 * sum(mark in line for line in lines) > len(lines) or mark in "".join(lines[-1:]):
            return mark
    spaced = sum(
        bool(_SPACED.search(line)) and (", " not in line or bool(_WIDELY_SPACED.search(line)))
        for line in lines
    )
    commas = sum("," in line for line in lines)
    return "," if commas and 2 * spaced <= commas else " "


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    bracketed = "(" in text or "[" in text
    try:
        for cells in reader:
            yield reader.line_num, _rejoined(cells, delimiter) if bracketed else cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Mend pairs such as (3, 2) that were cut for want of quotes."""
    joined: list[str] = []
    for cell in cells:
        last = joined[-1] if joined else ""
        unclosed = last[:1] in ("(", "[") and last[-1] not in ")]"
        unclosed = unclosed and not is_name(f"{last};{cell.strip()}")
        if active() and last[:1] in ("(", "["):
            unclosed = sum(map(last.count, "([")) > sum(map(last.count, ")]"))
        if unclosed:
            joined[-1] = f"{last}{delimiter} {cell}"
        else:
            joined.append(cell)
    return joined


def _spaced_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    enclosed = any(mark in text for mark in ('"', "(", "[", ", "))
    lines = unix_lines(text.replace(" / ", "/")).split("\n")
    named = '"' not in text and re.search(r"[^\W\d][ \u00a0]", text)
    lines = without_player(lines) if named else lines
    uncaptioned = ["" if _CAPTION.fullmatch(line.strip()) else line for line in lines]
    if active() and any(map(_has_formula, uncaptioned)):
        yield from _formula_rows(lines, uncaptioned)
        return
    headers = {}
    filled = [index for index, line in enumerate(lines) if line.strip()]
    for index, below in pairwise(filled):
        if names_columns(lines[index], lines[below]):
            headers[index] = ["", *(f"'{word}" for word in lines[index].split())]
        elif named and _is_heading(lines[index], lines[below]):
            uncaptioned[index] = ""
    unheaded = ["" if index in headers else line for index, line in enumerate(uncaptioned)]
    aligned = headers | (aligned_cells(unheaded) if named else {})
    for index, line in enumerate(lines):
        words = ["".join(word) for word in WORD.findall(line)] if enclosed else line.split()
        yield index + 1, aligned.get(index, words) if uncaptioned[index] else [line.rstrip(" =")]


def _has_formula(line: str) -> bool:
    """Lone letters count only beside a number."""
    words = spaced_words(line)[-20:]
    kinds = list(map(kind_of, words))
    kinds = kinds if kinds[:1] == [Kind.FORMULA] else kinds[1:] or kinds
    beside = Kind.LETTER in kinds and any(map(is_number, words)) and Kind.TEXT not in kinds[-1:]
    return (
        beside
        or max(kinds, default=Kind.EMPTY) >= Kind.SYMBOL
        or ("," in line and Kind.LETTER in kinds)
    )


def _formula_rows(lines: list[str], uncaptioned: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Where wider gaps separate the cells, a name may have single spaces."""
    for index, line in enumerate(lines):
        pieces = re.split(r"(?<![,;\s])\s\s++", line.strip())
        cells = [
            word
            for piece in pieces
            for word in ([piece] if pieces[1:] and _is_phrase(piece) else spaced_words(piece))
        ]
        below = next((each for each in lines[index + 1 : index + 3] if each.strip()), "")
        name = re.match(r"\s*+\S*+", below)
        if name and name[0] and len(line) - len(line.lstrip()) >= name.end():
            cells.insert(0, "")  # nothing stands over the name of the next row
        is_heading = not uncaptioned[index] or (
            not pieces[1:] and line.rstrip().endswith((":", "="))
        )
        yield index + 1, [line.rstrip(" =")] if is_heading else cells


def _is_phrase(piece: str) -> bool:
    return any(kind_of(word) == Kind.TEXT and is_name(word) for word in spaced_words(piece))


def _is_heading(line: str, below: str) -> bool:
    """Only above bare payoffs or the columns' names. Above named rows it may be those names."""
    if len(line) > 200 or not _HEADING.fullmatch(line.replace("\u00a0", " ").rstrip()):
        return False
    ending = [is_name(word) for word in line.split()[-2:]]
    is_row = not any(ending) or (not ending[-1] and "," in line.split()[-1])
    under = below.split()
    return not is_row and (is_name(under[-1]) or not is_name(under[0]))


def text_cell(name: str) -> str:
    """A name that no spreadsheet takes for a formula or a number, and that reads back the same."""
    if not is_name(name) or not name[0].isalnum() or name != name.strip():
        name = "'" + name
    return name if _BARE.fullmatch(name) else '"' + name.replace('"', '""') + '"'


def write_csv(game: Game) -> Iterator[str]:
    """Two blocks, each with its player's name in the corner."""
    if game.title:
        yield from ('"' + text_cell(game.title).removeprefix('"').removesuffix('"') + '"', "")
    rows, columns = game.row_names, game.column_names
    if (rows, columns) != tuple(map(numbered, game.shape)):
        rows, columns = tuple(map(text_cell, rows)), tuple(map(text_cell, columns))
    for side, (player, matrix) in enumerate(zip(game.player_names, payoffs_of(game), strict=True)):
        corner = text_cell(player)
        if side_of(player) is not None and player != f"Player {side + 1}":
            corner = f"'{player}"
        yield from [""] * side
        yield ",".join([corner, *columns])
        for name, entries in zip(rows, entry_texts(matrix), strict=True):
            yield ",".join([name, *entries])
