"""From cells to numbers: pairs, decimal commas, thousands, currency and percent."""

import re
from collections.abc import Callable, Sequence
from operator import itemgetter

from nashsweep.errors import InputError
from nashsweep.formats.formula_words import pair_in
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.cells import NumberCell, PairCell, date_hint, quoted
from nashsweep.formats.sheets.kinds import (
    COMMA_AT_UNIT,
    CURRENCY,
    MAY_BE_SYMBOL,
    MONEY,
    PERCENT,
    TEXT,
    kind_of,
)
from nashsweep.messages import Option
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.spelling import has_letters
from nashsweep.numerals.text import excerpt
from nashsweep.numerals.words import parse_words

Place = Callable[[int], str]

_MARKS = {"point": ".", "comma": ","}
_GROUPED = {
    mark: re.compile(
        rf"[-+−–]?[1-9][0-9]{{0,2}}(?:[{other}'’ \u00a0\u202f][0-9]{{3}})+(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
_IN_FORMULA = re.compile(r"[0-9]*+(?:[.,][0-9]++)++|[0-9]++")
_PLAIN_PAIR = re.compile(r"^(\()?(-?[0-9.]++), ?(-?[0-9.]++)(?(1)\))$", re.MULTILINE)
_AT_MOST_ONE = re.compile(r"[-+−]?(?:0*+(?:[.,][0-9]*+)?|1(?:[.,]0*+)?)|.*/.*")


def split_pair(cell: str) -> list[str]:
    if isinstance(cell, PairCell):
        return cell.halves
    if has_letters(cell):
        return pair_in(cell)[0]
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]") else cell
    spaced = COMMA_AT_UNIT.sub(", ", inner)
    for separator in (";", "|", ", ", ","):
        if separator in spaced:
            return [half.strip() for half in spaced.split(separator)]
    return inner.split() if inner != cell else [cell]


def plain_halves(cells: list[str]) -> list[list[str]] | None:
    """At once, if all cells are pairs such as (3, 2) or 3,2."""
    found = _PLAIN_PAIR.findall(text := "\n".join(cells))
    if not len(found) == len(cells) == text.count("\n") + 1:
        return None
    return [list(map(itemgetter(side), found)) for side in (1, 2)]


def thousands_mark(cell: str) -> str | None:
    """The decimal mark with which it is one number with its thousands set apart, as 1,250.50 is."""
    return next((name for name, mark in _MARKS.items() if _GROUPED[mark].fullmatch(cell)), None)


def numbers(words: list[str], place: Place, delimiter: str, options: Options) -> RationalMatrix:
    if "" in words:
        cause = "the payoff is empty", "write 0 if that is meant"
        raise InputError(*cause, code="empty-payoff", place=place(words.index("")))
    if has_letters(joined := "\n".join(words)) or "'" in joined:
        for index, word in enumerate(words):
            if not MAY_BE_SYMBOL.fullmatch(word) and kind_of(word, options.symbols) == TEXT:
                text = f"{quoted(word)} is not a number{date_hint(word)}"
                raise InputError(text, code="not-a-number", place=place(index))
    percents = [bool(PERCENT.search(word)) for word in words] if "%" in joined else []
    if percents or "$" in joined or not joined.isascii():
        check_currency(words, place)
        words = [w if type(w) is not str else PERCENT.sub("", MONEY.sub("", w)) for w in words]
    words = plain_words(words, place, delimiter, options.decimal)
    if percents:
        words = [f"{w}/100" if percent else w for w, percent in zip(words, percents, strict=True)]
    return parse_words(words, not options.exact_floats, options.symbols, place)


def check_currency(words: Sequence[str], place: Place) -> None:
    signs = [re.search(CURRENCY, "".join(MONEY.findall(word))) for word in words]
    first = next((sign[0] for sign in signs if sign), "")
    for index, word in enumerate(words):
        if signs[index] and set(re.findall(CURRENCY, word)) != {first}:
            text = f"{excerpt(word)} is not all in {first}, and two currencies cannot be compared"
            raise InputError(text, code="mixed-units", place=place(index))


def check_percents(words: Sequence[str], place: Place) -> None:
    """Of one player's payoffs. Among 50% and 44%, a bare 62 may have lost its sign."""
    if "%" in "".join(words):
        for index, word in enumerate(words):
            if word and "%" not in word and not (has_letters(word) or _AT_MOST_ONE.fullmatch(word)):
                text = f"{excerpt(word)} has no % sign, but other payoffs of this player have one"
                remedy = "write all of them in one way"
                raise InputError(text, remedy, code="mixed-units", place=place(index))


def plain_words(words: list[str], place: Place, delimiter: str, decimal: str | None) -> list[str]:
    """With a decimal point, and without marks between the thousands."""
    joined = "\n".join(words)
    is_grouped = any(mark in joined for mark in ",'’ \u00a0\u202f")
    if not is_grouped and not ("." in joined and (delimiter == ";" or decimal)):
        return words
    if has_letters(joined) and any(map(_is_formula, words)):
        return _plain_formulas(words, place, delimiter, decimal)
    mark = _MARKS[decimal or decimal_mark(words, place, delimiter)]
    other, grouped, plain = ".,".replace(mark, ""), _GROUPED[mark], []
    for index, word in enumerate(words):
        if isinstance(word, NumberCell):
            pass
        elif len(word) > 4 and grouped.fullmatch(word):
            word = re.sub(rf"[{other}'’\s]", "", word)
        elif other in word:
            used = "a decimal comma" if mark == "," else "a decimal point"
            text = f"{excerpt(word)} is not a number in a table with {used}"
            raise InputError(text, code="not-a-number", place=place(index))
        plain.append(word.replace(",", "."))
    return plain


def _is_formula(word: str) -> bool:
    return has_letters(word) and bool(_IN_FORMULA.search(word))


def numbers_in(word: str) -> list[str]:
    return _IN_FORMULA.findall(word) if _is_formula(word) else [word]


def _plain_formulas(
    words: list[str], place: Place, delimiter: str, decimal: str | None
) -> list[str]:
    """The numbers inside a formula follow the table's marks too."""
    owners, found = zip(*((k, n) for k, w in enumerate(words) for n in numbers_in(w)), strict=True)
    plain = iter(plain_words(list(found), lambda k: place(owners[k]), delimiter, decimal))
    return [
        _IN_FORMULA.sub(lambda _: next(plain), word) if _is_formula(word) else next(plain)
        for word in words
    ]


def evident_mark(words: Sequence[str]) -> str | None:
    """The decimal mark, if some number can be read with only one of the two."""
    for word in words:
        if (last := max(word.rfind("."), word.rfind(","))) < 0 or isinstance(word, NumberCell):
            continue
        own, other = ("point", "comma") if word[last] == "." else ("comma", "point")
        if not _GROUPED[_MARKS[other]].fullmatch(word):
            return own
        if word.count(word[last]) > 1:
            return other
    return None


def decimal_mark(words: Sequence[str], place: Place, delimiter: str) -> str:
    if evident := evident_mark(words):
        return evident
    usual, unusual = ("comma", ".") if delimiter == ";" else ("point", ",")
    for index, word in enumerate(words):
        if unusual in word and not isinstance(word, NumberCell):
            raise unclear_mark(word, place(index))
    return usual


def unclear_mark(word: str, place: str) -> InputError:
    return InputError(
        "the mark in {word} may be decimal or separate thousands",
        "say which is decimal with {point} or {comma}",
        code="ambiguous",
        place=place,
        word=excerpt(word),
        point=Option("decimal", "point"),
        comma=Option("decimal", "comma"),
    )
