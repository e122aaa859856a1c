"""Settle a box exactly: cover it with cells, on each of which one basis is optimal.

As at rank 1, one optimal y for each λ leads to every equilibrium x, and each x to all of its y.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from nashsweep.engines.lowrank.boxes import LEVELS, Box, Boxes, Point
from nashsweep.engines.lowrank.regions import Region
from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.parametric.claims import CoveredBox
from nashsweep.engines.parametric.support import Support, fixed_point, is_strict_at, solved_support
from nashsweep.engines.parametric.walk import optimal_tableau
from nashsweep.exact.dictionary import Tableau
from nashsweep.exact.maximin import Basis, basis_of, column_strategy, row_strategy
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import Vector
from nashsweep.exact.polyhedron import partners
from nashsweep.exact.signs import Forms
from nashsweep.exact.simplex import values_at
from nashsweep.games.rank import FactoredGame
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_REMEMBERED = 3000
_SUPPORTS = 16  # the boxes of one cell come close together


Suggest = Callable[[Point], Basis | None]
# A vertex x with its bᵀx, and the only y that suits it if that is known.
Suited = tuple[Point, Mixture, Mixture | None]


class Cell(NamedTuple):
    forms: Forms  # the basic variables, as functions of (1, λ)
    y: Mixture
    xs: list[Suited]  # all that the cell's y suits, wherever their bᵀx lies
    basis: Basis


class Cells:
    def __init__(
        self,
        game: FactoredGame,
        floats: FloatGame,
        tree: Boxes,
        suggest: Suggest,
        check_time: CheckTime,
        one_each: bool,
    ) -> None:
        self._floats, self._one_each = floats, one_each
        self._game, self._tree, self._suggest, self._check_time = game, tree, suggest, check_time
        self._tableau: Tableau | None = None
        self._cells: dict[Basis | None, Cell] = {}
        self._supports: dict[Basis, Support | None] = {}
        self._suited: dict[Mixture, list[Suited]] = {}
        self._tied: list[Mixture] = []

    def settle(self, box: Box, strict: Basis | None) -> tuple[list[Pair], CoveredBox]:
        if strict and (pairs := self._inside_one_cell(box, strict)) is not None:
            return pairs, CoveredBox(box.path, (strict,), ())
        if len(self._cells) > _REMEMBERED:
            self._cells, self._suited = {}, {}
        self._tied.clear()
        cells = {cell.basis: cell for cell in self._cover(box)}
        claim = CoveredBox(box.path, tuple(cells), tuple(self._tied))
        if self._one_each:
            return [(x, cell.y) for cell in cells.values() for _, x, _ in cell.xs], claim
        return self._equilibria(box, cells.values()), claim

    def _inside_one_cell(self, box: Box, basis: Basis) -> list[Pair] | None:
        """The box's equilibria, if this basis is optimal without ties all over it."""
        self._check_time()
        if basis not in self._supports:
            if len(self._supports) == _SUPPORTS:
                del self._supports[next(iter(self._supports))]
            self._supports[basis] = solved_support(
                self._game, self._floats, basis, self._check_time
            )
        support = self._supports[basis]
        corners = (tuple(fmpq(value, 1 << LEVELS) for value in at) for at in box.corners())
        if not (support and all(is_strict_at(self._floats, support, at) for at in corners)):
            return None
        if (point := fixed_point(support.lines, self._game.b[list(basis.rows)])) is None:
            return None
        return [(support.strategy_at(point), support.y)] if box.holds(point) else []

    def _equilibria(self, box: Box, cells: Iterable[Cell]) -> list[Pair]:
        """The extreme equilibria with bᵀx in the half-open box, in the tree's order."""
        game, found = self._game, dict[Point, dict[Mixture, Mixture | None]]()
        for cell in cells:
            for point, x, only in cell.xs:
                if box.holds(point):
                    found.setdefault(point, {})[x] = only
        return [
            (x, y)
            for point in self._tree.ordered(found, box)
            for x, only in sorted(found[point].items())
            for y in ([only] if only else partners(x, game.B, game.A, self._check_time))
        ]

    def _cover(self, box: Box) -> Iterator[Cell]:
        """Take a cell from inside a region, and cut off what lies outside it for later."""
        waiting = [Region.of(box)]
        while waiting:
            self._check_time()
            region = waiting.pop()
            cell = self._cell_at(region.inner_point())
            yield cell
            while values := region.deepest_cut(cell.forms):
                region, outside = region.cut(values)
                waiting.append(outside)

    def _cell_at(self, point: Point) -> Cell:
        """One that holds the point, and some of the space around it."""
        game, hint = self._game, self._suggest(point)
        if (cell := self._cells.get(hint)) and cell.forms.hold_past(_homogeneous(point)):
            return cell
        small = game.A.size <= TUNING.stored_cells  # then pivoting on is cheaper than a fresh solve
        tableau = optimal_tableau(
            game.A, game.c, point, None if small else hint, self._tableau, self._check_time
        )
        self._tableau, y = tableau, column_strategy(tableau, tableau.costs())
        forms = Forms(tableau.constants())
        if y not in self._suited:
            xs = self._xs(tableau, forms, y)
            self._suited[y] = list(islice(xs, 1 if self._one_each else None))
        basis = basis_of(tableau.basic, tableau.nonbasic)
        cell = self._cells[hint] = Cell(forms, y, self._suited[y], basis)
        return cell

    def _xs(self, tableau: Tableau, forms: Forms, y: Mixture) -> Iterator[Suited]:
        game = self._game
        # If no cost is zero, y has just this basis, and x(λ) is the only optimal x in its cell.
        if all(tableau.costs()) and (point := self._fixed_point(tableau)):
            if forms.signs([_homogeneous(point)]).min() >= 0:
                values = values_at(tableau.constants(), point)
                yield point, row_strategy(tableau, values), y if all(values) else None
            return
        self._tied.append(y)
        for x in partners(y, game.A.T, game.B.T, self._check_time):
            yield tuple(fmpq(value, x.total) for value in x.times(game.b)), x, None

    def _fixed_point(self, tableau: Tableau) -> Point | None:
        b, basic = self._game.b, tableau.basic
        rows = [row for row, variable in enumerate(basic) if variable < len(b)]
        lines = [[column[row] for row in rows] for column in tableau.constants()]
        return fixed_point(lines, b[[basic[row] for row in rows]])


def _homogeneous(point: Point) -> Vector:
    return list(fmpq_mat([[1, *point]]).numer_denom()[0].entries())
