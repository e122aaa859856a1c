"""A tree's strictly dominated moves, against the equilibria of a search that keeps them."""

from tree_oracle import efg, random_tree

import nashsweep
from nashsweep.answers.outcomes import leaf_of
from nashsweep.games.tree import sequence_form_of
from nashsweep.solving.reductions.dominated_moves import dominated_moves
from nashsweep.timing import no_limit


def test_no_equilibrium_makes_one(tmp_path, tune):
    tune(small_search=10**6)
    with_later_moves = 0
    for seed in range(300):
        nested = random_tree(seed, spread=(2, 9, 10**30)[seed % 3])
        (tmp_path / "tree.efg").write_text(efg(nested))
        form = sequence_form_of(tree := nashsweep.read_tree(tmp_path / "tree.efg"))
        out = dominated_moves(form, no_limit)
        for subset in nashsweep.outcomes(tree) if any(out) else ():
            plans = leaf_of(subset).pair
            assert all(
                moves.isdisjoint(plan.support) for moves, plan in zip(out, plans, strict=True)
            ), seed
        with_later_moves += any(before in out[0] for before, _ in form.constraints[0].equations)
    assert with_later_moves > 20
