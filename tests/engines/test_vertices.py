import random
from fractions import Fraction as F

import games
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nashsweep
from nashsweep import catalog
from nashsweep.exact.enclosure import enclose
from nashsweep.games.game import payoffs_of
from nashsweep.solving.reductions.dominance import pure_removals


def enumerated(A, B=None):
    solution = nashsweep.solve(A, B, method="vertices")
    assert solution.complete
    return oracle.listed(solution)


@pytest.fixture(params=["minors", "search", "tiny batches", "seeded"])
def variant(request, tune, no_presolve):
    if request.param != "minors":
        tune(tiny_bases=0)
    if request.param == "tiny batches":
        tune(batch_cells=100)
    if request.param == "seeded":
        tune(seeded_vertices=0)


def test_games_full_of_ties(variant):
    for seed in range(250):
        A, B = games.general(seed, spread=(1, 2, 50)[seed % 3])
        assert enumerated(A, B) == oracle.brute_force(A, B), seed


def test_near_ties_and_extreme_scales(variant):
    for seed in range(120):
        A, B = games.extreme(seed, rank=None)
        assert enumerated(A, B) == oracle.brute_force(A, B), seed


@pytest.mark.parametrize(
    ("A", "B", "count"),
    [
        ([[0] * 4] * 3, [[0] * 4] * 3, 12),
        ([[1, 0, 2], [1, 0, 2], [0, 3, 1]], [[1, 0, 0], [1, 0, 0], [0, 2, 1]], 5),
        ([[1, 5, 2, 7]], [[3, 1, 3, 0]], 2),
        ([[4]], [[-4]], 1),
    ],
)
def test_flat_games(A, B, count, variant):
    assert enumerated(A, B) == oracle.listed(nashsweep.solve(A, B)) == oracle.brute_force(A, B)
    assert len(enumerated(A, B)) == count


def test_agreement_with_the_sweep():
    for seed in range(30):
        A, B = games.of_rank(seed, spread=(1, 2, 1000)[seed % 3], shape=(9, 8))
        assert list(nashsweep.solve(A, B, method="vertices")) == list(nashsweep.solve(A, B))


@pytest.mark.skipif(not oracle.HAS_LRSNASH, reason="lrsnash is not installed")
def test_agreement_with_lrsnash():
    for seed in range(24):
        A, B = games.general(seed, spread=(1, 3, 10**6)[seed % 3], shape=(8 + seed % 4, 9))
        assert enumerated(A, B) == oracle.lrsnash(A, B), seed


@given(games.bimatrices(), st.randoms(), st.integers(1, 9), st.integers(1, 9))
def test_equivalent_games_have_the_same_equilibria(game, rng, first, second):
    A, B = (np.array(matrix, dtype=object) for matrix in game)
    expected, (m, n) = oracle.listed(nashsweep.solve(A, B)), A.shape
    assert sorted((x, y) for y, x in nashsweep.solve(B.T, A.T)) == expected
    shifted = A * F(first, 7) + games.matrix(rng, 1, n, 9), B * second + games.matrix(rng, m, 1, 9)
    assert oracle.listed(nashsweep.solve(*shifted)) == expected
    rows, columns = rng.sample(range(m), m), rng.sample(range(n), n)
    assert oracle.listed(nashsweep.solve(A[rows][:, columns], B[rows][:, columns])) == sorted(
        (tuple(x[i] for i in rows), tuple(y[j] for j in columns)) for x, y in expected
    )


def test_enclosures_hold_even_when_ill_conditioned():
    rng, proved = random.Random(0), 0
    for blur in range(2, 60, 2):
        exact = games.matrix(rng, 7, 4, 2**60)
        exact[1] = exact[0] - np.sign(exact[0]) * abs(games.matrix(rng, 1, 4, 2**blur)[0])
        (T,), (radii,) = enclose(np.array([exact / 2**61], dtype=float))
        for row, computed, radius in zip(exact[4:], T, radii, strict=True):
            true = oracle.gauss(np.column_stack([exact[:4].T, row]).tolist())
            assert all(abs(t - F(c)) <= radius for t, c in zip(true, computed, strict=True))
            proved += radius < np.inf
    assert 30 < proved < 87


def test_a_large_game_that_dominance_solves():
    rng, steps = np.random.default_rng(0), 100 * np.arange(300)
    A = rng.integers(0, 99, (300, 300)) + steps[:, None]
    B = rng.integers(0, 10**6, (300, 300))
    assert len(list(pure_removals(payoffs_of(nashsweep.Game(A, B)), lambda *_: None))) == 598
    assert nashsweep.solve(A, B)[0].support == ((299,), (B[299].argmax(),))


def test_limit_and_timeout_give_partial_lists(ticking):
    game = catalog.von_stengel(19)
    limited, timed = nashsweep.solve(game, limit=7), nashsweep.solve(game, timeout=1)
    assert (len(limited), limited.complete, timed.complete) == (7, False, False)
    assert "time limit" in timed.notes[-1]
    assert nashsweep.solve(catalog.wilson(), limit=4, timeout=600).complete
    with pytest.raises(nashsweep.InputError, match="timeout must be"):
        nashsweep.solve(game, timeout=float("nan"))


def test_a_batch_of_tiny_games_gives_what_each_gives_alone():
    rng, batch = random.Random(5), []
    for index in range(400):
        shape, spread = (
            rng.choice([(5, 5), (5, 5), (3, 6), (1, 4)]),
            rng.choice([1, 9, 10**6, 10**19]),
        )
        A, B = (games.matrix(rng, *shape, spread) for _ in range(2))
        batch.append((A * 10**15 + games.matrix(rng, *shape, 1), B) if index % 3 == 0 else (A, B))
    for game, found in zip(batch, nashsweep.solve_many(batch), strict=True):
        alone = nashsweep.solve(*game, method="search")
        assert list(found) == list(alone) and found.method == nashsweep.solve(*game).method
