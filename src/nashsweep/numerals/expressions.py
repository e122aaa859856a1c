r"""Formulas as people write them, such as 1-2c or \frac{1}{1-\delta}. Parsed, never run as code.

What has two likely readings is refused, with both spelt out.
"""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from math import comb
from typing import Any, NamedTuple

from flint import fmpz

from nashsweep.numerals.entries import exact_number, exact_values
from nashsweep.numerals.formula import Formula, Value, quotient_of, substituted
from nashsweep.numerals.limits import (
    FORMULA_LIMITS,
    MAX_EXPONENT,
    MAX_NESTING,
    MAX_TERMS,
    STORED_FORMULA_LIMITS,
    FormulaLimits,
)
from nashsweep.numerals.multi_formula import MultiFormula
from nashsweep.numerals.spelling import (
    FRACTION,
    FUNCTION,
    NAME,
    NUMBER,
    bare_name,
    greek_apart,
    looks_like_symbol,
    plain_spelling,
    symbol_key,
)
from nashsweep.numerals.symbols import Parameter, Symbols, plain_text
from nashsweep.numerals.text import excerpt, parse_terms

_TOKEN = re.compile(
    rf"(?P<number>{NUMBER})|(?P<name>{NAME})|(?P<fraction>{FRACTION})|\*\*|\\[A-Za-z]++|\S"
)
_SHORT_FRACTION = re.compile(rf"({FRACTION})\s*+(?:(\w)|\{{([^{{}}]*+)\}})\s*+(?:(\w)|(?=\{{))")
_DIGITS_OR_LIKE = re.compile(r"(?<![\w.{])[0-9.OolI]++(?![\w{])|(?<![\w.])1[eE](?![-+]?\w)")
_NO_VALUE = re.compile(r"(?i)[-+]?(?:s?nan|inf|infinity|n/?a|null|none|true|false|missing)")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_RATIONAL = "a formula may use only + - * / and whole powers"


class _Refused(Exception):
    """The message follows the formula's text."""


class _NoFormula(Exception):
    pass


class _Token(NamedTuple):
    kind: str  # number, name or fraction, or else the sign itself
    text: str
    start: int


def parse_formula(
    text: str,
    parameter: Parameter,
    values: Mapping[str, Any] | None = None,
    *,
    stored: bool = False,
) -> Value:
    """Raises ValueError with the cause. A `stored` answer may be far larger than a payoff."""
    symbols = Symbols(exact_values(values), parameter)
    limits = STORED_FORMULA_LIMITS if stored else FORMULA_LIMITS
    try:
        value = _explained(text, symbols, lambda: _Parser(text, symbols, limits).whole())
    except _NoFormula:
        raise ValueError(f"{excerpt(text)} is not a number or a formula") from None
    if symbols.missing:
        raise ValueError(f"{excerpt(text)} has no value for {', '.join(symbols.missing.values())}")
    return value


def evaluate(word: Any, symbols: Symbols) -> Value:
    """A payoff. Arithmetic without a symbol is refused, since 1-2 may be a range or a date."""
    if not isinstance(word, str):
        return _explained(word, symbols, lambda: _foreign(word, symbols, 0))
    try:
        if not symbols.may_misread(word):
            return Fraction(*parse_terms(word))
        cause = f"{excerpt(word)} is not a number"
    except ValueError as error:
        cause = str(error)
    try:
        if _NO_VALUE.fullmatch(word.strip()) and not symbols.products(word):
            raise _NoFormula
        return _explained(word, symbols, lambda: _Parser(word, symbols, FORMULA_LIMITS).payoff())
    except _NoFormula:
        raise ValueError(plain_text(cause)) from None


def free_value(word: Any) -> Value:
    """Where no symbol was declared: it may have those that cannot be stray words."""
    evaluate(word, found := Symbols())
    names = list(found.missing.values())
    if isinstance(word, str) and not all(map(looks_like_symbol, names)):
        raise ValueError(f"{excerpt(word)} is not a number, and a symbol is a letter such as p")
    return evaluate(word, Symbols(None, list(map(symbol_key, names))))


def _explained(word: Any, symbols: Symbols, compute: Callable[[], Value]) -> Value:
    try:
        return compute()
    except ZeroDivisionError:
        given = [name for name in symbols.values if symbol_key(name) in symbols.met]
        cause = "divides by zero" + f" with the value given to {', '.join(given)}" * bool(given)
    except _Refused as refusal:
        cause = str(refusal)
    raise ValueError(f"{excerpt(plain_text(word))} {cause}")


def _unclear(one: str, other: str) -> _Refused:
    return _Refused(f"has two readings; write {excerpt(one, 60)} or {excerpt(other, 60)}")


def _checked(value: Value, limits: FormulaLimits, power: int = 1) -> Value:
    """Or whether a power of it would be too large."""
    terms: Any = quotient_of(value)
    if isinstance(value, MultiFormula):
        degree = int(max(each.total_degree() for each in terms))
        bits = max(c.bit_length() for each in terms for c in each.coeffs())
        count = max(map(len, terms))
        # A power has no more terms than there are products of its terms, or of its symbols.
        most = comb(len(value.symbols) + degree * power, degree * power) if power > 1 else count
        if (
            degree * power <= limits.degree
            and min(comb(count + power - 1, power), most) > MAX_TERMS
        ):
            raise _Refused(f"is past the limit of {MAX_TERMS:,} terms")
    else:
        degree, bits = max(p.degree() for p in terms), max(p.height_bits() for p in terms)
    if degree * power > limits.degree:
        raise _Refused(f"is past the limit of degree {limits.degree:,}")
    if (bits - 1) * power * 0.301 > limits.digits:
        raise _Refused(f"has a number past the limit of {limits.digits:,} digits")
    return value


def _raised(base: Value, exponent: Value, limits: FormulaLimits) -> Value:
    if isinstance(exponent, Formula) or exponent.denominator != 1:
        raise _Refused(f"is not rational: its exponent is no whole number, and {_RATIONAL}")
    if abs(exponent) > MAX_EXPONENT:
        raise _Refused(f"has an exponent past the limit of {MAX_EXPONENT:,}")
    return _checked(_checked(base, limits, abs(int(exponent))) ** int(exponent), limits)


def _foreign(value: Any, symbols: Symbols, depth: int) -> Value:
    """SymPy's text would round its floats, so its expressions are walked instead."""
    if depth > MAX_NESTING:
        raise _Refused(f"is nested past the limit of {MAX_NESTING}")
    if isinstance(value, MultiFormula):
        found: Value = value({name: symbols.value(name) for name in value.symbols})
        return found
    if isinstance(value, Formula):
        put: Value = substituted(value, symbols.value(value.symbol))
        return put
    if value.is_Symbol:
        return symbols.value(value.name)
    if value.is_Rational or value.is_Float:
        return _checked(exact_number(value, "a coefficient"), FORMULA_LIMITS)
    if not (value.is_Add or value.is_Mul or value.is_Pow):
        raise _Refused(f"is not rational: it has {excerpt(str(value))}, and {_RATIONAL}")
    parts = [_foreign(part, symbols, depth + 1) for part in value.args]
    if value.is_Pow:
        unset = any(symbol_key(each.name) in symbols.missing for each in value.exp.free_symbols)
        return _raised(parts[0], Fraction(1) if unset else parts[1], FORMULA_LIMITS)
    return reduce(lambda a, b: _checked(a + b if value.is_Add else a * b, FORMULA_LIMITS), parts)


class _Parser:
    """Sums of products of powers. A product needs no sign: 2c, p(1-p)."""

    def __init__(self, text: str, symbols: Symbols, limits: FormulaLimits) -> None:
        self._symbols, self._limits, self._at, self._depth = symbols, limits, 0, 0
        if len(text) > limits.length:
            if not re.search(r"[^\W\deE]", text) or not re.search(r"[-+*/^]", text):
                raise _NoFormula
            raise _Refused(f"is longer than the limit of {limits.length:,} characters")
        self._text = _SHORT_FRACTION.sub(
            lambda m: f"{m[1]}{{{m[2] or m[3]}}}" + f"{{{m[4]}}}" * bool(m[4]), plain_spelling(text)
        )
        self._check_digits()
        self._tokens = [token for m in _TOKEN.finditer(self._text) for token in self._split(m)]
        self._tokens.append(_Token("end", "", len(self._text)))

    def _check_digits(self) -> None:
        """O, l and I may be slips for 0 and 1."""
        for word in _DIGITS_OR_LIKE.findall(self._text):
            product = re.fullmatch(r"(?!1[lI])([0-9.]++)([lI][0-9]*+)", word)
            if symbol_key(product[2] if product else word) in self._symbols.known:
                continue
            lettered = word.strip("0123456789.") and re.search("[0-9]|^O+$", word)
            if lettered or (word.count(".") > 1 and word.strip(".")):
                hint = f". For a product, write {product[1]}*{product[2]}" if product else ""
                raise _Refused(f"is not a number: it looks like a mistyped number{hint}")

    def _split(self, found: re.Match[str]) -> list[_Token]:
        kind, text, start = found.lastgroup, found[0], found.start()
        if kind == "number" and self._symbols.may_misread(text):
            digits, letter, rest = re.split("([eE])", text)
            raise _unclear(f"{digits}*{letter}{rest}", f"{digits}*10^({rest})")
        ways = self._symbols.products(bare_name(text)) if kind == "name" else []
        if not ways and (text in "|√" or re.fullmatch(rf"{FUNCTION}|\\sqrt\w+|\\[lr]?vert", text)):
            if not re.search(r"[^\W\d]|√", self._text) or self._text == text:
                raise _NoFormula
            raise _Refused(f"is not rational: it has {excerpt(text)}, and {_RATIONAL}")
        if kind != "name":
            return [_Token(kind or text.replace("**", "^"), text, start)]
        if len(ways) > 1:
            raise _unclear(*map("*".join, ways))
        names = ways[0] if ways else greek_apart(bare_name(text))
        return [_Token(kind, name, start + len("".join(names[:k]))) for k, name in enumerate(names)]

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _take(self, *kinds: str) -> _Token | None:
        if (token := self._next).kind not in kinds:
            return None
        self._at += 1
        return token

    def _since(self, start: int) -> str:
        return self._text[start : self._next.start].strip()

    def payoff(self) -> Value:
        names = [token.text for token in self._tokens if token.kind == "name"]
        unknown = [n for n in names if not (self._symbols.products(n) or looks_like_symbol(n))]
        if not names or (unknown and re.search(r"[\w.]\s++\w", self._text)):  # a date, or prose
            raise _NoFormula
        missing = dict(self._symbols.missing)
        try:
            return self.whole()
        except (_NoFormula, _Refused) as refusal:
            self._symbols.missing = missing
            if (
                isinstance(refusal, _Refused)
                or unknown
                or not any(map(self._symbols.products, names))
            ):
                raise
            seen = excerpt(self._next.text) if self._next.text else "its end"
            raise _Refused(f"is not a number or a formula: something is wrong at {seen}") from None

    def whole(self) -> Value:
        value = self._sum()
        if self._next.kind != "end":
            raise _NoFormula
        return value

    def _sum(self) -> Value:
        value = self._product()
        while sign := self._take("+", "-"):
            term = self._product()
            value = _checked(value + term if sign.kind == "+" else value - term, self._limits)
        return value

    def _product(self) -> Value:
        start, value, divided = self._next.start, self._signed(), None
        while True:
            if sign := self._take("*", "/"):
                factor, divided = self._signed(), sign if sign.kind == "/" else None
                value = value / factor if divided else value * factor
            elif self._next.kind in ("name", "number", "fraction", *_CLOSING):
                value *= self._unsigned_factor(start, divided)
            else:
                return value
            _checked(value, self._limits)

    def _unsigned_factor(self, start: int, divided: _Token | None) -> Value:
        """One that follows another with no sign between them."""
        left, before, first = self._since(start), self._tokens[self._at - 1], self._next
        value, right = self._power(), self._since(first.start)
        if divided:
            top, bottom = left[: divided.start - start], left[divided.start - start + 1 :]
            raise _unclear(f"({left})*{right}", f"{top}/({bottom}*{right})")
        if first.kind == "number":
            other = left + right if before.kind == "number" else f"{left}^{right}"
            raise _unclear(f"{left}*{right}", other)
        mixed = re.fullmatch(rf"{FRACTION}\{{([0-9]+)\}}\{{([0-9]+)\}}|\(([0-9]+/[0-9]+)\)", right)
        if before.kind == "number" and mixed and not mixed[3]:
            part = f"{mixed[1]}/{mixed[2]}"
            raise _unclear(f"{left}*({part})", f"({left}+{part})")
        if before.kind == "name" and first.kind in ("(", "["):
            is_known = symbol_key(before.text) in self._symbols.known
            argument = NAME if is_known else rf"{NAME}|{NUMBER}"
            if re.match(rf".\s*+(?:{argument})\s*+[)\]]", right):
                raise _Refused(
                    f"may be a function or a product; write {excerpt(f'{left}*{right}', 60)}, "
                    "or write the function out"
                )
        return value

    def _signed(self) -> Value:
        sign = self._take("+", "-")
        return -self._power() if sign and sign.kind == "-" else self._power()

    def _power(self) -> Value:
        start, base = self._next.start, self._atom()
        left = self._since(start)
        if not self._take("^"):
            return base
        first, sign = self._at, self._take("+", "-")
        exponent = -self._atom() if sign and sign.kind == "-" else self._atom()
        upper, after = self._since(self._tokens[first].start), self._next
        if any(symbol_key(t.text) in self._symbols.missing for t in self._tokens[first : self._at]):
            exponent = Fraction(1)  # its value may be a whole number
        if after.kind == "^" or (after.kind == "/" and upper in ("1", "-1")):
            self._at += 1
            self._signed()
            rest = self._since(after.start)
            raise _unclear(f"({left}^{upper}){rest}", f"{left}^({upper}{rest})")
        return _raised(base, exponent, self._limits)

    def _atom(self) -> Value:
        if token := self._take("name"):
            return self._symbols.value(token.text)
        if token := self._take("number"):
            try:
                terms = (int(fmpz(token.text)), 1) if token.text.isdecimal() else None
                return _checked(Fraction(*(terms or parse_terms(token.text))), self._limits)
            except ValueError:
                raise _Refused(f"has an exponent past the limit of {MAX_EXPONENT:,}") from None
        if self._take("fraction"):
            return _checked(self._group("{") / self._group("{"), self._limits)
        return self._group(*_CLOSING)

    def _group(self, *openings: str) -> Value:
        if not (opening := self._take(*openings)):
            raise _NoFormula
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise _Refused(f"is nested past the limit of {MAX_NESTING}")
        value = self._sum()
        self._depth -= 1
        if not self._take(_CLOSING[opening.kind]):
            raise _NoFormula
        return value
