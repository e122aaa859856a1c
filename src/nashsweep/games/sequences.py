"""The sequences of a tree: the lists of a player's own moves on the way to a node."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

from nashsweep.exact.arrays import integer_array
from nashsweep.exact.linear import rank
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import ratio
from nashsweep.games.tree_nodes import CHANCE, END, InformationSet, TreeNodes
from nashsweep.messages import Message, Phrase
from nashsweep.numerals.matrix import RationalMatrix

NOT_ONLY_SUBGAME_PERFECT = Message(
    "These are Nash equilibria of the tree's reduced strategic form, "
    "not only the subgame perfect ones.",
    code="not-only-subgame-perfect",
)
PERFECT_IS_NOT_SUBGAME_PERFECT = Message(
    "Perfect here means perfect in the strategic form, which does not imply subgame perfect.",
    code="perfect-in-strategic-form",
)
_REFINE = "use nashsweep outcomes --refine subgame-perfect"
_OUTCOMES = Phrase("nashsweep outcomes", "nashsweep outcomes", "The tree's own view")
WAY_TO_SUBGAME_PERFECT = Message(
    "For subgame perfection, {way}.",
    code="subgame-perfect",
    way=Phrase(_REFINE, _REFINE, "go back to the tree with Undo"),
)
ONE_BEHAVIOUR_AS_MANY = Message(
    "Several of these mixed strategies are one way of behaving. {outcomes} gives each just once.",
    code="one-behaviour",
    outcomes=_OUTCOMES,
)
OUTCOMES_MAY_BE_FASTER = Message(
    "This is the tree's strategic form, which grows exponentially. {outcomes} solves the tree in "
    "its own size.",
    code="strategic-form",
    outcomes=_OUTCOMES,
)
# These are shown under a table. Files store only their texts, so a released wording must stay.
TREE_NOTES = (
    NOT_ONLY_SUBGAME_PERFECT,
    PERFECT_IS_NOT_SUBGAME_PERFECT,
    WAY_TO_SUBGAME_PERFECT,
    ONE_BEHAVIOUR_AS_MANY,
    OUTCOMES_MAY_BE_FASTER,
)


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

    def has_twins_near(self, mixture: Mixture) -> bool:
        """Whether other weights on the same strategies give the same behaviour."""
        played, count = list(self.realization(mixture)), len(mixture.support)
        if count < 4 or count > len(played):  # three corners of a cube are never on a line
            return count > len(played)
        own = (set(self.strategies[strategy]) for strategy in mixture.support)
        cells = (int(sequence in each) for each in own for sequence in played)
        return rank(integer_array(cells, (count, -1))) < count


class Behaviour(NamedTuple):
    """What a player does at one information set."""

    player: int
    information_set: str
    moves: dict[str, Fraction] | None  # None where the player's own earlier moves rule it out
    reached: bool  # with positive probability


class Sequences(NamedTuple):
    tree: TreeNodes
    at: Sequence[tuple[int, int]]  # each node's two sequences
    players: Sequence[Plans]
    # By player and information set, the opponent's sequences with which chance can lead there.
    approaches: Sequence[Sequence[set[int]]]

    @property
    def has_perfect_recall(self) -> bool:
        return all(plans.has_perfect_recall for plans in self.players)

    def subgame_notes(self, of_perfection: bool) -> tuple[str, ...]:
        """For an answer about the strategic form. `outcomes` needs perfect recall."""
        caution = (PERFECT_IS_NOT_SUBGAME_PERFECT,) * of_perfection
        return caution + (WAY_TO_SUBGAME_PERFECT,) * self.has_perfect_recall

    def shows_one_as_many(self, pairs: Iterable[Pair], are_inner: bool) -> bool:
        """Whether two extreme equilibria, or two near an inner one, have the same behaviour."""
        seen = set()
        for pair in pairs:
            if are_inner and any(map(Plans.has_twins_near, self.players, pair)):
                return True
            plans = tuple(Mixture.of(w.items()) for w in map(Plans.realization, self.players, pair))
            if plans in seen:
                return True
            seen.add(plans)
        return False

    def behaviour(self, pair: Pair) -> Iterator[Behaviour]:
        """Of mixed strategies, by Kuhn's theorem, which needs perfect recall."""
        return self.behaviour_at(list(map(Plans.realization, self.players, pair)))

    def behaviour_at(self, weights: Sequence[Mapping[int, Any]]) -> Iterator[Behaviour]:
        """From each player's weights on the sequences that are played."""
        for player, (plans, own) in enumerate(zip(self.players, weights, strict=True)):
            for where, after, first in plans.decisions:
                name, moves, _ = plans.sets[where]
                if after not in own:
                    yield Behaviour(player, name, None, False)
                    continue
                shares = {m: ratio(own.get(s, 0), own[after]) for s, m in enumerate(moves, first)}
                missed = weights[1 - player].keys().isdisjoint(self.approaches[player][where])
                yield Behaviour(player, name, shares, not missed)


def sequences_of(tree: TreeNodes) -> Sequences:
    decisions: list[dict[tuple[int, int], Decision]] = [{}, {}]
    approaches = [[set[int]() for _ in sets] for sets in tree.sets[:2]]
    nodes, counts = tree.nodes, [1, 1]
    at, firsts = list[tuple[int, int]](), [0] * len(nodes)
    for index, (parent, move, player, where, _, chance) in enumerate(nodes):
        pair = at[parent] if index else (0, 0)
        if index and (mover := nodes[parent].player) != CHANCE:
            sequence = firsts[parent] + move
            pair = (pair[0], sequence) if mover else (sequence, pair[1])
        at.append(pair)
        if player < CHANCE:
            if chance:
                approaches[player][where].add(pair[1 - player])
            if (key := (where, pair[player])) not in decisions[player]:
                decisions[player][key] = Decision(*key, counts[player])
                counts[player] += len(tree.sets[player][where].moves)
            firsts[index] = decisions[player][key].first
    players = [Plans(tree.sets[side], list(decisions[side].values())) for side in (0, 1)]
    return Sequences(tree, at, players, approaches)


class Endings(NamedTuple):
    entries: dict[tuple[int, int], tuple[int, int]]  # by the two sequences: payoffs, times chance
    denominator: int
    total: Fraction | None  # of the two payoffs, if that is the same at every possible end
    has_formulas: bool


def endings(sequences: Sequences) -> Endings:
    nodes = sequences.tree.nodes
    # Equal numbers are mostly one object, and hashing a Fraction is slow.
    paid, chances = (
        {id(n.payoffs): n.payoffs for n in nodes},
        {id(n.chance): n.chance for n in nodes},
    )
    own: Mapping[int, Any] = paid
    share_of: Mapping[int, Any] = chances
    numbers, unit, denominator = [p for pair in paid.values() for p in pair], 1, 1
    if not (
        has_formulas := not all(isinstance(p, Rational) for p in (*numbers, *chances.values()))
    ):
        payoffs = RationalMatrix.of(
            [p.as_integer_ratio() for p in numbers], (-1, 2), uses=2 * len(nodes)
        )
        shares = RationalMatrix.of(
            [p.as_integer_ratio() for p in chances.values()], (-1,), uses=len(nodes)
        )
        own = dict(zip(paid, payoffs.numerators.tolist(), strict=True))
        share_of = dict(zip(chances, shares.numerators.tolist(), strict=True))
        unit, denominator = payoffs.denominator, payoffs.denominator * shares.denominator
    entries: dict[tuple[int, int], tuple[int, int]] = {}
    sums, totals = {-1: (0, 0)}, set[int]()
    for index, (parent, _, player, _, added, chance) in enumerate(nodes):
        (a, b), (c, d) = own[id(added)], sums[parent]
        if player != END:
            sums[index] = a + c, b + d
        elif share := share_of[id(chance)]:
            first, second = entries.get(pair := sequences.at[index], (0, 0))
            entries[pair] = first + share * (a + c), second + share * (b + d)
            totals.add(a + b + c + d)
    total = ratio(totals.pop(), unit) if len(totals) == 1 else None
    return Endings(entries, denominator, total, has_formulas)
