"""Halve boxes, and drop those that a rigorous bound excludes."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.engines.lowrank.boxes import LEVELS, Box, Boxes, Point
from nashsweep.engines.lowrank.relaxation import Relaxation
from nashsweep.engines.parametric.bounds import FloatGame, excluded, guarantee_below
from nashsweep.engines.parametric.claims import BoxClaim, ExcludedBox, Exclusion
from nashsweep.engines.parametric.dual import Lost
from nashsweep.engines.parametric.floating import Tracker, rounded_witness
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.maximin import Basis
from nashsweep.games.rank import FactoredGame
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_PATIENCE = 2  # halvings of each axis that meet no new cell, before exact work takes over
_PLAYED_PER_HALVING, _MORE_PATIENCE = 12, 6
_REMEMBERED = 100_000


class Corner(NamedTuple):
    point: FloatArray
    q: float  # a rigorous lower bound on the value φ there
    cell: bytes  # tells one optimal y from another, roughly
    played: int = 0  # the size of x's support
    x: FloatArray | None = None  # the witness for q, if a proof is kept


class OpenBox(NamedTuple):
    box: Box
    stale: int  # halvings in a row that met no new cell
    corners: Sequence[Corner] = ()
    relaxation: Relaxation | None = None


class Branching:
    def __init__(
        self, game: FactoredGame, tree: Boxes, check_time: CheckTime, proving: bool = False
    ) -> None:
        self.claims: list[BoxClaim] = []
        self._proving, self._shown = proving, set[tuple[int, ...]]()
        self.floats, self._tree, self._rank = FloatGame(game), tree, game.rank
        self.rows = Tracker(self.floats.A, self.floats.c, check_time)
        self._check_time = check_time
        self._corners: dict[tuple[int, ...], Corner] = {}
        self._cells: set[bytes] = set()
        self._unit = 1 << (LEVELS + self.floats.b_bits)

    def start(self, box: Box, stale: int = 0) -> list[OpenBox]:
        """The box, unless it is excluded."""
        with np.errstate(all="ignore"):
            corners = self._corners_of(box)
            return self._tested(OpenBox(box, stale, corners))

    def halves(self, node: OpenBox) -> list[OpenBox]:
        """Those that are not excluded."""
        bit, known = 1 << self._tree.axis(len(node.box.path)), len(self._cells)
        lows = [place for place in range(len(node.corners)) if not place & bit]
        highs = [place | bit for place in lows]
        survivors = []
        with np.errstate(all="ignore"):
            for box, dropped, kept in zip(
                self._tree.halves(node.box), (highs, lows), (lows, highs), strict=True
            ):
                corners, relaxation = self._corners_of(box), None
                if node.relaxation:
                    old = node.corners
                    gains = [
                        corners[d].q - (old[d].q + old[k].q) / 2
                        for d, k in zip(dropped, kept, strict=True)
                    ]
                    with suppress(Lost):
                        relaxation = node.relaxation.halved(*map(np.array, (dropped, kept, gains)))
                stale = node.stale + 1 if len(self._cells) == known else 0
                survivors += self._tested(OpenBox(box, stale, corners, relaxation))
        return survivors

    def is_final(self, node: OpenBox) -> bool:
        """Whether exact work is the better way on. With ties, some boxes never fit in one cell."""
        # The larger the support, the more halvings cost less than solving one more cell.
        patience = _PATIENCE + min(node.corners[0].played // _PLAYED_PER_HALVING, _MORE_PATIENCE)
        single = len({corner.cell for corner in node.corners}) == 1
        return single or node.stale >= patience * self._rank or not self._tree.can_halve(node.box)

    def centre(self, node: OpenBox) -> FloatArray:
        return (node.corners[0].point + node.corners[-1].point) / 2

    def strict_basis(self, node: OpenBox) -> Basis | None:
        """If the box seems to lie inside the cell of one large basis without ties."""
        if len({corner.cell for corner in node.corners}) > 1:
            return None
        if node.corners[0].played <= TUNING.bounded_support:
            return None
        with np.errstate(all="ignore"):
            program = self.rows.at(self.centre(node))
        return program.basis() if program and program.is_strict() else None

    def basis(self, point: Point) -> Basis | None:
        with np.errstate(all="ignore"):
            program = self.rows.at(np.array(list(map(self.floats.parameter, point))))
        return program.basis() if program else None

    def _tested(self, node: OpenBox) -> list[OpenBox]:
        game, corners = self.floats, node.corners
        points, qs = np.array([c.point for c in corners]), np.array([c.q for c in corners])
        try:
            relaxation = node.relaxation or Relaxation(game.B, game.b, points, qs, self._check_time)
            if not relaxation.climb():
                return [node._replace(relaxation=relaxation)]
        except Lost:
            return [node._replace(stale=node.stale + 2, relaxation=None)]
        y, xi = relaxation.witness()
        if excluded(points, qs, xi, guarantee_below(game.B.T, game.b, y, xi, self._rank + 1)):
            self.claims += [self._claim(node, y, xi)] if self._proving else []
            return []
        return [node._replace(stale=node.stale + 2, relaxation=None)]

    def _claim(self, node: OpenBox, y: FloatArray, xi: FloatArray) -> ExcludedBox:
        """Rounding the weights errs by less than the bounds have left to spare."""
        witnesses = []
        for place, corner in zip(node.box.corners(), node.corners, strict=True):
            if place not in self._shown and corner.x is not None:
                self._shown.add(place)
                point = tuple(fmpq(value, 1 << LEVELS) for value in place)
                witnesses.append(rounded_witness(corner.x, corner.point, 0)._replace(point=point))
        opponent = rounded_witness(y, xi, self.floats.c_bits)
        return ExcludedBox(node.box.path, Exclusion(tuple(witnesses), opponent))

    def _corners_of(self, box: Box) -> list[Corner]:
        if len(self._corners) > _REMEMBERED:
            self._corners.clear()
            self._cells.clear()
            self._shown.clear()
        places = box.corners()
        new = {
            at: np.array([v / self._unit for v in at]) for at in places if at not in self._corners
        }
        while new:
            # With more corners, choosing the nearest would cost more than it saves.
            place = min(islice(new, 2), key=lambda at: self.rows.distance(new[at]))
            corner = self._corners[place] = self._corner(new.pop(place))
            self._cells.add(corner.cell)
        return [self._corners[place] for place in places]

    def _corner(self, point: FloatArray) -> Corner:
        if (program := self.rows.at(point)) is None:
            return Corner(point, -np.inf, b"")
        x, cell = program.strategy(), (program.slopes.round(9) + 0.0).tobytes()
        q = guarantee_below(self.floats.A, self.floats.c, x, point, 1)
        return Corner(point, q, cell, int(np.count_nonzero(x)), x if self._proving else None)
