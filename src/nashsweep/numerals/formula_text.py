"""Polynomials and their quotients as text: for people, for Python and for LaTeX."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_poly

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
    if isinstance(top, fmpz_mpoly):
        from nashsweep.numerals.polynomial_text import factored_quotient_text  # it needs `Style`

        return factored_quotient_text(top, bottom, style)
    if _negatives(-top, -bottom) < _negatives(top, bottom):
        top, bottom = -top, -bottom
    below = polynomial_text(bottom, symbol, style)
    is_bare = bottom.degree() == 0 or (" " not in below and bottom.leading_coefficient() == 1)
    return _divided(polynomial_text(top, symbol, style), below, is_bare, style)


def factored_text(
    top: fmpz_poly, bottom: fmpz_poly, symbol: str, style: Style, sign: Callable[[fmpz_poly], int]
) -> str:
    """The denominator is a product, whose factors are positive where the reader will look."""
    content, factors = bottom.factor()
    parts = [str(content)] * (content != 1)
    for factor, power in sorted(factors, key=lambda each: each[0][0] != 0):
        top *= sign(factor) ** power
        text = polynomial_text(factor * sign(factor), symbol, style)
        text = text if factor[0] == 0 < sign(factor) else f"({text})"
        parts.append(text + style.power(power) * (power > 1))
    below = "".join(parts) or "1"
    if style.stacks and len(parts) == 1 and below.endswith(")"):
        below = below[1:-1]
    return _divided(polynomial_text(top, symbol, style), below, len(parts) == 1, style)


def _divided(above: str, below: str, is_bare: bool, style: Style) -> str:
    if below == "1":
        return above
    if style.stacks:
        sign = "-" * (above[0] == "-" and " " not in above)
        return rf"{sign}\frac{{{above.removeprefix(sign)}}}{{{below}}}"
    return (f"({above})" if " " in above else above) + "/" + (below if is_bare else f"({below})")


def _negatives(top: fmpz_poly, bottom: fmpz_poly) -> tuple[bool, bool, bool]:
    """Reasons to turn both signs, the weightiest first."""
    above, below = ([int(c) for c in each.coeffs() if c] or [0] for each in (top, bottom))
    return max(below) < 0, max(above) < 0, below[0] < 0 and above[0] < 0
