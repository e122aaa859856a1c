"""Floats must not change the game that the user meant."""

import itertools
import json
import warnings
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import oracle
import pytest

import nashsweep
from nashsweep import Game, NashsweepWarning, UnsupportedError

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore", category=NashsweepWarning):
        return function(*arguments, **options)


def uneven_games(n):
    """No payoff in these is rounding noise, however small it is beside the others."""
    A, B = np.random.default_rng(1).random((2, n, n))
    corner = np.arange(n * n).reshape(n, n) == 0
    most = np.random.default_rng(2).random((n, n)) < 0.6
    yield np.where(corner, -1e30, A), B
    yield np.where(corner, -1e6, A).astype("f4"), B.astype("f4")
    yield (1e7 * A).astype("f4"), B.astype("f4")
    yield 1e30 * A, 1e-30 * B
    yield np.where(corner, -1, 1e-20 * A), B
    yield np.where(most, -1e30, A), np.where(most.T, -1e30, B)
    yield np.where(most, -1e30 * A, A), B
    yield np.where(corner, -1e30, A).astype("f4").astype(float), B
    yield np.rint(9 * A).astype(int) + 10**15, B


@pytest.mark.parametrize("case", range(9))
def test_a_large_payoff_erases_no_other(case, tune):
    game = Game(*list(uneven_games(24))[case])
    assert nashsweep.info(game).method not in ("sweep", "lowrank")
    solution = quietly(nashsweep.solve, game, limit=1)
    (first,) = solution
    assert solution.perturbation is None and nashsweep.check(game, *first)
    assert nashsweep.check(game, *nashsweep.find_one(game))


@pytest.mark.parametrize("case", [0, 1, 2, 3, 4])
def test_nor_does_it_for_the_sweep(case, no_presolve):
    with pytest.raises(UnsupportedError, match="rank 0 or 1"):
        nashsweep.solve(*list(uneven_games(4))[case], method="sweep")


def rank_one(n, seed=1):
    rng = np.random.default_rng(seed)
    return tuple(rng.normal(size=shape) for shape in ((n, n), n, n))


@pytest.mark.parametrize("penalty", [0, -1e4, -1e9, -1e30])
@pytest.mark.parametrize("whole", [False, True])
def test_rank_one_is_recognised_beside_a_penalty(penalty, whole):
    A, b, c = rank_one(40)
    A = np.rint(1000 * A) if whole else A
    A[0, 0] = A[3, 5] = penalty
    game = Game(A, np.outer(b, c) - A)
    with pytest.warns(NashsweepWarning, match="rank 1 within rounding error"):
        solution = nashsweep.solve(game)
    meant = nashsweep.solve(Game.from_factors(A, b, c))
    assert [e.support for e in solution] == [e.support for e in meant]
    assert solution.perturbation.loss < 1e-10


def test_one_equilibrium_is_the_given_games(cli):
    A, b, c = rank_one(60)
    game = Game(A, np.outer(b, c) - A)
    assert nashsweep.check(game, *nashsweep.find_one(game))
    np.savez("game.npz", A=A, B=np.outer(b, c) - A)
    _, out, err = cli("solve", "game.npz", "--one", "--format", "json")
    assert json.loads(out)["perturbation"] is None and not err
    assert "NEARBY" in cli("solve", "game.npz").out.splitlines()[-1]


def test_one_equilibrium_of_a_nearby_game_says_so(monkeypatch, tune):
    tune(paths_first_work=-(10**9))
    monkeypatch.setattr("nashsweep.solving.planning.one.quick_equilibrium", lambda *_: None)
    A, b, c = rank_one(60)
    game = Game(A, np.outer(b, c) - A)
    with pytest.warns(NashsweepWarning, match="rounding error"):
        assert 0 < nashsweep.check(game, *nashsweep.find_one(game)).loss < 1e-13


@pytest.mark.parametrize("workers", [None, 2])
def test_a_batch_warns(workers):
    with pytest.warns(NashsweepWarning, match=r"games\[1\]: Solving .* rounding error"):
        nashsweep.solve_many([[[1]], [[0.1 + 0.2, 1], [0.3, 1]]], workers=workers)


def kuhn_poker(deals, unit):
    """With each card: whether to bet first or after a check, and whether to call."""
    plans = list(itertools.product(itertools.product((0, 1), repeat=2), repeat=3))

    def won(first, second, stronger):
        showdown = 1 if stronger else -1
        if first[0]:
            return 2 * showdown if second[1] else 1
        return (2 * showdown if first[1] else -1) if second[0] else showdown

    return [[sum(won(s[a], t[b], a > b) * unit for a, b in deals) for t in plans] for s in plans]


DEALS = list(itertools.permutations(range(3), 2))


@pytest.fixture(scope="module")
def poker():
    return nashsweep.solve(kuhn_poker(DEALS, F(1, 6)))


@pytest.mark.parametrize(
    ("deals", "unit"), [(DEALS, 1 / 6), (DEALS[::-1], 1 / 6), (DEALS, np.float32(1 / 6))]
)
def test_noise_leaves_kuhn_poker_as_it_is(poker, deals, unit):
    with pytest.warns(NashsweepWarning, match="short numbers"):
        solution = nashsweep.solve(np.array(kuhn_poker(deals, unit)))
    assert list(solution) == list(poker) and len(poker) == 162
    assert {e.payoffs[0] for e in solution} == {F(-1, 18)}
    assert 0 < solution.perturbation.distance < 1e-6


def test_a_tolerance_restores_printed_fractions(poker):
    printed = np.round(kuhn_poker(DEALS, 1 / 6), 4)
    assert list(quietly(nashsweep.solve, printed, tolerance=1e-4)) == list(poker)


@pytest.mark.parametrize("zero", [0.1 + 0.2 - 0.3, (0.1 + 0.2 - 0.3) / 7, np.sin(np.pi)])
def test_what_is_left_of_zero(zero):
    with pytest.warns(NashsweepWarning, match="short numbers"):
        solution = nashsweep.solve([[zero, 1], [0, 1]])
    assert list(solution) == list(nashsweep.solve([[0, 1], [0, 1]]))


@pytest.mark.parametrize("small", [1e-20, 2.0**-40, F(1, 3**50), "5.551115123125783e-17"])
def test_a_small_payoff_that_is_meant_stays(small):
    assert nashsweep.solve([[small, 1], [0, 1]]).perturbation is None
    beside_noise = quietly(nashsweep.solve, [[small, 0.1 + 0.2], [0, 0.3]])
    assert list(beside_noise) == list(nashsweep.solve([[small, "0.3"], [0, "0.3"]]))


@pytest.mark.parametrize("scale", [F(1, 10**20), F(1, 7), F(1, 100), F(123456, 100), 10**20])
def test_noisy_games_full_of_ties(scale):
    rng = np.random.default_rng(0)
    for seed in range(25):
        A, B = (np.array(M, dtype=object) * scale for M in games.general(seed, most=4, spread=3))
        noisy = (M.astype(float) * (1 + 2.0**-52 * rng.integers(-3, 4, M.shape)) for M in (A, B))
        assert oracle.listed(quietly(nashsweep.solve, *noisy)) == oracle.brute_force(A, B), seed


def test_the_switches(cli):
    Path("game").write_text("A = [[0.30000000000000004, 1], [0.3, 1]]\nB = -A")
    _, out, err = cli("solve", "game")
    assert out.splitlines()[-1].startswith("2 extreme equilibria of a NEARBY game")
    assert "rounding error" in err
    for option in (["--exact-floats"], ["--tolerance", 0]):
        _, out, err = cli("solve", "game", *option)
        assert "1 extreme equilibrium." in out and not err


def test_ties_between_long_numbers_are_restored():
    root = 2**0.5
    solution = quietly(nashsweep.solve, [[root * root * root / 2, 3], [root, 3]])
    assert len(solution) == 2 and solution.perturbation.distance < 1e-15


def test_a_tie_that_is_not_clear_needs_a_tolerance():
    root = 2**0.5
    A = [[root * root * root / 2, 3, root + 1e-13], [root, 3, 3]]
    with pytest.warns(NashsweepWarning, match="row 2, column 1 and row 1, column 1") as caught:
        found = nashsweep.solve(A)
    advice = caught[0].message.options[0].value
    solution = quietly(nashsweep.solve, A, tolerance=advice)
    assert found.perturbation is None and len(found) < len(solution)


def test_a_tolerance_keeps_a_low_rank_that_is_exact():
    game = nashsweep.catalog.random(60, 1)
    assert nashsweep.solve(game, tolerance=1).perturbation is None


@pytest.mark.parametrize("total", [1, 100, 0.3, np.pi])
@pytest.mark.parametrize("kind", ["f8", "f4"])
def test_a_constant_minus_a_is_constant_sum(total, kind):
    A = np.random.default_rng(1).random((6, 6)).astype(kind)
    facts = nashsweep.info(A, total - A)
    assert "constant-sum" in facts.kinds and facts.method == "sweep"
    assert list(quietly(nashsweep.solve, A, total - A)) == list(nashsweep.solve(A))


def test_random_floats_are_left_alone():
    rng = np.random.default_rng(0)
    for kind, shape in itertools.product(["f8", "f4"], [(2, 2), (3, 4), (40, 1)]):
        for _ in range(600 // np.prod(shape)):
            assert nashsweep.solve(*rng.random((2, *shape)).astype(kind)).perturbation is None
