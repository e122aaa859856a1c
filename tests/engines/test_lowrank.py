import json
from fractions import Fraction as F
from math import inf

import games
import numpy as np
import oracle
import pytest
from conftest import TRADE
from flint import fmpz_mat

import nashsweep
from nashsweep import Game, catalog
from nashsweep.answers.solution import pair_of
from nashsweep.engines.lowrank import relaxation
from nashsweep.engines.lowrank.branching import Branching
from nashsweep.engines.parametric import bounds
from nashsweep.engines.parametric.floating import FloatDictionary
from nashsweep.engines.paths.lemke_howson import LemkeHowson
from nashsweep.games.game import payoffs_of
from nashsweep.timing import no_limit


def searched(A, B=None):
    solution = nashsweep.solve(A, B, method="lowrank")
    assert (solution.complete, solution.method) == (True, "lowrank")
    return oracle.listed(solution)


def generic(n, rank, seed=0):
    rng = np.random.default_rng(seed)
    A = rng.integers(-(10**6), 10**6, (n, n))
    return Game.from_factors(A, *rng.integers(-1000, 1000, (2, n, rank)))


@pytest.mark.parametrize(("rank", "count"), [(0, 20), (1, 40), (2, 200), (3, 120), (4, 8)])
def test_games_full_of_ties(rank, count):
    for seed in range(count):
        shape = (rank + 1 + seed % 2, max(4, rank + 1)) if seed % 4 else None
        A, B = games.of_rank(seed, rank, spread=1 + seed % 3 // 2, shape=shape)
        assert searched(A, B) == oracle.brute_force(A, B), seed


@pytest.mark.parametrize("compiled", [False, True])
def test_the_paths_of_large_games_on_ties(compiled, certified, tune, no_presolve):
    tune(bounded_support=0, travel_cells=0, fewest_exchanges=2, updated_cells=0)
    tune(loading_seconds=0 if compiled else inf)
    for seed in range(30):
        A, B = games.of_rank(seed, 2, spread=(1, 2, 9)[seed % 3], shape=(4, 5))
        A, B = games.extreme(seed, rank=2, shape=(4, 4)) if seed % 10 == 0 else (A, B)
        assert searched(A, B) == oracle.brute_force(A, B), seed
        data, verdict = certified(Game(A, B), method="lowrank")
        assert verdict(data), seed


def test_a_box_is_not_taken_to_lie_in_one_cell_on_trust(monkeypatch, tune, no_presolve):
    def at_centre(self, node):
        program = self.rows.at(self.centre(node))
        return program and program.basis()

    monkeypatch.setattr(Branching, "strict_basis", at_centre)
    for seed in range(60):
        A, B = games.of_rank(seed, 2, spread=(1, 2, 9)[seed % 3], shape=(4, 5))
        assert searched(A, B) == oracle.brute_force(A, B), seed


def test_near_ties_and_extreme_scales():
    for seed in range(40):
        A, B = games.extreme(seed, rank=2, shape=(4, 4))
        assert searched(A, B) == oracle.brute_force(A, B), seed


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 7, 8, 9, 10])
def test_agreement_with_the_general_engine(seed):
    A, B = games.of_rank(
        seed, 2 + seed % 2, spread=(1, 3, 100)[seed % 3], shape=(7 + seed // 2, 12)
    )
    found, expected = (nashsweep.solve(A, B, method=name) for name in ("lowrank", "vertices"))
    assert (list(found), found.components) == (list(expected), expected.components)


def index(game, equilibrium):
    """The sign of the two determinants on the supports, with payoffs made positive."""
    block = np.ix_(*equilibrium.support)
    first, second = (
        fmpz_mat([[int(v) + 10**8 for v in row] for row in M[block]]).det()
        for M in (game.A, game.B)
    )
    return (-1) ** (len(equilibrium.support[0]) + 1) * (1 if first * second > 0 else -1)


@pytest.mark.parametrize(("n", "rank"), [(36, 2), (20, 3)])
def test_larger_games(n, rank):
    game = generic(n, rank)
    solution = nashsweep.solve(game, method="lowrank")
    assert len(solution) % 2 == 1 < len(solution)
    assert sum(index(game, equilibrium) for equilibrium in solution) == 1
    assert sorted((x, y) for y, x in searched(game.B.T, game.A.T)) == oracle.listed(solution)
    paths = LemkeHowson(*(M.numerators for M in payoffs_of(game)), no_limit)
    assert {paths.end(label, 10**6) for label in range(0, 2 * n, 3)} <= set(map(pair_of, solution))


def test_a_hidden_rank_and_the_choice_of_engine():
    game = generic(30, 2)
    hidden = Game(5 * game.A + np.arange(30) ** 2, game.B / 3)
    assert nashsweep.info(hidden).method == "lowrank"
    assert list(nashsweep.solve(hidden)) == list(nashsweep.solve(game))
    assert nashsweep.info(generic(12, 3)).method == "search"


def test_lying_floats_change_nothing(monkeypatch):
    rng, strategy = np.random.default_rng(0), FloatDictionary.strategy
    monkeypatch.setattr(relaxation.Relaxation, "climb", lambda self: True)
    monkeypatch.setattr(
        FloatDictionary, "strategy", lambda self: strategy(self) * rng.uniform(0.6, 1.6)
    )
    for seed in range(40):
        A, B = games.of_rank(seed, 2, spread=5, shape=(4, 4))
        assert searched(A, B) == oracle.brute_force(A, B), seed


def test_the_bound_is_below_the_exact_value():
    rng = np.random.default_rng(0)
    for _ in range(100):
        M, c, weights, point = (
            rng.uniform(-1, 1, (30, 3)),
            rng.uniform(-1, 1, (3, 2)),
            rng.random(30) / 15,
            rng.random(2),
        )
        exact = [np.vectorize(F)(array) for array in (M, c, weights, point)]
        true = min(exact[2] @ exact[0] / sum(exact[2]) - exact[1] @ exact[3])
        assert 0 < true - F(bounds.guarantee_below(M, c, weights, point, 1)) < 1e-12


@pytest.mark.parametrize("epsilon", [F(1, 10), 1e-3, "1e-7", "1e-40"])
def test_approximations_keep_their_guarantee(epsilon):
    for seed in range(24):
        rank = (2, 3, 2, 11)[seed % 4]
        A, B = (
            games.extreme(seed, 2)
            if seed % 6 == 5
            else games.of_rank(seed, rank, spread=9, shape=(12, 12))
        )
        A, B = np.array(A, object), np.array(B, object) * (1 + seed % 3 // 2)
        result = nashsweep.approximate(A, B, epsilon=epsilon)
        x, y = map(np.array, result)
        assert sum(x) == sum(y) == 1 and min(*x, *y) >= 0
        assert max(A @ y) + max(x @ B) - x @ (A + B) @ y == result.loss <= result.bound
        assert result.bound == F(str(epsilon)) * abs(A + B).max()


def test_approximating_exactly_and_wrongly(cli):
    A = games.general(1, spread=50, shape=(30, 30))[0]
    assert nashsweep.approximate(A, epsilon=0.5).loss == 0
    for epsilon in (0, -1, "nan"):
        with pytest.raises(nashsweep.InputError, match="epsilon"):
            nashsweep.approximate(catalog.wilson(), epsilon=epsilon)
    assert "exact equilibrium" in cli("approx", TRADE, "--epsilon", 0.1).out
    nashsweep.write(generic(30, 3), "game.nfg")
    assert "APPROXIMATE" in cli("approx", "game.nfg", "--epsilon", 0.1).out
    result = json.loads(cli("approx", "game.nfg", "--epsilon", "1/100", "--format", "json").out)
    assert nashsweep.check(generic(30, 3), result["x"], result["y"]).loss == F(result["loss"])


def test_floating_point_may_lose_every_row():
    A, B = games.extreme(37, rank=None)
    assert searched(A, B) == oracle.brute_force(A, B)
