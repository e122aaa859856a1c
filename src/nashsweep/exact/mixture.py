"""A mixed strategy as integers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.exact.numbers import Integer, Vector, fractions, primitive
from nashsweep.exact.products import combine

_ZERO = Fraction(0)


class Mixture(NamedTuple):
    """Positive coprime weights on a sorted support, so equal strategies are equal tuples."""

    support: tuple[int, ...]
    weights: tuple[int, ...]

    @classmethod
    def of(cls, weighted: Iterable[tuple[int, Integer]]) -> "Mixture":
        """From (strategy, weight) pairs with non-negative weights, in any order and scale."""
        support, weights = zip(*sorted([pair for pair in weighted if pair[1]]), strict=True)
        return cls(support, tuple(primitive(weights)))

    @classmethod
    def of_fractions(cls, weights: Mapping[int, Any]) -> "Mixture":
        """Formulas stay as they are."""
        if not all(hasattr(weight, "denominator") for weight in weights.values()):
            return cls(*zip(*((i, weights[i]) for i in sorted(weights) if weights[i]), strict=True))
        common = lcm(*{int(weight.denominator) for weight in weights.values()})
        return cls.of((i, w.numerator * (common // w.denominator)) for i, w in weights.items())

    @classmethod
    def between(cls, mixtures: Collection["Mixture"], evenly: bool = False) -> "Mixture":
        """A mix in which each has a share: an equal one, or else one that keeps numbers short."""
        totals = [mixture.total for mixture in mixtures]
        common = lcm(*totals) if evenly else max(totals)
        weights: defaultdict[int, int] = defaultdict(int)
        for mixture, total in zip(mixtures, totals, strict=True):
            for index, weight in zip(*mixture, strict=True):
                weights[index] += weight * (common // total)
        return cls.of(weights.items())

    @property
    def total(self) -> int:
        return sum(self.weights)

    def probabilities(self, size: int) -> tuple[Fraction, ...]:
        result = [_ZERO] * size
        for index, value in zip(self.support, fractions(self.weights, self.total), strict=True):
            result[index] = value
        return tuple(result)

    def floats(self, size: int) -> FloatArray:
        result, total = np.zeros(size), self.total
        result[list(self.support)] = [weight / total for weight in self.weights]
        return result

    def times(self, matrix: IntArray) -> Vector:
        """xᵀM, multiplied by `total`."""
        return combine(self.weights, matrix.take(self.support, axis=0))

    def best_replies(self, matrix: IntArray) -> list[int]:
        """The columns where xᵀM is largest."""
        payoffs = self.times(matrix)
        best = max(payoffs)
        return [column for column, payoff in enumerate(payoffs) if payoff == best]


Pair = tuple[Mixture, Mixture]
