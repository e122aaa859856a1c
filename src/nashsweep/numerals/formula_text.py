"""Polynomials and their quotients as text: for people, for Python and for LaTeX."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpz_poly

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
GREEK = {
    name.replace("lamda", "lambda"): unicodedata.lookup(f"GREEK SMALL LETTER {name}")
    for name in """alpha beta gamma delta epsilon zeta eta theta iota kappa lamda mu nu xi pi rho
    sigma tau upsilon phi chi psi omega""".split()
}
GREEK |= {
    name.title(): GREEK[name].upper()
    for name in "gamma delta theta lambda xi pi sigma upsilon phi psi omega".split()
}
_COMMANDS = {letter: name for name, letter in GREEK.items()}


class Style(NamedTuple):
    times: str
    power: Callable[[int], str]
    symbol: Callable[[str], str] = str
    root: Callable[[int], str] = "√{}".format
    stacks: bool = False  # whether a quotient is set one above the other


def latex_symbol(symbol: str) -> str:
    parts = re.fullmatch(r"(.+?)(?:_(.+)|([0-9]+))?", symbol)
    assert parts
    stem, index = (
        rf"\{_COMMANDS.get(word, word)}"
        if word in GREEK or word in _COMMANDS
        else rf"\mathit{{{word}}}".replace("_", r"\_")
        if len(word) > 1 and not word.isdigit()
        else word
        for word in (parts[1], parts[2] or parts[3] or "")
    )
    return f"{stem}_{{{index}}}" if index else stem


PLAIN = Style("", lambda k: str(k).translate(_RAISED))
PYTHON = Style("*", "**{}".format)
LATEX = Style("", "^{{{}}}".format, latex_symbol, r"\sqrt{{{}}}".format, stacks=True)


def polynomial_text(polynomial: fmpz_poly, symbol: str, style: Style) -> str:
    """From the highest power down, unless the other way spares a leading minus: 1 - t."""
    terms = [(k, c) for k, c in enumerate(polynomial.coeffs()) if c]
    if not terms:
        return "0"
    text = ""
    for k, c in terms if terms[-1][1] < 0 < terms[0][1] else reversed(terms):
        text += (" - " if c < 0 else " + ") if text else "-" * (c < 0)
        if not k or abs(c) != 1:
            text += str(abs(c)) + style.times * bool(k)
        if k:
            text += style.symbol(symbol) + (style.power(k) if k > 1 else "")
    return text


def quotient_text(top: fmpz_poly, bottom: fmpz_poly, symbol: str, style: Style) -> str:
    """Signs are chosen as in 3/(1 - δ), which people prefer to -3/(δ - 1)."""
    if _negatives(-top, -bottom) < _negatives(top, bottom):
        top, bottom = -top, -bottom
    return signed_text(top, bottom, symbol, style)


def signed_text(top: fmpz_poly, bottom: fmpz_poly, symbol: str, style: Style) -> str:
    above, below = (polynomial_text(each, symbol, style) for each in (top, bottom))
    if bottom.is_one():
        return above
    if style.stacks:
        sign = "-" * (above[0] == "-" and " " not in above)
        return rf"{sign}\frac{{{above.removeprefix(sign)}}}{{{below}}}"
    is_bare = bottom.degree() == 0 or (" " not in below and bottom.leading_coefficient() == 1)
    return (f"({above})" if " " in above else above) + "/" + (below if is_bare else f"({below})")


def _negatives(top: fmpz_poly, bottom: fmpz_poly) -> tuple[bool, bool, bool]:
    """Reasons to turn both signs, the weightiest first."""
    above, below = ([int(c) for c in each.coeffs() if c] or [0] for each in (top, bottom))
    return max(below) < 0, max(above) < 0, below[0] < 0 and above[0] < 0
