"""CSV, TSV and their relatives, as cells."""

import csv
import re
from collections.abc import Iterator
from io import StringIO
from itertools import pairwise

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import placed_words, spaced_words
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.owners import side_of
from nashsweep.formats.sheets.aligned import aligned_cells, names_columns, without_player
from nashsweep.formats.sheets.cells import Sheet, lines_of
from nashsweep.formats.sheets.kinds import CURRENCY, TEXT, is_name, kind_of
from nashsweep.formats.sheets.markdown import without_styles
from nashsweep.games.game import Game, numbered, payoffs_of
from nashsweep.numerals.limits import MAX_CELLS
from nashsweep.numerals.symbols import Symbols

_DECLARED = re.compile(r'"?sep=([,;\t|])"?(?=[\r\n])', re.IGNORECASE)
_ENCLOSED = re.compile(r'"[^"]*+"|\([^()\n]*+\)|\[[^][\n]*+\]')
_LETTERS = re.compile(r"[^\W\d]\w*+")
_SPACED = re.compile(rf"[0-9]%? +[-+−.]?[0-9]|[0-9]{CURRENCY}?  +-?{CURRENCY}?[0-9]|, \S+  +\S+, ")
_WIDELY_SPACED = re.compile(rf"[0-9](?:%|{CURRENCY})?  +[-+−.]?{CURRENCY}?[0-9]|, \S+  +\S+, ")
_CAPTION = re.compile(
    r"#.*|\w+ *=|(row|column) player|[0-9]+ ?[x×] ?[0-9]+ (payoff|matrix|game|bimatrix).*|"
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


def read_delimited(text: str, delimiter: str | None, symbols: Symbols) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    if text.lstrip(" ").startswith("// "):  # comments, as above GAMUT's table of pairs
        text = re.sub(r"(?m)^ *+//", "# ", text)
    delimiter = delimiter or _delimiter(text, symbols)
    if text.count(delimiter) > 4 * MAX_CELLS:
        raise InputError(f"the table is past the limit of {MAX_CELLS:,} cells a player")
    if delimiter == "|":
        text = _RULE.sub("", unix_lines(text))
    rows = _spaced_rows(text, symbols) if delimiter == " " else _rows(text, delimiter)
    styled = delimiter == "|" and any(mark in text for mark in "*_`$")
    lines = lines_of(without_styles(list(rows)) if styled else rows, symbols, "'" not in text)
    return Sheet(lines, delimiter)


def _delimiter(text: str, symbols: Symbols) -> str:
    """The rarest mark in ordinary text that most lines of numbers have."""
    sample = "\n".join(unix_lines(text[:1_000_000]).split("\n", 200)[:200])
    for _ in range(3):  # a formula's parentheses may be nested
        sample = _ENCLOSED.sub("0", sample)
    if symbols.known:
        sample = _LETTERS.sub(lambda word: "0" if symbols.products(word[0]) else word[0], sample)
    lines = [line.strip(" ") for line in sample.split("\n") if line.strip()[:1] not in ("", "#")]
    lines = [line for line in lines if re.search("[0-9]", line)] or lines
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
    joined, is_open = list[str](), False
    for cell in cells:
        if is_open and (
            cell.rstrip()[-1:] in (")", "]") or kind_of(f"{joined[-1]};{cell}") != TEXT
        ):
            cell = f"{joined.pop()}{delimiter} {cell}"
        joined.append(cell)
        is_open = cell.startswith(("(", "[")) and (
            cell.count("(") > cell.count(")") or cell.count("[") > cell.count("]")
        )
    return joined


def _spaced_rows(text: str, symbols: Symbols) -> Iterator[tuple[int, list[str]]]:
    lines = unix_lines(text.replace(" / ", "/")).split("\n")
    named = '"' not in text and re.search(r"[^\W\d][ \u00a0]", text)
    lines = without_player(lines, symbols) if named else lines
    uncaptioned = ["" if _CAPTION.fullmatch(line.strip()) else line for line in lines]
    headers, tops = {}, {}
    filled = [index for index, line in enumerate(lines) if line.strip()]
    for index, below in pairwise(filled):
        if names_columns(lines[index], lines[below]):
            headers[index] = ["", *(f"'{word}" for word in lines[index].split())]
        elif named and _is_heading(lines[index], lines[below]):
            uncaptioned[index] = ""
        elif named and (cells := _set_apart(lines[index], lines[below])):
            tops[index] = cells
    unheaded = ["" if index in headers else line for index, line in enumerate(uncaptioned)]
    aligned = headers | (aligned_cells(unheaded, symbols) if named else {})
    for index, line in enumerate(lines):
        words = tops.get(index) or spaced_words(line)
        yield index + 1, aligned.get(index, words) if uncaptioned[index] else [line.rstrip(" =")]


def _set_apart(line: str, below: str) -> list[str]:
    """The cells of a line of words, if its gaps or its indent show it to name the columns below."""
    if not is_name(line.split()[-1]) and not is_name(line.strip().rpartition("  ")[2].strip()):
        return []
    words, under = line.split(), placed_words(below)
    corner = [""] * (len(line) - len(line.lstrip()) > under[0].end)
    ways = [re.split(r"\s\s++", line.strip()), *[words] * len(corner)]
    return next((corner + way for way in ways if 1 < len(corner + way) == len(under)), [])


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
