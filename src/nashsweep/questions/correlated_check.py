"""Test a distribution over the cells: would both players follow its advice?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from nashsweep.answers.correlated import Correlated, Disobedience
from nashsweep.answers.stated import Stated
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import Lettering
from nashsweep.games.game import Game, Names, names_of, noise_of, payoffs_of
from nashsweep.games.labelled import by_labels
from nashsweep.games.perturbation import Perturbation, nearby_sentences
from nashsweep.games.strategies import as_mixture
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.numerals.entries import matrix_rows
from nashsweep.numerals.text import excerpt


@dataclass(frozen=True)
class CorrelatedCheck(Stated):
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

    def _rows(self, lettering: Lettering) -> Iterator[list[str]]:
        yield ["Player", "Payoff"]
        for who, payoff in zip(self._names.players, self.payoffs, strict=True):
            yield [lettering.name(who), lettering.number(payoff)]

    def _sentences(self, lettering: Lettering) -> Iterator[str]:
        for player, advice, better, gain in self.disobeyed:
            who, *own = map(lettering.name, (self._names.players[player], *self._names[2 + player]))
            refusal = "would not promise to follow the advice"
            if advice is not None:
                refusal = f"would not follow the advice to play {own[advice]}"
            yield f"{who} {refusal}: {own[better]} earns {lettering.number(gain)} more."
        yield from nearby_sentences(self.perturbation)
        yield f"This is {'not ' * (not self)}a {'coarse ' * self.coarse}correlated equilibrium."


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
