"""Backward induction, against `check` and against following every tied choice."""

import itertools
from collections import Counter

import pytest
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep import Tree, UnsupportedError
from nashsweep.catalog import trees
from nashsweep.present.document import Showing
from nashsweep.present.showing import answer_lines


def entry(fight=-1):
    turns = {
        (): Tree.move(0, ["Out", "In"], "start"),
        ("Out",): (0, 2),
        ("In",): Tree.move(1, ["Fight", "Yield"], "entered"),
        ("In", "Fight"): (-1, fight),
        ("In", "Yield"): (1, 1),
    }
    return Tree.from_function(turns.get, player_names=["Entrant", "Incumbent"])


def text(tree, decimals=None):
    _, *lines = answer_lines(nashsweep.backward_induction(tree), Showing(decimals))
    return " ".join(" ".join(lines).split())


def all_seen(node, name="n"):
    player, own, payoffs, children = node
    after = [all_seen(child, f"{name}{k}") for k, child in enumerate(children)]
    return player, name if player in (0, 1) else own, payoffs, after


def pure_outcomes(node, path=()):
    """Of all pure subgame perfect equilibria: the payoffs, and the ends that are reached."""
    player, shares, here, children = node
    found = set() if children else {(here, frozenset([path]))}
    later = [pure_outcomes(child, (*path, k)) for k, child in enumerate(children)]
    if player == "chance":
        for pair in itertools.product(*later):
            drawn = [(p, *each) for p, each in zip(shares, pair, strict=True) if p]
            paid = tuple(here[i] + sum(p * worth[i] for p, worth, _ in drawn) for i in (0, 1))
            found.add((paid, frozenset().union(*(ends for *_, ends in drawn))))
    elif children:
        floor = max(min(worth[player] for worth, _ in each) for each in later)
        for worth, ends in itertools.chain(*later):
            if worth[player] >= floor:
                found.add(((here[0] + worth[0], here[1] + worth[1]), ends))
    return found


def test_the_choices_are_subgame_perfect_and_what_is_said_of_ties_is_true(tmp_path):
    seen = Counter()
    for seed in range(200):
        nested = all_seen(random_tree(seed, 2 + seed % 3))
        (tmp_path / "tree.efg").write_text(efg(nested))
        steps = nashsweep.backward_induction(tree := nashsweep.read_tree(tmp_path / "tree.efg"))
        x, y = ({s.information_set: s.choice for s in steps if s.player == p} for p in (0, 1))
        result = nashsweep.check(tree, x, y)
        assert result.is_subgame_perfect and result.payoffs == steps[-1].payoffs
        depths = [len(step.history) for step in steps]
        assert depths == sorted(depths, reverse=True)
        found, said = pure_outcomes(nested), text(tree)
        claims = {
            "the only subgame": len(found) == 1,
            "and this outcome": len(found) == 1,
            "paths differ": len(found) > 1 == len({payoffs for payoffs, _ in found}),
            "give several": len(found) > 1,
            "may be other": True,
        }
        (claim,) = filter(said.__contains__, claims)
        assert claims[claim], seed
        seen[claim] += 1
    assert len(seen) == 5


def test_the_entry_game_in_words():
    said = text(entry())
    assert (
        "1. After In, Incumbent compares Fight (-1) and Yield (1), and picks Yield. So In is worth "
        "(1, 1). 2. At the start, Entrant compares Out (0) and In (1), and picks In."
    ) in said
    assert "The path of play is In, Yield, and the payoffs are (1, 1)." in said
    assert "Yield (1.00)" in text(entry(), 2)
    said = text(entry(fight=1))
    assert "between Fight and Yield, which give Entrant -1 and 1. We follow Fight." in said
    assert "outcomes --refine subgame-perfect lists all" in said


def test_long_and_wide_trees_are_cut_short():
    def centipede(history):
        if "take" in history or len(history) == 400:
            return [len(history) + 2 * ((len(history) + p) % 2) for p in (0, 1)]
        return Tree.move(len(history) % 2, ["take", "pass"], len(history))

    said = text(Tree.from_function(centipede))
    assert "After pass, pass … pass, pass (399 moves)" in said and "16 to 375 are left out" in said
    wide = Tree.from_function(lambda h: (h[0], 0) if h else Tree.move(0, range(100)))
    assert "compares 99 (99), 98 (98)," in text(wide) and "and 94 more, and picks 99" in text(wide)


def test_hidden_moves_are_refused_at_once():
    name = next(iter((tree := trees.beer_quiche()).information_sets[1]))
    with pytest.raises(UnsupportedError, match=f"information set .{name}"):
        nashsweep.backward_induction(tree)


def test_check_shows_the_steps_with_a_profile_or_without(cli):
    nashsweep.write(entry(), "entry.efg")
    status, out, _ = cli("check", "entry.efg", "--steps")
    assert status == 0 and "picks Yield" in out and "Loss" not in out
    profile = "--x", "start: In", "--y", "entered: Fight"
    status, out, _ = cli("check", "entry.efg", "--steps", *profile)
    assert status == 1 and "picks Yield" in out and "not subgame perfect" in out
    assert "Missing option '--y'" in cli("check", "entry.efg", "--steps", *profile[:2]).err
    assert "Missing option '--x'" in cli("check", "entry.efg").err
    assert cli("check", "entry.efg", "--steps", "--format", "json").status == 2
