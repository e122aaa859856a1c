"""Pivoting rules. Ties go to the least variable (Bland) or are lexicographic, so none cycles."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from nashsweep.exact.dictionary import Columns, Tableau
from nashsweep.exact.numbers import LONG_BITS, Integer, Vector
from nashsweep.timing import CheckTime


def first_to_vanish(values: Sequence[Integer], rates: Sequence[Integer]) -> list[int]:
    """The ratio test: where value + t · rate first reaches zero among the falling ones."""
    winners: list[int] = []
    best_value = best_rate = 0
    places: Iterable[tuple[int, Integer]] = enumerate(rates)
    if len(rates) > 20 and rates[0].bit_length() >= LONG_BITS:  # short quotients rule out most
        keys = {i: (values[i] << 64) // -rate for i, rate in places if rate < 0}
        least = min(keys.values(), default=0)
        places = [(index, rates[index]) for index, key in keys.items() if key == least]
    for index, rate in places:
        if rate < 0:
            lead = values[index] * best_rate - best_value * rate if winners else 1
            if lead > 0:
                winners, best_value, best_rate = [index], values[index], rate
            elif lead == 0:
                winners.append(index)
    return winners


def lexicographic_row(tableau: Columns, column: int, order: Sequence[int]) -> int | None:
    """The row that leaves as `column` enters, or None along a ray.

    Ties are broken by any further constants, and then as if the t-th variable of `order`, a
    feasible basis, were relaxed by ε**t.
    """
    rates, (values, *further) = tableau.column(column), tableau.constants()
    tied = first_to_vanish(values, rates)
    for slack in further if len(tied) > 1 else ():
        tied = [
            tied[i] for i in first_to_vanish([slack[r] for r in tied], [rates[r] for r in tied])
        ]
    for variable in order:
        if len(tied) < 2:
            break
        if variable in tableau.nonbasic:
            effect = tableau.column(tableau.nonbasic.index(variable))
            slack = [-effect[row] for row in tied]
        else:
            slack = [int(tableau.basic[row] == variable) for row in tied]
        tied = [tied[i] for i in first_to_vanish(slack, [rates[row] for row in tied])]
    return tied[0] if tied else None


def values_at(constants: Sequence[Vector], point: Sequence[fmpq]) -> Vector:
    """The basic variables, up to a positive factor, with the parameters at `point`."""
    values = constants[0]
    scale: Integer = 1
    for slopes, coordinate in zip(constants[1:], point, strict=True):
        top, bottom = coordinate.p * scale, coordinate.q
        values = [value * bottom + slope * top for value, slope in zip(values, slopes, strict=True)]
        scale *= bottom
    return values


def entering_column(tableau: Tableau, row: int, costs: Vector) -> int | None:
    """The dual ratio test: the column that raises `row` at least cost, if any raises it."""
    tied = first_to_vanish([-cost for cost in costs], [-entry for entry in tableau.row(row)])
    return min(tied, key=tableau.nonbasic.__getitem__, default=None)


def optimize(tableau: Tableau, point: Sequence[fmpq], check_time: CheckTime) -> bool:
    """Pivot from any basis to one that is optimal at point + (ε, ε², …); False if infeasible."""
    zero = (0,) * (len(point) + 1)
    patience = len(tableau.basic) + len(tableau.nonbasic)
    idle = False
    while True:
        check_time()
        values = _perturbed_values(tableau.constants(), point)
        negative = [row for row, value in enumerate(values) if value < zero]
        if not negative:
            break
        costs = tableau.costs()
        if patience == 0 or any(cost > 0 for cost in costs):
            # The dual method needs an optimal start. Ignoring the improving costs keeps near a
            # good basis but might cycle; ignoring all costs, by Bland's rule, surely ends.
            patience = max(patience - 1, 0)
            costs = [min(cost, 0) if patience else 0 for cost in costs]
        # A cycle consists of idle pivots, so only those need Bland's slower choice.
        row = min((tableau.basic[r] if idle else values[r], r) for r in negative)[1]
        column = entering_column(tableau, row, costs)
        if column is None:
            return False
        idle = costs[column] == 0
        tableau.pivot(row, column)
    _primal_simplex(tableau, point, check_time)
    return True


def _perturbed_values(
    constants: Sequence[Vector], point: Sequence[fmpq]
) -> list[tuple[Integer, ...]]:
    return list(zip(values_at(constants, point), *constants[1:], strict=True))


def _primal_simplex(tableau: Tableau, point: Sequence[fmpq], check_time: CheckTime) -> None:
    while improving := [column for column, cost in enumerate(tableau.costs()) if cost > 0]:
        check_time()
        column = min(improving, key=tableau.nonbasic.__getitem__)
        rates, values = tableau.column(column), _perturbed_values(tableau.constants(), point)
        tied = list(range(len(rates)))
        for level in range(len(point) + 1):
            winners = first_to_vanish([values[r][level] for r in tied], [rates[r] for r in tied])
            tied = [tied[index] for index in winners]
        tableau.pivot(min(tied, key=tableau.basic.__getitem__), column)
