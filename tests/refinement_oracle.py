"""Subgame perfection and signalling games by brute force, on the nested trees of tree_oracle."""

import functools
import itertools
from fractions import Fraction

from tree_oracle import expected

import nashsweep


def sets_in(node):
    """Each information set, with the number of its nodes and of its moves."""
    player, name, _, children = node
    found = {(player, name): (1, len(children))} if player in (0, 1) else {}
    for child in children:
        for key, (count, width) in sets_in(child).items():
            found[key] = (found.get(key, (0,))[0] + count, width)
    return found


def later_subgames(node, everywhere):
    """The largest proper ones."""
    for child in node[3]:
        if child[3] and sets_in(child).items() <= everywhere.items():
            yield child
        else:
            yield from later_subgames(child, everywhere)


def pure_plays(sets):
    choices = (
        [[int(k == i) for k in range(width)] for i in range(width)] for _, width in sets.values()
    )
    return [dict(zip(sets, each, strict=True)) for each in itertools.product(*choices)]


def top_sets(node, everywhere):
    later = {key for sub in later_subgames(node, everywhere) for key in sets_in(sub)}
    own = {key: value for key, value in sets_in(node).items() if key not in later}
    return [{key: value for key, value in own.items() if key[0] == p} for p in (0, 1)]


def is_subgame_perfect(node, play, everywhere=None):
    everywhere = everywhere or sets_in(node)
    payoffs = expected(node, play)
    return all(
        expected(node, play | other)[player] <= payoffs[player]
        for player, sets in enumerate(top_sets(node, everywhere))
        for other in pure_plays(sets)
    ) and all(is_subgame_perfect(sub, play, everywhere) for sub in later_subgames(node, everywhere))


class TooMany(Exception):
    pass


def subgame_perfect_plays(node, everywhere=None, given=None):
    """For each combination of continuations, the extreme equilibria of what comes before.

    `given` has the one move that may be played at some information sets.
    """
    everywhere, found, given = everywhere or sets_in(node), {}, given or {}
    subgames = later_subgames(node, everywhere)
    later = [subgame_perfect_plays(sub, everywhere, given) for sub in subgames]
    sets = top_sets(node, everywhere)
    rows, columns = map(pure_plays, sets)
    combinations = list(itertools.islice(itertools.product(*later), 100))
    if len(combinations) == 100 or len(rows) + len(columns) > 10:
        raise TooMany
    for combination in combinations:
        rest = {key: mix for each in combination for key, mix in each.items()}
        cells = [[expected(node, rest | row | column) for column in columns] for row in rows]
        A, B = ([[cell[p] for cell in line] for line in cells] for p in (0, 1))
        for x, y in nashsweep.solve(A, B):
            play = rest | _behaviour(rows, x, sets[0], given)
            play |= _behaviour(columns, y, sets[1], given)
            if all(play[key][move] == 1 for key, move in given.items() if key in play):
                found[str(play)] = play
    return list(found.values())


def _behaviour(plays, weights, sets, given):
    """By Kuhn's theorem. A set's name starts with that of each earlier one, and its move."""
    mixes = {}
    for key, (_, width) in sets.items():
        earlier = [each for each in sets if key[1].startswith(each[1]) and each != key]
        totals = [
            sum(
                weight * play[key][k]
                for play, weight in zip(plays, weights, strict=True)
                if all(play[each][int(key[1][len(each[1])])] for each in earlier)
            )
            for k in range(width)
        ]
        if key in given and not sum(totals):
            totals[given[key]] = 1
        mixes[key] = [
            Fraction(t, sum(totals)) if sum(totals) else Fraction(1, width) for t in totals
        ]
    return mixes


def can_be_nonnegative(matrix):
    """Whether some mix of the rows is at least 0 in every column."""
    return _value(tuple(map(tuple, matrix))) >= 0


@functools.cache
def _value(matrix):
    if len(matrix) == 1:
        return min(matrix[0])
    return nashsweep.find_one(list(map(list, matrix))).payoffs[0]


class SignallingGame:
    """`payoffs[type][message][reply]` is a pair."""

    def __init__(self, payoffs):
        self.payoffs, self.types = payoffs, range(len(payoffs))
        self.messages, self.replies = range(len(payoffs[0])), range(len(payoffs[0][0]))

    def best_together(self, message, replies, types):
        lines = ([pair[1] for pair in self.payoffs[t][message]] for t in types)
        return can_be_nonnegative(
            [[u[r] - u[s] for r in replies for s in self.replies] for u in lines]
        )

    def type_payoffs(self, play):
        return [
            sum(
                play[0, str(t)][m] * play[1, str(m)][r] * self.payoffs[t][m][r][0]
                for m in self.messages
                for r in self.replies
            )
            for t in self.types
        ]

    def unsent(self, play):
        return [m for m in self.messages if not any(play[0, str(t)][m] for t in self.types)]

    def mixable(self, message, types):
        """Each group of replies that one belief on these types makes best."""
        sizes = range(1, len(self.replies) + 1)
        groups = (group for size in sizes for group in itertools.combinations(self.replies, size))
        return [group for group in groups if self.best_together(message, group, types)]

    def gains(self, play, message):
        """By reply and type."""
        earned = list(enumerate(self.type_payoffs(play)))
        return [[self.payoffs[t][message][r][0] - u for t, u in earned] for r in self.replies]

    def can_deter(self, play, message, believed, types):
        gains = self.gains(play, message)
        groups = self.mixable(message, believed)
        return any(can_be_nonnegative([[-gains[r][t] for t in types] for r in g]) for g in groups)

    def has_sequential_outcome(self, play, unsent=None):
        unsent = self.unsent(play) if unsent is None else unsent
        return all(self.can_deter(play, m, self.types, self.types) for m in unsent)

    def strikes(self, play, message):
        """The pairs of a type that D1 strikes out and one that does so."""
        gains, groups = self.gains(play, message), self.mixable(message, self.types)
        return [
            (t, by)
            for t, by in itertools.permutations(self.types, 2)
            if any(gains[r][by] > 0 for group in groups for r in group)
            and not any(
                can_be_nonnegative([[gains[r][t], -gains[r][by]] for r in g]) for g in groups
            )
        ]

    def left(self, play, message):
        return [t for t in self.types if t not in dict(self.strikes(play, message))]

    def passes(self, play, refine):
        return (
            self.has_sequential_outcome(play)
            and not (refine == "intuitive" and self.gainers(play))
            and all(
                self.can_deter(play, m, self.left(play, m), self.types)
                for m in self.unsent(play) * (refine == "d1")
            )
        )

    def gainers(self, play):
        """The messages and types by which the outcome fails the intuitive criterion."""
        earned, found = self.type_payoffs(play), []
        for m in self.unsent(play):

            def paid(t, types, m=m):
                best = (r for r in self.replies if self.best_together(m, [r], types))
                return [self.payoffs[t][m][r][0] for r in best]

            tempted = [t for t in self.types if max(paid(t, self.types)) >= earned[t]]
            found += [(m, t) for t in tempted if min(paid(t, tempted)) > earned[t]]
        return found
