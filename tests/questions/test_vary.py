import pickle
import random
from fractions import Fraction
from itertools import pairwise
from math import inf

import numpy as np
import oracle
import pytest
import sympy
import tree_oracle
import varying_oracle as brute

import nashsweep
from nashsweep import InputError, Root, Tree, vary

HAWK_DOVE = [["(v-c)/2", "v"], [0, "v/2"]]
EVERYWHERE = "t", -inf, inf
pytestmark = pytest.mark.filterwarnings("ignore::nashsweep.NashsweepWarning")


def check_shape(found):
    assert found.complete
    for one, other in pairwise(found):
        assert one.high == other.low
        assert (one.low == one.high) != (other.low == other.high) or one.high in found.poles


def check_real_changes(found):
    for before, point, after in zip(found, found[1:], found[2:], strict=False):
        if isinstance(point.low, Fraction) and point.low == point.high:
            limits = sorted(set(brute.found_at(before, point.low)))
            same = {tuple(e) for e in before.equilibria} == {tuple(e) for e in after.equilibria}
            same &= (len(limits), len(point.continua)) == (
                len(before.equilibria),
                len(before.continua),
            )
            assert not (same and limits == brute.found_at(point, point.low))


def check_continua(regime, t):
    pairs = [tuple(tuple(brute.value(f, t) for f in own) for own in e) for e in regime.equilibria]
    wanted = {(xs, ys) for xs, ys in oracle.bicliques(pairs) if len(xs) * len(ys) > 1}
    given = ([pairs[k] for k in subset] for subset in regime.continua)
    assert {tuple(map(frozenset, zip(*each, strict=True))) for each in given} == wanted


@pytest.mark.parametrize("seed", range(45))
def test_each_regime_against_brute_force(seed):
    A, B = brute.random_game(seed, degree=1 + seed % 2, spread=1 + seed % 3)
    found = vary(brute.written(A), brute.written(B), over=EVERYWHERE)
    check_shape(found)
    check_real_changes(found)
    for regime in found:
        for t in brute.samples(regime):
            assert brute.found_at(regime, t) == brute.expected(brute.put(A, t), brute.put(B, t))
            check_continua(regime, t)


@pytest.mark.parametrize("seed", range(100, 124))
def test_irrational_thresholds_against_brute_force(seed):
    """With t³ − 1/7 for t, a tie at a fraction moves to a cube root."""
    A, B = brute.random_game(seed, spread=1)
    found = vary(*(brute.written(M, "t^3-1/7") for M in (A, B)), over=EVERYWHERE)
    plain = vary(brute.written(A), brute.written(B), over=EVERYWHERE)
    assert len(found) == len(plain)
    for regime, twin in zip(found, plain, strict=True):
        if twin.low == twin.high and isinstance(t := twin.low, Fraction):
            close = brute.below(regime.low, 200)
            assert abs(close**3 - Fraction(1, 7) - t) < 2**-150
            rounded = lambda f, at: brute.value(f, at).limit_denominator(10**12)  # noqa: E731
            wanted = brute.expected(brute.put(A, t), brute.put(B, t))
            assert brute.found_at(regime, close, rounded) == wanted
            assert len(regime.continua) == len(twin.continua)


@pytest.mark.parametrize("seed", range(200, 212))
def test_payoffs_with_poles_against_brute_force(seed):
    (A, B), rng = brute.random_game(seed, most=3), random.Random(seed)
    below = [[[rng.choice([[1], [1], [-1, 1], [1, 2]]) for _ in row] for row in M] for M in (A, B)]

    def quotients(tops, bottoms, divide):
        return [list(map(divide, *rows)) for rows in zip(tops, bottoms, strict=True)]

    pairs = list(zip((A, B), below, strict=True))
    texts = [quotients(*map(brute.written, pair), "({})/({})".format) for pair in pairs]
    found = vary(*texts, over=("t", -3, 3))
    check_shape(found)
    for regime in found:
        for t in set(brute.samples(regime)) - {1, Fraction(-1, 2)}:
            game = [quotients(brute.put(M, t), brute.put(D, t), Fraction) for M, D in pairs]
            assert brute.found_at(regime, t) == brute.expected(*game)


def test_hawk_dove():
    found = vary(HAWK_DOVE, oracle.transpose(HAWK_DOVE), over=("c", 0, "inf"), values={"v": 2})
    assert found.thresholds == (2,) and found.over == ("c", 0, inf)
    assert [(r.low, r.high) for r in found] == [(0, 0), (0, 2), (2, 2), (2, inf)]
    assert found[2].continua == ((0, 1), (0, 2))
    mixed = found[3].equilibria[-1]
    assert list(map(str, (*mixed.x, mixed.payoffs[0]))) == ["2/c", "(c - 2)/c", "(c - 2)/c"]
    game = [[Fraction(-1, 2), 2], [0, 1]]
    at, solved = found.at("3"), nashsweep.solve(game, oracle.transpose(game))
    assert isinstance(at, nashsweep.Solution) and list(at) == list(solved) and at.complete
    assert [e.payoffs for e in at] == [e.payoffs for e in solved]
    assert len(found.at(2).subsets) == 2
    assert list(pickle.loads(pickle.dumps(found))) == list(found)


@pytest.mark.parametrize(("square", "count"), [("(t-1/3)^2", 1), ("(t^2-2)^2", 2)])
def test_an_equilibrium_at_a_double_root_only(square, count):
    found = vary([[f"-{square}", 0], [0, 1]], [[1, 0], [0, 1]], over=("t", -2, 2))
    assert len(found.thresholds) == count
    for regime in found:
        top_left = [e for e in regime.equilibria if e.x == e.y == (1, 0)]
        assert len(top_left) == (regime.low == regime.high and regime.low in found.thresholds)


def test_a_double_root_that_changes_nothing_is_no_threshold():
    found = vary([["2+(t-1)^2", 0], [2, 0]], [[0, 1], [0, 1]], over=("t", 0, 2))
    assert found.thresholds == () and len(found) == 3


@pytest.mark.parametrize("gap", ["(t-1)*(1+1e-30-t)", "(t^2-2)*(2+1e-30-t^2)", "2e-61-(t-1)^2"])
def test_thresholds_that_are_very_close(gap):
    found = vary([[gap, 0], [0, 1]], [[1, 0], [0, 1]], over=("t", 0, 2))
    low, high = found.thresholds
    assert low < high and float(low) == float(high)
    assert [len(regime.equilibria) for regime in found] == [1, 1, 3, 3, 3, 1, 1]
    assert len(found.at(brute.below(high, 200))) == 3 and len(found.at(brute.below(low, 200))) == 1


def test_an_irrational_threshold_is_exact():
    found = vary([["t^2-2", 0], [0, 1]], [[1, 0], [0, 1]], over=("t", 0, 2))
    (root,) = found.thresholds
    assert isinstance(root, Root) and root.polynomial == (-2, 0, 1) and float(root) == 2**0.5
    assert found.at(root) == found[2] and found[2].equilibria[0].payoffs == (0, 1)


def test_poles_are_left_out():
    found = vary([["1/(1-t)", 0], [0, "1/(t^2-2)"]], [[1, 0], [0, 1]], over=("t", 1, 2))
    assert found.poles[0] == 1 and found.poles[1].polynomial == (-2, 0, 1)
    assert [(r.low, r.high) for r in found] == [found.poles, (found.poles[1], 2), (2, 2)]
    assert found.thresholds == ()
    with pytest.raises(InputError, match="t = 1 is a pole"):
        found.at(1)
    with pytest.raises(InputError, match="t = 3 is outside the range"):
        found.at(3)


@pytest.mark.parametrize(
    ("over", "cause"),
    [
        (("t", 2, 1), "empty"),
        (("t", "inf", "inf"), "empty"),
        ("t", "as in"),
        (("t", 0), "as in"),
        (("t", 0, "x"), "an end of the range"),
        (("t", 0, float("nan")), "an end of the range"),
    ],
)
def test_a_bad_range(over, cause):
    with pytest.raises(InputError, match=cause):
        vary([["t"]], [[0]], over=over)


def test_a_range_of_one_value():
    (only,) = vary([["t", 0], [0, 1]], [[1, 0], [0, 1]], over=("t", "1/2", 0.5))
    assert only.equilibria[-1].y == (Fraction(2, 3), Fraction(1, 3))


def test_a_time_limit_gives_the_start_of_the_range(ticking):
    A, B = (
        [[[*p, k % 3] for k, p in enumerate(r)] for r in M] for M in brute.random_game(5, 5, 0, 9)
    )
    game = brute.written(A), brute.written(B)
    whole, ends = vary(*game, over=("t", -9, 9)), set()
    for seconds in (0.01, 3, 6, 12, 24):
        found = vary(*game, over=("t", -9, 9), timeout=seconds)
        assert found.complete == (len(found) == len(whole) and found[-1].high == 9)
        assert found[:-2] == whole[: max(len(found) - 2, 0)]
        for regime in found[-2:]:
            for t in brute.samples(regime):
                assert brute.found_at(regime, t) == brute.expected(brute.put(A, t), brute.put(B, t))
        if not found.complete:
            ends.add(len(found))
            assert "time limit" in found.notes[0]
            with pytest.raises(InputError, match="not done in time"):
                found.at(9)
    assert 0 in ends and len(ends) > 2


def plans(places, player):
    """The oracle's trees name a set by its player's earlier moves."""
    weights = {"": Fraction(1)}
    for place in (each for each in places if each.player == player and each.moves):
        before = weights[place.information_set[:-1]]
        for move, share in enumerate(place.moves.values()):
            weights[f"{place.information_set}{move}"] = before * share
    return weights


@pytest.mark.parametrize("seed", range(45))
def test_a_tree_against_its_strategic_form(seed, tmp_path):
    path = tmp_path / "tree.efg"
    path.write_text(
        tree_oracle.efg(brute.varied(tree_oracle.random_tree(seed, 3), random.Random(seed)))
    )
    found = vary(path, over=("t", 0, 1))
    check_shape(found)
    if not found[0].equilibria[0].behaviour:  # nobody moves
        assert len(found) == 3
        return
    for t in (t for regime in found for t in brute.samples(regime)[1:3] or brute.samples(regime)):
        game, at = nashsweep.read(path, values={"t": t}), found.at(t)
        sets = nashsweep.as_tree(game).information_sets
        keys = [[f"{s}{k}" for s, moves in own.items() for k in range(len(moves))] for own in sets]

        def both(places, keys=keys):
            weights = (plans(places, player) for player in (0, 1))
            return tuple(
                tuple(own.get(key, Fraction()) for key in moves)
                for own, moves in zip(weights, keys, strict=True)
            )

        wanted = brute.extreme_plans(game, lambda x, y, g=game: both(nashsweep.behaviour(g, x, y)))
        assert sorted(both(e.behaviour) for e in at.equilibria) == wanted
        payoffs = {e.payoffs for e in nashsweep.solve(game)}
        assert {e.payoffs for e in at.equilibria} <= payoffs


def beer_quiche():
    def payoffs(kind, breakfast, reply):
        liked = breakfast == {"strong": "beer", "weak": "quiche"}[kind]
        return liked + 2 * (reply == "pass"), int((reply == "duel") == (kind == "weak"))

    prior = {"strong": "p", "weak": "1-p"}
    return Tree.signalling(prior, ["beer", "quiche"], ["duel", "pass"], payoffs)


def test_the_prior_in_beer_quiche():
    found = vary(beer_quiche(), over=("p", 0, 1))
    assert found.thresholds == (Fraction(1, 2),)
    (only,) = found[1].equilibria
    moves = {place.information_set: place.moves for place in only.behaviour}
    assert str(moves["weak"]["beer"]) == "p/(1 - p)" and moves["beer"]["duel"] == Fraction(1, 2)
    assert all(place.reached for place in only.behaviour)
    assert not any(e.behaviour[0].reached for e in found[0].equilibria)
    with pytest.raises(InputError, match=r"probability 1 - p is negative .* narrow the range"):
        vary(beer_quiche(), over=("p", 0, 2))


def test_the_discount_factor_of_a_repeated_dilemma():
    """Cooperating first loses 1, so a reward of 4δ for it may come with probability 1/(4δ)."""
    game = nashsweep.Game([[3, 0], [5, 1]], [[3, 5], [0, 1]])
    found = vary(Tree.repeated(game, 2, discount="δ"), over=("δ", 0, 1))
    assert found.thresholds == (Fraction(1, 4),)
    assert {str(p) for e in found[3].equilibria for p in e.payoffs} == {"δ + 1"}
    assert {str(e.behaviour[3].moves["1"]) for e in found[3].equilibria} == {"0", "1/(4*δ)"}


def test_a_value_at_which_chance_cuts_a_set_off():
    def turn(history):
        if not history:
            return Tree.chance({"l": "(2t-1)^2", "r": "1-(2t-1)^2"})
        return Tree.move(0, "a b".split()) if history == ("l",) else (0, len(history))

    found = vary(Tree.from_function(turn), over=("t", "1/4", "3/4"))
    assert [regime.equilibria[0].behaviour[0].reached for regime in found] == [1, 1, 0, 1, 1]


@pytest.mark.parametrize("seed", range(6))
def test_a_whole_search_at_a_value_takes_the_place_of_what_is_left(seed, tune):
    game = list(map(brute.written, brute.random_game(seed, spread=1)))
    found = vary(*game, over=EVERYWHERE)
    tune(nodes_at_a_value=2)
    for one, other in zip(found, vary(*game, over=EVERYWHERE), strict=True):
        assert one[:2] == other[:2]
        for t in brute.samples(one)[:1]:
            assert brute.found_at(one, t) == brute.found_at(other, t)


def test_a_rounded_value_at_a_root_is_right_despite_cancellation():
    close = "1.4142135623730950488016887242096980785696718753769480731766797379907324"
    found = vary([["-(t^2-2)^2", 0], [0, 1]], [[f"1e70*(t-{close})", 0], [0, 1]], over=("t", 1, 2))
    assert "1: ≈0.5603, 2: ≈0.4397" in str(found)


def test_formulas_and_roots_as_numbers():
    found = vary([["t^2-2", 0], [0, 1]], [[1, 0], [0, 1]], over=("t", 0, 2))
    formula, (root,) = found[3].equilibria[-1].y[0], found.thresholds
    assert formula(2) == Fraction(1, 3) and formula(root) == pytest.approx(1)
    assert formula(np.array([2, 3])).tolist() == [1 / 3, 1 / 8]
    assert (f"{root:.3f}", round(root, 2)) == ("1.414", 1.41)
    assert len(vary([["t"]], [[0]], over=("t", root, 2))) == 3
    for inexact in (lambda: formula**0.5, lambda: formula / 0.1):
        with pytest.raises(TypeError):
            inexact()


def test_with_sympy():
    t = sympy.Symbol("t", positive=True)
    found = vary(sympy.Matrix([[t**2 - 2, 0], [0, 1]]), [[1, 0], [0, 1]], over=(t, 0, sympy.oo))
    assert sympy.diff(found[-1].equilibria[-1].y[0](t), t) == -2 * t / (t**2 - 1) ** 2
    assert sympy.simplify(sympy.sympify(found.thresholds[0]) ** 2) == 2


def test_a_range_that_is_only_a_pole():
    with pytest.raises(InputError, match="pole at the only value"):
        vary([["1/(1-t)"]], [[0]], over=("t", 1, 1))


def test_a_probability_that_is_negative_at_the_only_value():
    (root,) = vary([["t^2", 2]], over=("t", 0, 2)).thresholds
    tree = Tree.signalling(["a", "b"], [0], [0], lambda *_: (0, 0), ["t", "1-t"])
    with pytest.raises(InputError, match=r"negative in part of the range, as at t = 1\.414"):
        vary(tree, over=("t", root, root))
