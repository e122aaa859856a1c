"""The table and the figure of a tree with a parameter show each outcome once."""

import random
from fractions import Fraction
from itertools import permutations

import pytest
import tree_oracle
import varying_oracle as brute

import nashsweep
from nashsweep import Tree, vary
from nashsweep.answers.regimes import branches_of, mapped
from nashsweep.catalog.trees import cheap_talk


def text_of(found):
    return " ".join(str(found).split())


def on_path(equilibrium, t):
    places = mapped(equilibrium, lambda f: brute.value(f, t)).behaviour
    return {(p.player, p.information_set): list(p.moves.values()) for p in places if p.moves}


def with_value(tree, t):
    def number(text):
        return eval(str(text).replace("2t", "2*t").replace("^", "**").replace("/", "*one/"), names)

    names, (player, name, payoffs, children) = {"t": t, "one": Fraction(1)}, tree
    name = tuple(map(number, name)) if player == "chance" else name
    return player, name, list(map(number, payoffs)), [with_value(each, t) for each in children]


@pytest.mark.filterwarnings("ignore:The symbol t")
@pytest.mark.parametrize("seed", range(60))
def test_every_outcome_is_shown_once_or_is_a_mix(seed, tmp_path):
    tree = brute.varied(tree_oracle.random_tree(seed, 3 + seed % 2, 1), random.Random(seed))
    (tmp_path / "tree.efg").write_text(tree_oracle.efg(tree))
    found = vary(tmp_path / "tree.efg", over=("t", 0, 1))
    shown = branches_of(found)
    for regime, corners, members in zip(found, shown.regimes, shown.members, strict=True):
        for t in brute.samples(regime)[:3]:
            plain = with_value(tree, t)

            def ends(equilibrium, plain=plain, t=t):
                return {e[0]: e[2] for e in tree_oracle.ends(plain, on_path(equilibrium, t))}

            every, kept = (list(map(ends, each.equilibria)) for each in (regime, corners))
            keys = sorted(set().union(*every))
            every, kept = (
                [tuple(Fraction(e.get(k, 0)) for k in keys) for e in each] for each in (every, kept)
            )
            assert len(set(kept)) == len(kept) and set(kept) <= set(every)
            assert all(brute.is_between(each, set(kept)) for each in set(every) - set(kept))
            assert all(any(s.holds(t) for s in shown.branches[k].spans) for k in members)
    assert str(found).endswith("The list is complete.")


def test_an_outcome_that_is_a_mix_is_left_out():
    """Bob stays out if Ann's plan deters him. One corner of those plans mixes on the path."""

    def turn(history):
        if len(history) < 2:
            return Tree.move(len(history), ["a", "b"] if not history else ["out", "in"], "start")
        if history == ("a", "in"):
            return Tree.move(0, ["fight", "yield"], "entry")
        return {"out": (0, 0), "in": (1, "-t"), "fight": (0, -1), "yield": (0, 1)}[history[-1]]

    found = vary(Tree.from_function(turn), over=("t", "1/2", 2))
    plans = {e.x[0] for e in found[1].equilibria if e.y[0] == 1}
    shown = {e.x[0] for e in branches_of(found).regimes[1].equilibria if e.y[0] == 1}
    assert len(plans) == 3 and shown == {0, 1}


def test_cheap_talk_is_shown_up_to_the_names_of_messages(tmp_path):
    found = vary(cheap_talk(3, 2, "b"), over=("b", 0, 1))
    text = text_of(found)
    assert "10 ×2 1/2 ≤ b ≤ 1 Sender" in text and "11 ×2" not in text and "never" not in text
    assert "The outcomes change at b = 1/2." in text and "20 extreme Nash outcomes" in text
    assert len(found[1].equilibria) == 22
    nashsweep.write(found, tmp_path / "found.json")
    assert text_of(nashsweep.read_regimes(tmp_path / "found.json")) == text


def test_a_renaming_must_keep_the_formulas():
    def game(cost):
        return Tree.signalling(
            ["a"], ["x", "y"], ["z"], lambda _, m, __: (cost * (m == "x") or "t", 0)
        )

    assert "1 ×2" in str(vary(game("t"), over=("t", 0, 1)))
    assert "×2" not in str(vary(game("t^2"), over=("t", 0, 1)))


@pytest.mark.parametrize("seed", range(6))
def test_an_entry_stands_for_just_its_renamings(seed):
    """Only the messages can be renamed, and a given one must stay."""
    rng = random.Random(seed)
    paid = {(k, r): (f"{rng.randint(0, 9)}+t*{int(r)}", int(k == r)) for k in "01" for r in "01"}
    tree = Tree.signalling(
        {"0": "1/3", "1": "2/3"}, list("xyz"), list("01"), lambda k, _, r: paid[k, r]
    )
    given, orders = ({"0": "x"} if seed % 2 else {}), list(permutations("xyz"))
    found = vary(
        tree, over=("t", -5, 5), refine="sequential" if seed > 2 else None, given=[given, {}]
    )
    shown = branches_of(found)

    def renamed(equilibrium, order):
        new = dict(zip("xyz", order, strict=True))
        places = (at for at in equilibrium.behaviour if at.reached)
        return frozenset(
            (new.get(at, at), new.get(move, move), player, share)
            for player, at, moves, _ in places
            for move, share in moves.items()
        )

    kept = [order for order in orders if not given or order[0] == "x"]
    orbits = [frozenset(renamed(b.equilibrium, order) for order in kept) for b in shown.branches]
    assert list(map(len, orbits)) == shown.counts and len(set(orbits)) == len(orbits)


def test_a_change_off_the_path_is_no_threshold():
    def turn(history):
        if not history:
            return Tree.move(0, ["out", "in"], "start")
        if history == ("in",):
            return Tree.move(1, ["fight", "yield"], "entry")
        return {"out": (1, 0), "fight": (0, "t"), "yield": (0, "1-t")}[history[-1]]

    found = vary(Tree.from_function(turn), over=("t", 0, 1), refine="subgame-perfect")
    assert len(found) == 5 and not found.thresholds
    text = text_of(found)
    assert "1 0 ≤ t ≤ 1 Player 1 1 | start → out" in text and "There is no threshold" in text
    assert "off the path: entry → yield" in text and "is shown keeps #1 for 0 ≤ t" in text


def test_lines_that_coincide_are_drawn_apart_and_named():
    pytest.importorskip("matplotlib")
    figure = nashsweep.plot.regimes(vary(cheap_talk(3, 2, "b"), over=("b", 0, 1)), payoffs=True)
    labels = [each.get_text() for each in figure.legends[0].get_texts()]
    assert (labels[0], labels[-1], len(labels)) == ("#1 ×2: 0 ≤ b ≤ 1", "a continuum", 11)
    lines = [line for line in figure.axes[1].lines if len(line.get_xdata()) > 200]
    heights = {round(line.get_transform().transform(line.get_xydata())[0, 1], 1) for line in lines}
    assert len(heights) == len(lines) == 7


def test_latex_is_a_statement_by_cases(tmp_path):
    A = [["(2-c)/2", 2], [0, 1]]
    found = vary(A, list(zip(*A, strict=True)), over=("c", 0, None), row_names=["$H_1", "D"])
    nashsweep.write(found, tmp_path / "found.tex")
    text = (tmp_path / "found.tex").read_text()
    assert r"Proposition. For $c \ge 0$, the extreme equilibria are as follows." in text
    assert text.index(r"If $0 \le c \le 2$:") < text.index(r"If $c \ge 2$:")
    assert text.count("If $") == 2 and r"plays \$H\_1, and gets" in text
