"""Test a distribution over the cells: would both players follow its advice?"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from nashsweep.answers.correlated import Correlated, Disobedience
from nashsweep.answers.shown import Shown
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.game import Game, Names, names_of, noise_of, payoffs_of
from nashsweep.games.labelled import by_labels
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import as_mixture
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.numerals.entries import matrix_rows
from nashsweep.numerals.text import excerpt


@dataclass(frozen=True)
class CorrelatedCheck(Shown):
    """It is true if there is no advice that a player would rather not follow."""

    payoffs: Payoffs
    disobeyed: tuple[Disobedience, ...]
    coarse: bool
    _names: Names = field(compare=False, repr=False)
    perturbation: Perturbation | None = field(default=None, repr=False)

    @property
    def is_equilibrium(self) -> bool:
        return not self.disobeyed

    def __bool__(self) -> bool:
        return self.is_equilibrium


def check_distribution(game: Game, given: Any, coarse: bool) -> CorrelatedCheck:
    from nashsweep.questions.methods.correlated import (  # late: seldom needed
        disobediences,
        payoffs_under,
    )

    cells, payoffs = _cells(game, given), payoffs_of(game)
    disobeyed = tuple(disobediences(payoffs, cells, coarse))
    earned = payoffs_under(payoffs, cells)
    return CorrelatedCheck(earned, disobeyed, coarse, names_of(game), noise_of(game))


def _cells(game: Game, given: Any) -> Mixture:
    (m, n), cells = game.shape, list(product(game.row_names, game.column_names))
    if isinstance(given, Mapping):
        for key in (key for key in given if cells.count(key) != 1):
            raise InputError(f"{excerpt(str(key), 60)} does not name one row and one column")
        shares = [given.get(cell, 0) for cell in cells]
    else:
        given = by_labels(given, "the distribution", game.row_names, game.column_names, missing=0)
        try:
            rows = matrix_rows(given.distribution if isinstance(given, Correlated) else given, "it")
        except InputError as error:
            raise InputError(
                f"give two strategies, or else a probability for each cell, but {error}"
            ) from None
        if (len(rows), len(rows[0])) != (m, n):
            raise InputError(
                f"the distribution is {len(rows)}×{len(rows[0])}, but the game is {m}×{n}"
            )
        shares = [share for row in rows for share in row]
    return as_mixture(shares, "the distribution", [""] * (m * n))
