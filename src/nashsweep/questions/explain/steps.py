"""The worked solution of a small game, as data. It solves nothing, but gives the reasons.

Strategies are counted from 0 in the given game, also after some are removed.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from nashsweep.answers.grouping import Grouping
from nashsweep.answers.solution import Solution, grouping_of
from nashsweep.exact.linear import rank
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Names
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.matrix import RationalMatrix

MOST_WORKED = 10  # mixed equilibria

Indices = tuple[int, ...]


class Beaten(NamedTuple):
    strategy: int
    by: Strategy


class Round(NamedTuple):
    """One player drops strategies."""

    player: int
    against: Indices  # what the opponent has left
    beaten: tuple[Beaten, ...]


class Mix(NamedTuple):
    """One player's side of an equilibrium. All but `support` are about the opponent."""

    support: Indices
    indifferent: Indices  # the opponent's support
    ties: Indices  # unplayed best responses that it takes, besides those, to fix the mix
    earnings: tuple[Fraction, ...]  # of each of the opponent's strategies against the mix


class Found(NamedTuple):
    strategies: tuple[Strategy, Strategy]
    payoffs: tuple[Fraction, Fraction]
    working: tuple[Mix, Mix] | None  # not for a pure equilibrium, nor past MOST_WORKED

    @property
    def is_pure(self) -> bool:
        return all(1 in strategy for strategy in self.strategies)


class Steps(NamedTuple):
    names: Names
    nearby: bool  # whether rounding noise was taken out of the payoffs
    payoffs: list[list[list[Fraction]]]  # by player, own strategy and the opponent's
    rounds: tuple[Round, ...]
    kept: tuple[Indices, Indices]
    equilibria: tuple[Found, ...]  # the extreme ones, pure ones first
    grouping: Grouping

    def best_responses(self, player: int, against: int) -> Indices:
        earned = {i: self.payoffs[player][i][against] for i in self.kept[player]}
        return tuple(i for i in earned if earned[i] == max(earned.values()))


def worked_steps(
    names: Names,
    game: Bimatrix,
    nearby: bool,
    removals: Iterable[tuple[int, int, Strategy]],
    kept: tuple[Indices, Indices],
    solution: Solution,
) -> Steps:
    """The solution is that of the game that is kept."""
    own = game.A, game.B.transposed()
    payoffs = [M.to_fractions().tolist() for M in own]
    equilibria: list[Found] = []
    for equilibrium in solution:
        x, y = map(_padded, equilibrium, kept, game.shape)
        found = Found((x, y), equilibrium.payoffs, None)
        if not found.is_pure and sum(bool(each.working) for each in equilibria) < MOST_WORKED:
            working = _mix(own[1], x, y, kept[1]), _mix(own[0], y, x, kept[0])
            found = found._replace(working=working)
        equilibria.append(found)
    rounds = tuple(_rounds(game.shape, removals))
    return Steps(names, nearby, payoffs, rounds, kept, tuple(equilibria), grouping_of(solution))


def _rounds(shape: Sequence[int], removals: Iterable[tuple[int, int, Strategy]]) -> Iterator[Round]:
    left = [set(range(size)) for size in shape]
    for player, own in groupby(removals, lambda removal: removal[0]):
        beaten = tuple(Beaten(strategy, by) for _, strategy, by in own)
        yield Round(player, tuple(sorted(left[1 - player])), beaten)
        left[player] -= {strategy for strategy, _ in beaten}


def _padded(strategy: Strategy, kept: Indices, size: int) -> Strategy:
    return tuple(strategy[kept.index(i)] if i in kept else Fraction(0) for i in range(size))


def _mix(payoffs: RationalMatrix, own: Strategy, other: Strategy, replies: Indices) -> Mix:
    """The payoffs are the opponent's, with a row for each of the opponent's strategies."""
    support, indifferent = (tuple(i for i, p in enumerate(s) if p) for s in (own, other))
    earnings = tuple(payoffs.to_fractions() @ own)

    def conditions(tied: Indices) -> int:
        # Differences of payoffs are 0 at the mix, so they are independent of its sum being 1.
        rows = payoffs.numerators[list(tied)][:, list(support)].astype(object)
        return rank(rows - rows[0])

    # An extreme equilibrium is a vertex, so all its best responses together do fix the mix.
    tied = indifferent
    for reply in replies:
        if earnings[reply] == earnings[tied[0]] and conditions((*tied, reply)) > conditions(tied):
            tied += (reply,)
    return Mix(support, indifferent, tied[len(indifferent) :], earnings)
