"""Faces that floats guess, against the same faces by exact pivots."""

import games
import numpy as np
import oracle
import pytest

import nashsweep
from nashsweep import catalog
from nashsweep.exact import programs
from nashsweep.exact.matrix_faces import best_weights


def facts(found):
    return sorted((s.rows, s.columns, s.dimensions, s.payoff_ranges) for s in found)


@pytest.mark.parametrize("honest", [True, False])
def test_guessed_middles_and_ends_are_exact(honest, tune, monkeypatch, no_presolve):
    tune(wide_face=2, small_search=0)
    if not honest:
        rng, true = np.random.default_rng(0), programs.to_floats
        monkeypatch.setattr(
            programs, "to_floats", lambda M, e: true(M, e) + rng.random(M.shape) / 3
        )
    for seed in range(120):
        A, B = games.general(seed, spread=1 + seed % 2)
        found = nashsweep.subsets(A, B, method="search")
        assert oracle.described(found) == oracle.description(A, B, oracle.brute_force(A, B)), seed
        for subset in found:
            assert oracle.is_equilibrium(A, B, subset.x, subset.y)
            assert tuple(np.flatnonzero(subset.y)) == subset.columns


@pytest.mark.parametrize("game", [catalog.first_price(35), catalog.ultimatum(26)])
def test_wide_faces_of_applied_games(game, tune):
    guessed = facts(nashsweep.subsets(game))
    tune(wide_face=1000)
    assert guessed == facts(nashsweep.subsets(game))


def test_only_the_best_vertex_is_accepted():
    regrets, values = np.array([[0, 2], [0, -1], [0, 1]]), [0, 3, 2]
    assert best_weights(regrets, [0], values, [1, 2], [1]) == [0, 1, 1]
    for rows, columns in ([0, 1], [1]), ([1], []), ([2], []), ([0, 2], [1]), ([1, 2], [0]):
        assert best_weights(regrets, [0], values, rows, columns) is None
    assert best_weights(regrets, [0], [0, -3, 1], [1, 2], [1]) is None
