import pickle
from decimal import Decimal
from fractions import Fraction as F

import games
import networkx
import numpy as np
import oracle
import pytest

import nashsweep
from nashsweep import Game, InputError, catalog


def test_what_an_equilibrium_offers():
    (e,) = solution = nashsweep.solve([[3, -1], [-2, 1]])
    assert (e.x, e.y) == ((F(3, 7), F(4, 7)), (F(2, 7), F(5, 7)))
    assert e.payoffs == (F(1, 7), F(-1, 7))
    assert e.support == ((0, 1), (0, 1))
    assert e.to_numpy()[0].tolist() == [3 / 7, 4 / 7]
    assert (solution.method, solution.complete) == ("sweep", True)
    assert list(pickle.loads(pickle.dumps(solution))) == [e]


def test_the_stream_holds_the_same_equilibria():
    game = catalog.von_stengel(5)
    assert oracle.listed(nashsweep.equilibria(game)) == oracle.listed(nashsweep.solve(game))


def test_subsets_and_components():
    for seed in range(150):
        solution = nashsweep.solve(*games.of_rank(seed, most=4, spread=1))
        pairs = [tuple(e) for e in solution]
        found = [(frozenset(s.xs), frozenset(s.ys)) for s in solution.subsets]
        assert len(found) == len(set(found))
        assert set(found) == oracle.maximal_subsets(pairs)
        graph = networkx.Graph((("x", x), ("y", y)) for x, y in pairs)
        assert sorted(c.indices for c in solution.components) == sorted(
            tuple(i for i, (x, _) in enumerate(pairs) if ("x", x) in part)
            for part in networkx.connected_components(graph)
        )


def test_payoffs_of_every_kind_are_exact():
    game = Game([["1/3", Decimal("0.1")], [F(2, 7), 10**40]], np.array([[1, 2], [3, 2**63]], "u8"))
    assert game.A.tolist() == [[F(1, 3), F(1, 10)], [F(2, 7), 10**40]]
    assert game.B[1, 1] == 2**63


def test_factors_do_not_wrap_around():
    big = np.array([2**40, 1])
    assert Game.from_factors(np.zeros((2, 2), int), big, big).B[0, 0] == 2**80


def test_a_game_does_not_follow_its_input():
    A = np.eye(2, dtype=int)
    game = Game(A)
    A[0, 0] = 5
    assert game.A[0, 0] == 1


@pytest.mark.parametrize(
    ("A", "B", "message"),
    [
        ([[1, 2]], [[1], [2]], "A is 1×2 but B is 2×1"),
        ([], None, "A is empty"),
        ([[]], None, "A is empty"),
        ([[1, 2], [3]], None, r"ragged: A\[1\]"),
        ([[1, 2]], [[1, float("nan")]], r"B\[0\]\[1\]: 'nan' is not a finite"),
        (np.array([[1, np.inf]]), None, r"A\[0\]\[1\]"),
        ([[1j]], None, "not a real number"),
        ([[None]], None, "not a real number"),
        ([1, 2], None, "must be a row"),
        (np.zeros((2, 2, 2)), None, 'layout="pairs"'),
        (np.zeros((2, 2, 2)), np.zeros((2, 2)), "two dimensions"),
    ],
)
def test_bad_matrices_name_the_place(A, B, message):
    with pytest.raises(InputError, match=message):
        nashsweep.solve(A, B)
