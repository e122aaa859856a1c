import random
from fractions import Fraction as F
from itertools import count, islice
from math import inf

import games
import numpy as np
import oracle
import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import nashsweep
from nashsweep import catalog
from nashsweep.engines.parametric import bounds
from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.parametric.claims import guarantee
from nashsweep.engines.parametric.floating import FloatDictionary, rounded_witness
from nashsweep.engines.sweep import engine, guide, sweep
from nashsweep.exact.arrays import narrow
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.games.rank import FactoredGame
from nashsweep.timing import no_limit


def swept(A, B=None):
    solution = nashsweep.solve(A, B, method="sweep")
    assert solution.complete
    return oracle.listed(solution)


def test_the_papers_first_example_has_rank_one_after_shifts(sweep_path):
    game = catalog.paper_example()
    assert swept(game) == oracle.brute_force(game.A, game.B)
    assert len(swept(game)) == 3


def test_the_papers_small_games(sweep_path):
    assert swept(catalog.paper_lemke_howson()) == [
        ((0, 1), (1, 0)),
        ((F(1, 5), F(4, 5)), (F(1, 5), F(4, 5))),
        ((1, 0), (0, 1)),
    ]
    half = (F(1, 2), F(1, 2))
    assert swept(catalog.kannan_theobald(2)) == [((0, 1), (0, 1)), (half, half), ((1, 0), (1, 0))]


@pytest.mark.parametrize("n", [1, 2, 3, 7, 30, 60])
def test_kannan_theobald_has_2n_minus_1(n):
    assert len(set(swept(catalog.kannan_theobald(n)))) == 2 * n - 1


@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_von_stengel_has_2_to_the_n_minus_1(n, sweep_path):
    game = catalog.von_stengel(n)
    found = swept(game)
    assert len(set(found)) == len(found) == 2**n - 1
    assert all(oracle.is_equilibrium(game.A, game.B, x, y) for x, y in found)


def test_games_full_of_ties(sweep_path):
    for seed in range(300):
        A, B = games.of_rank(seed, rank=int(seed % 8 > 0), spread=1 + seed % 2)
        assert swept(A, B) == oracle.brute_force(A, B), seed


def test_near_ties_and_extreme_scales(sweep_path):
    for seed in range(80):
        A, B = games.extreme(seed)
        assert swept(A, B) == oracle.brute_force(A, B), seed


@given(st.data())
def test_every_game_with_two_rows_is_swept(data):
    both = games.matrices(2, data.draw(st.integers(1, 5)), games.fractions(3, 4))
    A, B = data.draw(both), data.draw(both)
    assert swept(A, B) == oracle.brute_force(A, B)


@pytest.mark.parametrize("seed", range(6))
def test_the_fast_path_equals_the_exact_sweep(seed, tune):
    A, B = [
        games.of_rank(seed, spread=1, shape=(22, 25)),
        games.of_rank(seed, spread=1000, shape=(45, 50)),
        games.extreme(seed, shape=(21, 21)),
    ][seed % 3]
    fast = nashsweep.solve(A, B)
    tune(guided_cells=10**9)
    slow = nashsweep.solve(A, B)
    assert "floating point" in fast.notes[0] and "floating point" not in slow.notes[0]
    assert list(fast) == list(slow)


def test_a_large_game():
    game = catalog.random(200, seed=1)
    solution = nashsweep.solve(game)
    assert len(solution) == 9
    assert oracle.is_equilibrium(game.A, game.B, *solution[4])
    swapped = nashsweep.solve(game.B.T, game.A.T)
    assert oracle.listed(solution) == sorted((x, y) for y, x in swapped)


class Liar(guide.FloatGuide):
    """Stretches its intervals over equilibria, and suggests wrong witnesses and bases."""

    rng = random.Random(0)

    def exclusion(self, position, end):
        honest = super().exclusion(position, end)
        self._last = claim = honest or getattr(self, "_last", None)
        if claim is None or self.rng.random() < 0.2:
            return honest
        (low, high), opponent = claim
        high = high._replace(point=(end + fmpq(self.rng.randint(-1, 1), 3),))
        if self.rng.random() < 0.5:
            high = high._replace(strategy=Mixture((self.rng.randrange(len(self._game.b)),), (1,)))
        elif len(self._game.b) > 1 and self.rng.random() < 0.5:
            signed = Mixture((0, 1), self.rng.choice([(100, -99), (-99, 100)]))
            low, high = (corner._replace(strategy=signed) for corner in (low, high))
        return claim._replace(corners=(low, high), opponent=opponent)

    def basis(self, position):
        m, n = self._game.A.shape
        size = self.rng.randint(1, min(m, n))
        return Basis(*(tuple(sorted(self.rng.sample(range(k), size))) for k in (m, n)))

    def strict_until(self, position, end):
        return position + (end - position) * fmpq(self.rng.randint(-1, 9), 8)


@pytest.mark.parametrize("bounded_support", [0, 9])
def test_a_lying_guide_changes_nothing(bounded_support, monkeypatch, tune):
    tune(guided_cells=0, bounded_support=bounded_support)
    monkeypatch.setattr(engine, "FloatGuide", Liar)
    for seed in range(200):
        A, B = games.of_rank(seed, spread=(2, 9)[seed % 2])
        assert swept(A, B) == oracle.brute_force(A, B), seed


def test_a_basis_with_ties_is_never_taken_for_strict(monkeypatch, tune, no_presolve):
    def halfway(self, position, end):
        return (position + end) / 2 if next(offers) % 4 else None

    tune(guided_cells=0, bounded_support=0)
    offers = count()
    monkeypatch.setattr(guide.FloatGuide, "strict_until", halfway)
    for seed in range(200):
        A, B = games.of_rank(seed, spread=1 + seed % 3) if seed % 4 else games.extreme(seed)
        assert swept(A, B) == oracle.brute_force(A, B), seed


def test_solving_on_the_support_alone_is_certified(certified, tune, no_presolve):
    tune(guided_cells=0, bounded_support=0)
    for seed in range(100):
        A, B = games.of_rank(seed, spread=(1, 2, 9)[seed % 3])
        assert swept(A, B) == oracle.brute_force(A, B), seed
        data, verdict = certified(nashsweep.Game(A, B), method="sweep")
        assert verdict(data), seed
    data, verdict = certified(catalog.random(90, seed=3))
    assert verdict(data)


def test_the_bound_on_a_witness_is_below_its_exact_guarantee():
    rng = np.random.default_rng(0)
    A, b, c = (rng.integers(-(2**k), 2**k, (150, n)) for k, n in ((60, 150), (30, 1), (30, 1)))
    floats = FloatGame(FactoredGame(A, b, c, (1, 1)))
    for _ in range(20):
        witness = rounded_witness(rng.random(150), rng.uniform(-1, 1, 1), floats.b_bits)
        exact = guarantee(A, c, witness) / 2 ** (floats.b_bits + floats.c_bits)
        bound = bounds._bound(floats.A, floats.c, witness, floats.b_bits)[-1]
        assert 0 < exact - fmpq(*bound.as_integer_ratio()) < fmpq(1, 10**13)


def test_a_guide_that_sees_another_game_changes_nothing(monkeypatch, tune):
    def distorted(game):
        floats, rng = FloatGame(game), np.random.default_rng(0)
        for array in (floats.A, floats.B, floats.b, floats.c):
            array *= rng.uniform(0.5, 1.5, array.shape)
        return floats

    tune(guided_cells=0)
    monkeypatch.setattr(engine, "FloatGame", distorted)
    for seed in range(150):
        A, B = games.of_rank(seed, spread=(2, 9)[seed % 2])
        assert swept(A, B) == oracle.brute_force(A, B), seed


@pytest.mark.skipif(not oracle.HAS_LRSNASH, reason="lrsnash is not installed")
def test_agreement_with_lrsnash():
    for seed in range(30):
        A, B = games.of_rank(seed, spread=(1, 3, 99)[seed % 3], shape=(8, 9))
        assert swept(A, B) == oracle.lrsnash(A, B), seed


def test_the_stream_is_lazy():
    game = catalog.von_stengel(19)
    first = list(islice(nashsweep.equilibria(game), 5))
    assert len(set(first)) == 5
    assert all(oracle.is_equilibrium(game.A, game.B, x, y) for x, y in first)


def test_a_higher_rank_is_named():
    with pytest.raises(nashsweep.UnsupportedError, match="rank 3"):
        nashsweep.solve(catalog.wilson(), method="sweep")


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("rough", [False, True])
def test_the_guide_leaves_exact_work_only_at_equilibria(compiled, rough, monkeypatch, tune):
    tune(loading_seconds=0 if compiled else inf, large_cells=0 if rough else 10**9)
    tune(updated_cells=0)
    monkeypatch.delattr(sweep.Sweep, "_settle")  # the supports are enough
    game, asked, basis = catalog.random(90, seed=3), [], guide.FloatGuide.basis
    monkeypatch.setattr(guide.FloatGuide, "basis", lambda *at: asked.append(at) or basis(*at))
    solution = nashsweep.solve(game)
    assert len(asked) == len(solution) and len(solution) % 2
    assert all(oracle.is_equilibrium(game.A, game.B, *each) for each in solution)


@pytest.mark.parametrize("large", [False, True])
def test_the_guide_recovers_from_a_refused_exclusion(large, monkeypatch, tune):
    tune(bounded_support=90, large_cells=0 if large else 10**9)
    game, refused, settled = catalog.random(90, seed=3), [], []
    expected, exclusion, settle = swept(game), guide.FloatGuide.exclusion, sweep.Sweep._settle

    def overshoot_once(self, *interval):
        found = exclusion(self, *interval)
        if refused or not found:
            return found
        self._columns.move(self._columns.point + 1)
        refused.append(found)
        return found._replace(corners=found.corners[::-1])

    monkeypatch.setattr(guide.FloatGuide, "exclusion", overshoot_once)
    monkeypatch.setattr(sweep.Sweep, "_settle", lambda *at: settled.append(at) or settle(*at))
    assert swept(game) == expected
    assert refused and len(settled) <= len(expected) + (not large)


def test_leaving_float32_mends_a_basis_that_is_not_optimal():
    rng = np.random.default_rng(0)
    A, c = rng.normal(size=(40, 40)), rng.normal(size=(40, 1))
    best, near, program = (
        FloatDictionary(M, c, [0.0], no_limit) for M in (A, A + rng.normal(0, 0.1, A.shape), A)
    )
    assert near.basis() != best.basis()
    program.set_rough(True)
    program.load(near.basis())
    program.set_rough(False)
    assert program.basis() == best.basis()


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("room", [1, 4, 30])
def test_the_net_exchanges_give_the_dictionary_of_the_last_basis(compiled, room, tune):
    tune(loading_seconds=0 if compiled else inf, fewest_exchanges=room, updated_cells=0)
    rng = np.random.default_rng(0)
    A, c = rng.normal(size=(30, 40)), rng.normal(size=(40, 1))
    program = FloatDictionary(A, c, [-1.0], no_limit)
    program.climb(0.0, 100.0, 1.0, c[:0, 0])
    program.update()
    fresh = FloatDictionary(A, c, [1.0], no_limit)
    assert program.basis() == fresh.basis()
    fresh.load(fresh.basis())

    def by_name(state):
        rows, columns = np.append(state.basic.argsort(), -1), state.nonbasic.argsort()
        return state.table[rows][:, columns], state.constants[:, rows], state.prices[columns]

    assert all(map(np.allclose, by_name(program.state), by_name(fresh.state)))


def test_the_kernel_and_the_guide_take_turns(certified, tune, no_presolve):
    tune(guided_cells=0, loading_seconds=0, stretches_before_kernel=0, segments_in_a_batch=2)
    for seed in range(150):
        A, B = games.of_rank(seed, spread=(1, 9, 99)[seed % 3])
        assert swept(A, B) == oracle.brute_force(A, B), seed
    for game in (catalog.kannan_theobald(12), catalog.random(20, seed=1)):
        data, verdict = certified(game)
        assert verdict(data)


def test_tied_prices_do_not_stall_the_guide(monkeypatch, tune):
    tune(loading_seconds=0)
    rng, updates, update = np.random.default_rng(5), count(), FloatDictionary.update
    game = nashsweep.Game.from_factors(*(rng.integers(0, 2, n) for n in ((200, 200), 200, 200)))
    monkeypatch.setattr(
        FloatDictionary, "update", lambda *at, **k: (next(updates), update(*at, **k))
    )
    assert nashsweep.solve(game).complete
    assert next(updates) < 500


def test_the_kernel_tells_close_breakpoints_apart(monkeypatch, tune):
    game, settled, settle = catalog.von_stengel(18), [], sweep.Sweep._settle
    tune(loading_seconds=inf)
    expected = list(nashsweep.solve(game, limit=400))
    tune(loading_seconds=0)
    monkeypatch.setattr(sweep.Sweep, "_settle", lambda *at: settled.append(at) or settle(*at))
    assert list(nashsweep.solve(game, limit=400)) == expected
    assert len(settled) < 100


@pytest.mark.parametrize("room", [1, 3])
def test_float32_on_ties_changes_nothing(room, tune):
    tune(guided_cells=0, large_cells=0, loading_seconds=inf, fewest_exchanges=room)
    tune(updated_cells=0 if room > 1 else 100, tied_prices=0)
    for seed in range(100):
        A, B = games.of_rank(seed, spread=(1, 9)[seed % 2])
        assert swept(A, B) == oracle.brute_force(A, B), seed


@pytest.mark.parametrize("kind", ["plain", "powers of two", "too long", "near ties", "ties"])
def test_the_kernel_passes_the_same_segments_as_python(kind, tune):
    def whole_sweep(form, compiled):
        tune(loading_seconds=0 if compiled else inf)
        stretches = list(sweep.Sweep(form, None, lambda: None).stretches(*sweep.whole_range(form)))
        pairs, claims = ([v for each in stretches for v in each[part]] for part in (1, 2))
        return (pairs, [claim[:3] for claim in claims]), len(stretches)

    tune(stretches_before_kernel=0)
    saved = 0
    for seed in range(25):
        rng = random.Random(seed)
        m, n = rng.randint(2, 12), rng.randint(2, 12)
        spread = {"plain": 10 ** rng.randint(2, 18), "too long": 10**50}.get(kind, 9)
        A, b, c = (games.matrix(rng, *shape, spread) for shape in ((m, n), (m, 1), (n, 1)))
        if kind == "powers of two":
            A, c = (A * 1000 + games.matrix(rng, m, n, 499)) * 2**48, c * 2**57
        if kind == "near ties":
            A, c = A * 10**14 + games.matrix(rng, m, n, 9), c * 10**14
        form = FactoredGame(narrow(A), narrow(b), narrow(c), (1, 1))
        (fast, batches), (slow, stretches) = whole_sweep(form, True), whole_sweep(form, False)
        assert fast == slow, seed
        saved += stretches - batches
    assert saved > 20
