"""One equilibrium of a tree, against best responses that a walk over its nodes finds."""

from fractions import Fraction as F
from math import inf

import pytest
import tree_oracle
from tree_oracle import efg, mixes, random_tree

import nashsweep
from nashsweep import Tree, UnsupportedError
from nashsweep.catalog import trees
from nashsweep.engines.paths.double_oracle import by_adding_moves
from nashsweep.engines.paths.lemke import lemke_equilibrium
from nashsweep.games.tree import sequence_form_of
from nashsweep.solving.planning import trees as planning
from nashsweep.timing import no_limit


def as_tree(nested, folder):
    (folder / "tree.efg").write_text(efg(nested))
    return nashsweep.read_tree(folder / "tree.efg")


def most_against(nested, play, player):
    """What a best response earns, from the ends' worths by the player's own moves on the way."""
    worths, later = {}, {}

    def walk(node, share, own):
        mover, name, payoffs, children = node
        worths[own] = worths.get(own, 0) + share * payoffs[player]
        for k, child in enumerate(children):
            if mover == player:
                later.setdefault(own, {})[name] = len(children)
                walk(child, share, (name, k))
            elif share:
                mix = name if mover == "chance" else play[mover, name]
                walk(child, share * mix[k], own)

    def value(own):
        sets = later.get(own, {}).items()
        best = (max(value((name, k)) for k in range(width)) for name, width in sets)
        return worths.get(own, 0) + sum(best)

    walk(nested, 1, None)
    return value(None)


def assert_equilibrium(nested, behaviour):
    play = mixes(behaviour)
    most = [most_against(nested, play, player) for player in (0, 1)]
    assert list(tree_oracle.expected(nested, play)) == most


@pytest.mark.parametrize("depth", [3, 5, 7])
def test_the_path_and_added_moves_end_at_equilibria(depth, tmp_path, tune):
    for seed in range(40):
        form = sequence_form_of(as_tree(nested := random_tree(seed, depth), tmp_path))
        assert_equilibrium(nested, form.behaviour(by_adding_moves(form.polyhedra, inf, no_limit)))
        pairs = []
        for seconds in (inf, 0):
            tune(loading_seconds=seconds)
            pairs.append(lemke_equilibrium(form.polyhedra, no_limit))
        assert pairs[0] == pairs[1]
        assert_equilibrium(nested, form.behaviour(pairs[0]))


def seen(node, levels, name=""):
    """Both players see the first moves, so that subgames start after them."""
    player, label, payoffs, children = node
    label = label if player in ("chance", "end") else f"{name}/{label}"
    after = (seen(c, levels - 1, name + str(k) * (levels > 0)) for k, c in enumerate(children))
    return player, label, payoffs, list(after)


@pytest.mark.parametrize("levels", [0, 1, 2, 9])
def test_subgames_are_solved_from_last_to_first(levels, tmp_path):
    count = 0
    for seed in range(50):
        nested = seen(random_tree(seed), levels)
        found = nashsweep.outcomes(as_tree(nested, tmp_path), one=True)
        assert_equilibrium(nested, found[0].behaviour)
        count += found.method == "induction"
        if found.method == "induction":
            assert (len(found), found.complete, found.refinement) == (1, False, None)
    assert count > (25 if levels else 0)


def test_a_long_centipede_stops_at_once(tmp_path):
    found = nashsweep.outcomes(trees.centipede(1000), one=True)
    assert (found.method, found[0].payoff_ranges) == ("induction", ((1, 1), (0, 0)))
    nashsweep.write(found, tmp_path / "a.json")
    assert "1 equilibrium" in str(nashsweep.read_outcomes(tmp_path / "a.json"))


def test_a_lottery_at_the_end_is_no_reason_for_induction():
    def turn(history):
        if len(history) < 2:
            return Tree.move(len(history), (0, 1), "start")
        return Tree.chance((0, 1)) if len(history) == 2 else (sum(history), F(history[0], 3))

    assert nashsweep.outcomes(Tree.from_function(turn), one=True).method == "lemke"


def test_a_tree_over_the_limit_on_moves(monkeypatch):
    tree = Tree.signalling(range(2), range(2000), range(2), lambda t, m, r: (m % 7 + r, t * r))
    (found,) = nashsweep.outcomes(tree, one=True)
    assert nashsweep.check(tree, found.behaviour, found.behaviour)
    monkeypatch.setattr(planning, "MAX_SEARCHED_MOVES", 100)
    with pytest.raises(UnsupportedError, match=r"8,000 moves.*no equilibrium was found with fewer"):
        nashsweep.outcomes(tree, one=True)
