"""Series and frames go by their labels, and a list of probabilities is never a list of moves."""

from fractions import Fraction as F

import numpy as np
import pytest
from pandas import DataFrame, Series

import nashsweep
from nashsweep import Game, InputError, Tree, check

TYPES, SHARES = ["strong", "weak"], {"weak": 0.1, "strong": 0.9}
GAME = Game(
    [[3, 0], [0, 1]],
    [[1, 0], [0, 3]],
    row_names=["u", "d"],
    column_names=[10, 20],
    player_names=["Ann", "Bob"],
)


def signalling(types, prior=None, messages=(0, 1)):
    return Tree.signalling(types, messages, [0, 1], lambda _, m, r: (m, r), prior)


def bayesian(types, prior=None):
    return Tree.bayesian(types, [[0, 1]] * 2, lambda s, t, a, b: (a, b), prior)


def drawn(moves):
    return Tree.from_function(lambda history: (0, 0) if history else Tree.chance(moves))


def test_a_prior_goes_by_its_labels():
    right = signalling(TYPES, [0.9, 0.1])
    assert signalling(TYPES, Series(SHARES)) == signalling(TYPES, Series([0.9, 0.1])) == right
    assert signalling(Series(SHARES)) == signalling(SHARES)
    assert signalling(Series(TYPES, [7, 3]), [0.9, 0.1]) == right
    assert signalling([1, 0], Series([0.1, 0.9])) == signalling([1, 0], [0.9, 0.1])
    assert signalling([2, 5], Series([5, 5, 2]).value_counts()) == signalling([2, 5], [1, 2])
    assert signalling(TYPES, Series({"weak": 1})) == signalling(TYPES, [0, 1])
    messages = {"weak": [0], "strong": [0, 1]}
    assert signalling(TYPES, None, Series(messages)) == signalling(TYPES, None, messages)


def test_a_joint_prior_goes_by_its_labels():
    types, joint = [TYPES, [2, 5]], [[0.1, 0.2], [0.3, 0.4]]
    frame = DataFrame(joint, TYPES, [2, 5]).iloc[::-1, ::-1]
    for prior in (frame, frame.stack(), frame.rename(columns=str), DataFrame(joint)):
        assert bayesian(types, prior) == bayesian(types, joint)
    own = [Series(SHARES), Series({5: 0.25, 2: 0.75})]
    assert bayesian(types, own) == bayesian(types, [[0.9, 0.1], [0.75, 0.25]])
    assert bayesian(own) == bayesian([SHARES, {5: 0.25, 2: 0.75}])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: signalling(TYPES, Series({"week": 0.1, "strong": 0.9})), "'week' is not one of"),
        (lambda: signalling(TYPES, Series([0.1, 0.9], [1, 0])), "to go by position"),
        (lambda: signalling(TYPES, Series([0.5, 0.5], ["weak"] * 2)), "does not pick out one"),
        (lambda: signalling(Series([2, 5], [3, 7])), "tolist"),
        (lambda: bayesian([TYPES, [2, 5]], DataFrame(np.eye(2), [2, 5], TYPES)), "not one of"),
        (lambda: bayesian([TYPES, [2, 5]], DataFrame(np.ones((1, 4)))), "2×2 matrix"),
        (lambda: nashsweep.best(GAME, weights=Series({"Bob": 1})), "no label 'Ann'"),
        (lambda: check(Game(np.eye(3)), Series({1: 0.5, 2: 0.5}), [1, 0, 0]), "no label '3'"),
        (lambda: Game([Series({"l": 1, "r": 2}), Series({"r": 3, "l": 4})]), "different labels"),
    ],
)
def test_labels_that_do_not_fit_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_strategies_go_by_their_labels():
    x, y = Series({"d": 0, "u": 1}), Series({20: 0, 10: 1})
    assert check(GAME, x, y).payoffs == check(GAME, Series([1, 0]), y).payoffs == (3, 1)
    assert nashsweep.find_one(GAME, start=(x, y)).payoffs == (3, 1)
    assert check(nashsweep.as_tree(GAME), {"start": x}, {"start": y}).payoffs == (3, 1)
    assert check(GAME, DataFrame([[0, 0], [0, 1]], ["d", "u"], [20, 10])).payoffs == (3, 1)


def test_weights_and_payoffs_go_by_the_players_names():
    weights = Series({"Bob": 1, "Ann": 0})
    assert nashsweep.best(GAME, weights=weights).payoffs == (1, 3)
    assert nashsweep.correlated(GAME, weights=weights).payoffs == (1, 3)
    assert nashsweep.outcomes(GAME, best=weights)[0].payoff_ranges == ((1, 1), (3, 3))
    tree = Tree.from_function(lambda _: weights, player_names=["Ann", "Bob"])
    assert nashsweep.outcomes(tree)[0].payoff_ranges == ((0, 0), (1, 1))


def test_factors_and_rows_go_by_their_labels():
    A, b, c = DataFrame(np.eye(2), ["u", "d"], ["l", "r"]), Series({"d": 2, "u": 1}), [3, 4]
    assert Game.from_factors(A, b, c) == Game.from_factors(A, [1, 2], c)
    assert Game.from_factors(A, b.to_frame(), c) == Game.from_factors(A, [1, 2], c)
    assert Game.from_factors(np.eye(2), b, c) == Game.from_factors(np.eye(2), [2, 1], c)
    game = Game([Series({"l": 1, "r": 2})], [Series({"r": 3, "l": 4})])
    assert game.B.tolist() == [[4, 3]] and game.column_names == ("l", "r")


@pytest.mark.parametrize(
    "shares",
    [
        [0.9, 0.1],
        np.array([0.2, 0.3, 0.5]),
        Series([0.9, 0.1]),
        (F(1, 3), F(2, 3)),
        ["1/3", "2/3"],
        ["p", "1-p"],
        [0.33, 0.33, 0.33],
        [1.0, 0.0],
    ],
)
def test_a_list_of_probabilities_is_refused(shares):
    with pytest.raises(InputError, match="look like probabilities"):
        drawn(shares)


@pytest.mark.parametrize(
    "moves", [[0, 1], ["0", "1"], [0.2, 0.4], ["go on", "stop"], [(0, 1), (1, 0)], [-0.5, 1.5]]
)
def test_other_lists_are_equally_likely_moves(moves):
    assert drawn(moves) == drawn(dict.fromkeys(moves, 1))


def test_chance_takes_a_series():
    assert drawn(Series(SHARES)) == drawn(SHARES)
    assert drawn(Series({2: 0.9, 5: 0.1})) == drawn({2: 0.9, 5: 0.1})
