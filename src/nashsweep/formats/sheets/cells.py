"""What a cell holds: a name, a number or a pair, and which mark is the decimal one."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.formula_words import Kind, has_letters, kind_of, pair_in
from nashsweep.formats.parts import Options
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.symbols import active
from nashsweep.numerals.text import excerpt
from nashsweep.numerals.words import BadNumber, parse_words

_NUMBER = r"[-+−–]?+\s*+[.,]?+[0-9][-+−–0-9.,/eE'’\s]*+"
_PAYOFF = re.compile(
    rf"{_NUMBER}|[(\[]\s*+{_NUMBER}(?:[;|]\s*+{_NUMBER})?[)\]]|{_NUMBER}[;|]\s*+{_NUMBER}"
)
# What stands where a payoff is missing. It must not pass for a name.
_FAILED = re.compile(r"[-+]?(?:nan|inf|infinity)|n/?a|null|[-–—?]+|#[A-Z/0]+[!?]?", re.IGNORECASE)
_SURE_PAIR = re.compile(r"[(\[].*[,;|\s]|.*[;|]|.*[0-9],[\s+−–-]|.*/.*,", re.DOTALL)
_ONE_COMMA = re.compile(r"[^,]+,(?!0[0-9])[^,]+")
_GROUPED = {
    mark: re.compile(
        rf"[-+−–]?[1-9][0-9]{{0,2}}(?:[{other}'’ \u00a0\u202f][0-9]{{3}})+(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
CURRENCY = "[$¢£¥₩₪₫€₱₴₹₺₽₿]"
_MONEY = re.compile(rf"(,?){CURRENCY} ?(?=[-−.]?[0-9])|(?<=[0-9])[ \u00a0]?{CURRENCY}")
_IN_FORMULA = re.compile(r"[0-9]*+(?:[.,][0-9]++)++|[0-9]++")
_ANY_GROUPING = re.compile(r"[,'’ \u00a0\u202f]")


class NumberCell(str):
    """One number, as in a workbook. Its mark is decimal, whatever the text around it uses."""


class SymbolCell(str):
    """A payoff that looks like a name, such as c."""


class DateCell(str):
    """A workbook's date or time. It may be a name, but never a payoff."""


class PairCell(str):
    """Two cells that were joined. They keep their types."""

    halves: list[str]

    @classmethod
    def of(cls, first: str, second: str) -> "PairCell":
        cell = cls(f"({first};{second})")
        cell.halves = [first, second]
        return cell


def date_hint(cell: str) -> str:
    return (
        "; it is a date or time, so the spreadsheet may have converted a fraction such as 1/3: "
        "type =1/3 in a cell that is formatted as a number"
    ) * isinstance(cell, DateCell)


class Line(NamedTuple):
    number: int  # in the file, from 1
    cells: list[str]  # trimmed, and without empty ones at the end
    gap: int = 0  # blank lines just before it
    offset: int = 0  # columns to the left of `cells`
    columns: Sequence[int] = ()  # where each cell was, if they have been reordered


class Sheet(NamedTuple):
    lines: list[Line]
    delimiter: str = ""  # none in a workbook
    name: str = ""
    origin: str = ""  # for messages: the file or sheet, if there are several
    players: Sequence[str] = ("", "")  # if the table's frame names them
    title: str = ""  # if it stands outside the cells

    def place(self, line: Line, column: int) -> str:
        column = (line.columns[column] if line.columns else column) + line.offset + 1
        if self.delimiter:
            return f"{self.origin}line {line.number}, cell {column}"
        letters = ""
        while column:
            column, rest = divmod(column - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return f"{self.origin}cell {letters}{line.number}"

    def error(self, line: Line, column: int, cause: str) -> InputError:
        hint = date_hint(line.cells[column]) if column < len(line.cells) else ""
        return InputError(f"{self.place(line, column)}: {cause}{hint}")

    def error_at_end(self, line: Line, cause: str) -> InputError:
        """The cause follows the text of the line's last cell."""
        return self.error(line, len(line.cells) - 1, f"{excerpt(line.cells[-1])} {cause}")


def lines_of(rows: Iterable[tuple[int, list[str]]]) -> list[Line]:
    lines, gap = [], 0
    for number, raw in rows:
        cells = [c.strip() if type(c) is str and c[:1] != "'" else c for c in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            lines.append(Line(number, cells, gap))
        gap = 0 if cells else gap + 1
    return lines


def is_payoff(cell: str) -> bool:
    """Whether it looks like a number, a formula or a pair. It may still fail to parse."""
    return is_number(cell) or kind_of(cell) == Kind.FORMULA


def _has_symbols(cell: str) -> bool:
    return bool(active()) and type(cell) in (str, SymbolCell) and has_letters(cell)


def is_number(cell: str) -> bool:
    """Or a pair of them, or a cell whose type says that it is a payoff."""
    if type(cell) is not str:
        return not isinstance(cell, DateCell)
    return bool(_PAYOFF.fullmatch(cell) or _FAILED.fullmatch(cell))


def without_currency(cell: str) -> str:
    """A comma before a currency sign is no decimal mark, which a space after it shows."""
    return _MONEY.sub(lambda found: ", " if found[1] else "", cell)


def is_name(cell: str) -> bool:
    return bool(cell) and not is_payoff(cell)


def is_sure_pair(cell: str) -> bool:
    if _has_symbols(cell):
        return is_payoff(cell) and pair_in(cell)[1]
    return len(cell) < 1000 and bool(_SURE_PAIR.match(cell)) and is_payoff(cell)


def may_be_pair(cell: str) -> bool:
    if _has_symbols(cell):
        return is_payoff(cell) and len(pair_in(cell)[0]) == 2
    return bool(_ONE_COMMA.fullmatch(cell)) and type(cell) is str and is_payoff(cell)


def is_pair_like(cell: str) -> bool:
    return is_sure_pair(cell) or may_be_pair(cell)


def unguarded(name: str) -> str:
    """A leading apostrophe is a spreadsheet's mark for text."""
    return name.removeprefix("'")


def split_pair(cell: str) -> list[str]:
    if isinstance(cell, PairCell):
        return cell.halves
    if isinstance(cell, NumberCell):
        return [cell]
    if _has_symbols(cell):
        return pair_in(cell)[0]
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]") else cell
    for separator in (";", "|", ", ", ","):
        if separator in inner:
            return [half.strip() for half in inner.split(separator)]
    return inner.split() if inner != cell else [cell]


def numbers(
    words: list[str], place: Callable[[int], str], delimiter: str, options: Options
) -> RationalMatrix:
    try:
        if "" in words:
            raise BadNumber(words.index(""), "the payoff is empty; write 0 if that is meant")
        if not delimiter and DateCell in (kinds := list(map(type, words))):
            index = kinds.index(DateCell)
            date = words[index]
            raise BadNumber(index, f"{excerpt(date)} is not a number{date_hint(date)}")
        return parse_words(plain_words(words, delimiter, options.decimal), not options.exact_floats)
    except BadNumber as bad:
        typed = words[bad.index]
        cause = bad.cause.replace(excerpt(typed.replace(",", ".")), excerpt(typed))
        cause = cause.replace(excerpt(typed), excerpt(unguarded(typed))) if active() else cause
        raise InputError(f"{place(bad.index)}: {cause}") from None


def plain_words(words: list[str], delimiter: str, decimal: str | None) -> list[str]:
    """With a decimal point, and without marks between the thousands."""
    joined = "".join(words)
    if not _ANY_GROUPING.search(joined) and not ("." in joined and (delimiter == ";" or decimal)):
        return words
    if active() and has_letters(joined) and any(map(_is_formula, words)):
        return _plain_formulas(words, delimiter, decimal)
    mark = {"point": ".", "comma": ","}.get(decimal or "") or _decimal_mark(words, delimiter)
    other, grouped, plain = ".,".replace(mark, ""), _GROUPED[mark], []
    for index, word in enumerate(words):
        if isinstance(word, NumberCell):
            pass
        elif len(word) > 4 and grouped.fullmatch(word):
            word = re.sub(rf"[{other}'’\s]", "", word)
        elif other in word:
            used = "a decimal comma" if mark == "," else "a decimal point"
            raise BadNumber(index, f"{excerpt(word)} is not a number in a table with {used}")
        plain.append(word.replace(",", "."))
    return plain


def _is_formula(word: str) -> bool:
    return has_letters(word) and bool(_IN_FORMULA.search(word))


def _numbers_in(word: str) -> list[str]:
    return _IN_FORMULA.findall(word) if _is_formula(word) else [word]


def _plain_formulas(words: list[str], delimiter: str, decimal: str | None) -> list[str]:
    """The numbers inside a formula follow the table's marks too."""
    found = [(index, number) for index, word in enumerate(words) for number in _numbers_in(word)]
    try:
        plain = iter(plain_words([number for _, number in found], delimiter, decimal))
    except BadNumber as bad:
        raise BadNumber(found[bad.index][0], bad.cause) from None
    return [
        _IN_FORMULA.sub(lambda _: next(plain), word) if _is_formula(word) else next(plain)
        for word in words
    ]


def _decimal_mark(words: Sequence[str], delimiter: str) -> str:
    doubtful = None
    for index, word in enumerate(words):
        if (last := max(word.rfind("."), word.rfind(","))) < 0 or isinstance(word, NumberCell):
            continue
        mark, other = word[last], ".,".replace(word[last], "")
        if not _GROUPED[other].fullmatch(word):
            return mark
        if word.count(mark) > 1:
            return other
        if doubtful is None and mark != ("," if delimiter == ";" else "."):
            doubtful = index
    if doubtful is not None:
        raise BadNumber(
            doubtful,
            f"the mark in {excerpt(words[doubtful])} may be decimal or separate thousands; "
            "say which is decimal with --decimal point or --decimal comma",
        )
    return "," if delimiter == ";" else "."


def shared_decimal(words: Sequence[str], delimiter: str) -> str | None:
    """The decimal mark of several blocks together, if they use one and leave no doubt."""
    joined = "".join(words)
    if "," not in joined and (delimiter != ";" or "." not in joined):
        return None
    if active():
        words = [number for word in words for number in _numbers_in(word)]
    try:
        return "comma" if _decimal_mark(words, delimiter) == "," else "point"
    except BadNumber:
        return None
