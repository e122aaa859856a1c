"""Trees in which chance picks one of several games, and both players see which."""

from fractions import Fraction
from math import prod

import pytest
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep.games.tree import sequence_form_of


def renamed(node, mark):
    player, name, payoffs, children = node
    name = mark + name if player in (0, 1) else name
    return player, name, payoffs, [renamed(child, mark) for child in children]


def either(first, *others):
    if not others:
        return first
    later = renamed(either(*others), "z")
    return "chance", (Fraction(1, 3), Fraction(2, 3)), (0, 0), [renamed(first, "y"), later]


@pytest.fixture
def tree_of(tmp_path):
    def read(nested):
        (tmp_path / "tree.efg").write_text(efg(nested))
        return nashsweep.read_tree(tmp_path / "tree.efg")

    return read


def facts(found):
    return sorted(
        sorted((s.payoff_ranges, s.dimensions) for s in c.subsets) for c in found.components
    )


@pytest.mark.parametrize("refine", [None, "subgame-perfect"])
def test_the_parts_give_what_one_whole_search_does(tree_of, tune, refine):
    apart = 0
    for seed in range(0, 120, 3):
        parts = [random_tree(seed + k, 3) for k in range(3)]
        tree = tree_of(either(*parts))
        tune(small_search=10**6)
        whole = nashsweep.outcomes(tree, refine)
        tune(small_search=0)
        found = nashsweep.outcomes(tree, refine)
        assert found.complete and facts(found) == facts(whole), seed
        assert all(nashsweep.check(tree, s, s) for s in found)
        if not refine:
            assert len(found) == prod(len(nashsweep.outcomes(tree_of(each))) for each in parts)
            assert facts(nashsweep.outcomes(tree, limit=10**6)) == facts(whole)
        apart += len(found) > 1 and len(sequence_form_of(tree).parts) > 1
    assert apart > 5


def test_limits_checkpoints_and_certificates(tree_of, tune, tmp_path, certified):
    tune(small_search=0)
    rich = (
        t for seed in range(99) if len(nashsweep.outcomes(tree_of(t := random_tree(seed, 3)))) > 1
    )
    tree, path = tree_of(either(*(next(rich) for _ in range(4)))), tmp_path / "run.db"
    whole = nashsweep.outcomes(tree)
    assert "independent parts" in " ".join(whole.notes) and len(whole) >= 16
    assert len(nashsweep.outcomes(tree, limit=7, checkpoint=path)) == 7
    assert facts(nashsweep.outcomes(tree, checkpoint=path)) == facts(whole)
    data, verdict = certified(tree, nashsweep.outcomes)
    assert verdict(data) and len(data["subsets"]) == len(whole)
    resumed = nashsweep.outcomes(tree, checkpoint=path, certificate=tmp_path / "late.json")
    assert facts(resumed) == facts(whole) and nashsweep.verify(tree, tmp_path / "late.json")
