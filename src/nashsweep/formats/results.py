"""Results for programs: JSON, and Gambit's lines."""

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from nashsweep.exact.numbers import exact_text
from nashsweep.solution import Equilibrium, Solution

VERSION = 1  # of every JSON document so far


def texts(values: Iterable[Fraction]) -> list[str]:
    return [exact_text(value) if value else "0" for value in values]


def gambit_line(equilibrium: Equilibrium) -> str:
    return ",".join(["NE", *texts(equilibrium.x), *texts(equilibrium.y)])


def equilibrium_record(equilibrium: Equilibrium) -> dict[str, Any]:
    x, y = equilibrium
    return {"x": texts(x), "y": texts(y), "payoffs": texts(equilibrium.payoffs)}


def document(kind: str, fields: dict[str, Any]) -> Iterator[str]:
    """JSON with one field a line. A field that is an iterator is a list, with one item a line."""
    fields = {"format": f"nashsweep-{kind}", "version": VERSION} | fields
    yield "{"
    for position, (key, value) in enumerate(fields.items(), 1):
        comma = "," * (position < len(fields))
        if not isinstance(value, Iterator):
            yield f"  {json.dumps(key)}: {json.dumps(value)}{comma}"
            continue
        line, separator = f"  {json.dumps(key)}: [", ""
        for item in value:
            yield line + separator
            line, separator = f"    {json.dumps(item)}", ","
        yield line
        yield f"  ]{comma}"
    yield "}"


def solution_json(solution: Solution) -> Iterator[str]:
    names = solution._names
    return document(
        "solution",
        {
            "title": names.title,
            "player_names": names.players,
            "row_names": names.rows,
            "column_names": names.columns,
            "method": solution.method,
            "complete": solution.complete,
            "notes": solution.notes,
            "equilibria": map(equilibrium_record, solution),
            "subsets": [subset.indices for subset in solution.subsets],
            "components": [component.indices for component in solution.components],
        },
    )
