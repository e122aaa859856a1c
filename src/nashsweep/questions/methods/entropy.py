"""A strategy in a face whose entropy is proved to be within a tiny gap of the most there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Sized
from fractions import Fraction
from itertools import count
from math import lcm, prod
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from nashsweep.exact.arrays import IntArray, subtract
from nashsweep.exact.linear import LinearSystem, independent_columns, regular_block
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import Vector
from nashsweep.exact.products import combine
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.questions.methods.entropy_guess import FLOAT_DIGITS, Guess, guessed
from nashsweep.timing import CheckTime

GAP = Fraction(1, 10**9)  # for both players together
_OWN_GAP = GAP / 4
# A fraction counts as the optimum if its denominator is at most the first, and it is that close.
_SHORT = ((10**5, 1e-12), (10**3, 3e-7))


class Spread(NamedTuple):
    strategy: Mixture
    entropy: Fraction  # a lower bound, and no strategy in the face has `_OWN_GAP` more


def better_spreads(
    game: Bimatrix,
    inner: Iterable[Pair],
    clones: Sequence[Sequence[Sized]],
    check_time: CheckTime,
) -> Iterator[Pair]:
    """From an inner point of each maximal Nash subset. The last is within `GAP` of the most."""
    copies, best = [list(map(len, groups)) for groups in clones], Fraction(-1)

    def size(pair: Pair) -> int:
        return prod(sum(own[i] for i in mix.support) for mix, own in zip(pair, copies, strict=True))

    for x, y in sorted(inner, key=size, reverse=True):
        if _exact(arb(size((x, y))).log().upper()) <= best + GAP / 2:  # that of the even mixes
            return
        check_time()
        first = _most_entropy(game.B.numerators, x, copies[0], check_time)
        second = _most_entropy(game.A.numerators.T, y, copies[1], check_time)
        if first.entropy + second.entropy > best + GAP / 1000:
            best = first.entropy + second.entropy
            yield first.strategy, second.strategy


def _most_entropy(
    payoffs: IntArray, inner: Mixture, copies: Sequence[int], check_time: CheckTime
) -> Spread:
    """On the face that has `inner` in its relative interior.

    A row's weight is shared evenly among its copies, and the entropy is that of all the copies.
    """
    # Played or not, these are best all over the face. As inequalities they would leave no interior.
    tight = inner.best_replies(payoffs)
    block = payoffs[list(inner.support)]
    regrets = subtract(block[:, list(tight[:1])], block)
    loose = np.setdiff1d(np.flatnonzero((regrets < 0).any(axis=0)), tight)
    G = regrets[:, [*tight, *loose]]
    # The face cannot tell some rows apart. Those get equal weights, exactly.
    classes = defaultdict(list)
    for place, line in enumerate(G.tolist()):
        classes[tuple(line)].append(place)
    groups = list(classes.values())
    counts = [sum(copies[inner.support[k]] for k in group) for group in groups]
    start = [sum(inner.weights[k] for k in group) for group in groups]
    face = _Face(G[[group[0] for group in groups]], len(tight), counts, start)
    weights, entropy = face.best(check_time)
    shares = {
        (row := inner.support[k]): Fraction(int(weight) * copies[row], total)
        for group, weight, total in zip(groups, weights, counts, strict=True)
        for k in group
    }
    return Spread(Mixture.of_fractions(shares), entropy)


class _Face:
    def __init__(self, G: IntArray, equations: int, counts: list[int], inner: Vector) -> None:
        independent = independent_columns(G[:, :equations])
        self._G = G[:, [*independent, *range(equations, G.shape[1])]]
        self._equations, self._counts, self._inner = len(independent), counts, inner

    def best(self, check_time: CheckTime) -> tuple[Vector, Fraction]:
        if self._equations == len(self._counts) - 1:  # a single point
            return self._inner, self._entropy(self._inner)
        if self._holds(self._counts):  # no distribution has more than the even one
            return self._counts, self._entropy(self._counts)
        for digits in (FLOAT_DIGITS * 3**k for k in count()):
            guess = guessed(self._G, self._equations, self._counts, digits, self._inner, check_time)
            if guess:
                bound = self._bound(guess.prices, digits)
                for weights in filter(self._holds, self._candidates(guess, digits)):
                    if bound - (entropy := self._entropy(weights)) <= _OWN_GAP:
                        return weights, entropy
        raise AssertionError

    def _holds(self, weights: Vector) -> bool:
        slacks = combine(weights, self._G)
        return min([*weights, *slacks]) >= 0 < sum(weights) and not any(slacks[: self._equations])

    def _entropy(self, weights: Vector) -> Fraction:
        """A lower bound, by FLINT's balls."""
        with ctx.workprec(100):
            total = sum(weights)
            shares = ((arb(w) / total, n) for w, n in zip(weights, self._counts, strict=True) if w)
            return _exact(sum((p * (n / p).log() for p, n in shares), arb(0)).lower())

    def _bound(self, prices: Sequence[Fraction], digits: int) -> Fraction:
        """With no negative price on an inequality: H ≤ H + pᵀGλ ≤ log Σ counts·exp(Gλ)."""
        unit = lcm(*(price.denominator for price in prices))
        whole = [int(price * unit) for price in prices]
        assert min(whole[self._equations :], default=0) >= 0
        with ctx.workprec(4 * digits + 40):
            exponents = (arb(each) / unit for each in combine(whole, self._G.T))
            terms = (n * each.exp() for each, n in zip(exponents, self._counts, strict=True))
            bound = sum(terms, arb(0)).log().upper()
        return _exact(bound) if bound < 100 else Fraction(100)

    def _candidates(self, guess: Guess, digits: int) -> Iterator[Vector]:
        for most, error in _SHORT:
            short = [share.limit_denominator(most) for share in guess.shares]
            errors = (abs(a - b) for a, b in zip(short, guess.shares, strict=True))
            if sum(short) == 1 and max(errors) < error:
                unit = lcm(*(share.denominator for share in short))
                yield [int(share * unit) for share in short]
        rounded = [round(share * 10 ** (digits - 3)) for share in guess.shares]
        yield self._projected(rounded, guess.binding)
        near = self._projected(rounded, range(self._equations))
        yield near
        for share in range(digits - 2, 7, -2):  # a little of the inner point mends the rounding
            factor, other = 10**share * sum(self._inner), sum(near)
            yield [w * factor + v * other for w, v in zip(near, self._inner, strict=True)]

    def _projected(self, weights: Vector, columns: Sequence[int]) -> Vector:
        """The largest weights are solved for, since they can best take up the others' rounding."""
        order = sorted(range(len(weights)), key=lambda i: -weights[i])
        equations = self._G[:, list(columns)].T
        binding, places = regular_block(equations[:, order])
        solved = [order[k] for k in places]
        kept = [0 if i in solved else weight for i, weight in enumerate(weights)]
        system = LinearSystem(equations[binding][:, solved])
        (others,), factor = system.solve([combine(kept, -equations[binding].T)])
        found = dict(zip(solved, others, strict=True))
        return [found.get(i, weight * factor) for i, weight in enumerate(kept)]


def _exact(point: arb) -> Fraction:
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
