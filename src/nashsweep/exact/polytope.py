"""The points of a cone at which variable 0 is 1, within some cuts. They must be bounded."""

from collections.abc import Sequence

from nashsweep.exact.cone import Cone, Ray, worth
from nashsweep.exact.hull import Hull
from nashsweep.exact.sparse import Form, added
from nashsweep.timing import CheckTime


class Polytope:
    def __init__(self, cone: Cone, held: int, cuts: Sequence[Form]) -> None:
        """What is `held` is zero, and no cut is negative."""
        self._cone, self._held, self.cuts = cone, held, cuts

    def meet(self, strict: Form, weak: Sequence[Form], check_time: CheckTime) -> Ray | None:
        return self._proved(self._met(strict, weak, check_time))

    def _met(self, strict: Form, weak: Sequence[Form], check_time: CheckTime) -> Ray | None:
        found = self._cone.meets([strict], [*self.cuts, *weak], self._held, 0, check_time)
        if isinstance(found, Ray):
            return found
        self._cone.rely_on(found)
        return None

    def _proved(self, ray: Ray | None) -> Ray | None:
        if ray:
            self._cone.rely_on(ray)
        return ray

    def below(self, form: Form, check_time: CheckTime) -> Ray | None:
        """Only None is a conclusion, since the point may be none for other values of a symbol."""
        numbers = self._cone.numbers
        terms = [numbers.of(1) * c for i, c in form.items() if c and not self._held >> i & 1]
        if all(map(numbers.seems_positive, terms)):
            numbers.rely_on(terms)
            return None
        return self._met(added({}, form, -1), (), check_time)

    def lowest(self, form: Form, check_time: CheckTime) -> Ray | None:
        """Unless it is nowhere negative."""
        best = None
        while ray := self.below(form, check_time):
            best, form = ray, added(form, {0: worth(form, ray) / ray.values[0]}, -1)
        return self._proved(best)

    def hull(self, variables: Sequence[int], check_time: CheckTime) -> Hull:
        return Hull(variables, lambda form: self.lowest(form, check_time))
