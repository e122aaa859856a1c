"""A cone {z ≥ 0 : Mz = 0} as a sparse dictionary, asked again and again if a variable can rise.

Its numbers need only arithmetic and a sign. No pivot needs a ratio test, since there is no
constant. Sets of variables are masks.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from nashsweep.exact.numbers import RATIONAL, Numbers
from nashsweep.exact.sparse import Form
from nashsweep.timing import CheckTime

_PATIENCE = 40  # pivots in one question, before Bland's rule makes sure that it ends


class Ray(NamedTuple):
    """A solution of Mz = 0. It is negative only where that was allowed."""

    values: dict[int, Any]
    positive: int
    negative: int
    margins: Form | None = None  # with those of the forms that were asked about


class Obstacle(NamedTuple):
    """An equation by which the target is at most a sum of multiples of held variables."""

    held: int
    terms: Form
    forms: Sequence[int] = ()  # those in it, if any were asked about


class Cone:
    def __init__(self, size: int, numbers: Numbers = RATIONAL) -> None:
        """Variables from `size` on are for its own use. Until one is added, it is independent."""
        self.rows: dict[int, dict[int, Any]] = {}
        self.numbers, self._one = numbers, numbers.of(1)
        self._columns, self._size = defaultdict[int, set[int]](set), size

    def add(self, variable: int, form: Form) -> None:
        """A new variable, which equals this form."""
        self.rows[variable] = {}
        for other, factor in form.items():
            if factor:
                self._add_to(variable, self.rows.get(other, {other: self._one}), factor)

    def _add_to(self, basic: int, form: Form, factor: Any) -> None:
        row, columns = self.rows[basic], self._columns
        for variable, entry in form.items():
            if variable not in row:
                row[variable] = factor * entry
                columns[variable].add(basic)
            elif total := row[variable] + factor * entry:
                row[variable] = total
            else:
                del row[variable]
                columns[variable].remove(basic)

    def _taken(self, basic: int) -> dict[int, Any]:
        for variable in (row := self.rows.pop(basic)):
            self._columns[variable].remove(basic)
        return row

    def pivot(self, leaving: int, entering: int) -> int:
        """Returns the work."""
        row = self._taken(leaving)
        inverse = 1 / row.pop(entering)
        self.add(entering, {})
        self._add_to(entering, row | {leaving: -1}, -inverse)
        solved, touched = self.rows[entering], self._columns.pop(entering)
        for basic in touched:
            self._add_to(basic, solved, self.rows[basic].pop(entering))
        return 10 + len(touched) * len(solved) // 2

    def raised(self, target: int, held: int, loose: int, check_time: CheckTime) -> Ray | Obstacle:
        """A point at which the target is positive and all that is `held` is zero, or why not.

        What is `loose` may become negative, which saves pivots.
        """
        rows, columns, rises, pivots = self.rows, self._columns, self.numbers.seems_positive, 0
        if held >> target & 1:
            return Obstacle(1 << target, {})
        while True:
            if target in rows:
                leaving, falls = target, True
            else:
                wrong = [
                    basic
                    for basic in columns[target]
                    if (held if rises(rows[basic][target]) else ~loose) >> basic & 1
                ]
                if not wrong:
                    return self._ray(target)
                leaving = min(wrong) if pivots > _PATIENCE else min(wrong, key=self._row_size)
                falls = not rises(rows[leaving][target])
            row = rows[leaving]
            helpful = [v for v, c in row.items() if not held >> v & 1 and rises(c) == falls]
            if not helpful:
                terms = row | {leaving: -self._one}
                return Obstacle(self._signs(terms)[not falls], terms)
            entering = min(helpful) if pivots > _PATIENCE else min(helpful, key=self._column_size)
            check_time(self.pivot(leaving, entering))
            pivots += 1

    def meets(
        self,
        strict: Sequence[Form],
        weak: Sequence[Form],
        held: int,
        loose: int,
        check_time: CheckTime,
    ) -> Ray | Obstacle:
        """A point at which the `strict` forms are positive and no `weak` one is negative."""
        margin, forms = self._size, [*strict, *weak]
        slacks = range(margin + 1, margin + 1 + len(forms))
        for k, form in enumerate(forms):
            self.add(slacks[k], {**form, margin: -(k < len(strict))})
        try:
            check_time(20 + sum(len(self.rows[slack]) for slack in slacks))
            found = self.raised(margin, held, loose, check_time)
        finally:
            for slack in slacks:
                if slack not in self.rows:
                    self.pivot(max(self._columns[slack]), slack)
                self._taken(slack)
        if isinstance(found, Obstacle):
            return found._replace(forms=[k for k, v in enumerate(slacks) if v in found.terms])
        values = {v: value for v, value in found.values.items() if v < margin}
        return Ray(values, *self._signs(values), found.values)

    def rely_on(self, found: Ray | Obstacle) -> None:
        """It is used as a proof, and so must hold wherever the conclusion is to."""
        if isinstance(found, Ray):
            self.numbers.rely_on((found.margins or found.values).values())
        else:
            terms, held = found.terms.items(), found.held
            self.numbers.rely_on(c for v, c in terms if not held >> v & 1)
            self.numbers.rely_on_finite(c for v, c in terms if held >> v & 1)

    def _row_size(self, basic: int) -> tuple[int, int]:
        return len(self.rows[basic]), basic

    def _column_size(self, variable: int) -> tuple[int, int]:
        return len(self._columns[variable]), variable

    def _ray(self, target: int) -> Ray:
        values = {basic: self.rows[basic][target] for basic in self._columns[target]}
        values[target] = self._one
        return Ray(values, *self._signs(values))

    def _signs(self, form: Form) -> tuple[int, int]:
        positive, negative, rises = 0, 0, self.numbers.seems_positive
        for variable, entry in form.items():
            if rises(entry):
                positive |= 1 << variable
            else:
                negative |= 1 << variable
        return positive, negative


def worth(form: Form, ray: Ray) -> Any:
    return sum([c * ray.values[v] for v, c in form.items() if v in ray.values])
