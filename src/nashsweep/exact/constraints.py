"""The equations Ex = e on a player's weights. A mixed strategy is the plain case, Σx = 1.

In a tree there is a weight for each move, and at each information set the moves' weights sum to
that of the player's move before, or to 1 if there was none. Such weights are a *plan*.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, bits, narrow
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector

START = -1  # in place of a move before a player's first


class Equation(NamedTuple):
    before: int
    moves: range


class Constraints:
    def __init__(self, equations: Iterable[Equation]) -> None:
        """The moves count on from one equation to the next, and come after the move before."""
        self.equations = tuple(equations)
        self.size, self.is_simplex = self.equations[-1].moves.stop, len(self.equations) == 1

    def unit(self, plan: Mixture) -> int:
        """The weight that stands for 1."""
        return sum([w for i, w in zip(*plan, strict=True) if i in self.equations[0].moves])

    def weights(self, plan: Mixture) -> dict[int, int]:
        """Of the moves that are made, and of START."""
        return dict(zip(*plan, strict=True)) | {START: self.unit(plan)}

    def plan(self, mixes: Iterable[Sequence[Fraction]]) -> Mixture:
        """From the probabilities at each information set."""
        weights = {START: Fraction(1), 0: Fraction(1)}  # the second is for one who never moves
        for (before, moves), mix in zip(self.equations, mixes, strict=False):
            if weight := weights.get(before):
                weights |= {i: weight * share for i, share in zip(moves, mix, strict=True)}
        del weights[START]
        return Mixture.of_fractions(weights)

    def between(self, one: Mixture, other: Mixture, share: Fraction) -> Mixture:
        """The plan that gives the other this share."""
        weights = defaultdict[int, Fraction](Fraction)
        for plan, factor in (
            (one, (1 - share) / self.unit(one)),
            (other, share / self.unit(other)),
        ):
            for i, weight in zip(*plan, strict=True):
                weights[i] += factor * weight
        return Mixture.of_fractions(weights)

    def balance(self, weights: Mapping[int, Integer]) -> bool:
        """Whether Ew = 0."""
        if self.is_simplex:
            return not sum(weights.values())
        return all(
            sum([weights.get(i, 0) for i in moves]) == weights.get(before, 0)
            for before, moves in self.equations
        )

    def matrix(self) -> IntArray:
        E = np.zeros((len(self.equations), self.size + 1), np.int64)
        for row, (before, moves) in zip(E, self.equations, strict=True):
            row[moves.start : moves.stop], row[before] = 1, -1
        return E[:, :-1]

    def values(self, gains: Vector, allowed: Container[int] | None = None) -> dict[int, Integer]:
        """What each allowed move gains, with the best allowed moves after it. Also for START."""
        totals = {i: g for i, g in enumerate(gains) if allowed is None or i in allowed}
        totals[START] = 0
        for before, moves in reversed(self.equations):
            if options := [totals[i] for i in moves if i in totals]:
                if before in totals:
                    totals[before] += max(options)
            else:
                totals.pop(before, None)
        return totals

    def best_through(self, gains: Vector, allowed: Container[int] | None = None) -> dict[int, Any]:
        """For each move, the most that a pure plan of allowed moves through it gains, if any."""
        totals = self.values(gains, allowed)
        through = {START: totals[START]} if START in totals else {}
        for before, moves in self.equations:
            if before in through:
                options = {i: totals[i] for i in moves if i in totals}
                elsewhere = through[before] - max(options.values())
                through |= {i: total + elsewhere for i, total in options.items()}
        return through

    def best_moves(self, gains: Vector) -> tuple[int, ...]:
        """Those of the pure plans that gain most."""
        totals, tops = [*gains, 0], []  # the last is for START
        for before, moves in reversed(self.equations):
            tops.append(top := max(totals[moves.start : moves.stop]))
            totals[before] += top
        best = {START: None}
        for (before, moves), top in zip(self.equations, reversed(tops), strict=True):
            if before in best:
                best |= {i: None for i in moves if totals[i] == top}
        return tuple(best)[1:]

    def usable(self, allowed: Container[int]) -> list[int]:
        """The moves of the pure plans that make only allowed moves."""
        if self.is_simplex:
            return [i for i in range(self.size) if i in allowed]
        return list(self.best_through([0] * self.size, allowed))[1:]

    def restricted(self, moves: Sequence[int]) -> "Constraints":
        """On just these moves, numbered afresh. They come set by set, and each is on some plan."""
        places = {move: place for place, move in enumerate(moves)} | {START: START}
        kept = (
            (b, [places[i] for i in m if i in places]) for b, m in self.equations if b in places
        )
        return Constraints(Equation(places[b], range(min(m), max(m) + 1)) for b, m in kept)

    def even_plan(self, allowed: Container[int]) -> dict[int, float]:
        """Roughly, the weights if each set's allowed moves are equally likely."""
        weights = {START: 1.0}
        for before, moves in self.equations:
            options = [i for i in moves if i in allowed and before in weights]
            weights |= {i: weights[before] / len(options) for i in options}
        return weights

    def pure_plan(self, allowed: Container[int]) -> list[int]:
        """The first allowed move at each information set that the earlier ones lead to."""
        played = {START: None}
        for before, moves in self.equations:
            if before in played:
                played[next(i for i in moves if i in allowed)] = None
        return list(played)[1:]


@cache
def simplex(size: int) -> Constraints:
    return Constraints([Equation(START, range(size))])


class Table(NamedTuple):
    """A dictionary: (basic, the opponent's payoff) = entries · (nonbasic, 1, parameters).

    With k rows of payoffs, variable i < k is a row's weight, and k + j is column j's regret.
    """

    entries: IntArray
    basic: list[int]
    nonbasic: list[int]


def first_table(
    payoffs: IntArray,
    own: Constraints,
    other: Constraints,
    chosen: Sequence[int] | None = None,
    preferred: Container[int] = (),
    offsets: IntArray | None = None,
) -> Table:
    """At a pure plan, with the opponent's best moves against it, or its preferred ones.

    The payoffs are the opponent's, in integers or floats. `chosen` has a row for each of the own
    equations; by default its first. Each column of `offsets` is added to the payoffs, times a
    parameter. Each information set of the opponent has a free value, which is eliminated here.
    """
    (k, n), sets = payoffs.shape, len(other.equations)
    chosen = [moves.start for _, moves in own.equations] if chosen is None else chosen
    offsets = np.zeros((n, 0), payoffs.dtype) if offsets is None else offsets
    exact = payoffs.dtype != np.float64
    room = 2 + (2 * len(chosen)).bit_length() + (2 * sets).bit_length()
    kind = object if exact and max(bits(payoffs), bits(offsets)) + room > 63 else None
    # The lines are the regrets, the chosen weights and the payoff. The last column is the 1.
    width = k + sets + offsets.shape[1] + 1
    table = np.zeros((n + len(chosen) + 1, width), kind or (np.int64 if exact else np.float64))
    table[:n, :k], table[:n, k + sets : -1] = payoffs.T, offsets
    table[range(n, n + len(chosen)), chosen] = 1
    for (before, moves), row in zip(own.equations[::-1], chosen[::-1], strict=True):
        line = table[:, row : row + 1].copy()
        table[:, before] += line[:, 0]
        table[:, moves.start : moves.stop] -= line
    best = [0] * sets
    for place, (before, moves) in reversed(list(enumerate(other.equations))):
        earned = dict(enumerate(table[moves.start : moves.stop, -1].tolist(), moves.start))
        best[place] = max([j for j in moves if j in preferred] or moves, key=earned.__getitem__)
        value = table[best[place]].copy()
        value[k + place] = 1
        table[moves.start : moves.stop] = value - table[moves.start : moves.stop]
        table[before] += value
    lines, columns = _exchanged(n, best, len(chosen)), _exchanged(k, chosen, sets)
    entries = table[np.ix_([*lines, -1], [*columns, -1, *range(k + sets, width - 1)])]
    return Table(
        narrow(entries) if kind else entries,
        [k + j if j < n else chosen[j - n] for j in lines],
        [i if i < k else k + best[i - k] for i in columns],
    )


def _exchanged(size: int, leaving: Sequence[int], count: int) -> list[int]:
    """The places up to `size`, with the next `count` places in the stead of those that leave."""
    instead = dict(zip(leaving, range(size, size + count), strict=False))
    gone = set(leaving[count:])
    kept = [instead.get(place, place) for place in range(size) if place not in gone]
    return kept + list(range(size + len(instead), size + count))
