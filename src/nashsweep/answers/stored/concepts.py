"""A correlated equilibrium or a commitment as JSON, and back."""

from collections.abc import Iterator
from typing import Any

from nashsweep.answers.commitment import Commitment, Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy, as_solution
from nashsweep.answers.stored.solutions import (
    exact_fields,
    name_fields,
    perturbation_field,
    solution_json,
    stored_names,
    stored_numbers,
    stored_pair,
    stored_perturbation,
    stored_two,
)
from nashsweep.errors import InputError, blaming
from nashsweep.files import PathLike
from nashsweep.formats.decoding import shown
from nashsweep.formats.documents import document, texts
from nashsweep.games.game import Names, names_of
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.numerals.fields import field, mixture, strings


def concept_json(
    found: Correlated | Stackelberg | MaxEntropy, decimals: int | None
) -> Iterator[str]:
    if isinstance(found, MaxEntropy):
        return solution_json(as_solution(found), decimals)
    head = (
        name_fields(names_of(found))
        | {"decimals": decimals, "notes": found.notes}
        | perturbation_field(found.perturbation)
    )
    nash = {"best_nash": found.best_nash and texts(found.best_nash, decimals)}
    if isinstance(found, Stackelberg):
        head |= {"complete": found.complete, "leader": found.leader + 1}
        pure = {"pure": _record(found.pure, decimals)}
        return document("stackelberg", head | _record(found, decimals) | pure | nash)
    head |= {"complete": True, "coarse": found.coarse, "weights": texts(found.weights)}
    cells = {"distribution": (texts(row, decimals) for row in found.distribution)}
    return document("correlated", head | cells | {"payoffs": texts(found.payoffs, decimals)} | nash)


def _record(found: Commitment, decimals: int | None) -> dict[str, Any]:
    numbers = {"x": found.x, "y": found.y, "payoffs": found.payoffs}
    record: dict[str, Any] = {key: texts(values, decimals) for key, values in numbers.items()}
    return record | {"worst_case": texts([found.worst_case], decimals)[0]}


def _payoffs(record: Any, key: str = "payoffs") -> Payoffs:
    return stored_two(strings(record, key, 2))


def _best_nash(fields: dict[str, Any]) -> Payoffs | None:
    return None if fields.get("best_nash") is None else _payoffs(fields, "best_nash")


def _notes(fields: dict[str, Any]) -> list[str]:
    return strings(fields, "notes") if "notes" in fields else []


def read_correlated(path: PathLike) -> Correlated:
    """Read what `write` or `correlated --format json` stored. `check` can test it."""
    with blaming(shown(path)):
        names = stored_names(fields := exact_fields(path, "correlated"))
        rows, width = field(fields, "distribution", list), len(names.columns)
        shares = [p for row in rows for p in strings({"distribution": row}, "distribution", width)]
        if not (
            cells := mixture({"distribution": shares}, "distribution", len(names.rows) * width)
        ):
            raise InputError('"distribution" must be probabilities with a sum of 1')
        facts = _payoffs(fields), _payoffs(fields, "weights"), field(fields, "coarse", bool)
        nash = _best_nash(fields)
        return Correlated(
            cells, names, *facts, lambda: nash, stored_perturbation(fields), _notes(fields)
        )


def read_stackelberg(path: PathLike) -> Stackelberg:
    """Read what `write` or `stackelberg --format json` stored. It is taken on trust."""
    with blaming(shown(path)):
        names = stored_names(fields := exact_fields(path, "stackelberg"))
        if fields.get("leader") not in (1, 2):
            raise InputError('"leader" must be 1 or 2')
        mixed, pure = (_commitment(each, names) for each in (fields, field(fields, "pure", dict)))
        complete, nash = field(fields, "complete", bool), _best_nash(fields)
        leader, moved = int(fields["leader"]) - 1, stored_perturbation(fields)
        return Stackelberg(mixed, pure, leader, complete, lambda: nash, moved, _notes(fields))


def _commitment(record: Any, names: Names) -> Commitment:
    pair = stored_pair(record, (len(names.rows), len(names.columns)))
    (worst_case,) = stored_numbers([field(record, "worst_case", str)])
    return Commitment(pair, names, _payoffs(record), worst_case)
