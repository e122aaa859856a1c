"""The reduced strategic form of a tree: a strategy chooses only where its own moves can lead."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import MAX_EMAX, Decimal, localcontext
from math import prod
from typing import Any, NamedTuple

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import WORD_BITS, IntArray
from nashsweep.model.tree import Decision, Plans
from nashsweep.numerals.limits import MAX_CELLS, MAX_MOVES, MAX_STRATEGIES, check_growth
from nashsweep.numerals.matrix import RationalMatrix


class Ending(NamedTuple):
    sequences: tuple[int, int]
    payoffs: tuple[int, int]  # times the probability of chance's moves, over a common denominator


def strategy_count(plans: Plans) -> Decimal:
    """Exact up to 28 digits. Without perfect recall it is an upper bound."""
    with localcontext(Emax=MAX_EMAX, prec=28):
        ways = defaultdict[int, Decimal](lambda: Decimal(1))  # to go on after a sequence
        for where, after, first in reversed(plans.decisions):
            ways[after] *= sum(ways[first + k] for k in range(len(plans.sets[where].moves)))
        return min(ways[0], prod((Decimal(len(s.moves)) for s in plans.sets), start=Decimal(1)))


def check_size(players: Sequence[Plans]) -> None:
    m, n = counts = list(map(strategy_count, players))
    if max(counts) > MAX_STRATEGIES or m * n > MAX_CELLS:
        size = " × ".join(f"{int(k):,}" if k < 10**15 else f"{k:.1e}" for k in counts)
        bound = "" if all(plans.has_perfect_recall for plans in players) else "up to "
        raise InputError(
            f"this tree has {bound}{size} reduced strategies, past the limit of "
            f"{MAX_STRATEGIES:,} for a player and {MAX_CELLS:,} cells; a solver for the sequence "
            "form, such as Gambit's lcp, can find one equilibrium"
        )


def with_strategies(plans: Plans) -> Plans:
    strategies, moves = [], 0
    for strategy in _strategies(plans):
        strategies.append(strategy)
        if (moves := moves + len(strategy)) > MAX_MOVES:
            raise InputError(f"a player's strategies pass the limit of {MAX_MOVES:,} moves in all")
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


def strategy_names(plans: Plans) -> list[str]:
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


def distinct(names: Sequence[str]) -> list[str]:
    """Blank names become their numbers, and repeated ones get them."""
    uses = Counter(names)
    named = [
        name if name and uses[name] == 1 else f"{name} #{k}" if name else str(k)
        for k, name in enumerate(names, 1)
    ]
    return named if len(set(named)) == len(named) else [f"{n} #{k}" for k, n in enumerate(names, 1)]


def payoff_matrices(
    players: Sequence[Plans], endings: Iterable[Ending], denominator: int
) -> list[RationalMatrix]:
    totals = defaultdict[tuple[int, int], list[int]](lambda: [0, 0])
    for sequences, payoffs in endings:
        totals[sequences] = [a + b for a, b in zip(totals[sequences], payoffs, strict=True)]
    shape = [len(plans.strategies) for plans in players]
    size = sum(abs(payoff) for pair in totals.values() for payoff in pair).bit_length()
    check_growth(0.301 * size * prod(shape) * (size > WORD_BITS), "the expected payoffs")
    matrices = np.zeros((2, *shape), np.int64 if size <= WORD_BITS else object)
    rows, columns = map(_players_of_sequences, players)
    for (first, second), pair in totals.items():
        if first in rows and second in columns:  # an absent-minded player's may be impossible
            for M, payoff in zip(matrices, pair, strict=True):
                M[np.ix_(rows[first], columns[second])] += payoff
    return [RationalMatrix.reduced(M, denominator) for M in matrices]


def _players_of_sequences(plans: Plans) -> dict[int, IntArray]:
    strategies = defaultdict(list)
    for index, strategy in enumerate(plans.strategies):
        for sequence in strategy:
            strategies[sequence].append(index)
    return {sequence: np.array(each) for sequence, each in strategies.items()}
