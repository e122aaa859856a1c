"""An array of floats is converted late and all at once, to the numbers that a list of them has."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import nashsweep
from nashsweep import Game, InputError
from nashsweep.numerals import floats
from nashsweep.numerals.entries import exact_matrix
from nashsweep.numerals.printing import printed_digits


def samples(count, seed=0):
    rng = np.random.default_rng(seed)
    normal, whole = rng.normal(size=count), rng.integers(-999, 1000, count)
    powers, nudges = rng.integers(-8, 17, count), rng.integers(-3, 4, count)
    yield normal
    yield normal * 10.0**powers
    yield np.array([float(f"{x:.{k}g}") for x, k in zip(normal, powers + 9, strict=True)])
    yield whole / 100
    yield whole / rng.integers(1, 40, count)
    yield whole / 10 + whole[::-1] / 10
    yield np.ldexp(rng.integers(-(2**34), 2**34, count), -powers - 20)
    for edge in (10.0**powers, 2.0 ** (3 * powers)):
        yield edge + nudges * np.spacing(edge)
    yield rng.integers(10**12, 10**15, count) + whole / 8
    yield rng.choice([0.0, -0.0, 5e-324, 1e-300, -1.7e308, 1e22, 1e23, 2.0**-54, 0.1], count)


def same(one, other):
    return (
        one == other
        and one.numerators.dtype == other.numerators.dtype
        and np.array_equal(one.roundoff, other.roundoff)
    )


def test_the_digits_are_those_that_repr_prints():
    counted = 0
    for values in samples(3000):
        digits, powers, sure = printed_digits(values)
        kept = (array[sure].tolist() for array in (values, digits, powers))
        for value, top, power in zip(*kept, strict=True):
            assert Fraction(top, 10**power) == Fraction(repr(value))
            counted += 1
    assert counted > 20_000


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("kind", ["f8", ">f8", "f4", "f2"])
def test_an_array_means_what_its_entries_mean(kind, exact, monkeypatch):
    monkeypatch.setattr(floats, "_CHUNK", 250)
    for values in samples(600):
        most = float(np.finfo(kind).max)
        array = values.clip(-most, most).astype(kind).reshape(20, 30)
        listed = exact_matrix([list(row) for row in array], "A", exact)
        block = np.ix_([3, 1, 7], [0, 29])
        late = exact_matrix(array, "A", exact)
        for _ in ("before it is converted", "and after"):
            assert same(late.select(block), listed.select(block))
            assert same((-late).transposed(), (-listed).transposed())
            assert same(pickle.loads(pickle.dumps(late)), listed)
            assert same(late, listed) and hash(late) == hash(listed)


def test_making_a_game_converts_nothing_and_keeps_its_own_copy(monkeypatch):
    A = np.array([[0.1, 0.2], [0.3, 1 / 3]])
    with monkeypatch.context() as patch:
        patch.delattr(floats, "_converted")
        game = Game(A)
    A[:] = 0
    assert game.B[1].tolist() == [Fraction(-3, 10), Fraction(-1, 3)]


def test_too_many_digits_are_refused_at_once():
    A = np.ones((1400, 1400))
    A[0, 0] = 1e-300
    with pytest.raises(InputError, match="common denominator"):
        Game(A)


@pytest.mark.parametrize("function", [nashsweep.solve, nashsweep.subsets])
def test_a_time_limit_stops_the_conversion(function, ticking, monkeypatch):
    monkeypatch.setattr(floats, "_CHUNK", 10)
    monkeypatch.delattr(floats, "joined")
    game = Game(*np.random.default_rng(0).normal(size=(2, 30, 30)))
    assert not function(game, timeout=0.1).complete


def test_options_for_printing_change_no_payoff():
    values = np.array([[1.0000001, 1.0000002]], np.float32)
    with np.printoptions(legacy="1.13"):
        for A in values, [list(values[0])], [[values[0, 0], "1.0000002"]]:
            assert Game(A).A.tolist() == [[Fraction("1.0000001"), Fraction("1.0000002")]]
