from concurrent.futures import ThreadPoolExecutor
from itertools import count
from math import inf

import games
import numpy as np
import oracle
import pytest

import nashsweep
from nashsweep import Game, catalog
from nashsweep.engines.lowrank.engine import LowRankEngine
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.games.game import payoffs_of
from nashsweep.solving.planning.plan import plan_for
from nashsweep.solving.reductions import dominance
from nashsweep.solving.reductions.presolve import removals_of
from nashsweep.solving.request import Request
from nashsweep.timing import no_limit


def test_duplicates_come_back():
    for seed in range(40):
        rng = np.random.default_rng(seed)
        A, B = (np.array(M) for M in games.general(seed, spread=2, shape=(4, 4)))
        rows, columns = rng.integers(0, 4, (2, 6))
        A, B = A[rows][:, columns], B[rows][:, columns]
        B[0] += rng.integers(0, 2, 6) * (seed % 2)  # equal for one player only
        solution = nashsweep.solve(A, B)
        assert oracle.listed(solution) == oracle.brute_force(A, B), seed
        assert oracle.described(nashsweep.subsets(A, B)) == oracle.described(solution)


def test_one_mixture_removes_all_that_it_beats():
    game = payoffs_of(catalog.security(100))
    removals = removals_of(plan_for(game, Request(), no_limit).chain)
    assert len({each.by for each in removals}) * 10 < len(removals)


def test_the_presolve_stops_once_the_search_proves_quicker(monkeypatch):
    game = catalog.security(40)
    expected = nashsweep.solve(game)

    monkeypatch.setattr(dominance, "_program_work", lambda gains: 10**7)
    solution = nashsweep.solve(game)
    assert list(solution) == list(expected)
    assert "dominated" in str(expected.notes) and "dominated" not in str(solution.notes)


@pytest.mark.parametrize("head_start", [0, 250_000])
def test_a_low_rank_shows_once_dominated_strategies_are_gone(tune, head_start):
    tune(head_start_work=head_start)
    plain, rng = catalog.random(40, seed=2), np.random.default_rng(0)
    A, B = 2 * plain.A, 2 * plain.B
    A = np.vstack([A, (A[:10] + A[10:20]) / 2 - 1000, A[20:30] - 1, A[:1]])
    B = np.vstack([B, rng.integers(-(10**6), 10**6, (20, 40)), B[:1]])
    solution = nashsweep.solve(A, B)
    assert solution.method == "sweep" and "20 strictly dominated" in solution.notes[1]
    assert {e.y for e in solution} == {e.y for e in nashsweep.solve(plain)}


def test_each_removal_has_its_reason():
    game = Game(*games.disguised(catalog.cournot(30), 0)[:2])
    alive = [set(range(size)) for size in game.shape]
    for player, strategy, by in removals_of(plan_for(payoffs_of(game), Request(), no_limit).chain):
        payoffs = (game.B.T if player else game.A)[:, sorted(alive[1 - player])]
        assert (np.array(by.probabilities(len(payoffs))) @ payoffs > payoffs[strategy]).all()
        alive[player].remove(strategy)
    assert max(map(len, alive)) < 5


@pytest.mark.parametrize("loser", ["search", "lowrank"])
@pytest.mark.parametrize("recorded", [False, True])
def test_the_engine_that_finishes_first_wins(monkeypatch, tune, tmp_path, loser, recorded):
    game = Game(*games.of_rank(2, 2, spread=99, shape=(22, 22)))
    expected = list(nashsweep.solve(game, method="search"))
    kind = {"search": SearchEngine, "lowrank": LowRankEngine}[loser]
    steps = kind.steps

    def stuck(self, piece, check_time):
        yield next(steps(self, piece, check_time))._replace(rest=[piece])
        while True:
            check_time(10_000)

    monkeypatch.setattr(kind, "steps", stuck)
    tune(head_start_work=0, trial_work=10**12)
    solution = nashsweep.solve(game, checkpoint=tmp_path / "run" if recorded else None)
    assert (list(solution), solution.complete) == (expected, True) and solution.method != loser
    if not recorded:
        assert [(s.x, s.y) for s in nashsweep.subsets(game)] == list(map(tuple, expected))


@pytest.mark.parametrize(("head_start", "columns"), [(0, 24), (250_000, 40)])
def test_neither_the_clock_nor_workers_change_the_order(tune, tmp_path, head_start, columns):
    game = Game(*np.random.default_rng(0).integers(-1, 2, (2, 4, columns)))
    assert plan_for(payoffs_of(game), Request(), no_limit).rival
    tune(head_start_work=head_start)
    expected = list(nashsweep.equilibria(game))
    assert set(expected) == set(nashsweep.solve(game)) and len(set(expected)) == len(expected)
    with ThreadPoolExecutor(2) as threads:
        assert list(nashsweep.equilibria(game, executor=threads)) == expected
    for _ in range(2):
        assert list(nashsweep.equilibria(game, checkpoint=tmp_path / "run")) == expected
    tune(clock=count().__next__, measured_seconds=inf, loading_seconds=inf)
    assert list(nashsweep.equilibria(game)) == expected
