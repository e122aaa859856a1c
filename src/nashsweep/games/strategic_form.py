"""The reduced strategic form of a tree: a strategy chooses only where its own moves can lead."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import MAX_EMAX, Decimal, localcontext
from math import prod
from os.path import commonprefix
from typing import Any

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import WORD_BITS, IntArray
from nashsweep.games.game import Game, with_origin
from nashsweep.games.sequences import Decision, Plans, Sequences, endings, sequences_of
from nashsweep.games.tree_builder import distinct
from nashsweep.games.tree_nodes import TreeNodes
from nashsweep.messages import Phrase
from nashsweep.numerals.limits import MAX_CELLS, MAX_MOVES, MAX_STRATEGIES, check_growth
from nashsweep.numerals.matrix import RationalMatrix

_OUTCOMES = Phrase(
    "read_tree and outcomes solve a tree in its own size",
    "nashsweep outcomes solves a tree in its own size",
    "the tree is solved as it is, and can be downloaded as .efg",
)


def _too_large(cause: str) -> InputError:
    return InputError(cause, "{instead}", code="limit", instead=_OUTCOMES)


def strategic_form(tree: TreeNodes, origin: str) -> Game:
    """`origin` says in words how the tree was read."""
    sequences = sequences_of(tree)
    _check_size(sequences.players)
    sequences = sequences._replace(players=list(map(_with_strategies, sequences.players)))
    rows, columns = map(_strategy_names, sequences.players)
    A, B = _payoff_matrices(sequences)
    game = Game(
        A, B, row_names=rows, column_names=columns, player_names=tree.players, title=tree.title
    )
    return with_origin(game, f"{origin or 'a tree'}, in reduced strategic form", sequences)


def strategy_count(plans: Plans) -> Decimal:
    """Exact up to 28 digits. Without perfect recall it is an upper bound."""
    with localcontext(Emax=MAX_EMAX, prec=28):
        ways = defaultdict[int, Decimal](lambda: Decimal(1))  # to go on after a sequence
        for where, after, first in reversed(plans.decisions):
            ways[after] *= sum(ways[first + k] for k in range(len(plans.sets[where].moves)))
        return min(ways[0], prod((Decimal(len(s.moves)) for s in plans.sets), start=Decimal(1)))


def _check_size(players: Sequence[Plans]) -> None:
    m, n = counts = list(map(strategy_count, players))
    if max(counts) > MAX_STRATEGIES or m * n > MAX_CELLS:
        size = " × ".join(f"{int(k):,}" if k < 10**15 else f"{k:.1e}" for k in counts)
        bound = "" if all(plans.has_perfect_recall for plans in players) else "up to "
        raise _too_large(
            f"this tree has {bound}{size} reduced strategies, past the limit of "
            f"{MAX_STRATEGIES:,} for a player and {MAX_CELLS:,} cells"
        )


def _with_strategies(plans: Plans) -> Plans:
    strategies, moves = [], 0
    for strategy in _strategies(plans):
        strategies.append(strategy)
        if (moves := moves + len(strategy)) > MAX_MOVES:
            raise _too_large(f"a player's strategies pass the limit of {MAX_MOVES:,} moves in all")
    return plans._replace(strategies=strategies)


def _strategies(plans: Plans) -> Iterator[tuple[int, ...]]:
    """By backtracking, without recursion, since a tree may be very deep."""
    following = defaultdict[int, list[Decision]](list)
    for decision in plans.decisions:
        following[decision.after].append(decision)

    def pushed(sequence: int, waiting: Any) -> Any:
        for decision in reversed(following[sequence]):
            waiting = decision, waiting
        return waiting

    played, chosen, waiting = [0], dict[int, int](), pushed(0, None)
    choices: list[tuple[Decision, Any, int]] = []  # with what waited and was played before each
    while True:
        if waiting:
            decision, waiting = waiting
            if decision.where not in chosen:
                chosen[decision.where] = 0
                choices.append((decision, waiting, len(played)))
        else:
            yield tuple(played)
            while choices and chosen[where := choices[-1][0].where] + 1 == len(
                plans.sets[where].moves
            ):
                del chosen[choices.pop()[0].where]
            if not choices:
                return
            decision, waiting, length = choices[-1]
            chosen[decision.where] += 1
            del played[length:]
        played.append(decision.first + chosen[decision.where])
        waiting = pushed(played[-1], waiting)


def _strategy_names(plans: Plans) -> list[str]:
    """The moves in the order of the tree, each information set once, and none that is forced."""
    moves = {
        sequence: (where, move)
        for where, _, first in plans.decisions
        for sequence, move in enumerate(plans.sets[where].moves, first)
    }
    names = []
    for strategy in plans.strategies:
        made = dict(map(moves.__getitem__, strategy[1:]))
        free = [move for where, move in made.items() if len(plans.sets[where].moves) > 1]
        names.append("/".join(free or made.values()) or "no move")
    return distinct(names)


def _payoff_matrices(sequences: Sequences) -> list[RationalMatrix]:
    entries, denominator, _, _ = endings(sequences)
    first, second = (plans.strategies for plans in sequences.players)
    size = sum(abs(payoff) for pair in entries.values() for payoff in pair).bit_length()
    check_growth(
        0.301 * size * len(first) * len(second) * (size > WORD_BITS), "the expected payoffs"
    )
    kind, rows = np.int64 if size <= WORD_BITS else object, defaultdict(list)
    columns = _players_of_sequences(sequences.players[1])
    for (row, column), pair in entries.items():
        if column in columns:  # an absent-minded player's may be impossible
            rows[row].append((columns[column], len(columns[column]), pair))
    added = {}  # by the row player's sequence: to which columns, how many those are, and what
    for row, ends in rows.items():
        places, counts, pairs = zip(*ends, strict=True)
        added[row] = places, np.array(counts), np.array(pairs, kind).T
    # A strategy mostly starts as the one before it does, so the sum so far is kept.
    matrices, total, before = (
        np.zeros((2, len(first), len(second)), kind),
        np.zeros((2, len(second)), kind),
        list[int](),
    )
    for index, strategy in enumerate(map(list, first)):
        shared = len(commonprefix([before, strategy]))  # noqa: RUF071 (it takes any lists)
        for sign, changed in ((-1, before[shared:]), (1, strategy[shared:])):
            for places, repeats, payoffs in filter(None, map(added.get, changed)):
                flat = np.concatenate(places)
                for own, amounts in zip(total, (sign * payoffs).repeat(repeats, 1), strict=True):
                    np.add.at(own, flat, amounts)
        matrices[:, index], before = total, strategy
    return [RationalMatrix.reduced(M, denominator) for M in matrices]


def _players_of_sequences(plans: Plans) -> dict[int, IntArray]:
    strategies = defaultdict(list)
    for index, strategy in enumerate(plans.strategies):
        for sequence in strategy:
            strategies[sequence].append(index)
    return {sequence: np.array(each) for sequence, each in strategies.items()}
