"""Refuse a tree that is too large, before memory is spent on it."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any

from nashsweep.errors import InputError
from nashsweep.numerals.limits import MAX_DEPTH, MAX_NODES, check_nodes

_BATCHES, _PLAYS = 20, 10
RANDOM_PLAYS = _BATCHES * _PLAYS


def check_depth(moves: int) -> None:
    if moves > MAX_DEPTH:
        raise InputError(f"the game has not ended within {MAX_DEPTH:,} moves")


def check_size(
    root: Any,
    choices_at: Callable[[Any], Sequence[Any]],
    child: Callable[[Any, Any], Any],
    added_nodes: Callable[[Sequence[Any]], int] = len,
) -> None:
    """A random play estimates the size without bias (Knuth, 1975). An end has no choices.

    By Markov's inequality, each of the two early refusals is wrong with probability under 10⁻⁶.
    Near the limit the nodes are counted.
    """
    random, totals = Random(0), [0] * _BATCHES
    for play in range(RANDOM_PLAYS):
        state, width, depth = root, 1, 0
        while choices := choices_at(state):
            totals[play % _BATCHES] += width * added_nodes(choices)
            state, width = child(state, random.choice(choices)), width * len(choices)
            check_depth(depth := depth + 1)
        check_nodes(sum(totals) // (RANDOM_PLAYS * 10**6))
    check_nodes(min(totals) // (2 * _PLAYS))
    waiting, count = [root] * (sum(totals) > RANDOM_PLAYS * MAX_NODES // 2), 1
    while waiting:
        if choices := choices_at(state := waiting.pop()):
            check_nodes(count := count + added_nodes(choices))
            waiting += [child(state, choice) for choice in choices]
