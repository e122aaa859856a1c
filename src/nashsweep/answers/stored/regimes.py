"""Regimes as JSON, and back."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from math import inf
from typing import Any

from flint import fmpz_poly

from nashsweep.answers.play import Belief
from nashsweep.answers.regimes import Regime, Regimes, VaryingEquilibrium, span_of, symmetries_of
from nashsweep.answers.stored.behaviour import belief_records, place_records
from nashsweep.answers.stored.solutions import answer_fields, opened
from nashsweep.errors import InputError, blaming
from nashsweep.files import PathLike
from nashsweep.formats.decoding import shown
from nashsweep.formats.documents import document
from nashsweep.games.sequences import Behaviour
from nashsweep.games.tree_nodes import Renaming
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

    fields: dict[str, Any] = {}
    if found.refinement or found.filter:  # a reader of version 1 would take it for all equilibria
        fields = {"version": 2, "refinement": found.refinement, "given": found.given}
    if symmetries := symmetries_of(found):
        fields["symmetries"] = (
            [[player + 1, *move, *image[1:]] for (player, *move), image in each.items()]
            for each in symmetries
        )
    fields |= {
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


def _texts(values: Any, decimals: None = None) -> list[str]:
    return [_text(value) if value else "0" for value in values]


def _equilibrium_record(found: VaryingEquilibrium) -> dict[str, Any]:
    record = {"x": _texts(found.x), "y": _texts(found.y), "payoffs": _texts(found.payoffs)}
    more = {
        "behaviour": place_records(found.behaviour, None, _texts),
        "beliefs": belief_records(found.beliefs, None, _texts),
    }
    return record | {key: records for key, records in more.items() if records}


def read_regimes(path: PathLike) -> Regimes:
    """Read what `write` or `vary --format json` stored. It is taken on trust."""
    with blaming(shown(path)):
        fields, facts = opened(path, "regimes")
        symbol, ends, regimes = field(fields, "parameter", str), field(fields, "range", list), []
        if len(ends) != 2:
            raise InputError('"range" must hold two ends')
        refinement = None if fields.get("refinement") is None else field(fields, "refinement", str)
        reader = _Reader(symbol, len(facts.names.rows), len(facts.names.columns))
        for number, record in enumerate(field(fields, "regimes", list), 1):
            with blaming(f"regime {number}"):
                regimes.append(reader.regime(record))
                if not (regimes[-1].equilibria or refinement or facts.filter):
                    raise InputError("it needs at least one equilibrium")
        if any(a.last >= b.first for a, b in pairwise(map(span_of, regimes))):
            raise InputError("the regimes are not in order")
        over = symbol, *_ends(*ends)
        poles, symmetries = map(_end, field(fields, "poles", list)), _list(fields, "symmetries")
        given, renamings = stored_given(fields), list(map(_renaming, symmetries))
        return Regimes(regimes, facts, over, poles, refinement, given, renamings)


def _list(record: Any, key: str) -> list[Any]:
    """Of a field that may be left out."""
    return [] if record.get(key) is None else field(record, key, list)


def stored_given(fields: dict[str, Any]) -> list[dict[str, str]]:
    both = _list(fields, "given") or [{}, {}]
    if len(both) != 2 or not all(isinstance(own, dict) for own in both):
        raise InputError('"given" must hold the moves of each player')
    return [{at: field(own, at, str) for at in own} for own in both]


def _renaming(record: Any) -> Renaming:
    changes: Any = record if isinstance(record, list) else [None]
    if not all(type(c) is list and list(map(type, c)) == [int, *[str] * 4] for c in changes):
        raise InputError('in "symmetries", each change needs a player, two sets and two moves')
    return {(p - 1, at, move): (p - 1, to, image) for p, at, move, to, image in changes}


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
        if not {"low", "high"} <= record.keys():
            raise InputError('it needs "low" and "high"')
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
        places, beliefs = _list(record, "behaviour"), _list(record, "beliefs")
        return VaryingEquilibrium(
            x, y, payoffs, tuple(map(self._place, places)), tuple(map(self._belief, beliefs))
        )

    def _shares(self, record: Any, key: str) -> Any:
        return {name: self._formula(share) for name, share in field(record, key, dict).items()}

    def _place(self, record: Any) -> Behaviour:
        where, reached = _information_set(record), field(record, "reached", bool)
        moves = None if record.get("moves") is None else self._shares(record, "moves")
        return Behaviour(*where, moves, reached)

    def _belief(self, record: Any) -> Belief:
        where = _information_set(record)
        ranges, nodes = _list(record, "ranges"), _list(record, "nodes")
        if not all(type(pair) is list and len(pair) == 2 for pair in ranges + nodes):
            raise InputError('"ranges" and "nodes" must hold pairs')
        ends: Any = tuple(tuple(map(self._formula, pair)) for pair in ranges)
        shares: Any = {
            tuple(strings({"nodes": moves}, "nodes")): self._formula(p) for moves, p in nodes
        }
        return Belief(*where, self._shares(record, "probabilities"), ends or None, shares or None)


def _information_set(record: Any) -> tuple[int, str]:
    name = field(record, "information_set", str)
    if record.get("player") not in (1, 2):
        raise InputError('"player" must be 1 or 2')
    return int(record["player"]) - 1, name
