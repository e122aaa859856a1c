import random
from fractions import Fraction as F
from math import inf

import games
import numpy as np
import oracle
import pytest

from nashsweep.exact import lifting
from nashsweep.exact.arrays import integer_array, matmul, narrow
from nashsweep.exact.factors import Factors, factorize
from nashsweep.exact.linear import LinearSystem
from nashsweep.exact.numbers import fractions, primitive
from nashsweep.exact.products import combine
from nashsweep.exact.signs import Forms


@pytest.fixture(autouse=True)
def _early_lifting(tune):
    tune(lifting_size=40)


def test_long_fractions_are_reduced():
    tops, bottom = [6**900, 5**1000 + 1, 35**400], 30**800
    assert fractions(tops, bottom) == [F(top, bottom) for top in tops]


@pytest.mark.parametrize("weight_bits", [3, 15, 16, 61, 2000])
@pytest.mark.parametrize("entry_bits", [1, 20, 61, 90])
def test_products_are_exact(weight_bits, entry_bits):
    rng = random.Random(0)
    matrix = games.matrix(rng, 40, 30, 2**entry_bits)
    matrix[:, 0] = -(2**entry_bits)
    for weights in (games.matrix(rng, 1, 40, 2**weight_bits)[0], [2**weight_bits - 1] * 40):
        expected = (np.array(weights, object) @ matrix).tolist()
        assert combine(list(weights), narrow(matrix)) == expected
        assert matmul(integer_array(weights), narrow(matrix)).tolist() == expected


def solved(matrix, side):
    (tops,), bottom = LinearSystem(narrow(matrix)).solve([side])
    return [F(int(top), int(bottom)) for top in tops]


@pytest.mark.parametrize("spread", [1, 10**6, 2**54, 10**30])
def test_large_systems(spread):
    matrix = games.matrix(random.Random(1), 42, 43, spread)
    assert solved(matrix[:, :-1], matrix[:, -1].tolist()) == oracle.gauss(matrix.tolist())


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize(("spread", "side_bits"), [(1, 1), (10**6, 20), (2**54, 54), (99, 300)])
def test_lifting_solves_both_ways_without_help(spread, side_bits, compiled, monkeypatch, tune):
    tune(loading_seconds=0 if compiled else inf)
    monkeypatch.setattr(LinearSystem, "_by_flint", None)
    rng = random.Random(2)
    matrix, sides = games.matrix(rng, 45, 45, spread), games.matrix(rng, 5, 45, 2**side_bits)
    sides[3] = 0
    both = LinearSystem(narrow(matrix)).solve_both(sides[:2].tolist(), sides[2:].tolist())
    for (tops, bottom), M, wanted in zip(
        both, (matrix.T, matrix), np.split(sides, [2]), strict=True
    ):
        assert bottom > 0 and (np.array(tops, object) @ M == wanted * int(bottom)).all()


def test_signs_that_cancel_to_the_last_digit():
    rng = random.Random(3)
    a, b = rng.getrandbits(3000), rng.getrandbits(900)
    forms = Forms([[b, b, b, 0, 1], [-a, 1 - a, -1 - a, 0, 0]])
    assert forms.signs([[a, b], [0, 1]]).T.tolist() == [[0, 1, -1, 0, 1], [-1, -1, -1, 0, 0]]
    assert Forms([[-b], [a]]).hold_past([a, b]) and not Forms([[b], [-a]]).hold_past([a, b])


def test_long_vectors_lose_their_common_factor():
    common = 7**900
    for values in ([2, 3, 4, 9], [6, -6, -6, 6, 1], [5, 3, -5, -3], [0, 1]):
        assert primitive([value * common for value in values]) == values


def test_a_wrong_guess_is_not_believed(monkeypatch):
    monkeypatch.setattr(lifting.Lifter, "guess", lambda *_: [([1] * 42, 1)])
    matrix = games.matrix(random.Random(1), 42, 43, 9)
    assert solved(matrix[:, :-1], matrix[:, -1].tolist()) == oracle.gauss(matrix.tolist())


def test_a_singular_system_is_refused_even_if_solvable():
    matrix = games.matrix(random.Random(1), 45, 45, 1000)
    matrix[7] = matrix[3] + matrix[4]
    with pytest.raises(ZeroDivisionError):
        solved(matrix, matrix[:, 0].tolist())


@pytest.mark.parametrize("rank", [0, 1, 2, 4])
def test_factors(rank):
    A, B = games.of_rank(rank, rank, spread=10**12, shape=(30, 20))
    total = narrow(np.array(A, object) + B)
    b, c = factorize(total, 4)
    assert b.shape == (30, rank)
    assert (matmul(b, c.T) == total).all()
    assert rank == 0 or not isinstance(factorize(total, rank - 1), Factors)
