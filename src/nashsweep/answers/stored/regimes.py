"""Regimes as JSON, and back."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from math import inf
from typing import Any

from flint import fmpz_poly

from nashsweep.answers.regimes import Regime, Regimes, VaryingEquilibrium, span_of
from nashsweep.answers.stored.behaviour import place_records
from nashsweep.answers.stored.solutions import answer_fields, opened
from nashsweep.errors import InputError, blaming
from nashsweep.files import PathLike
from nashsweep.formats.decoding import shown
from nashsweep.formats.documents import document
from nashsweep.games.sequences import Behaviour
from nashsweep.numerals.fields import field, rational, strings
from nashsweep.numerals.formula import Value, formula_text
from nashsweep.numerals.formula_text import PYTHON
from nashsweep.numerals.root_text import rounded_text
from nashsweep.numerals.roots import Real, Root, minimal_polynomial, rank_of, real_roots

_LONG_BITS = 14_000  # Python's reader of JSON refuses integers past 4,300 digits


def regimes_json(found: Regimes) -> Iterator[str]:
    end = cache(_end_record)

    def record(regime: Regime) -> dict[str, Any]:
        return {
            "low": end(regime.low),
            "high": end(regime.high),
            "equilibria": list(map(_equilibrium_record, regime.equilibria)),
            "continua": regime.continua,
        }

    fields = {
        "parameter": found.over[0],
        "range": list(map(end, found.over[1:])),
        "poles": list(map(end, found.poles)),
        "regimes": map(record, found),
    }
    return document("regimes", answer_fields(found, None) | fields)


def _end_record(value: Real) -> dict[str, Any] | None:
    if isinstance(value, float):
        return None
    minimal = minimal_polynomial(value)
    return {
        "decimal": rounded_text(value, 20),
        "polynomial": [int(c) if c.bit_length() < _LONG_BITS else str(c) for c in minimal.coeffs()],
        "root": rank_of(value) + 1,
    }


@lru_cache(2**12)  # a formula recurs from one regime to the next
def _text(value: Value) -> str:
    return formula_text(value, PYTHON)


def _texts(values: Any) -> list[str]:
    return [_text(value) if value else "0" for value in values]


def _equilibrium_record(found: VaryingEquilibrium) -> dict[str, Any]:
    record = {"x": _texts(found.x), "y": _texts(found.y), "payoffs": _texts(found.payoffs)}
    places = place_records(found.behaviour, None, lambda shares, _: _texts(shares))
    return record | {"behaviour": places} if places else record


def read_regimes(path: PathLike) -> Regimes:
    """Read what `write` or `vary --format json` stored. It is taken on trust."""
    with blaming(shown(path)):
        fields, facts = opened(path, "regimes")
        symbol, ends, regimes = field(fields, "parameter", str), field(fields, "range", list), []
        if len(ends) != 2:
            raise InputError('"range" must hold two ends')
        reader = _Reader(symbol, len(facts.names.rows), len(facts.names.columns))
        for number, record in enumerate(field(fields, "regimes", list), 1):
            with blaming(f"regime {number}"):
                regimes.append(reader.regime(record))
        if any(a.last >= b.first for a, b in pairwise(map(span_of, regimes))):
            raise InputError("the regimes are not in order")
        over = symbol, *_ends(*ends)
        return Regimes(regimes, facts, over, map(_end, field(fields, "poles", list)))


def _ends(low: Any, high: Any) -> tuple[Real, Real]:
    ends = -inf if low is None else _end(low), inf if high is None else _end(high)
    if ends[0] > ends[1]:
        raise InputError("the low end is above the high one")
    return ends


def _end(record: Any) -> Fraction | Root:
    coefficients = [rational(str(c)) for c in field(record, "polynomial", list)]
    roots = real_roots(fmpz_poly([c.p for c in coefficients]))
    if any(c.q != 1 for c in coefficients) or record.get("root") not in range(1, len(roots) + 1):
        raise InputError('"root" must number a real root of the integer "polynomial", from 1')
    return roots[int(record["root"]) - 1]


class _Reader:
    def __init__(self, symbol: str, *shape: int) -> None:
        from nashsweep.numerals.expressions import parse_formula  # late: start-up needs no parser

        self._sizes = dict(zip(("x", "y", "payoffs"), (*shape, 2), strict=True))
        self._parsed = cache(lambda text: parse_formula(text, symbol, stored=True))

    def _formula(self, text: Any) -> Value:
        try:
            return self._parsed(str(text))
        except ValueError as cause:
            raise InputError(str(cause)) from None

    def regime(self, record: Any) -> Regime:
        found = tuple(map(self._equilibrium, field(record, "equilibria", list)))
        if not found or not {"low", "high"} <= record.keys():
            raise InputError('it needs "low", "high" and at least one equilibrium')
        continua = field(record, "continua", list)
        places = (k for each in continua for k in (each if type(each) is list else [None]))
        if any(type(k) is not int or not 0 <= k < len(found) for k in places):
            raise InputError('"continua" must list positions among the equilibria')
        return Regime(*_ends(record["low"], record["high"]), found, tuple(map(tuple, continua)))

    def _equilibrium(self, record: Any) -> VaryingEquilibrium:
        x, y, payoffs = (
            tuple(map(self._formula, strings(record, key, size)))
            for key, size in self._sizes.items()
        )
        places = field(record, "behaviour", list) if "behaviour" in record else []
        return VaryingEquilibrium(x, y, payoffs, tuple(map(self._place, places)))

    def _place(self, record: Any) -> Behaviour:
        name, reached = field(record, "information_set", str), field(record, "reached", bool)
        if record.get("player") not in (1, 2):
            raise InputError('"player" must be 1 or 2')
        moves: Any = None
        if record.get("moves") is not None:
            moves = {m: self._formula(p) for m, p in field(record, "moves", dict).items()}
        return Behaviour(int(record["player"]) - 1, name, moves, reached)
