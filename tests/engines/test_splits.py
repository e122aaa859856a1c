"""Splits on a regret: any mix of the two kinds gives the same, and wide sets stay whole."""

import itertools
import random
import re
import shutil

import games
import numpy as np
import oracle
import pytest
from conftest import SAMPLES
from tree_oracle import efg, random_tree

import nashsweep
from nashsweep import Game
from nashsweep.catalog.trees import bargaining, disclosure
from nashsweep.engines.protocol import in_this_process
from nashsweep.engines.search import arrays
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.search.orders import tree_rules
from nashsweep.engines.search.rules import Findings, Node
from nashsweep.exact.masks import members
from nashsweep.games.tree import sequence_form_of
from nashsweep.kernels import state
from nashsweep.kernels.deviations import follow_tree
from nashsweep.timing import no_limit


@pytest.fixture
def mostly_by_regret(monkeypatch):
    rng, start = np.random.default_rng(0), Findings.__init__

    def leaning(self, *arguments):
        start(self, *arguments)
        self.leans[:] = rng.choice([-(10**6), 10**5, 10**6, 10**6], len(self.leans))

    monkeypatch.setattr(Findings, "__init__", leaning)


def random_trees(folder, count):
    for seed in range(count):
        (folder / "tree.efg").write_text(efg(random_tree(seed)))
        yield nashsweep.read_tree(folder / "tree.efg")


def has_slack_half(steps):
    """A probe closes its first half at once."""
    return bool(re.search(r"=\S+ [-+=]\S+ [^.]*\. [^.]*\. ", steps))


def test_tables_full_of_ties(search_path, mostly_by_regret, certified):
    used = 0
    for seed in range(120):
        A, B = games.general(seed, spread=1 + seed % 2)
        expected = oracle.brute_force(A, B)
        assert oracle.listed(nashsweep.solve(A, B, method="search")) == expected, seed
        found = nashsweep.subsets(A, B, method="search")
        assert oracle.described(found) == oracle.description(A, B, expected), seed
        data, verdict = certified(Game(A, B), method="search")
        assert verdict(data), seed
        used += any(has_slack_half(tree["steps"]) for tree in data["trees"])
    assert used > 10


def test_trees_full_of_ties(search_path, mostly_by_regret, certified, tmp_path):
    compared = 0
    for tree in random_trees(tmp_path, 60):
        data, verdict = certified(tree, nashsweep.outcomes)
        assert verdict(data)
        if sum(nashsweep.info(tree).shape) <= 30:
            found, flat = nashsweep.outcomes(tree), nashsweep.subsets(tree, method="vertices")
            assert sorted(s.payoff_ranges for s in found) == sorted(s.payoff_ranges for s in flat)
            compared += 1
    assert compared > 20


def test_the_kernel_follows_the_tree_as_the_exact_rule_does(tmp_path):
    rng, gained = random.Random(0), 0
    for tree in random_trees(tmp_path, 40):
        rules = tree_rules(sequence_form_of(tree), "size")
        payoffs, size = arrays.kernel_game(rules).payoffs, len(rules.partners)
        for _ in range(20 * rules.is_tree):
            node = Node(*(rng.getrandbits(size) & rng.getrandbits(size) for _ in "ab"))
            flags, expected = np.zeros(size, np.uint8), rules.completed(node)
            flags[members(node.zero)] |= state.ZERO
            flags[members(node.nonzero)] |= state.NONZERO
            follow_tree(payoffs, flags)
            if not rules.is_closed(expected):
                assert np.flatnonzero(flags & state.ZERO).tolist() == members(expected.zero)
                gained += expected != node
    assert gained > 20


@pytest.mark.parametrize("path", [{"limb_cells": 0}, {"small_search": 0}])
def test_a_wide_set_stays_whole(tune, path):
    """Splits on probabilities alone would cut these three sets into thousands of leaves."""
    tune(**path)
    engine = SearchEngine(tree_rules(sequence_form_of(disclosure(4)), "size"), True, True)
    steps = (step for step, _ in in_this_process(engine, no_limit))
    words = itertools.chain.from_iterable(c.split() for step in steps for c in step.claims)
    assert len(list(itertools.islice(words, 5000))) < 5000
    assert len(nashsweep.outcomes(disclosure(4))) == 3


def test_a_little_waste_does_not_turn_a_line_to_regrets():
    engine = SearchEngine(tree_rules(sequence_form_of(bargaining(7, 2)), "line"), True)
    assert sum(len(list(step.found)) for step, _ in in_this_process(engine, no_limit)) < 50


def test_no_change_of_a_split_hides_a_subset(certified, mostly_by_regret):
    data, verdict = certified(disclosure(3), nashsweep.outcomes)
    words = data["proof"]["steps"].split()
    assert verdict(data) and len(data["subsets"]) > 1
    splits = [place for place, word in enumerate(words) if word[0] in "+-=<"]
    for place, sign in itertools.product(splits[:40], "+-=<"):
        steps = " ".join([*words[:place], sign + words[place][1:], *words[place + 1 :]])
        forged = {"proof": {"kind": "search", "steps": steps}, "subsets": data["subsets"][1:]}
        assert not verdict(data | forged).valid


def test_the_stored_files_with_such_splits(tmp_path):
    tree = nashsweep.read_tree(SAMPLES / "disclosure.efg")
    assert nashsweep.verify(tree, SAMPLES / "certificate-tree-v4.json")
    path = shutil.copy(SAMPLES / "checkpoint-tree-v3.sqlite", tmp_path)
    resumed, whole = (nashsweep.outcomes(disclosure(6), checkpoint=p) for p in (path, None))
    assert resumed.complete
    assert [s.payoff_ranges for s in resumed] == [s.payoff_ranges for s in whole]
