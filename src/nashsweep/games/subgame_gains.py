"""Whether a behaviour is an equilibrium in every subgame, from the last subgames to the whole tree.

A subgame that has been checked acts as an end of the tree, so each node is visited once.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from nashsweep.exact.numbers import ratio
from nashsweep.games.plans import Mixes
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE

Number = Fraction | int
_BOTH = 2  # beside the two players


class SubgameGain(NamedTuple):
    """A change of play by which a player earns more in a subgame."""

    subgame: tuple[str, ...]  # the moves that lead to it, chance's too
    player: int
    information_set: str
    move: str
    then: dict[str, str]  # the player's further changes, at later information sets
    gain: Fraction  # in the expected payoff, from the start of the subgame


class _Worth(NamedTuple):
    """Of a subgame, to each player."""

    payoffs: Sequence[Number]
    best: Sequence[Number]  # by a best response
    gaps: set[int]  # whose own moves lead to play that was left out; _BOTH if it is on the path


def subgame_gain(form: SequenceForm, mixes: Sequence[Mixes]) -> SubgameGain | None:
    """In a subgame that has no gain in a smaller one. Those that lack play are passed over."""
    worths = dict[int, _Worth]()
    for root, top in form.tree.subgames().items():
        subgame = _Subgame(form, mixes, root)
        for index in top:
            subgame.add(index, worths.pop(index, None))
        payoffs, best, gaps = worths[root] = subgame.worth()
        for player in (0, 1):
            if best[player] > payoffs[player] and gaps.isdisjoint((1 - player, _BOTH)):
                return subgame.gain(player)
    return None


class _Subgame:
    """Weights count from its first node, and are on sequences."""

    def __init__(self, form: SequenceForm, mixes: Sequence[Mixes], root: int) -> None:
        self._tree, self._sequences = form.tree, form.sequences
        self._mixes, self._root = mixes, root
        self._chances: dict[int, Number] = {root: 1}
        self._weights: list[dict[int, Number]] = [{s: 1} for s in form.sequences.at[root]]
        self._sets: list[dict[int, tuple[int, range]]] = [{}, {}]  # the sequences before and after
        self._values = defaultdict[int, Number](int), defaultdict[int, Number](int)
        self._payoffs: list[Number] = [0, 0]
        self._gaps = set[int]()

    def add(self, index: int, inner: _Worth | None) -> None:
        """The nodes come in the order of the tree."""
        node, at = self._tree.nodes[index], self._sequences.at[index]
        if index != self._root:
            self._chances[index] = self._chances[node.parent]
            if (parent := self._tree.nodes[node.parent]).player == CHANCE:
                self._chances[index] *= self._tree.set_at(parent).probabilities[node.move]
        gaps = set[int]()
        if not inner and node.player < CHANCE:
            self._enter(node.player, node.where)
            gaps = gaps if self._mixes[node.player][node.where] else {node.player, _BOTH}
        payoffs, best, gaps = inner or (node.payoffs, node.payoffs, gaps)
        own = [weights[sequence] for weights, sequence in zip(self._weights, at, strict=True)]
        if not (chance := self._chances[index]):
            return
        self._gaps.update(who for who in gaps if (all(own) if who == _BOTH else own[who]))
        for player in (0, 1):
            if own[1 - player] and (best[player] or payoffs[player]):
                reach = chance * own[1 - player]
                self._values[player][at[player]] += reach * best[player]
                if own[player]:
                    self._payoffs[player] += reach * own[player] * payoffs[player]

    def _enter(self, player: int, where: int) -> None:
        if where not in self._sets[player]:
            _, before, first = self._sequences.players[player].decisions[where]
            moves = range(first, first + len(self._tree.sets[player][where].moves))
            self._sets[player][where], weights = (before, moves), self._weights[player]
            weights |= dict.fromkeys(moves, 0)
            weights |= {s: weights[before] * p for s, p in self._played(player, where).items()}

    def _played(self, player: int, where: int) -> dict[int, Fraction]:
        mix, moves = self._mixes[player][where], self._sets[player][where][1]
        return {sequence: p for sequence, p in zip(moves, mix or (), strict=False) if p}

    def worth(self) -> _Worth:
        """After this, each sequence's value counts the best moves that follow it."""
        for values, sets in zip(self._values, self._sets, strict=True):
            for before, moves in reversed(sets.values()):
                values[before] += max(values[sequence] for sequence in moves)
        starts = zip(self._values, self._sequences.at[self._root], strict=True)
        return _Worth(self._payoffs, [values[start] for values, start in starts], self._gaps)

    def gain(self, player: int) -> SubgameGain:
        """At the last information set at which the player makes a move that is not best."""
        values, weights, sets = self._values[player], self._weights[player], self._sets[player]
        for where in reversed(sets):
            before, moves = sets[where]
            best = max(moves, key=values.__getitem__)
            if gain := sum(weights[s] * (values[best] - values[s]) for s in moves):
                break
        name, names, _ = self._tree.sets[player][where]
        move, then, played = names[moves.index(best)], {}, {best}
        for where, (before, moves) in sets.items():
            if before in played:
                used, best = list(self._played(player, where)), max(moves, key=values.__getitem__)
                if not used or any(values[s] < values[best] for s in used):
                    later, used = self._tree.sets[player][where], [best]
                    then[later.name] = later.moves[moves.index(best)]
                played.update(used)
        return SubgameGain(self._tree.history(self._root), player, name, move, then, ratio(gain, 1))
