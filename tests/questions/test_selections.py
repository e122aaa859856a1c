import re
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import TRADE
from hypothesis import given
from hypothesis import strategies as st

import nashsweep
from nashsweep import Game, InputError, NashsweepWarning, UnsupportedError, catalog
from nashsweep.engines.search.bounded import BoundedSearch
from nashsweep.solving.selections import Best

WEIGHTS = [(1, 1), (-1, -1), (1, 0), (0, -1), (F(2, 3), -5), (0, 0)]


def worth(A, B, weights, pair):
    return weights[0] * oracle.earned(A, *pair) + weights[1] * oracle.earned(B, *pair)


def check_best(A, B, weights, **options):
    pairs, found = oracle.brute_force(A, B), tuple(nashsweep.best(A, B, weights=weights, **options))
    assert found in pairs
    assert worth(A, B, weights, found) == max(worth(A, B, weights, pair) for pair in pairs)


def test_the_best_by_the_search(search_path):
    for seed in range(90):
        A, B = (
            games.extreme(seed, None)
            if seed % 5 == 4
            else games.general(seed, spread=(1, 2, 50)[seed % 3])
        )
        check_best(np.array(A, object) * F(1, 3), B, WEIGHTS[seed % 6], method="search")


@pytest.mark.parametrize("method", ["auto", "sweep", "lowrank", "vertices"])
def test_the_best_by_the_other_methods(method):
    for seed in range(48):
        check_best(*games.of_rank(seed, spread=1 + seed // 6 % 2), WEIGHTS[seed % 6], method=method)


@pytest.mark.parametrize("spread", [3, 10**6])
def test_the_objective_prunes_and_loses_nothing(monkeypatch, spread):
    game, verdicts = Game(*games.general(1, spread=spread, shape=(14, 14))), []
    falls_short, everything = BoundedSearch._falls_short, nashsweep.solve(game)
    monkeypatch.setattr(
        BoundedSearch, "_falls_short", lambda *a: verdicts.append(falls_short(*a)) or verdicts[-1]
    )
    for weights in WEIGHTS:
        best = nashsweep.best(game, weights=weights).payoffs
        assert np.dot(weights, best) == max(np.dot(weights, e.payoffs) for e in everything)
    assert sum(verdicts) > 5


def test_no_best_equilibrium_before_the_time_limit(ticking):
    with pytest.raises(nashsweep.NashsweepError, match="No equilibrium was found"):
        nashsweep.best(catalog.covariant(30), timeout=1e-9)


def test_a_time_limit_leaves_optimality_open(cli, monkeypatch, tune):
    game, now, results = Game(*games.general(1, spread=1000, shape=(45, 45))), [0], Best.results

    def slow(*arguments):
        """The time runs out just after the first find."""
        yield from results(*arguments)
        now[0] += 2

    monkeypatch.setattr(Best, "results", slow)
    tune(clock=lambda: now[0])
    with pytest.warns(NashsweepWarning, match="NOT proved optimal"):
        assert nashsweep.check(game, *nashsweep.best(game, weights=(-1, -1), timeout=1))
    nashsweep.write(game, "game.json")
    status, out, err = cli("solve", "game.json", "--worst", "row", "--timeout", 1)
    assert status == 3 and "NOT proved optimal" in " ".join(out.split()) and "NOT proved" in err


@given(games.bimatrices(st.integers(0, 2), most=5))
def test_pure(game):
    expected = [pair for pair in oracle.brute_force(*game) if 1 in pair[0] and 1 in pair[1]]
    solution = nashsweep.solve(*game, only="pure")
    assert (oracle.listed(solution), solution.complete, solution.filter) == (expected, True, "pure")


def symmetric_games(count):
    for seed in range(count):
        size = 1 + seed % 5
        A = np.array(games.general(seed, spread=(1, 2, 50)[seed % 3], shape=(size, size))[0])
        yield A - A.T + seed % 2 * np.outer(A[0], A[0]) if seed % 4 > 1 else A


@pytest.mark.parametrize("method", ["auto", "search"])
def test_symmetric(search_path, method):
    for A in symmetric_games(80):
        found = nashsweep.solve(A, A.T, only="symmetric", method=method)
        assert oracle.listed(found) == [(x, y) for x, y in oracle.brute_force(A, A.T) if x == y]


def test_symmetric_needs_a_symmetric_game():
    with pytest.raises(
        UnsupportedError, match="A has 2 in row 1, column 2, and B has 7 in row 2, column 1"
    ):
        nashsweep.solve([[1, 2], [3, 4]], [[1, 3], [7, 4]], only="symmetric")
    with pytest.raises(UnsupportedError, match="it is 2×3"):
        nashsweep.solve(catalog.paper_example(), only="symmetric")


@pytest.mark.parametrize("method", ["auto", "search", "vertices"])
def test_perfect(method):
    for seed in range(80):
        A, B = games.general(seed, spread=1 + seed % 2)
        sides = oracle.undominated_supports(A), oracle.undominated_supports(oracle.transpose(B))
        expected = [
            pair
            for pair in oracle.brute_force(A, B)
            if all(is_sound(oracle.support(s)) for s, is_sound in zip(pair, sides, strict=True))
        ]
        assert oracle.listed(nashsweep.solve(A, B, only="perfect", method=method)) == expected != []


def test_no_large_set_is_listed_on_the_way():
    game = catalog.ultimatum(24)
    assert nashsweep.best(game, weights=(0, 1)).payoffs == (0, 23)
    assert {e.payoffs for e in nashsweep.solve(game, only="perfect")} == {(23, 0), (22, 0), (22, 1)}


def test_every_format_says_that_it_is_filtered(cli):
    for style in ("table", "json", "jsonl", "csv", "lrs"):
        assert "pure" in cli("solve", TRADE, "--only", "pure", "--format", style).out
    status, out, err = cli("solve", TRADE, "--best", "welfare", "--format", "gambit")
    assert (status, out) == (0, "NE,0,0,1,0,0,1\n") and "only best welfare" in err
    Path("worst.json").write_text(cli("solve", TRADE, "--worst", "column", "--format", "json").out)
    back = nashsweep.read_solution("worst.json")
    assert (back.filter, back.complete, back[0].payoffs) == ("worst column", True, (2, 2))
    with pytest.warns(NashsweepWarning, match="filtered"):
        nashsweep.write(back, "worst", format="gambit")


@pytest.mark.parametrize(
    "options",
    [
        "--only pure --best row",
        "--best row --worst row",
        "--one --only perfect",
        "--one --worst welfare",
        "--best row --limit 2",
        "--only pure --method search",
        "--only pure --subsets --format gambit",
    ],
)
def test_options_that_do_not_combine(cli, options):
    status, out, err = cli("solve", TRADE, *options.split())
    assert (status, out) == (2, "") and re.search("not combine|take no|so no", err)


def test_bad_questions():
    for weights in ((1,), (1, "x"), 3, None):
        with pytest.raises(InputError, match="weights"):
            nashsweep.best(catalog.wilson(), weights=weights)
    with pytest.raises(InputError, match="choose from pure"):
        nashsweep.solve(catalog.wilson(), only="nice")


def test_questions_resume_and_are_shared(tmp_path):
    game = catalog.minimum_effort(12)
    with ThreadPoolExecutor(2) as threads:
        for only in ("pure", "symmetric", "perfect"):
            nashsweep.solve(game, only=only, checkpoint=tmp_path / only, limit=2)
            resumed = nashsweep.solve(game, only=only, checkpoint=tmp_path / only, executor=threads)
            assert list(resumed) == list(nashsweep.solve(game, only=only))
        assert nashsweep.best(game, executor=threads, checkpoint=tmp_path / "best").payoffs == (
            12,
            12,
        )
    with pytest.raises(InputError, match="weights 1 and 1"):
        nashsweep.best(game, weights=(1, 0), checkpoint=tmp_path / "best")
