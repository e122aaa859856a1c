"""A correlated equilibrium."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from nashsweep.answers.stated import NOT_QUICK, Stated
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import Lettering
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation, nearby_sentences
from nashsweep.games.strategies import Strategy
from nashsweep.games.tree_nodes import Payoffs

_GRID_STRATEGIES = 8
_AIMS: dict[object, str] = {
    (1, 1): "sum of payoffs",
    (1, 0): "payoff for {0}",
    (0, 1): "payoff for {1}",
}


class Disobedience(NamedTuple):
    """A player who is advised one strategy gains by playing another."""

    player: int
    advice: int | None  # None in a coarse equilibrium, where the player does not wait for advice
    better: int
    gain: Fraction  # on average, given that advice


class Correlated(Stated):
    """A cell is drawn, and each player is told only their own strategy in it. Both then obey."""

    def __init__(
        self,
        cells: Mixture,
        names: Names,
        payoffs: Payoffs,
        weights: Payoffs,
        coarse: bool,
        best_nash: Callable[[], Payoffs | None],
        perturbation: Perturbation | None,
        notes: Sequence[str],
    ) -> None:
        self._cells, self._names, self._best_nash = cells, names, best_nash
        self.payoffs, self.weights, self.coarse = payoffs, weights, coarse
        self.perturbation, self.notes = perturbation, tuple(notes)

    @cached_property
    def distribution(self) -> tuple[Strategy, ...]:
        """The probability of each cell, row by row."""
        m, n = len(self._names.rows), len(self._names.columns)
        shares = self._cells.probabilities(m * n)
        return tuple(shares[start : start + n] for start in range(0, m * n, n))

    @cached_property
    def best_nash(self) -> Payoffs | None:
        """The payoffs of the Nash equilibrium that is best by these weights, if quickly found."""
        return self._best_nash()

    def __repr__(self) -> str:
        payoffs = ", ".join(map(Lettering().number, self.payoffs))
        kind = "coarse, " * self.coarse + "NEARBY game, " * bool(self.perturbation)
        return f"<Correlated: {kind}{len(self._cells.support)} cells, payoffs ({payoffs})>"

    def _rows(self, lettering: Lettering) -> Iterator[list[str]]:
        players, rows, columns = (list(map(lettering.name, each)) for each in self._names[1:])
        shares = [list(map(lettering.number, row)) for row in self.distribution]
        if (
            max(len(rows), len(columns)) <= _GRID_STRATEGIES
            and max(map(len, map("".join, shares))) < 70
        ):
            yield [" / ".join(players), *columns]
            yield from ([name, *row] for name, row in zip(rows, shares, strict=True))
            return
        yield [*players, "Probability"]
        for i, j in (divmod(cell, len(columns)) for cell in self._cells.support):
            yield [rows[i], columns[j], shares[i][j]]

    def _worth(self, payoffs: Payoffs) -> Fraction:
        return self.weights[0] * payoffs[0] + self.weights[1] * payoffs[1]

    def _sentences(self, lettering: Lettering) -> Iterator[str]:
        number, players = lettering.number, list(map(lettering.name, self._names.players))
        yield "A cell is drawn with these probabilities. " + (
            "Each player does best to promise beforehand to play their own part of it."
            if self.coarse
            else "Each player is told only their own strategy in it, and does best to play that."
        )
        earned = (f"{who} earns {number(p)}" for who, p in zip(players, self.payoffs, strict=True))
        yield f"{' and '.join(earned)}."
        yield from nearby_sentences(self.perturbation)
        weighted = "sum of payoffs with the weights {} and {}".format(*map(number, self.weights))
        aim = _AIMS.get(self.weights)
        aim, worth = aim.format(*players) if aim else weighted, self._worth(self.payoffs)
        kind = "coarse " * self.coarse + "correlated equilibrium"
        yield f"No {kind} has a larger {aim} than this one's {number(worth)}."
        if self.best_nash is None:
            yield NOT_QUICK
        elif gain := worth - self._worth(self.best_nash):
            yield f"The best Nash equilibrium has {number(worth - gain)}, or {number(gain)} less."
        else:
            yield "The best Nash equilibrium has just as much."
