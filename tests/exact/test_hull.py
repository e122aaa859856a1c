import random
from itertools import combinations

import pytest
from flint import fmpq

from nashsweep.exact.cone import Cone, worth
from nashsweep.exact.polytope import Polytope
from nashsweep.timing import no_limit


def _is_corner(point, others):
    """In the plane: it lies in no triangle of the others, however flat."""

    def turn(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    for a, b in combinations(others, 2):
        if not turn(a, b, point) and min(a, b) < point < max(a, b):
            return False
    return not any(
        {turn(*side, point) > 0 for side in ((a, b), (b, c), (c, a))} in ({True}, {False})
        and all(turn(*side, point) for side in ((a, b), (b, c), (c, a)))
        for a, b, c in combinations(others, 3)
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_shadow_of_a_simplex_is_the_hull_of_its_corners(seed):
    rng = random.Random(seed)
    points = list({(rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(1, 9))})
    cone = Cone(3 + len(points))
    for variable, entries in enumerate([[1] * len(points), *zip(*points, strict=True)]):
        cone.add(variable, {k: fmpq(entry) for k, entry in enumerate(entries, 3)})
    hull = Polytope(cone, 0, []).hull([1, 2], no_limit)
    rays = hull.vertices(no_limit)
    found = [tuple(ray.values.get(k, 0) / ray.values[0] for k in (1, 2)) for ray in rays]
    assert sorted(found) == sorted(p for p in points if _is_corner(p, set(points) - {p}))
    assert all(worth(form, ray) >= 0 for form in hull.forms for ray in rays)
    assert any(form.get(0, 0) + 5 * form.get(1, 0) < 0 for form in hull.forms)
