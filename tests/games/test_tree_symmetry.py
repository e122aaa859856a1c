"""Symmetries, against trying every way to rename the moves."""

import itertools
import random

import pytest
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep import Tree
from nashsweep.games.tree import sequence_form_of
from nashsweep.games.tree_symmetry import first_alike
from nashsweep.timing import Deadline, no_limit


def plainer(node, rng):
    """With few different payoffs, and so with symmetries."""
    player, name, _, children = node
    payoffs = (int(rng.random() < 0.15) if player == "end" else 0), 0
    return player, name, payoffs, [plainer(child, rng) for child in children]


def shape(node, names):
    player, name, payoffs, children = node
    labels = name if player == "chance" else [names[player, name, k] for k in range(len(children))]
    return str((player, payoffs, sorted(zip(labels, (shape(c, names) for c in children)))))  # noqa: B905


def test_random_trees(tmp_path):
    rng, joined = random.Random(0), 0
    for seed in range(150):
        (tmp_path / "a.efg").write_text(efg(nested := plainer(random_tree(seed, depth=3), rng)))
        sets = (tree := nashsweep.read_tree(tmp_path / "a.efg")).information_sets
        moves = [(p, at, k) for p in (0, 1) for at in sets[p] for k in range(len(sets[p][at]))]
        if len(moves) > 8 or not all(sets) or "" in {*sets[0], *sets[1]}:
            continue
        split, numbers = sum(map(len, sets[0].values())), range(len(moves))
        orders = itertools.product(*map(itertools.permutations, (numbers[:split], numbers[split:])))
        shapes = {x + y: shape(nested, dict(zip(moves, x + y, strict=True))) for x, y in orders}
        symmetries = [order for order, each in shapes.items() if each == shapes[tuple(numbers)]]
        choices = list(map(frozenset, itertools.combinations(numbers, 2)))
        firsts = [
            min(choices.index(frozenset(order[i] for i in each)) for order in symmetries)
            for each in choices
        ]
        assert first_alike(sequence_form_of(tree), choices, no_limit) == firsts
        joined += len(set(firsts)) < len(firsts)
    assert joined > 15


@pytest.mark.parametrize(("seconds", "firsts"), [(1000, [0] * 6 + [6] * 6), (-1, list(range(12)))])
def test_moves_that_look_alike_from_near_by(seconds, firsts):
    """Each row wins against two columns: six in one long ring, and six in two short ones."""

    def payoffs(s, t, a, b):
        size = 6 if a < 6 else 3
        return int(b in (a, a - a % size + (a + 1) % size)), 0

    form = sequence_form_of(Tree.bayesian([[0], [0]], [range(12)] * 2, payoffs))
    assert first_alike(form, [frozenset([a]) for a in range(12)], Deadline(seconds)) == firsts
