"""A binary tree of half-open boxes of λ. A box is named by its path, such as "0110".

The tree depends on the game alone, so it also gives the equilibria an order.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.games.rank import FactoredGame

Point = tuple[fmpq, ...]
LEVELS = 64  # corners are integers in units of 2**-LEVELS


class Box(NamedTuple):
    path: str
    low: tuple[int, ...]
    high: tuple[int, ...]

    def corners(self) -> list[tuple[int, ...]]:
        """Bit r of a corner's position says whether its coordinate r is the high one."""
        sides = list(zip(self.low, self.high, strict=True))[::-1]
        return [corner[::-1] for corner in product(*sides)]

    def holds(self, point: Point) -> bool:
        sides = zip(self.low, point, self.high, strict=True)
        return all(low <= value * 2**LEVELS < high for low, value, high in sides)


class Boxes:
    def __init__(self, game: FactoredGame) -> None:
        low, high = game.b.min(axis=0).tolist(), game.b.max(axis=0).tolist()
        self.root = Box(
            "",
            tuple(v << LEVELS for v in low),
            tuple((v << LEVELS) + (1 << LEVELS - 10) for v in high),
        )
        # How far a parameter can change the payoffs, which decides the axis to halve.
        spreads = np.ptp(game.c.astype(object), axis=0).tolist()
        self._reach = [(h - v) * s for v, h, s in zip(low, high, spreads, strict=True)]
        self._cuts, self._axes = [0] * len(low), list[int]()

    def axis(self, depth: int) -> int:
        while len(self._axes) <= depth:
            reaches = [fmpq(r, 2**cuts) for r, cuts in zip(self._reach, self._cuts, strict=True)]
            self._axes.append(reaches.index(max(reaches)))
            self._cuts[self._axes[-1]] += 1
        return self._axes[depth]

    def reach(self, box: Box) -> fmpq:
        """A bound on (λ − λ′)·(ξ − ξ′) for λ, λ′ in the box, and ξ, ξ′ of any mixed strategies."""
        cuts = [self.axis(depth) for depth in range(len(box.path))]
        return sum(
            (fmpq(2 * r, 2 ** cuts.count(axis)) for axis, r in enumerate(self._reach)), fmpq(0)
        )

    def can_halve(self, box: Box) -> bool:
        axis = self.axis(len(box.path))
        return (box.high[axis] - box.low[axis]) % 2 == 0

    def halves(self, box: Box) -> tuple[Box, Box]:
        path, low, high = box
        axis = self.axis(len(path))
        middle = ((low[axis] + high[axis]) // 2,)
        return (
            Box(path + "0", low, high[:axis] + middle + high[axis + 1 :]),
            Box(path + "1", low[:axis] + middle + low[axis + 1 :], high),
        )

    def box(self, path: str) -> Box:
        box = self.root
        for turn in path:
            box = self.halves(box)[int(turn)]
        return box

    def ordered(self, points: Iterable[Point], box: Box) -> Iterator[Point]:
        """As a walk through the tree meets them, wherever the search has stopped cutting."""
        waiting: list[tuple[Box, Sequence[Point]]] = [(box, sorted(points))]
        while waiting:
            box, inside = waiting.pop()
            if len(inside) < 2 or not self.can_halve(box):
                yield from inside
            else:
                waiting += [
                    (half, list(filter(half.holds, inside))) for half in self.halves(box)[::-1]
                ]
