"""A parameter's values and ranges, and the formulas in it, as people read them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import inf

from nashsweep.answers.regimes import Regimes
from nashsweep.numerals.formula import Formula, Value, formula_text, quotient_of, size_of, variable
from nashsweep.numerals.formula_text import PLAIN, Style, factored_text, polynomial_text
from nashsweep.numerals.root_text import radical_text, rounded_text
from nashsweep.numerals.roots import Real, Root, minimal_polynomial, near, sign_at, value_near
from nashsweep.numerals.spans import AT, Span
from nashsweep.present.document import name
from nashsweep.present.proposition import and_listed

_LONG_FORMULA, _LONG_FRACTION = 70, 90  # as `size_of` measures them


class ParameterText:
    def __init__(
        self, found: Regimes, style: Style = PLAIN, math: Callable[[str], str] = str
    ) -> None:
        """`math` sets a formula."""
        self._name, self._style, self._math = found.over[0], style, math
        self._symbol, self._is_abridged = style.symbol(self._name), False
        ends = (end for regime in found for end in regime[:2] if not isinstance(end, float))
        self._decimals = _told_apart(sorted({*ends, *found.poles}))
        self._texts: dict[tuple[Value, tuple[Span, ...]], str] = {}
        self._inexact = set[Real]()  # those of them that were shown by their first digits

    def _exact(self, value: Real) -> str | None:
        if isinstance(value, float):
            return "-" * (value < 0) + "∞"
        if isinstance(value, Root):
            return radical_text(variable("x"), value, self._style)
        return formula_text(value, self._style) if size_of(value) < _LONG_FRACTION else None

    def value_text(self, value: Real) -> str:
        if not (exact := self._exact(value)):
            self._inexact.add(value)
        return exact or f"{self._decimals[value]}…"

    def threshold_text(self, value: Real) -> str:
        """A square root comes with its first digits."""
        is_radical = isinstance(value, Root) and self._exact(value)
        digits = f" = {self._decimals[value]}…" if is_radical else ""
        return self._math(f"{self._symbol} = {self.value_text(value)}{digits}")

    def range_text(self, spans: Sequence[Span]) -> str:
        return " or ".join(map(self._span, spans))

    def _span(self, span: Span) -> str:
        (low, start), (high, end) = span
        if span.is_point:
            return self._math(f"{self._symbol} = {self.value_text(low)}")
        if (low, high) == (-inf, inf):
            return f"all {self._math(self._symbol)}"
        if high == inf:
            return self._math(f"{self._symbol} {'>≥'[start == AT]} {self.value_text(low)}")
        below = f"{self.value_text(low)} {'<≤'[start == AT]} " if low != -inf else ""
        return self._math(f"{below}{self._symbol} {'<≤'[end == AT]} {self.value_text(high)}")

    def formula_text(self, value: Value, spans: Sequence[Span]) -> str:
        key = value, tuple(spans)
        return self._texts.get(key) or self._texts.setdefault(key, self._new_text(*key))

    def _new_text(self, value: Value, spans: Sequence[Span]) -> str:
        at = spans[0].sample()
        is_alone = len(spans) == 1
        if is_alone and isinstance(at, Root) and (text := radical_text(value, at, self._style)):
            return self._math(text)
        if size_of(value) < _LONG_FORMULA:
            symbol, sign = self._name, partial(sign_at, value=at)
            return self._math(factored_text(*quotient_of(value), symbol, self._style, sign))
        self._is_abridged = True
        if isinstance(value, Formula) and not all(span.is_point for span in spans):
            return f"a formula of degree {max(each.degree() for each in quotient_of(value))}"
        return self._math(f"≈{rounded_text(value_near(value, at, 8), 4)}")

    def mix_text(
        self, shares: Iterable[tuple[str, Value]], spans: Sequence[Span], in_full: bool = False
    ) -> str:
        played = [(name(own), share) for own, share in shares if share]
        if len(played) == 1:
            return played[0][0]
        joint = " with probability " if in_full else ": "
        parts = (own + joint + self.formula_text(share, spans) for own, share in played)
        return and_listed(parts) if in_full else ", ".join(parts)

    def remarks(self) -> Iterator[str]:
        """On what it has worded so far."""
        for value in self._decimals:
            if not isinstance(value, float) and value in self._inexact:
                text = polynomial_text(minimal_polynomial(value), self._name, self._style)
                yield f"{self._math(self.value_text(value))} is a root of {self._math(text)}."
        if self._is_abridged:
            yield "Long formulas are only described or rounded here. JSON has them whole."


def _told_apart(values: Sequence[Fraction | Root]) -> dict[Real, str]:
    """Decimals, each with enough places to differ from its neighbours. The values are in order."""
    places = dict.fromkeys(values, 4)
    for pair in pairwise(values):
        digits = 4
        while abs(near(pair[1], digits + 2) - near(pair[0], digits + 2)) * 10**digits < 3:
            digits += 1 + digits // 8
        places |= {value: max(places[value], digits) for value in pair}
    return {value: rounded_text(value, digits, cut=True) for value, digits in places.items()}
