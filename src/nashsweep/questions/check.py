"""Test a profile: how far it is from an equilibrium, and whether it is perfect or stable."""

from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Real
from typing import Any, overload

import numpy as np

from nashsweep.answers.solution import Profile
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, MatrixLike, as_game, noise_of, payoffs_of
from nashsweep.games.losses import Standing, assess
from nashsweep.games.noise import without_noise
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.strategies import Strategy, as_mixture
from nashsweep.games.tree import Tree
from nashsweep.numerals.entries import listed
from nashsweep.questions.correlated_check import CorrelatedCheck, check_distribution
from nashsweep.questions.methods.stability import is_stable
from nashsweep.questions.shared.losses import WithLosses
from nashsweep.questions.tree_check import TreeCheck, check_behaviour
from nashsweep.solving.reductions.dominance import improved, weak_improvement
from nashsweep.solving.selections import asymmetry
from nashsweep.timing import CheckTime, no_limit

_NOT_GIVEN: Any = object()  # None is the play of someone who never moves in a tree


@dataclass(frozen=True)
class Check(WithLosses):
    """What each player earns, what would be best, and how much better that would be."""

    payoffs: tuple[Fraction, Fraction]
    best_responses: tuple[tuple[int, ...], tuple[int, ...]]
    losses: tuple[Fraction, Fraction]
    _subject: "Refinements" = field(compare=False, repr=False)
    _game: Game = field(compare=False, repr=False)
    perturbation: Perturbation | None = field(default=None, repr=False)

    @property
    def dominated_by(self) -> tuple[Strategy | None, Strategy | None]:
        """For x and for y a mixture that weakly dominates it, or None if there is none."""
        return self._subject.dominators(no_limit)

    @property
    def is_perfect(self) -> bool:
        """Whether it is an equilibrium in which neither strategy is weakly dominated."""
        return self.is_equilibrium and self.dominated_by == (None, None)

    @property
    def is_evolutionarily_stable(self) -> bool | None:
        """Only a symmetric equilibrium of a symmetric game can be. None if undecided."""
        return self._subject.stability(no_limit)


class Refinements:
    """These take LPs, so they wait until they are asked for."""

    def __init__(self, game: Bimatrix, pair: Pair, standing: Standing) -> None:
        self._game, self._pair, self._losses = game, pair, standing.losses
        self._dominators: tuple[Strategy | None, Strategy | None] | None = None

    @property
    def is_symmetric_equilibrium(self) -> bool:
        return (
            self._pair[0] == self._pair[1] and not any(self._losses) and not asymmetry(self._game)
        )

    def dominators(self, check_time: CheckTime) -> tuple[Strategy | None, Strategy | None]:
        self._dominators = self._dominators or (
            self._dominator(0, check_time),
            self._dominator(1, check_time),
        )
        return self._dominators

    def _dominator(self, player: int, check_time: CheckTime) -> Strategy | None:
        own, other = self._pair[player], self._pair[1 - player]
        payoffs = self._game.B.numerators if player else self._game.A.numerators.T
        shift = weak_improvement(
            payoffs, own.support, check_time, None if self._losses[player] else other
        )
        return improved(own, shift).probabilities(payoffs.shape[1]) if shift else None

    def stability(self, check_time: CheckTime) -> bool | None:
        return self.is_symmetric_equilibrium and is_stable(
            self._game.A.numerators, self._pair[0], check_time
        )


def checked_game(result: Check) -> Game:
    return result._game  # noqa: SLF001


def refinements_of(result: Check) -> Refinements:
    return result._subject  # noqa: SLF001


@overload
def check(game: Tree, x: object, y: object, *, beliefs: object = None) -> TreeCheck: ...
@overload
def check(game: Game, x: MatrixLike, y: MatrixLike) -> Check: ...
@overload
def check(game: Game, x: MatrixLike, *, coarse: bool = False) -> CorrelatedCheck: ...
def check(
    game: Game | Tree, x: Any, y: Any = _NOT_GIVEN, *, coarse: bool = False, beliefs: Any = None
) -> Check | TreeCheck | CorrelatedCheck:
    """Test a pair of mixed strategies, exactly. The result is true if it is an equilibrium.

    A strategy is all its probabilities, a name, or a mapping from names to probabilities. For a
    `Tree`, give a mapping from each information set to such a strategy, or a subset's `behaviour`;
    lists of probabilities are for its strategic form. Floats that an equilibrium rounds to, as
    from `to_numpy`, stand for that equilibrium.

    `beliefs` maps some of a tree's information sets to the probabilities of their nodes. The result
    says whether some beliefs at the other sets make it sequential, or weak perfect Bayesian.

    Without y, x is a distribution over the cells: a matrix, or a mapping from pairs of names. It is
    tested for being a correlated equilibrium, or a `coarse` one.

    As for every question, rounding noise is taken out of the game, and `perturbation` says so.
    """
    if beliefs is not None and (y is _NOT_GIVEN or _is_numbers(x) or not isinstance(game, Tree)):
        raise InputError("beliefs need a tree, and each player's play at its information sets")
    if y is _NOT_GIVEN and (isinstance(x, Profile) or _is_two_arrays(x)):
        x, y = x
    if y is _NOT_GIVEN:
        return check_distribution(without_noise(as_game(game)), x, bool(coarse))
    if coarse:
        raise InputError("coarse is for a distribution over the cells, not for two strategies")
    if isinstance(game, Tree) and not (_is_numbers(x) and _is_numbers(y)):
        return check_behaviour(game, x, y, beliefs)
    game = without_noise(as_game(game))
    pair = as_mixture(x, "x", game.row_names), as_mixture(y, "y", game.column_names)
    standing = assess(payoffs_of(game), pair)
    if any(standing.losses) and (meant := _unrounded(payoffs_of(game), pair, (x, y))):
        pair, standing = meant, assess(payoffs_of(game), meant)
    return Check(*standing, Refinements(payoffs_of(game), pair, standing), game, noise_of(game))


def _is_numbers(strategy: Any) -> bool:
    items = None if hasattr(strategy, "axes") else listed(strategy)
    return bool(items) and all(isinstance(item, Real) for item in items or ())


def _is_two_arrays(x: Any) -> bool:
    """As `to_numpy` gives them. The two rows of a distribution would sum to 1 together."""
    is_pair = isinstance(x, tuple) and [getattr(each, "ndim", 0) for each in x] == [1, 1]
    return is_pair and all(abs(each.sum() - 1) < 1e-4 for each in x)


def _unrounded(game: Bimatrix, pair: Pair, given: tuple[Any, Any]) -> Pair | None:
    """The equilibrium that rounds to these floats, if there is one on their supports."""
    kinds: list[Any] = [np.asarray(each).dtype for each in given if _is_numbers(each)]
    if not (steps := [float(np.finfo(kind).eps) for kind in kinds if kind.kind == "f"]):
        return None
    found, room = [], 4 * max(steps)
    sides = zip(game.polyhedra(), pair, (game.B.floats, game.A.floats.T), strict=True)
    for side, strategy, payoffs in sides:
        shares = strategy.floats(len(payoffs))
        earned = shares @ payoffs
        blur = len(shares) * room * (shares @ np.abs(payoffs)).max()
        tight = np.flatnonzero(earned >= earned.max() - blur).tolist()
        face = side.face_near(strategy.support, tight, shares.tolist(), no_limit)
        if not face or not np.allclose(face.point.floats(len(shares)), shares, room, 0):
            return None
        found.append(face.point)
    return None if any(assess(game, (found[0], found[1])).losses) else (found[0], found[1])
