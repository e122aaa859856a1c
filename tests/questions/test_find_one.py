"""`find_one`: its turns, its starting guess, and its limits."""

import json
from math import inf

import games
import numpy as np
import oracle
import pytest

import nashsweep
from nashsweep import Game, InputError, catalog, find_one
from nashsweep.engines.paths import ends, restarts
from nashsweep.engines.turns import finished
from nashsweep.numerals import floats


def normal(n, correlation, seed=0):
    A, apart = np.random.default_rng(seed).normal(size=(2, n, n))
    return A, correlation * A + (1 - correlation**2) ** 0.5 * apart


@pytest.fixture(params=["exact", "floats", "presolve", "search"])
def winner(request, tune, monkeypatch):
    """Let each way be the first to finish in a small game."""
    if request.param == "floats":
        tune(small_paths=0)
    if request.param in ("presolve", "search"):
        tune(paths_first_work=-(10**12))
    if request.param == "search":
        tune(small_search=0)


def test_it_is_extreme_whichever_way_wins(winner):
    for seed in range(150):
        make = games.extreme if seed % 5 == 0 else games.of_rank
        A, B = games.general(seed, spread=1) if seed % 2 else make(seed, rank=2)
        assert tuple(find_one(A, B)) in oracle.brute_force(A, B), seed


def test_arrays_of_floats_with_ties(winner):
    for seed in range(60):
        A, B = (np.array(M) / 3 for M in games.of_rank(seed, rank=seed % 4))
        game, found = Game(A, B), find_one(A, B)
        assert tuple(found) in oracle.brute_force(game.A, game.B), seed
        assert found.payoffs == tuple(oracle.earned(M, *found) for M in (game.A, game.B))


@pytest.mark.parametrize("kind", ["f8", "f4", "f2"])
def test_a_large_table_converts_only_what_is_played(kind, tune, monkeypatch):
    tune(loading_seconds=0)
    A, B = (M.astype(kind) for M in normal(60, -0.8))
    sizes, convert = [], floats._converted
    monkeypatch.setattr(floats, "_converted", lambda M, *_: sizes.append(M.size) or convert(M, *_))
    found = find_one(A, B)
    assert len(found.payoffs) == 2 and sum(sizes) < A.size
    assert nashsweep.check(Game(A, B), *found)


def test_payoffs_with_thousands_of_digits():
    A, noise = (np.array(M, object) for M in games.general(3, spread=10**3000, shape=(9, 9)))
    game = Game(A, noise - 3 * A)
    assert oracle.is_equilibrium(game.A, game.B, *find_one(game))


@pytest.mark.parametrize("first", [0, 20_000])
def test_the_answer_does_not_depend_on_kernels_or_earlier_calls(first, tune):
    tune(paths_first_work=first)
    for game in (Game(*normal(22, -0.8)), catalog.eleven_twenty(30), catalog.security(25)):
        tune(loading_seconds=inf)
        expected = find_one(game)
        assert game.A.size
        tune(loading_seconds=0)
        assert find_one(game) == expected


def test_the_search_wins_if_no_path_ends(cli, monkeypatch):
    monkeypatch.setattr(restarts, "equilibrium_on", lambda *_: None)
    nashsweep.write(game := catalog.eleven_twenty(25), "game.nfg")
    assert (
        json.loads(cli("solve", "game.nfg", "--one", "--format", "json").out)["method"] == "search"
    )
    assert nashsweep.check(game, *find_one(game))


def test_a_time_limit_stops_a_path(ticking):
    with pytest.raises(nashsweep.NashsweepError, match="time limit"):
        find_one(*normal(150, -0.7), timeout=0.05)


@pytest.mark.parametrize("correlation", [-1, -0.8])
def test_a_growing_table(correlation, tune):
    tune(loading_seconds=0)
    (A, B), found = normal(24, correlation), None
    for n in range(1, 25):
        found = find_one(A[:n, :n], B[:n, :n], start=found)
        assert nashsweep.check(Game(A[:n, :n], B[:n, :n]), *found)


@pytest.mark.parametrize("loading_seconds", [0, inf])
@pytest.mark.parametrize("correlation", [-1, -0.8])
def test_a_start_that_still_holds_is_kept(correlation, loading_seconds, tune, monkeypatch):
    tune(loading_seconds=loading_seconds)
    A, B = normal(30, correlation)
    A[-1], B[-1] = -9, 9
    A[:, -1], B[:, -1] = 9, -9
    before = find_one(A[:-1, :-1], B[:-1, :-1])
    expected = (*before.x, 0), (*before.y, 0)
    monkeypatch.delattr(ends, "LinearSystem")
    assert tuple(find_one(A, B, start=before)) == expected


@pytest.mark.parametrize("unit", [1, 0.1, 10**30])
def test_a_start_from_a_game_that_has_changed_is_checked(unit):
    for seed in range(80):
        A, B = (np.array(M, type(unit) if unit < 1 else object) for M in games.general(seed, 5, 1))
        (m, n), changed = A.shape, A * unit
        changed[0, 0] += seed % 3 * unit
        before = find_one(
            A[: m - m // 3, : n - n // 3] * unit, B[: m - m // 3, : n - n // 3] * unit
        )
        game = Game(changed, B * unit)
        assert tuple(find_one(game, start=before)) in oracle.brute_force(game.A, game.B), seed


def test_a_start_shortens_the_paths(tune):
    tune(loading_seconds=0)
    (A, B), cold, warm = normal(70, -1), [], []
    for n in range(60, 70):
        before = nashsweep.answers.solution.pair_of(find_one(A[:n, :n], B[:n, :n]))
        game = nashsweep.games.game.payoffs_of(Game(A[: n + 1, : n + 1], B[: n + 1, : n + 1]))
        for guess, counted in ((None, cold), (before, warm)):
            finished(restarts.all_paths(game, guess, lambda _: None), counted.append)
    assert sum(warm) < sum(cold) / 2


def test_any_guess_is_harmless():
    rng = np.random.default_rng(0)
    for seed in range(150):
        A, B = games.extreme(seed, None) if seed % 7 == 0 else games.general(seed, spread=1)
        if seed % 2:
            B = (np.array(B, object) - 2 * np.array(A, object)).tolist()
        expected = oracle.brute_force(A, B)
        weights = [rng.integers(0, 3, rng.integers(1, size + 1)) + 1e-20 for size in np.shape(A)]
        inner = [np.mean(each, axis=0) for each in zip(*expected, strict=True)]
        for start in ([each / each.sum() for each in weights], inner):
            assert tuple(find_one(A, B, start=start)) in expected, seed


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (3, "start must be one equilibrium"),
        ("xy", "start must be one equilibrium"),
        ([[1], [1], [1]], "start must be one equilibrium"),
        (np.array(1.0), "start must be one equilibrium"),
        (nashsweep.solve([[1, 1]]), "start must be one equilibrium"),
        ((0, 1), "start's x must be a non-empty list"),
        (([1], []), "start's y must be a non-empty list"),
        (([1], [0, 0, 1]), "start's y has 3 probabilities, but the game has 2 columns"),
        (find_one(np.eye(3)), "start's x has 3 probabilities, but the game has 2 rows"),
        (([2, -1], [1]), "start's x must be probabilities"),
        (([0, 0], [1]), "start's x must be probabilities"),
        (([1], [np.nan, 1]), r"start's y\[0\]"),
    ],
)
def test_a_malformed_start(start, message):
    with pytest.raises(InputError, match=message):
        find_one(np.eye(2), start=start)
