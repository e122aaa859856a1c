"""The best equilibrium of a tree, by bounds, against the best of the whole list."""

import numpy as np
import pytest
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep import Game, InputError, Tree
from nashsweep.catalog import trees
from nashsweep.engines.search.bounded import BoundedSearch, BoundedTree

WEIGHTS = [(1, 1), (-1, -1), (1, 0), (0, -1), (3, -2), ("1/3", 1)]


def most(found, weights):
    weights = nashsweep.Game([weights]).A[0]
    return max(
        sum(max(w * end for end in ends) for w, ends in zip(weights, s.payoff_ranges, strict=True))
        for s in found
    )


@pytest.mark.parametrize("step_work", [10**8, 500])
def test_bounds_lose_nothing(tune, tmp_path, monkeypatch, step_work):
    drops = {BoundedSearch: 0, BoundedTree: 0}

    def counting(kind, test):
        def counted(*arguments):
            drops[kind] += (verdict := test(*arguments))
            return verdict

        return counted

    for kind in drops:
        monkeypatch.setattr(kind, "_falls_short", counting(kind, kind._falls_short))
    for seed in range(90):
        nested = random_tree(seed, 4 + seed % 2, spread=10**30 if seed % 15 == 0 else None)
        (tmp_path / "tree.efg").write_text(efg(nested))
        tree, weights = nashsweep.read_tree(tmp_path / "tree.efg"), WEIGHTS[seed % 6]
        tune(small_search=0, step_work=10**8)
        whole = nashsweep.outcomes(tree)
        tune(step_work=step_work)
        best = nashsweep.outcomes(tree, best=weights)
        assert best.complete and most(best, weights) == most(whole, weights), seed
        assert nashsweep.check(tree, best[0], best[0])
    assert drops[BoundedTree] > drops[BoundedSearch] > 5  # both kinds of bound were used


def test_a_poorer_leaf_does_not_hide_the_best_when_the_subset_around_both_is_dropped():
    signs = (
        "0--000000--000-000+00+-00+00+++0+0-000000-0000+0",
        "0+00000+-0-000000+-000+-00000000-+00-0-+000+0+00",
    )

    def turn(history):
        match history:
            case ():
                return Tree.chance([0, 1, 2])
            case (kind,):
                return Tree.move(0, range(4), knows=kind)
            case (_, signal):
                return Tree.move(1, range(4), knows=signal)
        end = np.ravel_multi_index(history, (3, 4, 4))
        return tuple("-0+".index(each[end]) - 1 for each in signs)

    assert most(nashsweep.outcomes(Tree.from_function(turn), best=(-1, 1)), (-1, 1)) == 1


def test_a_single_simultaneous_move(tune):
    game = Game(*np.random.default_rng(0).integers(0, 4, (2, 12, 14)))
    for weights in WEIGHTS:
        best = nashsweep.outcomes(game, best=weights)
        assert most(best, weights) == most(nashsweep.subsets(game), weights)


@pytest.mark.parametrize("tree", [trees.cheap_talk(4, 4), nashsweep.catalog.minimum_effort(20)])
def test_a_pruned_checkpoint_serves_no_other_question(tree, tmp_path):
    pruned, whole = tmp_path / "best.db", tmp_path / "all.db"
    expected = most(nashsweep.outcomes(tree, checkpoint=whole), (1, 1))
    for path in pruned, pruned, whole:
        assert most(nashsweep.outcomes(tree, best="welfare", checkpoint=path), (1, 1)) == expected
    for options in {}, {"worst": "welfare"}:
        with pytest.raises(InputError, match="checkpoint"):
            nashsweep.outcomes(tree, checkpoint=pruned, **options)
