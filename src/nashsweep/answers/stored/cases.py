"""Cases as JSON, and back."""

from collections.abc import Iterable, Iterator
from functools import cache
from math import inf
from typing import Any

from nashsweep.answers.cases import Case, Cases
from nashsweep.answers.stored.behaviour import place_records
from nashsweep.answers.stored.regimes import stored_given
from nashsweep.answers.stored.solutions import answer_fields, opened, stored_numbers
from nashsweep.errors import InputError, blaming
from nashsweep.files import PathLike
from nashsweep.formats.decoding import shown
from nashsweep.formats.documents import document
from nashsweep.games.sequences import Behaviour
from nashsweep.numerals.conditions import Condition, Domain, End, parse_conditions, positive
from nashsweep.numerals.fields import field, strings
from nashsweep.numerals.formula import Value, formula_text
from nashsweep.numerals.formula_text import PYTHON
from nashsweep.numerals.multi_formula import MultiFormula, in_symbols
from nashsweep.numerals.text import exact_text


def cases_json(found: Cases) -> Iterator[str]:
    fields = {
        "symbols": list(found.over),
        "ranges": [
            [None if isinstance(end, float) else exact_text(end) for end in ends]
            for ends in found.over.values()
        ],
        "assumptions": list(map(repr, found.assumptions)),
        "refinement": found.refinement,
        "given": found.given,
        "equilibria": map(_record, found),
        "continua": found.continua,
        "boundaries": iter(_texts(found.boundaries)),
    }
    return document("cases", answer_fields(found, None) | fields)


def _texts(values: Iterable[Value]) -> list[str]:
    return [formula_text(value, PYTHON) for value in values]


def _record(case: Case) -> dict[str, Any]:
    record: dict[str, Any] = {key: _texts(getattr(case, key)) for key in ("x", "y", "payoffs")}
    record |= {"conditions": list(map(repr, case.conditions)), "decided": case.decided}
    places = place_records(case.behaviour, None, lambda shares, _: _texts(shares))
    return record | {"behaviour": places} if places else record


def read_cases(path: PathLike) -> Cases:
    """Read what `write` or `vary --format json` stored. It is taken on trust."""
    with blaming(shown(path)):
        fields, facts = opened(path, "cases")
        names, ranges = tuple(strings(fields, "symbols")), field(fields, "ranges", list)
        if not names or len(ranges) != len(names) or len(set(names)) < len(names):
            raise InputError('"ranges" must hold one range for each of the "symbols"')
        reader, cases = _Reader(names, len(facts.names.rows), len(facts.names.columns)), []
        ends = dict(zip(names, map(_range, ranges), strict=True))
        domain = Domain(ends, reader.conditions(fields, "assumptions"))
        for number, record in enumerate(field(fields, "equilibria", list), 1):
            with blaming(f"equilibrium {number}"):
                cases.append(reader.case(record))
        continua = field(fields, "continua", list)
        places = (k for each in continua for k in (each if type(each) is list else [None]))
        if any(type(k) is not int or not 0 <= k < len(cases) for k in places):
            raise InputError('"continua" must list positions among the equilibria')
        boundaries: list[Any] = list(map(reader.formula, strings(fields, "boundaries")))
        if not all(isinstance(each, MultiFormula) for each in boundaries):
            raise InputError('"boundaries" must be polynomials in the symbols')
        refinement = None if fields.get("refinement") is None else field(fields, "refinement", str)
        groups = map(tuple, continua)
        return Cases(cases, facts, domain, boundaries, groups, refinement, stored_given(fields))


def _range(ends: Any) -> tuple[End, End]:
    if type(ends) is not list or len(ends) != 2:
        raise InputError("a range must hold two ends")
    low, high = (
        otherwise if end is None else stored_numbers([str(end)])[0]
        for end, otherwise in zip(ends, (-inf, inf), strict=True)
    )
    if low >= high:
        raise InputError("the low end of a range must be below the high one")
    return low, high


class _Reader:
    def __init__(self, names: tuple[str, ...], *shape: int) -> None:
        from nashsweep.numerals.expressions import parse_formula  # late: start-up needs no parser

        self._names, self._sizes = names, {"x": shape[0], "y": shape[1], "payoffs": 2}
        self._parsed = cache(lambda text: parse_formula(text, names, stored=True))

    def formula(self, text: Any) -> Value:
        try:
            return in_symbols(self._parsed(str(text)), self._names)
        except ValueError as cause:
            raise InputError(str(cause)) from None

    def conditions(self, record: Any, key: str) -> tuple[Condition, ...]:
        texts, names = strings(record, key), self._names
        try:
            found = [
                positive(v, names) for t in texts for v in parse_conditions(t, names, None, True)
            ]
        except ValueError as cause:
            raise InputError(str(cause)) from None
        if not all(each.factors for each in found):
            raise InputError(f'each of the "{key}" must depend on a symbol')
        return tuple(found)

    def case(self, record: Any) -> Case:
        x, y, payoffs = (
            tuple(map(self.formula, strings(record, key, size)))
            for key, size in self._sizes.items()
        )
        places = field(record, "behaviour", list) if "behaviour" in record else []
        conditions, decided = self.conditions(record, "conditions"), field(record, "decided", bool)
        return Case(x, y, payoffs, conditions, tuple(map(self._place, places)), decided)

    def _place(self, record: Any) -> Behaviour:
        name, reached = field(record, "information_set", str), field(record, "reached", bool)
        if record.get("player") not in (1, 2):
            raise InputError('"player" must be 1 or 2')
        moves: Any = None
        if record.get("moves") is not None:
            moves = {m: self.formula(p) for m, p in field(record, "moves", dict).items()}
        return Behaviour(int(record["player"]) - 1, name, moves, reached)
