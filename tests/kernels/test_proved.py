"""The proofs in floats give what the exact path gives, to the last bit, or else stand back."""

import copy
import pickle
import subprocess
import sys
import warnings
from fractions import Fraction
from math import inf, isnan

import numpy as np
import pytest

import nashsweep
from nashsweep import Game, find_one, solve_many
from nashsweep.engines.paths import ends, proved
from nashsweep.games.game import payoffs_of
from nashsweep.games.ties import is_surely_noiseless, meant_game
from nashsweep.kernels import loading, reading
from nashsweep.numerals.floats import float_terms
from nashsweep.numerals.noise import blurred_tie
from nashsweep.tuning import tuned


def near_tie(rng, shape):
    """Two payoffs lie between one and a million units in the last place apart."""
    M = rng.normal(size=shape)
    one, other = rng.integers(M.size, size=2)
    M.flat[one] = M.flat[other] * (1 + 2.0 ** -rng.uniform(32, 53))
    return M


def nearly_degenerate(rng, shape):
    """A row and a column are nearly mixtures of the others."""
    M, blur = rng.normal(size=shape), 10 ** -rng.uniform(6, 18)
    M[0] = rng.dirichlet(np.ones(len(M))) @ M if len(M) < 3 else (M[1] + 2 * M[2]) / 3
    M[:, 0] = M[:, -2:].mean(axis=1)
    return M + blur * rng.normal(size=shape)


def partly_short(rng, shape):
    M = rng.normal(size=shape)
    short = rng.integers(1, 99, shape) * 0.1 + rng.integers(1, 99, shape) * 0.01
    return np.where(rng.random(shape) < rng.random(), short, M)


def differences(rng, shape):
    large = 10 ** rng.integers(7) + 0.1
    return (large + rng.integers(1, 10**4, shape) / rng.choice([7, 1000, 30011])) - large


KINDS = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "uniform": lambda rng, shape: rng.random(shape),
    "float32": lambda rng, shape: rng.normal(size=shape).astype("f4"),
    "widened": lambda rng, shape: rng.normal(size=shape).astype("f4").astype("f8"),
    "decimals": lambda rng, shape: rng.normal(size=shape).round(rng.integers(1, 14)),
    "fractions": lambda rng, shape: rng.integers(-999, 999, shape) / rng.integers(1, 1100),
    "whole": lambda rng, shape: rng.integers(10 ** rng.integers(1, 17), size=shape) * 1.0,
    "scaled": lambda rng, shape: rng.normal(size=shape) * 10.0 ** rng.integers(-33, 17),
    "shifted": lambda rng, shape: rng.normal(size=shape) + 10.0 ** rng.integers(14),
    "near ties": near_tie,
    "nearly degenerate": nearly_degenerate,
    "partly short": partly_short,
}
HARD_KINDS = {
    "ties": lambda rng, shape: rng.integers(3, size=shape) * 1.0,
    "blurred": lambda rng, shape: rng.integers(9, size=shape) * 0.1 + 0.2,
    "blurred float32": lambda rng, shape: (rng.integers(99, size=shape).astype("f4") * 0.1) * 3,
    "differences": differences,
    "extreme": lambda rng, shape: rng.normal(size=shape) * rng.choice([1e300, 1e-300]),
    "uneven": lambda rng, shape: rng.normal(size=shape) * 10.0 ** rng.integers(-9, 9, shape),
    "float16": lambda rng, shape: rng.normal(size=shape).astype("f2"),
}
ALL_KINDS = KINDS | HARD_KINDS


def games_of(kind, count, most, seed=0):
    rng = np.random.default_rng(seed)
    for index in range(count):
        shape = tuple(rng.integers(1 + (index % 10 > 0), most + 1, size=2).tolist())
        A, B = (ALL_KINDS[kind](rng, shape) for _ in "AB")
        yield A, {0: -A, 1: -A, 2: 1 - A, 3: B / 4 - A}.get(index % 7, B)


def both_ways(work):
    """Without the kernels and with them: the result, and the warnings."""
    for seconds in (inf, 0):
        with tuned(loading_seconds=seconds), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = work()
        yield result, [str(each.message) for each in caught]


def described(found):
    if isinstance(found, Exception):
        return repr(found)
    floats = [each.tolist() for each in found.to_numpy()]
    if isinstance(found, nashsweep.Equilibrium):
        return floats, found.support, found.perturbation, found.payoffs, tuple(found)
    facts = found.complete, found.perturbation, found.method, found.notes, repr(found)
    return floats, facts, list(map(described, found))


def checked_batch(games, **options):
    """How many were proved in floats."""
    (exact, told), (quick, also_told) = both_ways(lambda: solve_many(games, **options))
    assert told == also_told
    for index, pair in enumerate(zip(exact, quick, strict=True)):
        assert described(pair[0]) == described(pair[1]), index
    return sum(bool(getattr(each, "_proved", None)) for each in quick)


@pytest.mark.parametrize("kind", ["f8", "f4"])
def test_a_float_is_read_as_the_same_number(kind, count=400, seed=0):
    rng = np.random.default_rng(seed)
    edges = np.r_[2.0 ** np.arange(-60, 50), 10.0 ** np.arange(-25, 15), 0, 1 / 997, 4096.5 / 3]
    fractions = rng.integers(10 ** rng.integers(1, 10, count)) / rng.integers(1, 1100, count)
    samples = [make(rng, (4, 5)) for make in KINDS.values() for _ in range(count // 20)]
    values = np.r_[edges, fractions, np.ravel(samples)].astype(kind)
    values = np.r_[values, np.nextafter(values, inf), np.nextafter(values, -inf)]
    precision, sure = float(np.finfo(kind).eps), 0
    for value, terms, roundoff in zip(values.tolist(), *float_terms(values, False), strict=True):
        with np.errstate(all="ignore"):
            high, low, is_rounded = reading.read(value, precision)
        if not isnan(high):
            error = abs(Fraction(high) + Fraction(low) - Fraction(*terms))
            assert error <= reading.READING_ERROR * abs(value), value
            assert is_rounded == bool(roundoff), value
            sure += 1
    assert sure > 0.9 * len(values)


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_the_noise_step_is_skipped_only_where_it_does_nothing(kind, count=60, seed=0):
    for most in (3, 8, 40):
        for A, B in games_of(kind, count // (1 + most // 10), most, seed):
            if most > 8 and A.size % 2:  # many cells with few values
                A, B = (np.tile(M[:9, :9], (3, 3)) for M in (A, B))
            game = payoffs_of(Game(A, B))
            with tuned(loading_seconds=0):
                is_skipped = is_surely_noiseless(game)
            with tuned(loading_seconds=inf):
                assert not (is_skipped and meant_game(game, None))
                assert not (is_skipped and most < 9 and any(map(blurred_tie, game)))


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_a_batch(kind, count=35, seed=0):
    proofs = checked_batch(list(games_of(kind, count, 6, seed)))
    assert proofs > {"normal": 0.8, "float32": 0.7}.get(kind, 0.1) * count or kind in HARD_KINDS


def test_a_mixed_batch():
    rng = np.random.default_rng(0)
    (A, B), cube = rng.normal(size=(2, 3, 4)), rng.normal(size=(2, 3, 2))
    named = Game(A, B, row_names="a b c".split(), title="named")
    games = [A, (A, B), [A, B], np.stack([A, B]), np.dstack([A, B]), cube, tuple(cube), named]
    games += [(A.T, B.T), (A, B.T), (A, B.astype("f4")), (A.astype(">f8"), B.astype(">f8"))]
    games += [(A, B * inf), A * np.nan, A[:0], A[0], (A, B, A), (A[0], B[0]), None, A.tolist()]
    games += [Game(A, B, exact_floats=True), np.eye(3, dtype=int), np.ma.masked_less(A, 0)]
    for options in ({}, {"layout": "pairs"}, {"layout": "blocks"}, {"limit": 1}, {"limit": 2}):
        assert checked_batch(games, **options) or options == {"limit": 1}
    assert not checked_batch(games[:3], method="search") + checked_batch(games[:3], tolerance=0.1)
    (exact, _), (quick, _) = both_ways(lambda: solve_many([named])[0])
    assert (str(exact), exact.components[0].index) == (str(quick), quick.components[0].index)


def test_games_with_many_equilibria_fill_the_kernels_room():
    games = np.eye(4) + np.random.default_rng(0).normal(size=(12, 2, 4, 4)) / 100
    assert checked_batch(games) == len(games)


def test_a_result_owns_its_numbers(tune):
    tune(loading_seconds=0)
    games, reused = np.random.default_rng(0).normal(size=(9, 2, 3, 3)), np.zeros((2, 3, 3))
    found = solve_many(np.copyto(reused, game) or reused for game in games)
    for solution, game in zip(found, games, strict=True):
        solution.to_numpy()[0][:] = solution[0].to_numpy()[0][:] = 7
        expected = nashsweep.solve(*game)
        for twin in (pickle.loads(pickle.dumps(solution)), copy.deepcopy(solution), solution):
            assert described(twin) == described(expected)
            assert set(twin) == set(expected) and not twin[0] != expected[0]  # noqa: SIM202


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_one_equilibrium(kind, count=14, seed=0):
    def grow(A, B):
        found = [None]
        for less in (3, 2, 1, 0):
            m, n = (max(size - less, 1) for size in A.shape)
            found.append(find_one(A[:m, :n], B[:m, :n], start=found[-1]))
        return found[1:]

    for index, game in enumerate(games_of(kind, count, 9 if kind in HARD_KINDS else 22, seed)):
        (exact, told), (quick, also_told) = both_ways(lambda game=game: grow(*game))
        assert (list(map(described, exact)), told) == (list(map(described, quick)), also_told), (
            index
        )


@pytest.mark.parametrize("kind", ["f8", "f4"])
@pytest.mark.parametrize("apart", [0, 0.5])
def test_a_loop_that_reads_floats_makes_no_fractions(kind, apart, tune, monkeypatch):
    tune(loading_seconds=0)
    A, B = np.random.default_rng(0).normal(size=(2, 40, 40)).astype(kind)
    B, found = apart * B - A, None
    with monkeypatch.context() as patch:
        patch.delattr(ends, "LinearSystem")
        for n in range(20, 41):
            found = find_one(A[:n, :n], B[:n, :n], start=found)
            x, _ = found.to_numpy()
    assert x.tolist() == list(map(float, found.x))
    assert nashsweep.check(Game(A, B), *found)


def test_wrong_supports_are_never_proved(tune):
    tune(loading_seconds=0)
    rng = np.random.default_rng(0)
    for kind in ("normal", "nearly degenerate", "near ties", "decimals", "uneven"):
        for A, B in games_of(kind, 150, 3):
            game, k = payoffs_of(Game(A, B)), rng.integers(min(A.shape)) + 1
            supports = [sorted(rng.choice(size, k, replace=False).tolist()) for size in A.shape]
            if pair := proved.proved_on(game, *supports):
                assert pair == ends.equilibrium_on(game, *supports, int)


def test_a_batch_goes_on_while_another_kernel_is_compiled(monkeypatch):
    games = np.random.default_rng(0).normal(size=(3, 2, 3, 3))
    assert checked_batch(games) == 3
    monkeypatch.setattr(loading, "is_compiling", lambda _: True)
    assert checked_batch(games) == 3


def test_a_small_call_loads_no_compiler():
    program = """if 1:
        import sys, numpy, nashsweep
        games = numpy.random.default_rng(0).normal(size=(20, 2, 3, 3))
        nashsweep.solve_many(games), nashsweep.find_one(games[0, 0])
        sys.exit("numba" in sys.modules)
    """
    subprocess.run([sys.executable, "-c", program], check=True)
