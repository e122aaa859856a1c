"""A correlated equilibrium."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from nashsweep.answers.shown import Shown
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import Lettering
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import Strategy
from nashsweep.games.tree_nodes import Payoffs


class Disobedience(NamedTuple):
    """A player who is advised one strategy gains by playing another."""

    player: int
    advice: int | None  # None in a coarse equilibrium, where the player does not wait for advice
    better: int
    gain: Fraction  # on average, given that advice


class Correlated(Shown):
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
