"""Turn a caller's numbers, lists and arrays into exact matrices."""

import numbers
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Set
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import isfinite
from os import PathLike
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from nashsweep.errors import InputError, warn
from nashsweep.exact.arrays import narrow
from nashsweep.numerals.floats import float_matrix, float_terms, is_short_binary, shortest_text
from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.formula_matrix import with_entries
from nashsweep.numerals.limits import check_cells
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import denoised
from nashsweep.numerals.rounded import column_of, marked, marked_entries, precision_of
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols
from nashsweep.numerals.text import Terms, exact_text, excerpt, parse_terms


def exact_number(value: Any, name: str) -> Fraction:
    number = _numbers([value], lambda _: name, False)
    return Fraction(int(number.numerators[0]), number.denominator)


def marked_number(value: Any, name: str) -> Fraction:
    """It is `Rounded` if it was a rounded float."""
    number: Fraction = marked_entries(_numbers([value], lambda _: name, False).reshaped(1, 1))[0][0]
    return number


def short_number(number: Fraction) -> Fraction:
    """The short number that a `Rounded` one stands for, if there is one."""
    if not precision_of(number):
        return number
    # What is left of a sum that should be 0 is small only beside the sum's terms.
    is_residue = abs(number) > 2.0**-60 and is_short_binary(np.array(float(number)))
    column = denoised(column_of([number, Fraction(bool(is_residue))]))
    return Fraction(int(column.numerators[0, 0]), column.denominator)


def meant_number(value: Any, name: str) -> Fraction:
    """A number that stands alone, such as one from `numpy.linspace`, without its noise."""
    meant = short_number(given := marked_number(value, name))
    if meant != given and float(meant) != float(given):
        warn(f"Rounding noise was taken out of {name}: {value} stands for {exact_text(meant)}.")
    return meant


def exact_values(values: Any, exact_floats: bool = False) -> dict[str, Fraction]:
    """Of symbols, by their names. SymPy's symbols may stand for their names."""
    if values is not None and not isinstance(values, Mapping):
        raise InputError('values must map symbols to numbers, as in values={"c": 2}')
    given, number = (values or {}).items(), exact_number if exact_floats else meant_number
    return {str(name): number(value, f"the value of {name}") for name, value in given}


def with_precision_of(expression: Any, value: Value) -> Value:
    """What an expression of SymPy comes to is as rounded as the floats in it."""
    parts = expression.atoms() if hasattr(expression, "atoms") else ()
    floats = (marked_number(part, "a coefficient") for part in parts if _is_sympy_float(part))
    return marked(value, max(map(precision_of, floats), default=0.0))


def is_expression(value: Any) -> bool:
    """A Formula, or an expression of SymPy with a symbol in it."""
    symbolic = getattr(value, "free_symbols", None) and not getattr(value, "is_Matrix", False)
    return bool(symbolic) or isinstance(value, Formula)


def exact_vector(
    values: Any, name: str, exact_floats: bool = False, symbols: Symbols = NO_SYMBOLS
) -> RationalMatrix:
    """A vector, as a matrix of one column."""
    entries = listed(values)
    if not entries:
        raise InputError(f"{name} must be a non-empty list of numbers")
    place = lambda index: f"{name}[{index}]"  # noqa: E731
    return _numbers(entries, place, exact_floats, symbols).reshaped(-1, 1)


def exact_matrix(
    values: Any, name: str, exact_floats: bool = False, symbols: Symbols = NO_SYMBOLS
) -> RationalMatrix:
    if isinstance(values, RationalMatrix):
        return values
    if hasattr(values, "toarray"):
        check_cells(*values.shape)
        values = values.toarray()
    if hasattr(values, "__array__") and not np.ma.is_masked(values):
        values = np.asarray(values)
        if values.ndim != 2 and values.dtype != object:
            raise InputError(f"{name} must have two dimensions, but its shape is {values.shape}")
        check_cells(*(*values.shape, 1, 1)[:2])
        if values.dtype.kind in "iub" and values.size:
            return RationalMatrix(narrow(values.copy()))
        machine_floats = values.dtype.kind == "f" and values.itemsize <= 8
        if machine_floats and values.size and np.isfinite(values).all():
            return float_matrix(values, exact_floats)
    rows = matrix_rows(values, name)
    entries, n = [entry for row in rows for entry in row], len(rows[0])
    place = lambda index: f"{name}[{index // n}][{index % n}]"  # noqa: E731
    return _numbers(entries, place, exact_floats, symbols).reshaped(-1, n)


def _numbers(
    entries: list[Any],
    place: Callable[[int], str],
    exact_floats: bool,
    symbols: Symbols = NO_SYMBOLS,
) -> RationalMatrix:
    terms: list[Terms] = []
    formulas: dict[int, Value] = {}
    floats = defaultdict(list)  # by type, since the rule depends on the precision
    for index, value in enumerate(entries):
        if type(value) is int:
            terms.append((value, 1))
        elif (kind := _float_type(value)) is not None:
            floats[kind].append(index)
            terms.append((0, 1))
        else:
            try:
                if _is_formula(value, symbols):
                    read = symbols.read(value, partial(place, index))
                    formulas[index] = read if exact_floats else with_precision_of(value, read)
                    value = 0
                terms.append(_terms(value, exact_floats))
            except ValueError as cause:
                raise InputError(str(cause), code="not-a-number", place=place(index)) from None
    roundoff = np.zeros(len(entries), np.float32)
    for kind, indices in floats.items():
        values: NDArray[Any] = np.array([entries[i] for i in indices], kind)
        meant, roundoff[indices] = float_terms(values, exact_floats)
        for index, value in zip(indices, meant, strict=True):
            terms[index] = value
    return with_entries(RationalMatrix.of(terms, (-1,), roundoff), formulas)


def _is_formula(value: Any, symbols: Symbols) -> bool:
    if isinstance(value, str):
        return symbols.is_for(value)
    return type(value) is not Fraction and is_expression(value)


def _is_sympy_float(value: Any) -> bool:
    return getattr(value, "is_Float", False) is True


def _float_type(value: Any) -> type | None:
    if _is_sympy_float(value) and value._prec == 53 and value == float(value):  # noqa: SLF001
        return np.float64
    if not isinstance(value, float | np.floating) or not isfinite(value):
        return None
    if isinstance(value, np.float16 | np.float32):
        return type(value)
    return np.float64 if float(value) == value else None


def _terms(value: Any, exact_floats: bool) -> Terms:
    """Raises ValueError with the cause."""
    if isinstance(value, np.floating) and exact_floats and np.isfinite(value):
        return value.as_integer_ratio()
    if isinstance(value, str | Decimal | float | np.floating) or _is_sympy_float(value):
        return parse_terms(shortest_text(value) if isinstance(value, np.floating) else str(value))
    if isinstance(value, np.timedelta64 | timedelta):  # NumPy counts it among the integers
        raise ValueError(
            "this is a span of time; divide by a unit, as in A / np.timedelta64(1, 's')"
        )
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value), 1
    if isinstance(getattr(value, "denominator", None), SupportsIndex):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, tuple) and len(value) == 2:
        raise ValueError("this is a pair; give the two players' payoffs as two matrices, A and B")
    shown = "this" if isinstance(value, Collection) else excerpt(str(value))
    if getattr(value, "is_number", False) is True and value.is_real:  # such as SymPy's sqrt(2)
        raise ValueError(f"{shown} is not a fraction or a decimal; round it, as with float()")
    raise ValueError(f"{shown} ({type(value).__name__}) is not a real number")


def listed(values: Any) -> list[Any] | None:
    if isinstance(values, str | bytes | Mapping | Set):
        return None
    try:
        # A pandas series would hand out its 32-bit floats as 64-bit ones.
        return list(values.to_numpy() if hasattr(values, "to_numpy") else values)
    except TypeError:
        return None


def matrix_rows(values: Any, name: str) -> list[list[Any]]:
    outer = listed(values)
    if outer is None:
        hint = "; nashsweep.read opens a file" * isinstance(values, str | PathLike)
        raise InputError(
            f"{name} must be a matrix (a list of rows), not {type(values).__name__}{hint}"
        )
    rows: list[list[Any]] = []
    for index, entry in enumerate(outer):
        row = listed(entry)
        if row is None:
            raise InputError(
                f"{name}[{index}] must be a row of numbers, not {type(entry).__name__}"
            )
        if not rows:
            check_cells(len(outer), len(row))
        elif len(row) != len(rows[0]):
            raise InputError(
                f"{name} is ragged: {name}[{index}] has length {len(row)}, "
                f"but {name}[0] has length {len(rows[0])}"
            )
        rows.append(row)
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty: each player needs at least one strategy")
    return rows
