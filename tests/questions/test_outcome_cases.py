"""Trees with several symbols, against `outcomes` at single points."""

import random
from itertools import product
from math import inf
from types import SimpleNamespace

import pytest
import tree_oracle
from cases_oracle import points
from questions.test_vary_refined import check_same_outcomes

import nashsweep
from nashsweep import InputError, Tree, UnsupportedError, outcomes, vary
from nashsweep.numerals.symbols import FreeSymbol

pytest.importorskip("z3")
pytestmark = pytest.mark.filterwarnings("ignore:The symbol", "ignore:.*probability 0")

OVER = {"p": (0, 1), "t": (-inf, inf)}
TERMS = ["", "", "", "", "+t", "-2t", "+p", "+p*t"]


def tied_tree(seed, path):
    rng = random.Random(seed)

    def varied(player, name, payoffs, children):
        name = ("p", "1-p") if player == "chance" and rng.random() < 0.6 else name
        payoffs = [f"{p}{rng.choice(TERMS)}" for p in payoffs] if player == "end" else payoffs
        return player, name, payoffs, [varied(*child) for child in children]

    path.write_text(tree_oracle.efg(varied(*tree_oracle.random_tree(seed, 3, 1 + seed % 2))))


def signalling(seed, path):
    rng, ends = random.Random(seed), product("ab", "mn", "xy")
    paid = {end: [f"{rng.randint(0, 2)}{rng.choice(TERMS[:6])}" for _ in "12"] for end in ends}
    tree = Tree.signalling([*"ab"], [*"mn"], [*"xy"], lambda *end: paid[end], ["p", "1-p"])
    nashsweep.write(tree, path)


def beer_and_quiche():
    def payoffs(kind, breakfast, reply):
        liked = breakfast == {"strong": "beer", "weak": "quiche"}[kind]
        return f"{liked:d}+d*{reply == 'walk':d}", int((reply == "duel") == (kind == "weak"))

    prior = {"strong": "p", "weak": "1-p"}
    return Tree.signalling(prior, ["beer", "quiche"], ["duel", "walk"], payoffs)


def check_cases(path, refine, **more):
    found = vary(path, over=OVER, refine=refine, **more)
    assert found.complete
    inside = [at for at in points(found, 0, 4) if all(each(at) for each in found.boundaries)]
    for point in inside[:24]:
        tree = nashsweep.read_tree(path, values=point)
        if not any(tree.information_sets):
            return
        wanted, ours = outcomes(tree, refine, **more), found.at(point)
        if "best" in more:
            assert [sum(case.payoffs) for case in ours] == [
                sum(low for low, _ in wanted[0].payoff_ranges)
            ]
            continue
        held = [k for k, case in enumerate(found) if case.holds(point)]
        groups = [[held.index(k) for k in group if k in held] for group in found.continua]
        at = SimpleNamespace(equilibria=ours, continua=list(filter(None, groups)))
        check_same_outcomes(tree, at, wanted)
    nashsweep.write(found, path.with_suffix(".json"))
    assert str(nashsweep.read_cases(path.with_suffix(".json"))) == str(found)


@pytest.mark.parametrize("refine", [None, "subgame-perfect", "sequential"])
@pytest.mark.parametrize("seed", range(6))
def test_tied_trees(seed, refine, tmp_path):
    tied_tree(seed, tmp_path / "tree.efg")
    check_cases(tmp_path / "tree.efg", refine)


@pytest.mark.parametrize("refine", ["sequential", "intuitive", "d1"])
@pytest.mark.parametrize("seed", range(1, 5))
def test_signalling(seed, refine, tmp_path):
    signalling(seed, tmp_path / "tree.efg")
    check_cases(tmp_path / "tree.efg", refine)


@pytest.mark.parametrize("seed", range(5))
def test_the_best(seed, tmp_path):
    tied_tree(seed, tmp_path / "tree.efg")
    check_cases(tmp_path / "tree.efg", "subgame-perfect", best="welfare")


@pytest.mark.parametrize("covered", [0, 3])
def test_beer_and_quiche(covered, tune):
    tune(covered_symbols=covered, sample_points=1)
    found = vary(beer_and_quiche(), over={"p": (0, 1), "d": (0, inf)}, refine="intuitive")
    conditions = [repr(case.conditions) for case in found]
    assert conditions == ["(2*p > 1, d > 1)", "(d < 1,)", "(2*p < 1, d > 1)"]
    assert "3 extreme intuitive outcomes" in str(found)


def test_cooperation_in_a_twice_played_game():
    """If cheating gains g, the last round leaves no threat."""
    A = [[4, 0], ["4+g", 1]]
    stage = nashsweep.Game(A, list(zip(*A, strict=True)), values=FreeSymbol())
    options = {"refine": "subgame-perfect", "given": [{"start": "1"}] * 2}
    found = vary(Tree.repeated(stage, 2, "δ"), over={"g": (-1, 1), "δ": (0, 1)}, **options)
    assert {repr(case.conditions) for case in found} >= {"(g < 0,)"} and "GIVEN" in str(found)
    assert found.at(g="-1/7", δ="1/3") and not found.at(g="1/7", δ="1/3")


def test_a_time_limit_keeps_the_cells_that_are_done(ticking):
    over, sizes = {"p": (0, 1), "d": (0, inf)}, set()
    whole = {(case.x, case.y) for case in vary(beer_and_quiche(), over=over)}
    for k in range(14):
        found = vary(beer_and_quiche(), over=over, timeout=0.001 * 2**k)
        assert {(case.x, case.y) for case in found} <= whole
        assert ("PARTIAL" in str(found)) != found.complete
        sizes.add((found.complete, bool(found)))
    assert sizes == {(False, False), (False, True), (True, True)}


def test_refusals():
    with pytest.raises(InputError, match="probability 1 - p is negative"):
        vary(beer_and_quiche(), over={"p": (0, 2), "d": (0, 1)})
    with pytest.raises(UnsupportedError, match="nodes are past the limit of 2,000"):
        vary(Tree.repeated([["r", 0], [1, 1]], 5, "δ"), over={"r": (0, 1), "δ": (0, 1)})
