"""A table whose payoffs may be formulas."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from nashsweep.games.game import Game, Names, meant_twin, names_of, noise_of, payoffs_of
from nashsweep.games.noise import meant_payoffs
from nashsweep.games.perturbation import Perturbation, moved_by
from nashsweep.numerals.formula import Value
from nashsweep.numerals.formula_matrix import FormulaMatrix
from nashsweep.numerals.rounded import RoundedFormula, marked_entries


class VaryingGame(NamedTuple):
    names: Names
    A: Sequence[Sequence[Value]]
    B: Sequence[Sequence[Value]]
    noise: Perturbation | None = None  # what was taken out of its floats
    notes: tuple[str, ...] = ()  # what was assumed in reading it


def varying_game(game: Game) -> VaryingGame:
    """Of a game that may have been made with a parameter among its symbols."""
    if not any(isinstance(M, FormulaMatrix) for M in payoffs_of(game)):
        game = meant_twin(game)
        return VaryingGame(names_of(game), game.A.tolist(), game.B.tolist(), noise_of(game))
    first, second, moved = meant_payoffs(*([*chain(*marked_entries(M))] for M in payoffs_of(game)))
    n = game.shape[1]
    A, B = ([flat[k : k + n] for k in range(0, len(flat), n)] for flat in (first, second))
    noise = moved_by(moved)
    # A coefficient that moved is multiplied by a power of the parameter.
    if noise and any(isinstance(p, RoundedFormula) for M in (game.A, game.B) for p in M.flat):
        noise = noise._replace(loss=None)
    return VaryingGame(names_of(game), A, B, noise)
