"""The index in the sequence form, against that of the strategic form."""

import random
from collections import Counter

import pytest
from tree_oracle import efg, mixes, random_tree

import nashsweep
from nashsweep import Tree, UnsupportedError
from nashsweep.answers.solution import pair_of
from nashsweep.catalog import trees
from nashsweep.games.tree import sequence_form_of
from nashsweep.questions.methods.index import Indexer, searched_index
from nashsweep.timing import Deadline, no_limit


def used_moves(behaviour):
    return frozenset(
        (*at, k) for at, mix in mixes(behaviour).items() for k, p in enumerate(mix) if p
    )


def groups_of(found):
    return [component.subsets for component in found.components]


def compare(path):
    """Each component is searched, also the largest."""
    tree, game = nashsweep.read_tree(path), nashsweep.read(path)
    if sum(game.shape) > 24:
        return []
    found, form = nashsweep.outcomes(tree), sequence_form_of(tree)
    groups, indexer = groups_of(found), Indexer(form)
    searched = [searched_index(form, list(map(pair_of, g)), no_limit) for g in groups]
    flat = {
        used_moves(nashsweep.behaviour(game, subset.x, subset.y)): component.index
        for component in nashsweep.subsets(game).components
        for subset in component.subsets
    }
    assert searched == [flat[used_moves(c.subsets[0].behaviour)] for c in found.components]
    assert searched == [indexer(groups, place) for place in range(len(groups))]
    return searched


def random_signalling(seed):
    def payoffs(*history):
        rng = random.Random(f"{seed}{history}")
        return [rng.randint(0, 2 + seed % 4) for _ in "ab"]

    return Tree.signalling(["a", "b"], range(2 + seed % 2), ["u", "v"], payoffs)


def random_outside_option(seed):
    """Either player may stay out of a 3×3 game."""

    def turn(history):
        if len(history) == 4 or "out" in history:
            rng = random.Random(f"{seed}{history}")
            return [rng.randint(0, 2 + seed % 4) for _ in "ab"]
        return Tree.move(len(history) % 2, range(3) if history[1:] else ["in", "out"], len(history))

    return Tree.from_function(turn)


@pytest.mark.parametrize("kind", [random_tree, random_signalling, random_outside_option])
def test_random_trees_have_the_indices_of_their_strategic_form(kind, tmp_path):
    seen = Counter()
    for seed in range(100):
        tree, path = kind(seed), tmp_path / f"{seed}.efg"
        nashsweep.write(tree, path) if isinstance(tree, Tree) else path.write_text(efg(tree))
        seen.update(compare(path))
    assert seen[1] > 50 and seen[0] > 3 and seen[-1]


def test_beer_has_index_1_and_quiche_0():
    found = nashsweep.outcomes(tree := trees.beer_quiche())
    indexer = Indexer(sequence_form_of(tree))
    by_beer = {c.subsets[0].behaviour[0].moves["beer"]: k for k, c in enumerate(found.components)}
    assert [indexer(groups_of(found), by_beer[share]) for share in (1, 0)] == [1, 0]


def test_an_index_past_the_deadline_says_so(ticking):
    found = nashsweep.outcomes(tree := trees.beer_quiche())
    with pytest.raises(UnsupportedError, match="out of reach within the time limit"):
        Indexer(sequence_form_of(tree), Deadline(-1))(groups_of(found), 0)


def test_an_index_that_is_too_large_does_not_blame_the_time(monkeypatch):
    monkeypatch.setattr("nashsweep.questions.methods.index._PENALTY_BITS", 0)
    with pytest.raises(UnsupportedError, match="out of reach, since it is too large"):
        _ = nashsweep.outcomes(trees.beer_quiche()).components[0].index
