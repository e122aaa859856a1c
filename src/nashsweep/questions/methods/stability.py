"""Whether a symmetric equilibrium is evolutionarily stable.

It is if every other best reply z to x has (z − x)ᵀA(z − x) < 0. Those differences form a cone,
free on the support and not negative off it. So the form −A must be positive definite on the free
part, and what is left of it after eliminating that part must be strictly copositive.
"""

from contextlib import suppress
from itertools import combinations, islice

import numpy as np
from flint import fmpz_mat

from nashsweep.exact.arrays import IntArray, add, double_differences
from nashsweep.exact.linear import quotient
from nashsweep.exact.mixture import Mixture
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


def is_stable(A: IntArray, x: Mixture, check_time: CheckTime) -> bool | None:
    """None if there are too many ties to decide."""
    order = [*x.support, *sorted(set(x.best_replies(A.T)).difference(x.support))]
    block = double_differences(A[order][:, order])[1:, 1:]
    form = _eliminated(-add(block, block.T), len(x.support) - 1, check_time)
    return False if form is None else _strictly_copositive(form, check_time)


def _eliminated(form: IntArray, count: int, check_time: CheckTime) -> IntArray | None:
    """A positive multiple of the Schur complement; None unless the pivots are all positive."""
    form, previous = form.astype(object), 1
    for _ in range(count):
        check_time()
        if form[0, 0] <= 0:
            return None
        form, previous = (
            (form[0, 0] * form[1:, 1:] - form[1:, :1] * form[:1, 1:]) // previous,
            form[0, 0],
        )
    return form


def _strictly_copositive(form: IntArray, check_time: CheckTime) -> bool | None:
    if (form.diagonal() <= 0).any():
        return False
    risky = np.flatnonzero((form < 0).any(axis=1))  # any other coordinate only adds
    form = form[risky][:, risky]
    if _eliminated(form, len(form), check_time) is not None:
        return True
    # The least value on the simplex is reached on a support whose equations are regular.
    supports = (
        each for size in range(2, len(form) + 1) for each in combinations(range(len(form)), size)
    )
    for support in map(list, islice(supports, TUNING.stability_supports)):
        check_time()
        rows = [[*row, -1] for row in form[support][:, support].tolist()]
        with suppress(ZeroDivisionError):
            sides = fmpz_mat([[0]] * len(support) + [[1]])
            *point, value = quotient(fmpz_mat([*rows, [1] * len(support) + [0]]), sides).entries()
            if value <= 0 <= min(point):
                return False
    return None if next(supports, None) else True
