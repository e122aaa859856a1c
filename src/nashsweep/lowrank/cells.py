"""Settle a box exactly: cover it with cells, on each of which one basis is optimal.

As at rank 1, one optimal y for each λ leads to every equilibrium x, and each x to all of its y.
"""

from collections.abc import Iterator

from flint import fmpq, fmpz_mat

from nashsweep.exact.arrays import to_flint_matrix
from nashsweep.exact.dictionary import Tableau
from nashsweep.exact.faces import partners
from nashsweep.exact.linear import quotient
from nashsweep.exact.maximin import Basis, column_strategy, row_strategy
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.simplex import Pulse, values_at
from nashsweep.lowrank.boxes import Box, BoxTree, Point
from nashsweep.lowrank.regions import Region
from nashsweep.rank1.walk import optimal_tableau
from nashsweep.structure.rank import FactoredGame

_REMEMBERED = 10_000


class Cells:
    def __init__(self, game: FactoredGame, tree: BoxTree, pulse: Pulse) -> None:
        self._game, self._tree, self._pulse = game, tree, pulse
        self._tableau: Tableau | None = None
        self._partners: dict[Mixture, list[tuple[Point, Mixture, bool]]] = {}

    def equilibria(self, box: Box, hint: Basis | None) -> list[Pair]:
        """The extreme equilibria with bᵀx in the half-open box, in the tree's order."""
        game, found = self._game, dict[Point, dict[Mixture, Mixture | None]]()
        for tableau in self._cover(box, hint):
            y = column_strategy(tableau, tableau.costs())
            if y not in self._partners:
                if len(self._partners) > _REMEMBERED:
                    self._partners.clear()
                self._partners[y] = list(self._xs(tableau, y))
            for point, x, alone in self._partners[y]:
                if box.holds(point):
                    found.setdefault(point, {})[x] = y if alone else None
        return [
            (x, y)
            for point in self._tree.ordered(found, box)
            for x, only in sorted(found[point].items())
            for y in ([only] if only else partners(x, game.B, game.A, self._pulse))
        ]

    def _cover(self, box: Box, hint: Basis | None) -> Iterator[Tableau]:
        """Take a cell from inside a region, and cut off what lies outside it for later."""
        game, waiting = self._game, [Region.of(box)]
        while waiting:
            region = waiting.pop()
            point = region.inner_point()
            tableau = optimal_tableau(game.A, game.c, point, hint, self._tableau, self._pulse)
            self._tableau, hint = tableau, None
            yield tableau
            forms = fmpz_mat(tableau.constants())
            while values := region.deepest_cut(forms):
                region, outside = region.cut(values)
                waiting.append(outside)

    def _xs(self, tableau: Tableau, y: Mixture) -> Iterator[tuple[Point, Mixture, bool]]:
        """Each vertex x that y suits, with bᵀx, and whether y is known to be its only partner."""
        game = self._game
        # If no cost is zero, y has just this basis, and x(λ) is the only optimal x in its cell.
        if all(tableau.costs()) and (point := self._fixed_point(tableau)):
            values = values_at(tableau.constants(), point)
            if min(values) >= 0:
                yield point, row_strategy(tableau, values), all(values)
            return
        for x in partners(y, game.A.T, game.B.T, self._pulse):
            yield tuple(fmpq(value, x.total) for value in x.times(game.b)), x, False

    def _fixed_point(self, tableau: Tableau) -> Point | None:
        """The λ with bᵀx(λ) = λ, if there is exactly one."""
        b, k = self._game.b, self._game.rank
        rows = [row for row, variable in enumerate(tableau.basic) if variable < len(b)]
        x = [[column[row] for row in rows] for column in tableau.constants()]
        (start, *slopes), scale = (
            (fmpz_mat(x) * to_flint_matrix(b[[tableau.basic[r] for r in rows]])).tolist(),
            sum(x[0]),
        )
        system = [[scale * (r == s) - slopes[s][r] for s in range(k)] for r in range(k)]
        if fmpz_mat(system).det() == 0:
            return None
        return tuple(quotient(fmpz_mat(system), fmpz_mat(k, 1, start)).entries())
