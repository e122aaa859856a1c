"""`vary` with a refinement or a filter, against `outcomes` at single values."""

import random
import traceback
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest
import tree_oracle
import varying_oracle as brute

import nashsweep
from nashsweep import Tree, check, outcomes, vary
from nashsweep.catalog import trees
from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import END
from nashsweep.games.varying import varying
from nashsweep.numerals.spans import Span
from nashsweep.questions.refinements.varying_outcomes import VaryingOutcomes
from nashsweep.solving.request import Request
from nashsweep.timing import Stop, no_limit

pytestmark = pytest.mark.filterwarnings("ignore:The symbol t", "ignore:.*probability 0")
WEIGHTS = {"welfare": (1, 1), "row": (1, 0), "column": (0, 1)}


def tied_tree(seed, path):
    tree = tree_oracle.random_tree(seed, 3 + seed % 2, 1 + seed % 3 // 2)
    path.write_text(tree_oracle.efg(brute.varied(tree, random.Random(seed))))


def signalling(seed, path):
    rng = random.Random(seed)
    types, replies = "abc"[: 2 + (seed % 4 == 0)], "xyz"[: 2 + (seed % 3 == 0)]
    in_chance = seed % 2
    terms = ["", "", "", "+t", "-2t"][: 1 if in_chance and seed % 3 else None]
    paid = {
        end: [f"{rng.randint(0, 2)}{rng.choice(terms)}" for _ in range(2)]
        for end in product(types, "mn", replies)
    }
    prior = ["t", "1-t"] if in_chance else [rng.randint(1, 3) for _ in types]
    tree = Tree.signalling(list(types), ["m", "n"], list(replies), lambda *end: paid[end], prior)
    nashsweep.write(tree, path)


def some_moves(path, rng):
    sets = nashsweep.read_tree(path, values={"t": "1/2"}).information_sets
    places = [(player, at) for player, own in enumerate(sets) for at in own]
    given = {}, {}
    for player, at in rng.sample(places, min(len(places), rng.randint(1, 2))):
        given[player][at] = rng.choice(sets[player][at])
    return given


def ends_of(tree, behaviour):
    nodes, plays, reach, ends = nodes_of(tree), tree_oracle.mixes(behaviour), [], {}
    for index, node in enumerate(nodes.nodes):
        share = reach[node.parent] if index else 1
        if index and share and node.chance and (before := nodes.nodes[node.parent]).player < 2:
            share *= plays[before.player, nodes.set_at(before).name][node.move]
        reach.append(share)
        if node.player == END and share * node.chance:
            ends[nodes.history(index)] = share * node.chance
    return ends


def is_among(ends, corners):
    """Floats will do for a test: the exact ranges are compared too."""
    nnls = pytest.importorskip("scipy.optimize").nnls
    keys = list(set(ends).union(*corners))
    *columns, wanted = ([float(each.get(k, 0)) for k in keys] for each in (*corners, ends))
    return nnls(np.transpose(columns), np.array(wanted))[1] < 1e-9


def hull(values):
    values = list(values)
    return min(values), max(values)


def check_supported(tree, each, refine, given):
    plays = [
        {p.information_set: p.moves for p in each.behaviour if p.player == k and p.moves}
        for k in (0, 1)
    ]
    has_beliefs = refine not in (None, "subgame-perfect")
    result = check(tree, *plays, beliefs=each.beliefs if has_beliefs else None)
    assert result and result.payoffs == each.payoffs
    assert result.is_sequential if has_beliefs else not refine or result.is_subgame_perfect
    for own, sure in zip(plays, given or ({}, {}), strict=True):
        assert all(own[at][move] == 1 for at, move in sure.items() if refine or at in own)


def check_same_outcomes(tree, at, wanted):
    corners = [ends_of(tree, each.behaviour) for each in at.equilibria]
    assert all(one != other for k, one in enumerate(corners) for other in corners[:k])
    for player in (0, 1):
        paid = (end for subset in wanted for end in subset.payoff_ranges[player])
        assert hull(each.payoffs[player] for each in at.equilibria) == hull(paid)
    groups = [*at.continua, *((k,) for k in range(len(corners)))]
    for subset in (s for each in wanted for s in (each, each.example)):
        assert any(is_among(subset.end_probabilities, [corners[k] for k in g]) for g in groups)
    # A continuum must not join what is apart.
    for group in at.continua:
        ranges = [hull(at.equilibria[k].payoffs[player] for k in group) for player in (0, 1)]
        assert any(
            all(
                a <= low <= high <= b
                for (low, high), (a, b) in zip(ranges, c.payoff_ranges, strict=True)
            )
            for c in wanted.components
        )
    ours, theirs = {}, {}
    for place in (p for each in at.equilibria for p in each.behaviour if p.reached):
        for move, share in place.moves.items():
            ours.setdefault((*place[:2], move), []).append(share)
    for play in (p for subset in wanted for p in subset.play if p.reached):
        for move, ends in play.moves.items():
            theirs.setdefault((*play[:2], move), []).extend(ends)
    if wanted.refinement:  # or else a range of `outcomes` also counts plans that avoid the set
        assert {k: hull(v) for k, v in ours.items()} == {k: hull(v) for k, v in theirs.items()}


def check_regimes(path, refine=None, given=None, **aim):
    found = vary(path, over=("t", 0, 1), refine=refine, given=given, **aim)
    assert found.complete and (found[0].low, found[-1].high) == (0, 1)
    assert all(a.high == b.low for a, b in pairwise(found))
    for t in (t for regime in found for t in brute.samples(regime)[:4]):
        tree, at = nashsweep.read_tree(path, values={"t": t}), found.at(t)
        if not any(tree.information_sets):
            return
        wanted = outcomes(tree, refine, given=given, **aim)
        assert bool(at.equilibria) == bool(wanted), t
        for each in at.equilibria:
            check_supported(tree, each, refine, given)
        if wanted and aim:
            (ours,), (first, second) = at.equilibria, WEIGHTS[next(iter(aim.values()))]
            (a, _), (b, _) = wanted[0].payoff_ranges
            assert first * ours.payoffs[0] + second * ours.payoffs[1] == first * a + second * b
        elif wanted:
            check_same_outcomes(tree, at, wanted)
    nashsweep.write(found, path.with_suffix(".json"), overwrite=True)
    stored = nashsweep.read_regimes(path.with_suffix(".json"))
    assert list(stored) == list(found) and str(stored) == str(found)


def filters(seed, path):
    rng = random.Random(seed)
    given = some_moves(path, rng)
    aim = {rng.choice(["best", "worst"]): rng.choice(list(WEIGHTS))}
    return {"given": given}, aim, {"given": given, **aim}


@pytest.mark.parametrize("refine", ["subgame-perfect", "sequential"])
@pytest.mark.parametrize("seed", range(24))
def test_a_tree_with_ties(seed, refine, tmp_path):
    tied_tree(seed, path := tmp_path / "tree.efg")
    check_regimes(path, refine)


@pytest.mark.parametrize("refine", [None, "subgame-perfect", "sequential"])
@pytest.mark.parametrize("seed", range(24, 36))
def test_a_tree_with_a_filter(seed, refine, tmp_path):
    tied_tree(seed, path := tmp_path / "tree.efg")
    for options in filters(seed, path):
        check_regimes(path, refine, **options)


@pytest.mark.parametrize("refine", ["sequential", "intuitive", "d1"])
@pytest.mark.parametrize("seed", range(12))
def test_a_signalling_game(seed, refine, tmp_path):
    signalling(seed, path := tmp_path / "tree.efg")
    for options in ({}, filters(seed, path)[seed % 3]):
        check_regimes(path, refine, **options)


@pytest.mark.parametrize("refine", ["intuitive", "d1"])
def test_the_belief_that_is_shown_passes_the_test_all_over_its_range(refine):
    def payoffs(kind, message, reply):
        tempting = {"a": "t", "b": "1-t"}[kind] if reply == "y" else 0
        return ("1/2", int(reply == "x")) if message == "m" else (tempting, 0)

    tree = Tree.signalling([*"ab"], [*"mn"], [*"xy"], payoffs)
    found = vary(tree, over=("t", 0, 1), refine=refine, given=[{"a": "m", "b": "m"}, {}])
    for t, tempted in (("0", "b"), ("1/4", "b"), ("3/4", "a"), ("1", "a")):
        (only,) = found.at(t).equilibria
        assert only.beliefs[1].probabilities[tempted] == 1


def test_a_stop_while_a_regime_is_described_leaves_no_gap():
    tree = varying(trees.reputation(2, "p"), None, ["p"], None)
    whole = Span.closed(Fraction(0), Fraction(1))

    def ends(check_time):
        found = []
        with suppress(Stop):
            for regime in VaryingOutcomes(tree, Request(refine="sequential"), check_time).regimes(
                whole
            ):
                found.append(regime[:2])
        return found

    def stop_while_describing(work=0):
        if any(frame.f_code.co_name == "_regime" for frame, _ in traceback.walk_stack(None)):
            raise Stop("Enough.")

    found = ends(stop_while_describing)
    assert found and found == ends(no_limit)[: len(found)]
