"""A solution as JSON, and back."""

from collections.abc import Iterator
from typing import Any

from nashsweep.errors import InputError
from nashsweep.exact.numbers import from_flint
from nashsweep.formats.decoding import blaming, decode, load, shown
from nashsweep.formats.documents import check_format, document, parse_json, texts
from nashsweep.model.game import Names
from nashsweep.model.solution import Equilibrium, Perturbation, Solution
from nashsweep.numerals.fields import field, mixture, rational, strings
from nashsweep.runs.files import PathLike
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
        players = strings(fields, "player_names", 2)
        rows, columns = strings(fields, "row_names"), strings(fields, "column_names")
        names = Names(field(fields, "title", str), tuple(players), tuple(rows), tuple(columns))
        found = []
        for number, record in enumerate(field(fields, "equilibria", list), 1):
            with blaming(f"equilibrium {number}"):
                found.append(_equilibrium(record, (len(rows), len(columns))))
        moved = fields.get("perturbation")
        if moved is not None:
            moved = Perturbation(
                *(from_flint(rational(field(moved, key, str))) for key in Perturbation._fields)
            )
        method, complete = field(fields, "method", str), field(fields, "complete", bool)
        return Solution(
            found, names, method, complete, strings(fields, "notes"), nash_subsets, moved
        )


def _equilibrium(record: Any, shape: tuple[int, int]) -> Equilibrium:
    x, y = mixture(record, "x", shape[0]), mixture(record, "y", shape[1])
    if x is None or y is None:
        raise InputError('"x" and "y" must be mixed strategies')
    first, second = (from_flint(rational(text)) for text in strings(record, "payoffs", 2))
    return Equilibrium((x, y), shape, (first, second))
