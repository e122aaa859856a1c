"""A tree as the list of its plays, for comparing it with what was meant."""

from typing import NamedTuple

from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import CHANCE, END


class Play(NamedTuple):
    chance: object
    payoffs: tuple
    sets: tuple  # the player and the information set's name, at each decision on the way


def plays(tree):
    """By their moves."""
    data, found, ways = nodes_of(tree), {}, []
    for node in data.nodes:
        moves, (a, b), sets = ways[node.parent] if ways else ((), (0, 0), ())
        moves += (data.move_to(node),) if ways else ()
        sets += ((node.player, data.set_at(node).name),) if node.player < CHANCE else ()
        ways.append((moves, (a + node.payoffs[0], b + node.payoffs[1]), sets))
        if node.player == END:
            found[moves] = Play(node.chance, ways[-1][1], sets)
    return found


def prior(tree):
    return {moves[0]: play.chance for moves, play in plays(tree).items()}
