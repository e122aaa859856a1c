"""Large systems whose entries do not fit in a word, as those of floats do not."""

import random
from fractions import Fraction

import games
import pytest

from nashsweep.exact.arrays import narrow
from nashsweep.exact.linear import LinearSystem


def as_fractions(solved):
    return [[Fraction(int(top), int(solved[1])) for top in each] for each in solved[0]]


@pytest.mark.parametrize("bits", [57, 62, 63, 64, 75, 76, 83, 91])
def test_lifting_agrees_with_elimination(bits, tune):
    tune(lifting_size=2)
    matrix = narrow(games.matrix(rng := random.Random(bits), 20, 20, 2**bits - 1))
    sides = [[1] * 20, games.matrix(rng, 1, 20, 2**bits)[0].tolist()]
    lifted = LinearSystem(matrix)._lift(sides, sides)
    for transposed, solved in enumerate(lifted):
        expected = LinearSystem(matrix)._by_flint(sides, bool(transposed))
        assert as_fractions(solved) == as_fractions(expected)


def test_a_singular_system_is_refused(tune):
    tune(lifting_size=2)
    matrix = games.matrix(random.Random(0), 9, 9, 2**70)
    matrix[0] = matrix[1] + matrix[2]
    with pytest.raises(ZeroDivisionError):
        LinearSystem(matrix).solve([matrix[:, 0].tolist()])


def test_a_large_system_can_be_stopped():
    def check_time(work):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        LinearSystem(games.matrix(random.Random(0), 70, 70, 2**70), check_time).solve([[1] * 70])
