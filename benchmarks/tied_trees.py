"""Small trees with so many ties that a search can cut their sets into thousands of pieces."""

import random
from itertools import product

from nashsweep import Tree
from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import CHANCE, END


def toll(size=3):
    """A carrier picks a secret load, and offers a tip twice. Only the last reply counts."""

    def turn(history):
        match history:
            case () | (_,) | (_, _, _):
                return Tree.move(0, range(size), knows=history)
            case (load, _, _, tip, "wave"):
                return 3 * load - tip, tip
            case (load, _, _, _, "search"):
                return (-4 * load, 4 * load) if load else (2, -2)
        return Tree.move(1, ["wave", "search"], knows=history[1:])

    return Tree.from_function(turn)


def exchange():
    """Each player sees a coin and says a word. Both win if each then names the other's coin."""

    def turn(history):
        match history:
            case ():
                return Tree.chance(list(product("ht", repeat=2)))
            case (coins, _, _, first, second):
                return (4 * (coins == (second, first)),) * 2
        player, moves = (len(history) - 1) % 2, "ab" if len(history) < 3 else "ht"
        return Tree.move(player, list(moves), knows=(history[0][player], *history[1:3]))

    return Tree.from_function(turn)


def reordered(make, *arguments):
    """With the players exchanged, and the moves shuffled. Its payoffs must be at the ends."""
    tree = nodes_of(make(*arguments))
    children = {(n.parent, tree.move_to(n)): k for k, n in enumerate(tree.nodes) if k}

    def turn(history):
        index = 0
        for move in history:
            index = children[index, move]
        if (node := tree.nodes[index]).player == END:
            return node.payoffs[::-1]
        name, moves, shares = tree.set_at(node)
        if node.player == CHANCE:
            return Tree.chance(dict(zip(moves, shares, strict=True)))
        return Tree.move(1 - node.player, random.Random(name).sample(moves, len(moves)), name)

    return Tree.from_function(turn)
