"""What a cell can be. Each kind is one letter, so that a line's kinds are a short string."""

import re
from collections.abc import Sequence
from functools import cache, partial

from nashsweep.formats.formula_words import pair_in
from nashsweep.numerals.spelling import (
    FRACTION,
    FUNCTION,
    NAME,
    NUMBER,
    bare_name,
    greek_apart,
    looks_like_symbol,
    plain_spelling,
)
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols

EMPTY = " "
TEXT = "t"
LETTER = "l"  # such as k or C-D, with no value: a name, unless it stands among the payoffs
LETTERS = "q"  # a pair of those
SYMBOL = "s"  # a letter that has a value: a payoff, or a name
FORMULA = "f"  # whose symbols all have values
UNSET = "u"  # a formula with a symbol that has none
SINGLE = "n"  # one number, or what stands for a missing one
AMOUNT = "a"  # one number, with a sign for a currency or for percent
EITHER = "e"  # such as 3,2: a pair, or one number
PAIR = "p"

WORDS = frozenset([TEXT, LETTER, LETTERS])  # no payoff as they stand
FORMULAS = frozenset([SYMBOL, FORMULA, UNSET])
NUMBERS = frozenset([SINGLE, AMOUNT, EITHER])
NUMERIC = NUMBERS | {PAIR}

MAY_BE_SYMBOL = re.compile(r"[a-z][a-z_0-9]*+")  # text, unless it stands among the payoffs
CURRENCY = "[$¢£¥₩₪₫€₱₴₹₺₽₿]"
MONEY = re.compile(rf"{CURRENCY} ?(?=[-−.]?[0-9])|(?<=[0-9])[ \u00a0]?{CURRENCY}")
PERCENT = re.compile(r"(?<=[0-9])[ \u00a0\u202f]?%")
# A comma beside such a sign is no decimal mark.
COMMA_AT_UNIT = re.compile(rf"(?<={CURRENCY}|%),(?! )|,(?=[-−]?{CURRENCY})")

_NUMBER = r"[-+−–]?+\s*+[.,]?+[0-9][-+−–0-9.,/eE'’\s]*+"
_NUMERIC = re.compile(
    rf"{_NUMBER}|[(\[]\s*+{_NUMBER}(?:[;|]\s*+{_NUMBER})?[)\]]|{_NUMBER}[;|]\s*+{_NUMBER}"
)
# What stands where a payoff is missing. It must not pass for a name.
_FAILED = re.compile(r"[-+]?(?:nan|inf|infinity)|n/?a|null|[-–—?]+|#[A-Z/0]+[!?]?", re.IGNORECASE)
_SURE_PAIR = re.compile(r"[(\[].*[,;|\s]|.*[;|]|.*[0-9],[\s+−–-]|.*/.*,", re.DOTALL)
_ONE_COMMA = re.compile(r"[^,]+,(?!0[0-9])[^,]+")
_SIGNS = re.compile(r"[-+*/^\w\s.,;|(){}\[\]\\√]++")
_PART = re.compile(rf"({NUMBER})|{FRACTION}|(?:{FUNCTION})(?=\s*+[({{])|\\sqrt|(\\?{NAME})")
_PHRASE = re.compile(rf"{NAME}\s++[0-9]++|[0-9]++x[0-9]++|.*[-+*/^.,;]", re.DOTALL)
_LIKE_A_NAME = re.compile(
    rf"[(\[]?{NAME}(?:[/,;|] ?{NAME})++[)\]]?"
    r"|\w++(?: \w++)++|[A-Z]\w*+ \([^()]++\)"
    r"|(?:[A-Z][0-9]*+|[0-9]++)(?:-[A-Z]?[0-9]*+|\+[A-Z][0-9]*+)++"
)
_ALIKE = str.maketrans("23456789", "1" * 8)
_PLAIN_NUMBERS = re.compile(r"(\0(?:-?[0-9][-+0-9.eE]*+\0){16,1000})")


def kinds_of(cells: Sequence[str], symbols: Symbols) -> str:
    """Runs of plain numbers, and cells that differ only in their digits, save most of the work."""
    kind, text = cache(partial(kind_of, symbols=symbols)), "\0".join(cells)
    if text.count("\0") != len(cells) - 1:  # a name may hold any character
        return "".join(map(kind, cells))
    if not any(map(str.isdigit, "".join(symbols.known))):
        text = text.translate(_ALIKE)
    return "".join(
        SINGLE * (part.count("\0") - 1) if k % 2 else "".join(map(kind, part.split("\0")))
        for k, part in enumerate(_PLAIN_NUMBERS.split(text))
    )


def kind_of(cell: str, symbols: Symbols = NO_SYMBOLS) -> str:
    """By its looks. It may still fail to parse."""
    if not cell or _FAILED.fullmatch(cell):
        return SINGLE if cell else EMPTY
    bare = PERCENT.sub("", MONEY.sub("", COMMA_AT_UNIT.sub(", ", cell)))
    if _NUMERIC.fullmatch(bare):
        if len(bare) < 1000 and _SURE_PAIR.match(bare):
            return PAIR
        return AMOUNT if bare != cell else EITHER if _ONE_COMMA.fullmatch(bare) else SINGLE
    if (kind := _kind_with_letters(plain_spelling(cell[:4000]), symbols)) == TEXT:
        return TEXT
    halves, is_sure = pair_in(cell)
    if len(halves) == 1:
        return kind
    return LETTERS if kind == LETTER else PAIR if is_sure else EITHER if not halves[2:] else kind


def _kind_with_letters(text: str, symbols: Symbols) -> str:
    parts = _PART.findall(text) if _SIGNS.fullmatch(text) else []
    words = [bare_name(word) for _, word in parts if word]
    if not words or _PHRASE.fullmatch(text):
        return TEXT
    known = [word for word in words if symbols.known and symbols.products(word)]
    others = [word for word in words if word not in known]
    symbolic = all(looks_like_symbol(part) for word in others for part in greek_apart(word))
    if words == [bare_name(text)]:
        return SYMBOL if known else LETTER if symbolic else TEXT
    if not others:
        return FORMULA
    if symbolic:
        return LETTER if not known and _LIKE_A_NAME.fullmatch(text) else UNSET
    # With a word such as cost, which is either a symbol or part of a name like 3-star.
    if re.search(r"\w\s++\w|\\(?!frac)", text) or not re.search("[-+*/^,;]", text):
        return TEXT
    if any(word.istitle() and not looks_like_symbol(word) for word in others):
        return TEXT
    if known or re.search(r"[+*^]|[0-9][,;]|[,;] ?-?[0-9]", text):
        return UNSET
    return LETTER if any(number for number, _ in parts) else TEXT


def is_name(cell: str, symbols: Symbols = NO_SYMBOLS) -> bool:
    return kind_of(cell, symbols) in WORDS


def is_payoff(cell: str, symbols: Symbols = NO_SYMBOLS) -> bool:
    return bool(cell) and not is_name(cell, symbols)
