import json
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import TRADE
from hypothesis import given

import nashsweep
from nashsweep import catalog


def exact_rank(game):
    return np.linalg.matrix_rank((game.A + game.B).astype(float))


def disguised(game):
    m, n = game.shape
    return nashsweep.Game(7 * game.A + np.arange(n) ** 2, F(3, 5) * game.B - np.arange(m)[:, None])


def test_a_hidden_rank_is_swept_and_payoffs_are_the_users():
    plain = catalog.random(40, seed=3)
    game = disguised(plain)
    solution = nashsweep.solve(game)
    assert (solution.method, list(solution)) == ("sweep", list(nashsweep.solve(plain)))
    x, y = map(np.array, solution[0])
    assert solution[0].payoffs == (x @ game.A @ y, x @ game.B @ y)


def test_a_negative_scaling_is_no_equivalence():
    A = games.general(5, spread=9, shape=(4, 4))[0]
    assert nashsweep.info(A, A).hidden_rank == 3
    assert oracle.listed(nashsweep.solve(A, A)) == oracle.brute_force(A, A)


@pytest.mark.parametrize(("rank", "size"), [(0, 5), (1, 5), (2, 5), (3, 7), (10, 13)])
def test_the_lowest_rank_and_its_transformation(rank, size):
    game = disguised(nashsweep.Game(*games.of_rank(1, rank, spread=9, shape=(size, size + 1))))
    found = nashsweep.reduce_rank(game)
    assert found.rank == exact_rank(found.game) == nashsweep.info(game).hidden_rank == rank
    assert (found.game.A == found.scales[0] * game.A + found.column_shifts).all()
    assert (found.game.B.T == found.scales[1] * game.B.T + found.row_shifts).all()
    assert min(found.scales) > 0


def test_the_lemma_picks_a_column_that_works():
    # The first column's line is parallel to the span of the others.
    awkward = nashsweep.Game([[1, 1, 0], [0, 1, 0], [0, 1, 1]], np.zeros((3, 3), int))
    for game in (awkward, catalog.wilson()):
        found = nashsweep.reduce_rank(game, method="lemma")
        assert found.rank == exact_rank(found.game) == 2
        assert list(nashsweep.solve(found.game)) == list(nashsweep.solve(game))
    with pytest.raises(nashsweep.UnsupportedError, match="3×3 of rank 1"):
        nashsweep.reduce_rank(catalog.trade(), method="lemma")


def test_find_one_at_rank_one(sweep_path):
    for seed in range(200):
        A, B = games.extreme(seed) if seed % 5 == 0 else games.of_rank(seed, spread=1 + seed % 3)
        assert tuple(nashsweep.find_one(A, B)) in oracle.brute_force(A, B), seed


def test_find_one_at_any_rank():
    for seed in range(200):
        A, B = games.general(seed, spread=1 + seed % 2, shape=(4, 4))
        assert tuple(nashsweep.find_one(A, B)) in oracle.brute_force(A, B), seed


@pytest.mark.parametrize("game", [catalog.von_stengel(40), catalog.random(120, 2)], ids=str)
def test_find_one_in_a_large_game(game):
    assert oracle.is_equilibrium(game.A, game.B, *nashsweep.find_one(game))


@given(games.bimatrices(games.st.integers(-4, 4)))
def test_degeneracy(game):
    A, B = map(oracle.exact, game)
    sides = [oracle.vertices(B), oracle.vertices(oracle.transpose(A))]
    crowded = [{x: r for x, r in side.items() if len(r) > len(oracle.support(x))} for side in sides]
    witness = nashsweep.degeneracy(A, B)
    assert bool(witness) == any(crowded)
    assert not witness or crowded[witness.player][witness.strategy] == set(witness.best_responses)


def test_info():
    facts = nashsweep.info(catalog.kannan_theobald(2))
    assert (facts.rank, facts.kinds, facts.method) == (1, ("symmetric",), "sweep")
    assert facts.factors == (((4, 8),), ((1, 2),))
    assert nashsweep.info([[1, 2], [0, 4]], [[2, 1], [5, 1]]).kinds == ("row-constant",)
    assert nashsweep.info([[1, 2]]).kinds[:2] == ("zero-sum", "constant-sum")
    large = nashsweep.info(*games.general(0, spread=10**6, shape=(120, 120)))
    assert (large.rank, large.hidden_rank, large.method) == (120, None, "search")


def test_check():
    game = catalog.paper_example()
    result = nashsweep.check(game, [0, 1], ["1/2", 0.5, 0])
    assert (result.payoffs, result.losses) == ((F(3, 2), F(3, 2)), (0, F(9, 2)))
    assert (result.best_responses, result.loss, bool(result)) == (((0, 1), (2,)), F(9, 2), False)
    assert all(nashsweep.check(game, *e) for e in nashsweep.solve(game))
    assert nashsweep.check(game, "2", {"1": 0.5, "2": 0.5}) == result
    assert nashsweep.check(game, [0.7, 1 - 0.7], [1, 0, 0]).best_responses == ((1,), (1,))
    for x, cause in [([1], "needs 2"), ([2, -1], "negative"), ([0.5, 0.4], "1/10 short")]:
        with pytest.raises(nashsweep.InputError, match=cause):
            nashsweep.check(game, x, [1, 0, 0])


def test_the_commands(cli):
    assert cli("check", TRADE, "--x", "Basic=1/2,Good=1/2", "--y", "1/2,1/2,0").status == 0
    status, out, _ = cli("check", TRADE, "--x", "Basic", "--y", "Large", "--format", "json")
    assert (status, json.loads(out)["losses"]) == (1, ["4", "4"])
    assert "'Huge' is not one of" in cli("check", TRADE, "--x", "Basic", "--y", "Huge").err
    facts = json.loads(cli("info", TRADE, "--degeneracy", "--format", "json").out)
    assert (facts["rank"], facts["degenerate"]) == (1, False)
    Path("flat.txt").write_text("1 2\n0 0\n0 0\n")
    assert "but 2 best responses" in cli("info", "flat.txt", "--degeneracy").out
    status, out, err = cli("solve", TRADE, "--limit", 2)
    assert status == 3 and "PARTIAL" in out and "partial" in err
    status, out, _ = cli("solve", TRADE, "--one", "--format", "json")
    assert (status, len(json.loads(out)["equilibria"]), json.loads(out)["complete"]) == (
        0,
        1,
        False,
    )
