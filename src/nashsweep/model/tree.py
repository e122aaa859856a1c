"""What a game remembers of its tree, and the moves that a mixed strategy amounts to."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.exact.mixture import Mixture, Pair

NOT_ONLY_SUBGAME_PERFECT = (
    "These are Nash equilibria of the tree's reduced strategic form, "
    "not only the subgame perfect ones."
)


class InformationSet(NamedTuple):
    name: str
    moves: tuple[str, ...]


class Decision(NamedTuple):
    """An information set, after one sequence of its player's own moves. Sequence 0 is empty."""

    where: int  # the information set
    after: int
    first: int  # the sequence that its first move makes; those of the other moves follow


class Plans(NamedTuple):
    """One player's side of a tree."""

    sets: Sequence[InformationSet]
    decisions: Sequence[Decision]  # in the order of the tree
    strategies: Sequence[Sequence[int]] = ()  # for each, the sequences that it plays

    @property
    def has_perfect_recall(self) -> bool:
        return len(self.decisions) == len(self.sets)

    def realization(self, mixture: Mixture) -> dict[int, int]:
        """The weight of each sequence that is played."""
        weights: dict[int, int] = {}
        for strategy, weight in zip(*mixture, strict=True):
            for sequence in self.strategies[strategy]:
                weights[sequence] = weights.get(sequence, 0) + weight
        return weights


class Behaviour(NamedTuple):
    """What a player does at one information set."""

    player: int
    information_set: str
    moves: dict[str, Fraction] | None  # None where the player's own earlier moves rule it out
    reached: bool  # with positive probability


class Tree(NamedTuple):
    players: Sequence[Plans]
    # By player and information set, the opponent's sequences with which chance can lead there.
    approaches: Sequence[Sequence[set[int]]]

    def behaviour(self, pair: Pair) -> Iterator[Behaviour]:
        """By Kuhn's theorem, which needs perfect recall."""
        weights = list(map(Plans.realization, self.players, pair))
        for player, (plans, own) in enumerate(zip(self.players, weights, strict=True)):
            for where, after, first in plans.decisions:
                name, moves = plans.sets[where]
                if after not in own:
                    yield Behaviour(player, name, None, False)
                    continue
                shares = {
                    m: Fraction(own.get(s, 0), own[after]) for s, m in enumerate(moves, first)
                }
                missed = weights[1 - player].keys().isdisjoint(self.approaches[player][where])
                yield Behaviour(player, name, shares, not missed)
