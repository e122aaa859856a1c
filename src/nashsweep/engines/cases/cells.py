"""The domain, cut into cells in each of which some work goes the same way.

The work runs on formulas at one point, and notes the signs that it relies on. Its result holds
wherever they are the same. What is left of the domain waits, and gets a point of its own.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, TypeVar

from flint import fmpz_mpoly

from nashsweep.engines.cases.space import Sign, Space
from nashsweep.engines.cases.tidying import needed, tidied
from nashsweep.errors import UnsupportedError
from nashsweep.numerals.formula import Value
from nashsweep.numerals.multi_signed import compared_by
from nashsweep.numerals.polynomials import sign_at_point
from nashsweep.numerals.surfaces import Point
from nashsweep.timing import Stop
from nashsweep.tuning import TUNING

Result = TypeVar("Result")
Cell = list[Sign]  # each of one factor
_MOST_CELLS = 3000


class _Coincidence(Exception):
    """A polynomial is zero at the point."""


class Probe:
    def __init__(self, space: Space, point: Point, boundaries: set[int]) -> None:
        self._space, self._point, self._boundaries = space, point, boundaries
        self._known, self.signs = set[str](), set[Sign]()

    def number(self, value: Value) -> Any:
        return compared_by(self, self._space.domain.names, value)

    def sign(self, polynomial: fmpz_mpoly) -> int:
        if not (sign := sign_at_point(polynomial, self._point)):
            raise _Coincidence(polynomial)
        return sign

    def rely_on(self, polynomial: fmpz_mpoly) -> None:
        if not polynomial.is_constant() and (key := str(polynomial)) not in self._known:
            self._known.add(key)
            (_, odd), powers = self._space.factored(polynomial)
            self._boundaries.update(powers)
            self.signs.update(Sign(self.sign(self._space.factors[k]), frozenset([k])) for k in odd)


class Cells(Generic[Result]):
    """The cells do not overlap, and off the `boundaries` they leave nothing out."""

    def __init__(self, space: Space, work: Callable[[Probe], Result]) -> None:
        self._space, self._work = space, work
        self._runs: list[tuple[set[Sign], Result]] = []
        self.found: list[tuple[Cell, Result]] = []
        self.boundaries = set(space.edges)
        self.left = [Cell()]  # the parts of the domain that are not done

    def search(self) -> Iterator[Cell]:
        space, left, undecided = self._space, self.left, 0
        while undecided < len(left):
            part = left[undecided]
            if len(self.found) > _MOST_CELLS:
                raise UnsupportedError(
                    f"this tree takes over {_MOST_CELLS:,} cases, too many for several symbols; "
                    "narrow the ranges, add assumptions, or give some symbols values"
                )
            if not (point := space.solution(part, TUNING.existence_work)):
                if point is None:
                    undecided += 1
                else:
                    left.remove(part)
                continue
            try:
                signs, result = self._run(point)
            except _Coincidence as coincidence:
                zeros = space.factored(coincidence.args[0]).powers
                factor = next(k for k in zeros if not sign_at_point(space.factors[k], point))
                self.boundaries.add(factor)
                left.remove(part)
                left += [[*part, Sign(sign, frozenset([factor]))] for sign in (1, -1)]
                continue
            cell = needed({*part, *signs}, space)
            further = [each for each in cell if each not in part]
            left.remove(part)
            left += [[*part, *further[:k], each.opposite] for k, each in enumerate(further)]
            self.found.append((cell, result))
            yield cell
        if left:
            raise Stop("It could not be decided whether some values are left.")

    def _run(self, point: Point) -> tuple[set[Sign], Result]:
        earlier = (run for run in self._runs if self._space.hold_at(run[0], point))
        if not (known := next(earlier, None)):
            result = self._work(probe := Probe(self._space, point, self.boundaries))
            self._runs.append(known := (probe.signs, result))
        return known


def joined(inside: Sequence[Cell], outside: Sequence[Cell], space: Space) -> list[list[Sign]]:
    """The union of the cells inside, in few parts that do not overlap."""
    factors = {each.factors for cell in (*inside, *outside) for each in cell}
    signs = space.in_order(Sign(sign, own) for own in factors for sign in (1, -1))

    def holds_in(cell: Cell, sign: Sign) -> bool:
        return sign in cell or space.exists([*cell, sign.opposite]) is False

    left, barred, parts = list(inside), list(outside), []
    while left:
        shared = [sign for sign in signs if all(holds_in(cell, sign) for cell in left)]
        part = [*shared, *(sign for sign in left[0] if sign not in shared)]
        for sign in part[::-1]:  # it grows as far as it can, and keeps what is shared longest
            wider = [each for each in part if each != sign]
            if all(space.exists([*wider, *cell]) is False for cell in barred):
                part = wider
        parts.append(tidied(part, space))
        barred.append(part)
        left = [rest for cell in left[1:] for rest in _without(cell, part, space)]
    return parts


def _without(cell: Cell, part: Cell, space: Space) -> Iterator[Cell]:
    if space.exists([*cell, *part]) is False:
        yield cell
        return
    for k, sign in enumerate(part):
        if space.exists(rest := [*cell, *part[:k], sign.opposite]) is not False:
            yield rest
