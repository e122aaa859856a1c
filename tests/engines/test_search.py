import random
import warnings
from math import inf

import games
import numpy as np
import oracle
import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

import nashsweep
from nashsweep import Game, catalog
from nashsweep.engines.paths.restarts import label_end
from nashsweep.engines.search import arrays, guided, rules
from nashsweep.engines.turns import finished
from nashsweep.exact.arrays import narrow
from nashsweep.exact.masks import members
from nashsweep.games.game import payoffs_of
from nashsweep.kernels import state
from nashsweep.kernels.deviations import deviate, deviate_by_pair
from nashsweep.kernels.search import _copy_level
from nashsweep.timing import no_limit


def searched(A, B=None):
    solution = nashsweep.solve(A, B, method="search")
    assert (solution.complete, solution.method) == (True, "search")
    return oracle.listed(solution)


def test_games_full_of_ties(search_path):
    for seed in range(250):
        A, B = games.general(seed, spread=(1, 2, 50)[seed % 3])
        assert searched(A, B) == oracle.brute_force(A, B), seed


def test_near_ties_and_extreme_scales(search_path):
    for seed in range(120):
        A, B = games.extreme(seed, rank=None)
        assert searched(A, B) == oracle.brute_force(A, B), seed


@given(games.bimatrices(st.integers(0, 1) | st.just(-(10**30))))
def test_penalties(search_path, game):
    assert searched(*game) == oracle.brute_force(*game)


@pytest.mark.skipif(not oracle.HAS_LRSNASH, reason="lrsnash is not installed")
@pytest.mark.parametrize("seed", range(12))
def test_agreement_with_lrsnash(seed, tune):
    tune(small_search=0)
    A, B = games.general(seed, spread=(1, 2, 3, 10**6)[seed % 4], shape=(8 + seed % 3, 10))
    expected = oracle.lrsnash(A, B)
    assert searched(A, B) == expected
    assert oracle.described(nashsweep.subsets(A, B)) == oracle.description(A, B, expected)


def test_floats_that_see_another_game_change_nothing(monkeypatch, tune, no_presolve):
    rng, honest = np.random.default_rng(0), arrays._in_units
    tune(small_search=0)
    monkeypatch.setattr(
        arrays, "_in_units", lambda M, units: honest(M, units) + rng.integers(-1, 2, M.shape)
    )
    for seed in range(150):
        A, B = games.general(seed, spread=(1, 2, 50)[seed % 3])
        assert searched(A, B) == oracle.brute_force(A, B), seed


def test_the_kernels_rule_is_the_exact_one():
    """As plain Python, where NumPy would report an overflow."""
    rng, valid = random.Random(0), 0
    for _ in range(1500):
        size = rng.choice([1, 2**30, 2**61, 10**30])
        B = narrow(games.matrix(rng, 2, 3, 1) * size + games.matrix(rng, 2, 3, 1))
        exact = rules.matrix_rules(B, B)
        game = arrays.kernel_game(exact)
        stack, node = arrays.new_stack(game, proving=False), rules.Node(rng.getrandbits(5))
        first, second = (rng.choice([-1, 0, 1, 2**29, -(2**29)]) for _ in range(2))
        stack.weights[:3] = weights = [first, second, -first - second + (rng.random() < 0.1)]
        stack.trial[members(node.zero)] = state.ZERO
        expected = exact.deviating(node, 0, {j: w for j, w in enumerate(weights) if w})
        holds = deviate(game.payoffs, stack, 0, stack.trial)
        assert holds == (expected is not None) or sum(map(abs, weights)) > state.MOST_WEIGHT
        assert np.flatnonzero(stack.trial).tolist() == members((expected if holds else node).zero)
        valid += holds
    assert valid > 100


def test_the_kernels_rule_for_pairs_is_the_exact_one():
    rng, valid = random.Random(0), 0
    for _ in range(1500):
        size = rng.choice([1, 2**61, 10**30])
        B = narrow(games.matrix(rng, 3, 4, 1) * size + games.matrix(rng, 3, 4, 1))
        exact = rules.matrix_rules(B, B)
        game = arrays.kernel_game(exact)
        stack, node = arrays.new_stack(game, proving=True), rules.Node(rng.getrandbits(7))
        tight, rival = rng.sample(range(4), 2)
        stack.trial[members(node.zero)] = state.ZERO
        expected = exact.deviating(node, 0, {tight: -1, rival: 1})
        holds = deviate_by_pair(game.payoffs, stack, 0, stack.trial, tight, rival)
        assert holds == (expected is not None and game.payoffs.tied[0])
        assert np.flatnonzero(stack.trial).tolist() == members((expected if holds else node).zero)
        text = stack.text[: stack.control[state.WRITTEN]].tobytes().decode()
        assert text == f"c{tight + 1}:-1,{rival + 1}:1 " * holds
        valid += holds
    assert valid > 100


def test_a_large_random_game_has_equilibria_whose_signs_sum_to_one():
    A, B = np.random.default_rng(8100).integers(-(10**6), 10**6 + 1, (2, 20, 20))
    solution, total = nashsweep.solve(A, B), 0
    for equilibrium in solution:
        block = np.ix_(*equilibrium.support)
        first, second = (fmpz_mat((M[block] + 10**7).tolist()).det() for M in (A, B))
        total += (-1) ** (len(block[0]) + 1) * (1 if first * second > 0 else -1)
    assert (len(solution), total, solution.method) == (245, 1, "search")
    assert oracle.listed(solution) == sorted((x, y) for y, x in nashsweep.solve(B.T, A.T))


def test_the_ends_of_paths_come_first_and_only_once(tune):
    A, B = games.general(0, spread=3, shape=(12, 12))
    expected = searched(A, B)
    tune(hopeless_share=2, step_work=3000)
    stream = list(nashsweep.equilibria(A, B, method="search"))
    assert oracle.listed(stream) == expected
    end = finished(label_end(payoffs_of(Game(A, B)), 0, 1000, no_limit), no_limit)
    assert tuple(stream[0]) == tuple(each.probabilities(12) for each in end)
    assert oracle.described(nashsweep.subsets(A, B)) == oracle.description(A, B, expected)


def test_a_hopeless_game_streams_and_is_judged_by_its_pace(tune, ticking):
    A, B = games.general(0, spread=1000, shape=(90, 90))
    assert not nashsweep.info(A, B).notes
    assert oracle.is_equilibrium(A, B, *next(nashsweep.equilibria(A, B)))
    shares = []
    partial = nashsweep.solve(A, B, timeout=0.3, progress=lambda done, _: shares.append(done))
    assert not partial.complete and len(shares) > 2
    tune(measured_seconds=0.1)
    warnings.simplefilter("error", nashsweep.NashsweepWarning)
    with pytest.raises(nashsweep.NashsweepWarning, match=r"too large.*after .* s.*find_one"):
        list(nashsweep.equilibria(A, B))


@pytest.mark.parametrize("kind", ["tree", "tied table"])
def test_where_shares_mislead_a_long_run_gets_advice_but_no_verdict(kind, tune, ticking):
    tune(measured_seconds=0.25)
    warnings.simplefilter("error", nashsweep.NashsweepWarning)
    with pytest.raises(nashsweep.NashsweepWarning, match=r"no telling.*for one eq") as caught:
        if kind == "tree":
            nashsweep.outcomes(catalog.trees.repeated_chicken(3))
        else:
            nashsweep.subsets(*games.general(0, spread=2, shape=(70, 70)))
    assert caught.value.code == "long-run"


def test_a_huge_leaf_keeps_no_equilibrium_waiting(ticking):
    solution = nashsweep.solve(catalog.first_price(40), limit=300, timeout=120)
    assert len(set(solution)) == 300


def test_workers_give_the_same_stream():
    game = catalog.covariant(23, seed=1)
    assert list(nashsweep.equilibria(game, workers=2)) == list(nashsweep.equilibria(game))


def test_the_lowest_integer_is_no_weight():
    B = np.array([[1, 0, 0], [0, 1, 0]])
    game = arrays.kernel_game(rules.matrix_rules(B, B))
    stack = arrays.new_stack(game, proving=False)
    stack.trial[:5], stack.weights[:3] = state.ZERO, [-(2**63), -(2**63), 0]
    assert not deviate(game.payoffs, stack, 0, stack.trial)


def test_probes_by_pairs_leave_time_for_pivots(tune, ticking, no_presolve):
    k = 20
    B = np.array([[9, 0] + [0] * k, [0, 9] + [0] * k, [0, 1] + [9] * k])
    A = np.random.default_rng(0).integers(0, 9, B.shape)
    A[:, :2] = [[5, 0], [0, 5], [1, 1]]
    tune(pause_work=6000, measured_seconds=inf)
    solution = nashsweep.solve(A, B, method="search", timeout=600)
    assert solution.complete and list(solution) == list(nashsweep.solve(A, B, method="vertices"))


def test_the_links_at_a_node_leave_time_for_pivots(tune, ticking, no_presolve):
    A, B = np.random.default_rng(0).integers(0, 3, (2, 3, 100))
    expected = oracle.described(nashsweep.subsets(A, B, method="search"))
    tune(step_work=500, measured_seconds=inf)
    assert oracle.described(nashsweep.subsets(A, B, method="search", timeout=3000)) == expected


def test_a_split_stays_within_the_arrays_of_a_thin_game():
    """As plain Python, where NumPy checks the bounds."""
    flat = np.zeros((1, 21), np.int64)
    game = arrays.kernel_game(rules.matrix_rules(flat, flat))
    stack = arrays.new_stack(game, proving=False)
    _copy_level(game.payoffs, stack, 0)
    assert (stack.basic[1] == stack.basic[0]).all() and (stack.tables[1] == stack.tables[0]).all()


def test_where_floats_are_blind_exact_pivots_take_over(monkeypatch, tune):
    rng, asked, prove = np.random.default_rng(0), [], guided.Guided._prove
    A, B = rng.integers(-3, 4, (2, 9, 2)) @ rng.integers(-3, 4, (2, 2, 7)) * 10**12
    A, B = A + rng.integers(-3, 4, (9, 7)), B + rng.integers(-3, 4, (9, 7))
    tune(small_search=0)
    monkeypatch.setattr(guided.Guided, "_prove", lambda self: asked.append(0) or prove(self))
    assert searched(A, B) == oracle.listed(nashsweep.solve(A, B, method="vertices"))
    assert len(asked) < 200
