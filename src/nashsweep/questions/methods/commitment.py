"""The best mixed strategy to commit to, when the follower breaks ties in the leader's favour.

For each reply, a linear program gives the best commitment to which that reply is a best one
(Conitzer and Sandholm, 2006). Dominated strategies must stay: a leader may commit to one.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray
from nashsweep.exact.inequalities import Advice, Inequalities
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import fraction
from nashsweep.exact.optimum import best_distribution, upper_bound
from nashsweep.exact.optimum_guess import Guess
from nashsweep.timing import CheckTime


class Lead(NamedTuple):
    """The leader picks a row and gets A, in whole numbers."""

    strategy: Mixture
    reply: int  # of the follower's best replies, the leader's favourite
    worst_reply: int
    value: Fraction

    @classmethod
    def of(cls, A: IntArray, B: IntArray, strategy: Mixture) -> "Lead":
        earned, replies = strategy.times(A), strategy.best_replies(B)
        reply, worst = (choose(replies, key=earned.__getitem__) for choose in (max, min))
        return cls(strategy, reply, worst, fraction(earned[reply], strategy.total))


def best_pure(A: IntArray, B: IntArray) -> Lead:
    answered = B == B.max(axis=1, keepdims=True)
    row = max(range(len(A)), key=lambda i: A[i][answered[i]].max())
    return Lead.of(A, B, Mixture((row,), (1,)))


def better_leads(A: IntArray, B: IntArray, best: Lead, check_time: CheckTime) -> Iterator[Lead]:
    """Each beats the one before, and the last is the best of all."""
    tops = A.max(axis=0).tolist()
    for reply in sorted(range(len(tops)), key=lambda j: -tops[j]):
        if tops[reply] <= best.value:
            return
        check_time()
        least = int(A[:, reply].min())
        values, floor = [value - least for value in A[:, reply].tolist()], best.value - least
        advice = Advice(B, reply, np.arange(len(B)), np.arange(len(tops)))
        guess = Guess(G := Inequalities((len(B), len(tops)), [advice], check_time), check_time)
        guess.aim(values, float(floor / max(values)) if floor > 0 else 0.0)
        prices, unit = guess.prices()
        if upper_bound(G, values, prices, unit) <= floor * unit:
            continue
        found = best_distribution(G, values, guess, check_time)
        if found and (lead := Lead.of(A, B, found)).value > best.value:
            yield (best := lead)
