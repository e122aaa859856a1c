import random
from math import prod

import pytest

from nashsweep.engines.cases.covering import Covering
from nashsweep.engines.cases.inequalities import Inequalities, every, expression
from nashsweep.numerals.polynomials import factors_of, ring_of, sign_at_point
from nashsweep.numerals.surfaces import Surfaces
from nashsweep.timing import no_limit

pytest.importorskip("z3")


@pytest.mark.parametrize("count", [2, 3])
def test_it_agrees_with_z3(count):
    """Small coefficients make the surfaces touch, and meet in common points."""
    rng, ring, z3 = random.Random(count), ring_of(tuple("abc"[:count])), Inequalities(count)
    verdicts, terms = [], [ring.constant(1), *ring.gens()]
    for _ in range(150):
        system = [
            sum(rng.choice([-2, -1, 1]) * prod(rng.choices(terms, k=2)) for _ in range(3))
            for _ in range(rng.randint(3, 6))
        ]
        system, family, products = (
            [p for p in system if not p.is_constant()],
            Surfaces(no_limit),
            [],
        )
        for number, factors in map(factors_of, system):
            own = [family.one(factor) for factor, power in factors for _ in range(power)]
            products.append((1 if number > 0 else -1, own))
        point = Covering(products, count, 10**9, no_limit).solution()
        assert point is None or all(sign_at_point(each, point) > 0 for each in system)
        if point is None:
            assert not z3.decide(every(f"(> {expression(each)} 0)" for each in system), 10**6)
        verdicts.append(point is None)
    assert 20 < sum(verdicts) < 130
