"""Paths in floats, and the exact equilibria at their ends."""

from fractions import Fraction
from math import inf

import games
import numpy as np
import oracle
import pytest

from nashsweep import Game, catalog
from nashsweep.engines.paths.ends import equilibrium_on
from nashsweep.engines.paths.floating import FloatPaths
from nashsweep.engines.paths.lemke_howson import LemkeHowson
from nashsweep.engines.paths.restarts import label_end, one_equilibrium
from nashsweep.engines.turns import finished
from nashsweep.exact.mixture import Mixture
from nashsweep.games.game import payoffs_of
from nashsweep.timing import no_limit


def end_of(game, label, work, check_time):
    return finished(label_end(game, label, work, check_time), check_time)


def strategies(game, pair):
    return tuple(map(Mixture.probabilities, pair, game.shape))


def test_a_label_leads_where_its_exact_path_does():
    for seed in range(12):
        game = payoffs_of(Game(*games.general(seed, most=9, spread=10**6)))
        exact = LemkeHowson(game.A.numerators, game.B.numerators, no_limit)
        for label in range(sum(game.shape)):
            assert end_of(game, label, 10_000, no_limit) == exact.end(label, 10_000)


def test_every_path_through_ties_ends_at_an_extreme_equilibrium():
    for seed in range(100):
        A, B = games.general(seed, spread=1 + seed % 2)
        game, expected = payoffs_of(Game(A, B)), oracle.brute_force(A, B)
        ends = [end_of(game, label, 10_000, no_limit) for label in range(sum(game.shape))]
        supports = finished(FloatPaths(game).from_prior(10_000), no_limit)
        for pair in [*ends, equilibrium_on(game, *supports, no_limit)]:
            assert strategies(game, pair) in expected, seed


def test_a_path_keeps_to_its_work():
    game, counted = payoffs_of(catalog.covariant(60, correlation=-0.9)), []
    assert end_of(game, 0, 50, counted.append) is None
    assert 50 < sum(counted) < 500


def test_floats_that_are_blind_give_nothing_wrong(tune):
    tune(small_paths=0)
    missed = 0
    for seed in range(100):
        A, B = games.extreme(seed, rank=None if seed % 3 else 0, shape=(4, 4))
        game, expected = payoffs_of(Game(A, B)), oracle.brute_force(A, B)
        pair = end_of(game, seed % 8, 1000, no_limit)
        missed += pair is None
        assert pair is None or strategies(game, pair) in expected, seed
        assert strategies(game, one_equilibrium(game, no_limit)) in expected, seed
    assert missed


def test_floats_see_past_huge_penalties():
    rng = np.random.default_rng(0)
    A, B = np.where(rng.random((2, 24, 24)) < 0.6, -1e30, 1) * rng.random((2, 24, 24))
    game = Game(A, B)
    ends = [end_of(payoffs_of(game), label, 10_000, no_limit) for label in range(0, 48, 5)]
    assert all(oracle.is_equilibrium(game.A, game.B, *strategies(game, pair)) for pair in ends)


@pytest.mark.parametrize("shape", [(1, 3), (2, 2), (9, 14), (25, 25)])
@pytest.mark.parametrize("spread", [1, 10**6])
def test_a_path_is_the_same_to_the_last_bit_with_the_kernel(shape, spread, tune):
    A, noise = map(np.array, games.general(1, spread=spread, shape=shape))
    game, runs = payoffs_of(Game(A, noise - 2 * A)), []
    for seconds in (inf, 0):
        tune(loading_seconds=seconds)
        paths, record = FloatPaths(game), []
        for follow in (paths.from_prior, lambda work, paths=paths: paths.from_label(1, work)):
            record.append(finished(follow(1000), record.append))
            record += [side.slacks.tolist() for side in paths._sides]
        runs.append(record)
    assert runs[0] == runs[1]


def test_only_the_bases_of_equilibria_pass():
    for seed in range(60):
        A, B = (np.array(M) / 10 for M in games.general(seed, spread=2, shape=(3, 3)))
        game = Game(A, B)
        expected, found = oracle.brute_force(game.A, game.B), set()
        supports = [[i for i in range(3) if mask >> i & 1] for mask in range(1, 8)]
        for rows in supports:
            ends = (equilibrium_on(payoffs_of(game), rows, each, no_limit) for each in supports)
            found |= {strategies(game, pair) for pair in ends if pair}
        assert found and found <= set(expected), seed


@pytest.mark.parametrize("kind", ["f8", "f4"])
@pytest.mark.parametrize("scale", [1, 1e-37, 1e37])
def test_the_last_place_of_a_float_decides(kind, scale):
    """The third column earns about what the first two do against the mixture."""
    passed = set()
    for nudge in range(-4, 5):
        B = (np.array([[0.1, 0.7, 0.4], [0.7, 0.1, 0.4]]) * scale).astype(kind)
        B[0, 2] += nudge * np.spacing(B[0, 2])
        game = Game([[1, 0, 0], [0, 1, 0]], B)
        pair = equilibrium_on(payoffs_of(game), [0, 1], [0, 1], no_limit)
        half = Fraction(1, 2)
        assert bool(pair) == oracle.is_equilibrium(game.A, game.B, (half, half), (half, half, 0))
        passed.add(bool(pair))
    assert passed == {False, True}
