"""Turn a caller's numbers, lists and arrays into exact matrices."""

import numbers
from collections.abc import Mapping, Set
from decimal import Decimal
from typing import Any

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import RationalMatrix, narrow
from nashsweep.exact.numbers import Terms, excerpt, parse_terms


def number_terms(value: Any) -> Terms:
    """Raises ValueError with the cause."""
    if type(value) is int:
        return value, 1
    if isinstance(value, str | Decimal | float | np.floating):
        return parse_terms(str(value))
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value), 1
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        return int(value.numerator), int(value.denominator)
    raise ValueError(f"{excerpt(str(value))} ({type(value).__name__}) is not a real number")


def exact_vector(values: Any, name: str) -> RationalMatrix:
    """A vector, as a matrix of one column."""
    entries = _listed(values)
    if not entries:
        raise InputError(f"{name} must be a non-empty list of numbers")
    terms = []
    for index, value in enumerate(entries):
        try:
            terms.append(number_terms(value))
        except ValueError as cause:
            raise InputError(f"{name}[{index}]: {cause}") from None
    return RationalMatrix.of(terms, (-1, 1))


def exact_matrix(values: Any, name: str) -> RationalMatrix:
    if isinstance(values, RationalMatrix):
        return values
    if isinstance(values, np.ndarray) and values.ndim != 2 and values.dtype != object:
        raise InputError(f"{name} must have two dimensions, but its shape is {values.shape}")
    if type(values) is np.ndarray and values.dtype.kind in "iub" and values.size:
        return RationalMatrix(narrow(values.copy()))
    rows = _rows(values, name)
    terms = []
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            try:
                terms.append(number_terms(value))
            except ValueError as cause:
                raise InputError(f"{name}[{i}][{j}]: {cause}") from None
    return RationalMatrix.of(terms, (len(rows), -1))


def _listed(values: Any) -> list[Any] | None:
    if isinstance(values, str | bytes | Mapping | Set):
        return None
    try:
        return list(values)
    except TypeError:
        return None


def _rows(values: Any, name: str) -> list[list[Any]]:
    outer = _listed(np.asarray(values) if isinstance(values, np.matrix) else values)
    if outer is None:
        raise InputError(f"{name} must be a matrix (a list of rows), not {type(values).__name__}")
    rows: list[list[Any]] = []
    for index, entry in enumerate(outer):
        row = _listed(entry)
        if row is None:
            raise InputError(
                f"{name}[{index}] must be a row of numbers, not {type(entry).__name__}"
            )
        if rows and len(row) != len(rows[0]):
            raise InputError(
                f"{name} is ragged: {name}[{index}] has length {len(row)}, "
                f"but {name}[0] has length {len(rows[0])}"
            )
        rows.append(row)
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty: each player needs at least one strategy")
    return rows
