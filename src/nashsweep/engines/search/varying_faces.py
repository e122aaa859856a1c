"""The vertices of a face as formulas, with the polynomials on whose signs that list rests."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from flint import fmpz_poly

from nashsweep.exact.charts import feasible_bases
from nashsweep.exact.polynomial_polyhedron import PolynomialDictionary, PolynomialPolyhedron
from nashsweep.timing import CheckTime


class Vertex(NamedTuple):
    """The weights that are positive, over one divisor."""

    weights: dict[int, fmpz_poly]
    divisor: fmpz_poly


def face_vertices(
    side: PolynomialPolyhedron,
    start: PolynomialDictionary,
    zeros: Collection[int],
    check_time: CheckTime,
) -> tuple[list[Vertex], list[fmpz_poly]]:
    """From a vertex at which the `zeros` cannot move.

    Each lexicographically feasible basis has one neighbour along each edge that ends. So while
    all those found stay feasible, and rays stay rays, there is no other.
    """
    vertices, conditions = dict[frozenset[int], Vertex | None](), dict[str, fmpz_poly]()
    for basis in feasible_bases(start, lambda each: each, check_time, zeros):
        check_time(4 * basis.pivot_work)
        needed = list(_feasibility(basis, start.basic, zeros))
        values = basis.constants()[0]
        positive = {v: row for row, v in enumerate(basis.basic) if values[row]}
        if (key := frozenset(positive)) not in vertices:
            weights = {v: basis.entry(row, -1) for v, row in positive.items() if v < side.own.size}
            extreme = side.other.is_simplex or _is_extreme(side, basis.copy(), key, needed)
            vertices[key] = Vertex(weights, basis.divisor) if extreme else None
        conditions |= {str(each): each for each in needed if each.degree() > 0}
    return list(filter(None, vertices.values())), list(conditions.values())


def _feasibility(
    basis: PolynomialDictionary, order: Sequence[int], zeros: Collection[int]
) -> Iterator[fmpz_poly]:
    places = {variable: column for column, variable in enumerate(basis.nonbasic)}
    free = [column for variable, column in places.items() if variable not in zeros]
    yield basis.divisor
    for row, variable in enumerate(basis.basic):
        # Its value, and while that is zero, the parts that break ties.
        ties = (places[v] for v in order[: _position(order, variable)] if v in places)
        for column in (-1, *(free if variable in zeros else ties)):
            yield (entry := basis.entry(row, column))
            if basis.sign(entry):
                break
    for column in free:
        if not any(rate < 0 for rate in basis.column(column)):
            yield from (basis.entry(row, column) for row in range(len(basis.basic)))


def _position(order: Sequence[int], variable: int) -> int:
    return order.index(variable) if variable in order else len(order)


def _is_extreme(
    side: PolynomialPolyhedron,
    basis: PolynomialDictionary,
    positive: Collection[int],
    conditions: list[fmpz_poly],
) -> bool:
    """Whether the plan's zeros and the best responses to it leave it no freedom.

    In a tree, a vertex may owe itself to a tie at a set that no best response leads to.
    """
    m = side.own.size
    best = side.other.usable({j for j in range(side.other.size) if m + j not in positive})
    fixed = {*(i for i in range(m) if i not in positive), *(m + j for j in best)}

    def mover(row: int) -> int | None:
        for column, variable in enumerate(basis.nonbasic):
            if variable not in fixed:
                conditions.append(entry := basis.entry(row, column))
                if basis.sign(entry):
                    return column
        return None

    for row, variable in enumerate(basis.basic):
        if variable in fixed and (column := mover(row)) is not None:
            basis.pivot(row, column)
    if any(v < m and v not in fixed for v in basis.nonbasic):
        return False
    return all(mover(row) is None for row, v in enumerate(basis.basic) if v < m)
