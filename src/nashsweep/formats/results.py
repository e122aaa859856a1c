"""A solution as JSON, and back."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import parse_number
from nashsweep.formats.decoding import blaming, decode, load, shown
from nashsweep.formats.documents import check_format, document, parse_json, texts
from nashsweep.formats.files import PathLike
from nashsweep.game import Names
from nashsweep.limits import MAX_ANSWER_DIGITS
from nashsweep.solution import Equilibrium, Perturbation, Solution
from nashsweep.structure.subsets import nash_subsets


def equilibrium_record(equilibrium: Equilibrium, decimals: int | None = None) -> dict[str, Any]:
    values = (*equilibrium, equilibrium.payoffs)
    return {key: texts(v, decimals) for key, v in zip(("x", "y", "payoffs"), values, strict=True)}


def solution_json(solution: Solution, decimals: int | None = None) -> Iterator[str]:
    names, moved = solution._names, solution.perturbation
    fields = {
        "title": names.title,
        "player_names": names.players,
        "row_names": names.rows,
        "column_names": names.columns,
        "method": solution.method,
        "complete": solution.complete,
        "decimals": decimals,
        "perturbation": moved and dict(zip(moved._fields, texts(moved), strict=True)),
        "notes": solution.notes,
        "equilibria": (equilibrium_record(equilibrium, decimals) for equilibrium in solution),
        "subsets": [indices for component in solution._grouping for indices in component],
        "components": [sorted(set().union(*component)) for component in solution._grouping],
    }
    return document("solution", fields)


def read_solution(path: PathLike) -> Solution:
    """Read what `write` or `--format json` stored. It is taken on trust; `verify` proves a list."""
    with blaming(shown(path)):
        fields = parse_json(decode(load(path)))
        check_format(fields, "solution")
        if fields.get("decimals") is not None:
            raise InputError("this solution was rounded with --decimals, so it is no longer exact")
        lists = (_strings(fields, key) for key in ("player_names", "row_names", "column_names"))
        names = Names(field(fields, "title", str), *lists)
        if len(names.players) != 2:
            raise InputError('"player_names" must hold two names')
        shape = len(names.rows), len(names.columns)
        found = read_equilibria(fields, shape)
        moved = fields.get("perturbation")
        if moved is not None:
            moved = Perturbation(
                *(exact_field(field(moved, key, str)) for key in Perturbation._fields)
            )
        method, complete = field(fields, "method", str), field(fields, "complete", bool)
        return Solution(
            found, names, method, complete, _strings(fields, "notes"), nash_subsets, moved
        )


def read_equilibria(fields: Any, shape: tuple[int, int]) -> list[Equilibrium]:
    found = []
    for number, record in enumerate(field(fields, "equilibria", list), 1):
        with blaming(f"equilibrium {number}"):
            x, y = (_strategy(record, key, size) for key, size in zip("xy", shape, strict=True))
            first, second = _numbers(record, "payoffs", 2)
            found.append(Equilibrium((x, y), shape, (first, second)))
    return found


def field(fields: Any, key: str, kind: type) -> Any:
    if not isinstance(fields, dict) or type(fields.get(key)) is not kind:
        wanted = {str: "a string", list: "a list", dict: "an object", bool: "true or false"}[kind]
        raise InputError(f'"{key}" is missing or is not {wanted}')
    return fields[key]


def exact_field(text: Any) -> Fraction:
    if type(text) not in (str, int):
        raise InputError("an exact number must be a string")
    try:
        return parse_number(str(text), MAX_ANSWER_DIGITS)
    except ValueError as cause:
        raise InputError(str(cause)) from None


def _strings(fields: Any, key: str) -> tuple[str, ...]:
    if not all(isinstance(item, str) for item in field(fields, key, list)):
        raise InputError(f'"{key}" must be a list of strings')
    return tuple(fields[key])


def _numbers(record: Any, key: str, size: int) -> list[Fraction]:
    if len(field(record, key, list)) != size:
        raise InputError(f'"{key}" should hold {size} numbers, but holds {len(record[key])}')
    return list(map(exact_field, record[key]))


def _strategy(record: Any, key: str, size: int) -> Mixture:
    mixture = Mixture.from_probabilities(_numbers(record, key, size))
    if mixture is None:
        raise InputError(f'"{key}" is not a mixed strategy')
    return mixture
