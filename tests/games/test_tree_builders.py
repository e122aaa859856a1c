import pickle
import tracemalloc
from fractions import Fraction as F

import numpy as np
import pytest
from tree_plays import plays, prior

from nashsweep import Game, InputError, Tree, as_tree

TYPES, ACTIONS = (["s", "w"], ["x", "y", "z"]), (["u", "d"], [0, 1, 2])


def paid(s, t, a, b):
    return "sw".index(s) + 10 * b, "xyz".index(t) + F(a == "u", 3)


def entry(history):
    if not history:
        return Tree.chance({"high": 0.1, "low": 1 - 0.1})
    if len(history) == 1:
        return Tree.move(1, ["in", "out"])
    if history[1:] == ("in",):
        return Tree.move(0, ["fight", "yield"], knows="entered")
    return len(history), 2 / 3 if history[0] == "high" else "1/7"


def test_from_a_function():
    tree = Tree.from_function(entry, player_names=["Old", "New"], title="Entry")
    assert (tree.title, tree.player_names) == ("Entry", ("Old", "New"))
    assert tree.information_sets == (
        {"entered": ("fight", "yield")},
        {"high": ("in", "out"), "low": ("in", "out")},
    )
    assert plays(tree)["high", "in", "yield"][:2] == (F(1, 10), (3, F(2, 3)))
    assert plays(tree)["low", "out"] == (F(9, 10), (2, F(1, 7)), ((1, "low"),))
    assert pickle.loads(pickle.dumps(tree)) == tree != Tree.from_function(entry)
    assert repr(tree) == "<Tree of 11 nodes 'Entry'>"


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ([1 / 6, 1 / 3, 0.5], [F(1, 6), F(1, 3), F(1, 2)]),
        ([1 / 1326, 1325 / 1326], [F(1, 1326), F(1325, 1326)]),
        ([0.9, 1 - 0.9], [F(9, 10), F(1, 10)]),
        ([1e-16, 1.0], [F(1, 10**16 + 1), F(10**16, 10**16 + 1)]),
        ([3, 0, 1], [F(3, 4), 0, F(1, 4)]),
    ],
)
def test_chances_probabilities(given, meant):
    tree = Tree.from_function(lambda h: (0, 0) if h else Tree.chance(dict(enumerate(given))))
    assert list(prior(tree).values()) == meant


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (None, "expected two payoffs.*None"),
        ((1, 2, 3), "expected two payoffs"),
        ({0: 5, 1: 7}, "expected two payoffs"),
        ({5, 7}, "expected two payoffs"),
        ((1, float("nan")), "the second payoff"),
        (Tree.move(2, ["a"]), "the player must be 0 or 1"),
        (Tree.move(1.0, ["a"]), "the player must be 0 or 1"),
        (Tree.move(1, []), "the moves must not be empty"),
        (Tree.move(1, "ab"), "the moves must be a list"),
        (Tree.move(1, ["a"], ("x", [])), "`knows` must be"),
        (Tree.move(0, ["a"], "k"), "information set 'k' of player 1 had other moves at the first"),
        (Tree.chance({"a": 0.5, "b": 0.6}), "the probabilities sum to"),
        (Tree.chance({"a": -1, "b": 2}), "a probability is negative"),
    ],
)
def test_a_bad_turn_is_named_with_its_history(second, cause):
    turns = {(): Tree.move(0, ["l", "r"], "k"), ("r",): Tree.chance([7]), ("r", 7): second}
    with pytest.raises(InputError, match=f"^the node after 'r, 7': {cause}"):
        Tree.from_function(lambda history: turns.get(history, (0, 0)))


def test_an_endless_game_is_refused_in_little_memory():
    tracemalloc.start()
    with pytest.raises(InputError, match="has not ended within 10,000 moves"):
        Tree.from_function(lambda history: Tree.move(0, ["go", "stop"], len(history)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


def test_a_bayesian_game():
    actions = [lambda s: ["u", "d"] if s == "s" else ["d"], {"x": [0], "y": [1, 2], "z": [2, 0]}]
    tree = Tree.bayesian(
        TYPES, actions, paid, {("s", "x"): "1/2", ("w", "z"): 0.25, ("s", "z"): 0.25}
    )
    assert tree.information_sets == ({"s": ("u", "d"), "w": ("d",)}, {"x": ("0",), "z": ("2", "0")})
    assert plays(tree)["s, z", "u", "2"] == (F(1, 4), (20, F(7, 3)), ((0, "s"), (1, "z")))
    assert plays(tree)["w, z", "d", "0"] == (F(1, 4), (1, 2), ((0, "w"), (1, "z")))


def test_the_forms_of_a_prior():
    first, second = {"s": F(1, 4), "w": F(3, 4)}, {"x": F(1, 2), "y": F(1, 3), "z": F(1, 6)}
    matrix = [[p * q for q in second.values()] for p in first.values()]
    tree = Tree.bayesian([first, second], ACTIONS, paid)
    assert prior(tree) == {f"{s}, {t}": first[s] * second[t] for s in first for t in second}
    lists = [[0.25, 0.75], [3, 2, 1]]
    for form in matrix, np.array(matrix, float), lists, lambda s, t: 7 * first[s] * second[t]:
        assert Tree.bayesian(TYPES, ACTIONS, paid, form) == tree
    assert prior(Tree.bayesian([first, ["x"]], ACTIONS, paid)) == first
    assert prior(Tree.bayesian([["s", "w"], second], ACTIONS, paid))["w, z"] == F(1, 12)


def test_a_prior_of_two_lists_of_two():
    def shares(form):
        return list(prior(Tree.bayesian([["s", "w"], ["x", "y"]], ACTIONS, paid, form)).values())

    assert shares([[0.1, 0.2], [0.3, 0.4]]) == shares([[1, 2], [3, 4]])
    assert shares([[1, 2], [3, 4]]) == [F(k, 10) for k in (1, 2, 3, 4)]
    assert shares([[0.5, 0.5], [0.2, 0.8]]) == [F(k, 10) for k in (1, 4, 1, 4)]
    with pytest.raises(InputError, match="may be a matrix of weights or a list"):
        shares([[1, 0], [0, 1]])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"types": [["s"]]}, "types must hold two entries"),
        ({"types": [["s", "s"], ["x"]]}, "listed twice"),
        ({"types": [[["s"]], ["x"]]}, "a type must be"),
        ({"prior": {("s", "q"): 1}}, "not among the types"),
        ({"prior": [[0.5, 0.4], [1, 1, 1]]}, "sum to"),
        ({"prior": [[1, 1], [1, 1], [1, 1]]}, "a 2×3 matrix"),
        ({"actions": [{"s": ["u"]}, [0]]}, "after 'w, x': no moves are given for 'w'"),
        ({"actions": [range(2000)] * 2}, "limit of 3,000,000 nodes"),
        ({"player_names": ["Ann"]}, "2 names"),
    ],
)
def test_bad_bayesian_games(change, cause):
    with pytest.raises(InputError, match=cause):
        Tree.bayesian(**{"types": TYPES, "actions": ACTIONS, "payoffs": paid} | change)


def test_signalling():
    replies = {"hi": ["a"], "lo": ["a", "b", "c"]}
    tree = Tree.signalling(
        [1, 2], lambda t: ["lo", "hi"][:t], replies, lambda t, m, r: (t, ord(r)), [0.2, 0.8]
    )
    assert tree.player_names == ("Sender", "Receiver")
    assert tree.information_sets[0] == {"1": ("lo",), "2": ("lo", "hi")}
    assert plays(tree)["2", "lo", "c"] == (F(4, 5), (2, 99), ((0, "2"), (1, "lo")))
    assert plays(tree)["1", "lo", "a"] == (F(1, 5), (1, 97), ((0, "1"), (1, "lo")))


def test_a_repeated_game():
    game = Game([[1, 2, 3], [4, 5, 6]], [[0, 10, 20], [30, 40, 50]], row_names=["u", "d"])
    tree, past = Tree.repeated(game, 2, 0.5), "after (u, 3)"
    assert len(plays(tree)) == 36 and list(map(len, tree.information_sets)) == [7, 7]
    sets = (0, "start"), (1, "start"), (0, past), (1, past)
    assert plays(tree)["u", "3", "d", "2"] == (1, (F(11, 2), 40), sets)
    assert Tree.repeated(game, 1) == as_tree(game)
    for arguments, cause in ((0,), "rounds"), ((2, -1), "discount"), ((10**9,), "limit"):
        with pytest.raises(InputError, match=cause):
            Tree.repeated(game, *arguments)


def test_tuples_that_may_be_pairs_or_two_matrices_are_not_guessed():
    with pytest.raises(InputError, match="two matrices or a matrix of pairs"):
        Tree.repeated((((3, 3), (0, 5)), ((5, 0), (1, 1))), 2)


def test_a_tree_far_past_the_limit_is_refused_early():
    histories = []

    def turn(history):
        histories.append(len(history))
        return Tree.move(len(history) % 2, ["a", "b"]) if len(history) < 24 else (1, 0)

    with pytest.raises(InputError, match="limit of 3,000,000 nodes"):
        Tree.from_function(turn)
    assert len(histories) < 25_000


def test_a_large_tree_within_the_limit_is_whole():
    def turn(history):
        return Tree.move(len(history), range(130), knows=0) if len(history) < 2 else history

    assert Tree.from_function(turn).information_sets[1] == {"0": tuple(map(str, range(130)))}
    assert repr(Tree.from_function(turn)) == f"<Tree of {1 + 130 + 130**2:,} nodes>"
