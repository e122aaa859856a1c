"""Fewer and plainer conditions, which describe the same region apart from the zeros of factors."""

from collections.abc import Iterable
from itertools import combinations

from nashsweep.engines.cases.space import TRUE, Sign, Space


def tidied(conditions: Iterable[Sign], space: Space) -> list[Sign]:
    """What Z3 cannot decide is kept."""
    kept = needed(_split(set(conditions) - {TRUE}, space), space)
    shared = [space.factors[k] for each in kept if len(each.factors) > 1 for k in each.factors]
    if not shared or any(factor.total_degree() > 1 for factor in shared):
        return kept
    # If a/d and b/d are positive then so is ab, and that may say it all.
    products = (one.times(other) for one, other in combinations(kept, 2))
    shorter = {each for each in products if len(each.factors) <= 2} - {TRUE}
    other = needed({*kept, *shorter}, space)
    return other if len(other) < len(kept) else kept


def _split(conditions: set[Sign], space: Space) -> set[Sign]:
    """A factor that has one sign all over the region becomes a condition of its own."""
    shared = {k for each in conditions if len(each.factors) > 1 for k in each.factors}
    for factor in sorted(shared, key=space.bulk):
        for own in (Sign(sign, frozenset([factor])) for sign in (1, -1)):
            if space.exists([*conditions, own.opposite]) is False:
                conditions = {c.times(own) if factor in c.factors else c for c in conditions}
                conditions = (conditions - {TRUE}) | {own}
                break
    return conditions


def needed(conditions: set[Sign], space: Space) -> list[Sign]:
    kept = space.in_order(conditions)
    for condition in kept[::-1]:
        others = [each for each in kept if each != condition]
        if space.exists([*others, condition.opposite]) is False:
            kept = others
    return kept
