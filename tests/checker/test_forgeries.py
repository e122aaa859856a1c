import copy
import json
import random
from fractions import Fraction as F

import games
import numpy as np
import oracle
import pytest
from conftest import added_point
from forging import change_a_field, changed_steps

import nashsweep
from nashsweep import Game, InputError, catalog
from nashsweep.exact import polyhedron

PENNIES = Game([[1, -1], [-1, 1]])
COORDINATION = Game([[1, 0], [0, 1]], [[1, 0], [0, 1]])


def dense(data, number, size):
    point = data["points"][number - 1]
    weights = dict(zip(point["support"], point["weights"], strict=True))
    return tuple(F(weights.get(i + 1, 0)) / F(point["denominator"]) for i in range(size))


def change_a_step(data, rng):
    if data["trees"]:
        tree = rng.choice(data["trees"])
        tree["steps"] = changed_steps(tree["steps"], rng)


@pytest.mark.parametrize("method", ["search", "sweep", "lowrank"])
def test_whatever_is_accepted_is_true(certified, tune, method):
    tune(guided_cells=0)
    rng, accepted, refused = random.Random(0), 0, 0
    for seed in range(40):
        rank = {"search": 4, "sweep": 1, "lowrank": 2}[method]
        A, B = games.of_rank(seed, rank, spread=(1, 2, 9)[seed % 3], shape=(3 + seed % 2, 4))
        A, B = ([*A, A[0], A[1]], [*B, B[0], B[1]]) if seed % 8 == 0 else (A, B)
        data, verdict = certified(
            Game(A, B), (nashsweep.solve, nashsweep.subsets)[seed % 2], method=method
        )
        text, tried = json.dumps(data), set()
        for _ in range(45):
            forged, payoffs = json.loads(text), copy.deepcopy(A)
            for key in ("subsets", "equilibria"):
                if key in forged and rng.random() < 0.4:
                    forged[key].pop(rng.randrange(len(forged[key])))
            for change in rng.choice([[change_a_step] * 2, [change_a_step], [change_a_field], []]):
                change(forged, rng)
            if rng.random() < 0.2:
                rng.choice(payoffs)[rng.randrange(4)] += rng.choice([-1, 1])
            if (attempt := json.dumps([forged, payoffs])) in tried:
                continue
            tried.add(attempt)
            try:
                if not verdict(forged, Game(payoffs, B)):
                    refused += 1
                    continue
            except InputError:
                continue
            accepted += (forged, payoffs) != (data, A)
            pairs = oracle.brute_force(payoffs, B)
            supports = [
                subset[:2] for part in oracle.description(payoffs, B, pairs) for subset in part
            ]
            stated = [
                tuple(tuple(i - 1 for i in s[key]) for key in ("rows", "columns"))
                for s in forged["subsets"]
            ]
            assert sorted(stated) == sorted(supports)
            if "equilibria" in forged:
                listed = [
                    (dense(forged, e["x"], len(A)), dense(forged, e["y"], 4))
                    for e in forged["equilibria"]
                ]
                assert sorted(listed) == pairs
    assert accepted > 3 and refused > 700


def test_a_bug_in_the_pruning_is_caught(certified, monkeypatch, tune, no_presolve):
    """The planted bug takes a strategy whose gain is zero for out, as weak dominance would."""
    honest, lost = polyhedron.combine, 0
    tune(limb_cells=0)
    monkeypatch.setattr(
        polyhedron, "combine", lambda *terms: [loss or -1 for loss in honest(*terms)]
    )
    for seed in range(40):
        A, B = games.general(seed, spread=1, shape=(4, 4))
        data, verdict = certified(Game(A, B), method="search")
        if len(data["equilibria"]) < len(oracle.brute_force(A, B)):
            lost += 1
            assert "tree 1 at step" in verdict(data).message
    assert lost > 10


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        (".", "step 1 ends a node that no subset holds"),
        ("", "not closed"),
        ("-r1 " * 5, "step 5 goes deeper"),
        ("-r3 . .", "step 1 splits on no strategy"),
        ("c1:1,2:1 .", "do not sum to zero"),
        ("c1:1,2:-1 .", "not tight"),
        ("+c2 c1:1,2:-1 . .", "step 2 loses against"),
        (f"+c2 c1:{10**40},2:-{10**40} . .", "step 2 loses against"),
        ("-r1 -r2 . .", "step 4 ends a node"),
    ],
)
def test_each_rule_of_a_tree(certified, steps, cause):
    data, verdict = certified(COORDINATION, method="search")
    assert cause in verdict(data | {"trees": [{"out": [], "tight": [], "steps": steps}]}).message


def test_a_tree_must_start_at_the_root_and_end(certified):
    data, verdict = certified(COORDINATION, method="search")
    for out, tight in (([1, 2], []), ([2, 4], [1, 3])):
        tree = {"out": out, "tight": tight, "steps": "."}
        assert "no tree starts" in verdict(data | {"trees": [tree]}).message
    data["trees"][0]["steps"] += " ."
    assert "goes on after" in verdict(data).message


def test_each_rule_of_the_presolve(certified):
    game = Game([[1, 1], [1, 0], [1, 1]], [[1, 0], [0, 1], [1, 0]])
    data, verdict = certified(game, nashsweep.subsets, method="search")

    def message(dominated=(), duplicates=(), **fields):
        steps = {
            "dominated": dominated,
            "duplicates": [{"player": 1, "strategy": i, "of": k} for i, k in duplicates],
        }
        return verdict(data | {"presolve": steps} | fields).message

    weakly = {"player": 1, "strategy": 2, "point": (first := added_point(data, {1: 1}))}
    assert "dominance 1 does not hold" in message([weakly])
    for duplicates in ([(2, 1)], [(1, 1)], [(1, 3), (3, 1)]):
        assert "is no copy" in message(duplicates=duplicates)
    half = {"rows": [1], "columns": [1], "x": first, "y": first}
    assert "parted" in message(duplicates=[(3, 1)], subsets=[half])
    assert "other supports" in message(subsets=[half | {"rows": [1, 3]}])
    second = added_point(data, {2: 1})
    assert "no equilibrium" in message(subsets=[half | {"columns": [2], "y": second}])


def test_each_rule_of_the_boxes(certified):
    data, verdict = certified(Game(*games.of_rank(1, 2, spread=9, shape=(7, 7))), method="lowrank")
    claims = data["proof"]
    covered = [claim for claim in claims if "cells" in claim]
    for claim in claims[:: len(claims) // 10 + 1]:
        assert not verdict(data | {"proof": [other for other in claims if other is not claim]})
    for claim in covered[:10]:
        proof = [
            other | {"cells": other["cells"][1:]} if other is claim else other for other in claims
        ]
        assert "not covered" in verdict(data | {"proof": proof}).message
    assert (
        "first box" in verdict(data | {"box": data["box"] | {"high": data["box"]["low"]}}).message
    )
    bare = [claim | {"corners": []} for claim in claims]
    assert "without a witness" in verdict(data | {"proof": bare}).message


def test_a_tied_sweep_needs_each_subset(certified):
    for seed in range(60):
        data, verdict = certified(
            Game(*games.of_rank(seed, spread=1, shape=(5, 5))), nashsweep.subsets
        )
        for lost in data["subsets"]:
            assert not verdict(data | {"subsets": [s for s in data["subsets"] if s is not lost]})
            assert not verdict(
                data | {"subsets": [s for s in data["subsets"] if s is not lost], "trees": []}
            )


@pytest.mark.parametrize(
    "steps",
    ["c1:1,2:-1,", "c9:1,1:-1", "c1:1,1:0", "x", "c1:1,2:-" + "9" * (10**7 + 1)],
    ids=range(5),
)
def test_malformed_steps(certified, steps):
    data, verdict = certified(PENNIES, method="search")
    with pytest.raises(InputError, match=r"proof.json: tree 1: at step 1: .{,99}$"):
        verdict(data | {"trees": [{"out": [], "tight": [], "steps": steps}]})


def test_a_deep_tree_needs_no_recursion(certified):
    data, verdict = certified(game := Game(np.zeros((1, 1500), int)), nashsweep.subsets)
    steps = "".join(f"-c{j} " for j in range(1, 1501)) + ". +r1 c1:0"
    forged = data | {"presolve": {"dominated": [], "duplicates": []}}
    result = verdict(forged | {"trees": [{"out": [], "tight": [], "steps": steps}]}, game)
    assert "not closed" in result.message


def test_another_game_of_the_same_shape(certified):
    data, verdict = certified(catalog.first_price(9), nashsweep.subsets)
    assert not verdict(data, catalog.all_pay(9)).valid


def test_a_long_deviation_with_short_weights(certified):
    game = Game([list(range(90)), list(range(90))[::-1]])
    data, verdict = certified(game, nashsweep.subsets, method="search")
    assert data["presolve"] == {"dominated": [], "duplicates": []}
    long = "c" + ",".join(f"{j}:{'0' * 9}" for j in range(1, 91))
    tree = data["trees"][0]
    assert verdict(data | {"trees": [tree | {"steps": f"{long} {tree['steps']}"}]})


def test_a_short_file_cannot_ask_for_a_huge_matrix(certified):
    data, verdict = certified(catalog.random(60, 1))
    huge = data["transformation"] | {"scales": ["1" + "0" * 10**6, "1"]}
    with pytest.raises(InputError, match="numbers pass the limit"):
        verdict(data | {"transformation": huge})
