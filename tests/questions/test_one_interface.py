"""The functions for tables take a tree, and `check` takes what the others give."""

import numpy as np
import pytest

import nashsweep
from nashsweep import Game, catalog

TREE = catalog.trees.beer_quiche()


@pytest.fixture
def table(tmp_path):
    nashsweep.write(TREE, tmp_path / "tree.efg")
    return nashsweep.read(tmp_path / "tree.efg")


@pytest.mark.parametrize(
    "ask",
    [
        lambda game: list(nashsweep.solve(game)),
        lambda game: [each.payoff_ranges for each in nashsweep.subsets(game)],
        lambda game: sorted(map(tuple, nashsweep.equilibria(game))),
        lambda game: list(nashsweep.solve_many([game])[0]),
        lambda game: nashsweep.best(game).payoffs,
        lambda game: nashsweep.correlated(game).payoffs,
        lambda game: nashsweep.stackelberg(game).payoffs,
        lambda game: nashsweep.max_entropy(game).x,
        lambda game: nashsweep.undominated(game).rows,
        lambda game: nashsweep.info(game).rank,
        lambda game: nashsweep.behaviour(game, *nashsweep.find_one(game)),
        lambda game: nashsweep.check(game, *nashsweep.find_one(game)),
        Game,
    ],
)
def test_a_tree_stands_for_its_strategic_form(table, ask):
    assert ask(TREE) == ask(table)


def test_a_trees_table_is_written_and_certified(table, tmp_path):
    nashsweep.write(TREE, tmp_path / "table.nfg")
    assert nashsweep.read(tmp_path / "table.nfg") == table
    nashsweep.solve(TREE, certificate=tmp_path / "proof.json")
    assert nashsweep.verify(TREE, tmp_path / "proof.json")


@pytest.mark.parametrize("size", [2, 1000, 10**7])
def test_check_takes_our_own_floats(size):
    mixed = 0
    for seed in range(15):
        game = Game(*np.random.default_rng(seed).integers(-size, size, (2, 5, 4)))
        for found in nashsweep.solve(game):
            x, y = found.to_numpy()
            assert nashsweep.check(game, x, y).payoffs == found.payoffs
            assert nashsweep.check(game, x, y) and nashsweep.check(game, (x, y))
            assert nashsweep.check(game, found)
            if size > 2 and len(found.support[0]) > 1:
                x[list(found.support[0][:2])] += [1e-12, -1e-12]
                assert not nashsweep.check(game, x, y)
                mixed += 1
    assert mixed or size == 2
