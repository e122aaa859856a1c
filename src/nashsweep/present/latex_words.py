"""A document's texts in LaTeX, and about how wide they are. No word is too long for a line."""

import re
from functools import lru_cache
from typing import NamedTuple

from nashsweep.formats.sheets.latex import escaped, formula
from nashsweep.present.document import END, FORMULA, MARKED, NAME

_LONG_CELL, _LONG_WORD, _LONG_NUMBER, _PIECE = 200, 16, 30, 8  # characters
_BREAK = r"\allowbreak "
_SIGNS = (
    {"…": r"\dots ", "≈": r"\approx ", "≤": r"\le", "≥": r"\ge", "∞": r"\infty ", "→": r"\to"}
    | {"ℓ": r"\ell", "×": r"\times", "·": r" \cdot ", "÷": r"\div", "−": "-"}
    | {mark: f"_{k}" for k, mark in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
_IN_MATH = str.maketrans(_SIGNS | {"*": "^*", "ε": r"\varepsilon "})
_IN_TEXT = str.maketrans(
    {mark: f"${command.strip()}$" for mark, command in _SIGNS.items()}
    | {"…": r"\dots{}", '"': r"\texttt{\char34}"}
)
_GROUP = r"(\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})"
_COMMAND = re.compile(r"\\[A-Za-z]+ ?")
_UNSEEN = re.compile(r"\\(?:mbox|left|right|char34|texttt|mathit)")
_FRACTION = re.compile(rf"\\frac{_GROUP}{_GROUP}")
# In ems of Computer Modern, a little too wide rather than too narrow.
_WIDTHS = (
    dict.fromkeys("$\\{}^_", 0.0)
    | dict.fromkeys("ijl.,:;!'[]", 0.29)
    | dict.fromkeys(" ~frst()I-", 0.39)
    | dict.fromkeys("0123456789acegoz/", 0.5)
    | dict.fromkeys("bdhknpquvxy", 0.56)
    | dict.fromkeys("MW", 1.03)
    | dict.fromkeys("+=<>", 1.0)
)
_OTHER_WIDTH = 0.8


class Words(NamedTuple):
    source: str
    width: float  # in ems, on one line
    least: float  # of the widest part that cannot be broken


@lru_cache(2**15)  # a cell is measured first, and set later
def words(text: str) -> Words:
    first, *rest = MARKED.split(text)
    parts = [_part(first, "")]
    for mark, inner, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts += [_part(inner, mark), _part(after, "")]
    source, letters = map("".join, zip(*parts, strict=True))
    widths = list(map(_width, tied(letters).replace("\0", " ").split(" ")))
    return Words(source, sum(widths) + _WIDTHS[" "] * letters.count(" "), max(widths))


@lru_cache(2**12)  # a long list has the same names and numbers again and again
def _part(text: str, mark: str) -> tuple[str, str]:
    """Its source, and letters that take the same room. They have \\0 where a word may break."""
    source = letters = f"${_math(text)}$" if mark == FORMULA else _text(text)
    if mark == FORMULA:  # a minus is wider than a hyphen, and no line breaks after a comma
        letters = _FRACTION.sub(_as_wide, source.replace("-", "−").replace(", ", ",,"))
    return source, _letters(letters)


def tied(source: str) -> str:
    """A probability stays on the line of its name."""
    return source.replace(": $", ":~$")


def halved(text: str) -> tuple[str, str]:
    """A long one is cut near its middle: after a comma, or else in a long name or number."""
    if len(text) < _LONG_CELL:
        return text, ""
    middle = len(text) // 2
    cut = text.find(", ", middle, middle + _LONG_CELL // 2) + 1 or middle
    start = max(text.rfind(NAME, 0, cut), text.rfind(FORMULA, 0, cut))
    if start <= text.rfind(END, 0, cut):
        return text[:cut], text[cut:]
    end = text.index(END, start)
    if end - start < _LONG_CELL // 2 or "\\" in text[start:end] or cut in (start + 1, end):
        return text[: end + 1], text[end + 1 :]
    return text[:cut] + END, text[start] + text[cut:]


def _text(text: str) -> str:
    whole = (_BREAK.join(map(escaped, _cut(word, _LONG_WORD))) for word in text.split(" "))
    guard = r"\mbox{}" * text.startswith(("[", "*"))  # or else a \\ before it would take it
    return guard + " ".join(whole).translate(_IN_TEXT).replace("--", "-{}-")


def _cut(word: str, longest: int) -> list[str]:
    if len(word) <= longest:
        return [word]
    return [word[start : start + _PIECE] for start in range(0, len(word), _PIECE)]


def _math(text: str) -> str:
    """A very long number is not stacked, so that it can run over several lines."""
    joint = f",{_BREAK}" if len(text) > _LONG_WORD else ", "
    digits = rf"[0-9]{{{_LONG_NUMBER + 1},}}"
    is_plain, text = "\\" not in text, text.replace(", ", joint)
    if is_plain and re.search(digits, text):
        text = re.sub(digits, lambda found: _BREAK.join(_cut(found[0], 0)), text)
        return text.replace("/", f"/{_BREAK}").translate(_IN_MATH)
    bare = re.sub(r"(?<!\\left)\(([0-9]+/[0-9]+)\)", r"\1", text)  # stacked, it needs no brackets
    return formula(bare).translate(_IN_MATH)


def _as_wide(fraction: re.Match[str]) -> str:
    """Unbroken digits that take the same room."""
    width = max(_width(_letters(part).replace(" ", "")) for part in fraction.groups())
    return "0" * round(1.65 * width + 0.9)


def _letters(source: str) -> str:
    return _COMMAND.sub("W", _UNSEEN.sub("", source.replace(_BREAK, "\0")))


@lru_cache(2**12)
def _width(letters: str) -> float:
    return sum(_WIDTHS.get(mark, _OTHER_WIDTH) for mark in letters)
