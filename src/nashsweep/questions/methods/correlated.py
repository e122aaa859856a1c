"""Correlated equilibria: distributions over the cells whose advice both players would follow."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from nashsweep.answers.correlated import Disobedience
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import IntArray, integer_array, matmul, subtract
from nashsweep.exact.inequalities import Advice, Inequalities
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import fraction
from nashsweep.exact.optimum import best_distribution
from nashsweep.exact.optimum_guess import Guess
from nashsweep.exact.products import dot
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.messages import Phrase
from nashsweep.questions.methods.correlated_guess import binding
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_MOST_ENTRIES = 20_000_000  # of the inequalities, which is about 215×215


class Polytope:
    """Of all correlated equilibria, or all coarse ones. The cells count row by row."""

    def __init__(self, game: Bimatrix, coarse: bool, check_time: CheckTime) -> None:
        m, n = game.shape
        if m * n * (m + n) > _MOST_ENTRIES:
            raise UnsupportedError(
                f"a {m:,}×{n:,} game is too large for correlated equilibria: the limit is about "
                "200×200.",
                "{way}",
                code="limit",
                way=Phrase(
                    "undominated may make it smaller",
                    "nashsweep dominance may make it smaller",
                    "The tab Steps shows which strategies can go",
                ),
            )
        cells = np.arange(m * n).reshape(m, n)
        advice, count = list[Advice](), 0
        for own, places in ((game.A.numerators.T, cells), (game.B.numerators, cells.T)):
            others = np.arange(size := len(places))
            for strategy, rows in enumerate(places):
                columns = count + (others if coarse else others * size + strategy)
                advice.append(Advice(own, strategy, rows, columns))
            count += size if coarse else size**2
        self._G = Inequalities((m * n, count), advice, check_time)
        self._coarse = coarse
        self._game, self._check_time, self._guess = game, check_time, Guess(self._G, check_time)

    def best(self, weights: Sequence[Fraction]) -> Mixture:
        """A vertex with the largest weighted sum of the two payoffs."""
        total = self._game.A.times(weights[0]) + self._game.B.times(weights[1])
        table = subtract(total.numerators, total.numerators.min(keepdims=True))
        values, may_pause = table.ravel().tolist(), table.any() and not self._coarse
        if not self._guess.aim(values, pivots=TUNING.correlated_pivots if may_pause else np.inf):
            if not self._guess.sees_a_tie() and (found := self._only_best(table)):
                return found
            self._guess.go_on()
        found = best_distribution(self._G, values, self._guess, self._check_time)
        assert found  # a Nash equilibrium is one
        return found

    def _only_best(self, table: IntArray) -> Mixture | None:
        """From the inequalities that seem to bind. Floats must not settle a tie, so none then."""
        guess, values = Guess(self._G, self._check_time), table.ravel().tolist()
        columns = binding(self._game.A.numerators, self._game.B.numerators, table, self._check_time)
        guess.join(columns, np.zeros(len(columns)))
        guess.aim(values)
        if guess.sees_a_tie():
            return None
        return best_distribution(self._G, values, guess, self._check_time, unique=True)

    def outline(self) -> list[Payoffs]:
        """The corners of the polygon of payoffs, anticlockwise."""

        def furthest(*weights: Fraction | int) -> Payoffs:
            return payoffs_under(self._game, self.best(list(map(Fraction, weights))))

        done = [furthest(1, 0)]
        waiting = [*done, furthest(0, -1), furthest(-1, 0), furthest(0, 1)]
        while waiting:
            (a, b), (c, d) = done[-1], waiting[-1]
            beyond = furthest(d - b, a - c) if (a, b) != (c, d) else (a, b)
            if _turn(done[-1], beyond, waiting[-1]) > 0:
                waiting.append(beyond)
            elif (point := waiting.pop()) != done[-1]:
                done.append(point)
        ring = done[:-1] or done
        around = zip(ring[-1:] + ring, ring, ring[1:] + ring[:1], strict=False)
        return [b for a, b, c in around if _turn(a, b, c)] or sorted({min(ring), max(ring)})


def _turn(a: Payoffs, b: Payoffs, c: Payoffs) -> Fraction:
    return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])


def payoffs_under(game: Bimatrix, cells: Mixture) -> Payoffs:
    first, second = (
        fraction(
            dot(cells.weights, M.numerators.ravel()[list(cells.support)].tolist()),
            cells.total * M.denominator,
        )
        for M in game
    )
    return first, second


def disobediences(game: Bimatrix, cells: Mixture, coarse: bool) -> Iterator[Disobedience]:
    """For each advice that is not followed, the best thing to do instead."""
    given = dict(zip(*cells, strict=True))
    weights = integer_array((given.get(k, 0) for k in range(game.A.numerators.size)), game.shape)
    for player, (own, advised) in enumerate(((game.A, weights), (game.B.transposed(), weights.T))):
        earned = matmul(advised, own.numerators.T).astype(object)  # by the advice, and the play
        cases: list[tuple[int | None, IntArray, int, int]] = [
            (i, row, row[i], sum(advised[i].tolist())) for i, row in enumerate(earned)
        ]
        if coarse:
            cases = [(None, earned.sum(axis=0), earned.trace(), cells.total)]
        for advice, options, obeying, weight in cases:
            if (gain := options.max() - obeying) > 0:
                better = int(options.argmax())
                yield Disobedience(player, advice, better, fraction(gain, weight * own.denominator))
