"""The projection of a polytope onto some variables, by the double description method.

It keeps the inequalities of the hull of some points, and asks of each if the polytope has a point
beyond it. Variable 0 stands for the constant 1.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from nashsweep.exact.cone import Ray, worth
from nashsweep.exact.masks import mask_of
from nashsweep.exact.sparse import Form, added
from nashsweep.timing import CheckTime


class _Facet(NamedTuple):
    form: Form
    points: int  # a mask of those that lie on it
    is_final: bool = False


class Hull:
    def __init__(self, variables: Sequence[int], lowest: Callable[[Form], Ray | None]) -> None:
        """`lowest` gives a point at which a form is least, unless it is nowhere negative."""
        self._lowest, self._count = lowest, 0
        self._open: list[Form] = [{variable: 1} for variable in (0, *variables)]
        self._equations, self._facets = list[Form](), list[_Facet]()

    @property
    def forms(self) -> list[Form]:
        """Once all points are listed: the projection is where none of these is negative."""
        signed = [added({}, form, sign) for form in self._equations for sign in (1, -1)]
        return [*signed, *(facet.form for facet in self._facets)]

    def vertices(self, check_time: CheckTime) -> list[Ray]:
        points = list(self.points(check_time))
        on = [
            mask_of(f for f, e in enumerate(self._facets) if e.points >> k & 1)
            for k in range(len(points))
        ]
        return [
            p for p, own in zip(points, on, strict=True) if sum(own & o == own for o in on) == 1
        ]

    def points(self, check_time: CheckTime) -> Iterator[Ray]:
        """Among them are all the vertices."""
        while self._open:
            form = self._open.pop()
            for signed in (added({}, form, -1), form):
                if point := self._lowest(signed):
                    self._widen(added({}, signed, -1), point)
                    yield point
                    break
            else:
                self._equations.append(form)
        while pending := [k for k, facet in enumerate(self._facets) if not facet.is_final]:
            facet = self._facets[pending[0]]
            if point := self._lowest(facet.form):
                self._add(point, check_time)
                yield point
            else:
                self._facets[pending[0]] = facet._replace(is_final=True)

    def _widen(self, form: Form, point: Ray) -> None:
        """By one dimension. The form is positive at this point, and zero at the others."""
        value, new = worth(form, point), 1 << self._count
        assert value > 0

        def through(other: Form) -> Form:
            return added(other, form, -worth(other, point) / value)

        self._open = list(map(through, self._open))
        self._facets = [_Facet(through(each.form), each.points | new) for each in self._facets]
        self._facets.append(_Facet(form, new - 1))
        self._count += 1

    def _add(self, point: Ray, check_time: CheckTime) -> None:
        new, facets = 1 << self._count, self._facets
        values = [(each, worth(each.form, point)) for each in facets]
        kept = [
            each if value else each._replace(points=each.points | new)
            for each, value in values
            if not value < 0
        ]
        above, below = ([(f, v) for f, v in values if sign * v > 0] for sign in (1, -1))
        for (one, high), (other, low) in product(above, below):
            check_time(len(facets) // 10)
            shared = one.points & other.points
            if sum(each.points & shared == shared for each in facets) == 2:
                kept.append(_Facet(added(other.form, one.form, -low / high), shared | new))
        self._facets, self._count = kept, self._count + 1
