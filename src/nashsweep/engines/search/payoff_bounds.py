"""A proved bound on a player's payoff at a node of the search, from any guessed weights."""

from fractions import Fraction

from nashsweep.engines.search.rules import Node, Rules
from nashsweep.exact.arrays import IntArray, matmul


def payoff_bound(
    rules: Rules, node: Node, side: int, sign: int, weights: IntArray
) -> Fraction | None:
    """On the opponent's payoff, from above if the sign is 1. None if the weights give none.

    For weights w that sum to 1, that payoff is xᵀMw plus the regrets times w. So it is at most
    the largest entry of Mw if only tight strategies have a positive weight, and the reverse.
    """
    wrong = sign * weights > 0
    wrong[[j for j in rules.tight(node, side) if j < len(wrong)]] = False
    weights = weights * ~wrong
    if (total := int(weights.sum())) <= 0:
        return None
    earned = matmul(rules.sides[side][rules.alive(node, side), : len(weights)], weights)
    return Fraction(int(earned.max() if sign > 0 else earned.min()), total)
