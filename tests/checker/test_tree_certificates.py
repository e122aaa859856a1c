import copy
import itertools
import json
import random
import re
from fractions import Fraction as F
from pathlib import Path

import pytest
from conftest import SAMPLES, TRADE, added_point
from forging import change_a_field, changed_steps
from tree_oracle import efg, mixes, random_tree

import nashsweep
from nashsweep import InputError, Tree
from nashsweep.catalog import trees
from nashsweep.exact.constraints import Constraints
from nashsweep.solving.planning import trees as planning


def end(first, second):
    return "end", "", (first, second), []


def move(player, name, *children):
    return player, name, (0, 0), list(children)


ENTRY = move(0, "entrant", end(0, 2), move(1, "incumbent", end(-1, -1), end(1, 1)))


@pytest.fixture
def tree_of(tmp_path):
    def read(nested, reader=nashsweep.read_tree):
        (tmp_path / "tree.efg").write_text(efg(nested))
        return reader(tmp_path / "tree.efg")

    return read


def search(steps):
    return {"proof": {"kind": "search", "steps": steps}}


def stated_moves(data):
    def used(places):
        for place in places:
            for k, share in enumerate((place.get("moves") or {}).values()):
                yield from [(place["player"] - 1, place["information_set"], k)] * bool(F(share))

    return sorted(sorted(used(subset["behaviour"])) for subset in data["subsets"])


def true_moves(game):
    """Of each maximal Nash subset of the strategic form."""
    plays = (mixes(nashsweep.behaviour(game, s.x, s.y)) for s in nashsweep.subsets(game))
    return sorted(
        sorted((*at, k) for at, mix in play.items() for k, share in enumerate(mix) if share)
        for play in plays
    )


def change_a_node(nested, rng):
    """A payoff, a chance probability, an information set or a player."""
    target, count = rng.randrange(efg(nested).count("\n")), itertools.count()

    def rebuilt(player, name, payoffs, children):
        if next(count) == target:
            if player == "end" or rng.random() < 0.2:
                payoffs = tuple(payoff + rng.randint(-1, 1) for payoff in payoffs)
            elif player == "chance":
                name = (share := F(rng.randrange(5), 4)), 1 - share
            elif rng.random() < 0.2:
                player = 1 - player
            else:
                name = name[:-1] + rng.choice("abc")
        return player, name, payoffs, [rebuilt(*child) for child in children]

    return rebuilt(*nested)


@pytest.mark.parametrize("order", ["size", "line"])
def test_every_path_of_the_search_proves_its_answers(
    certified, tree_of, search_path, order, monkeypatch
):
    monkeypatch.setattr(planning, "orders_for", lambda form: [order, order])
    for seed in range(40):
        tree = tree_of(random_tree(seed, spread=10**30 if seed % 8 == 0 else None))
        data, verdict = certified(tree, nashsweep.outcomes)
        assert verdict(data), seed
        for lost in data["subsets"][:3]:
            others = [subset for subset in data["subsets"] if subset is not lost]
            assert not verdict(data | {"subsets": others}).valid


@pytest.mark.parametrize("constant_sum", [False, True])
def test_whatever_is_accepted_is_true(certified, tree_of, constant_sum):
    rng, accepted, refused = random.Random(0), 0, 0
    for seed in range(30):
        nested = random_tree(seed, 3 + seed % 2, constant_sum=constant_sum)
        data, verdict = certified(tree := tree_of(nested), nashsweep.outcomes)
        for _ in range(25):
            forged, other = copy.deepcopy(data), nested
            if rng.random() < 0.3:
                forged["subsets"].pop(rng.randrange(len(forged["subsets"])))
            if (kind := rng.randrange(3)) == 0 and "steps" in forged["proof"]:
                forged |= search(changed_steps(forged["proof"]["steps"], rng))
            elif kind == 1:
                change_a_field(forged, rng)
            else:
                other = change_a_node(nested, rng)
            try:
                if not verdict(forged, tree if other is nested else tree_of(other)):
                    refused += 1
                    continue
            except InputError:
                continue
            accepted += (forged, other) != (data, nested)
            assert stated_moves(forged) == true_moves(tree_of(other, nashsweep.read))
    assert accepted > 30 and refused > 200


def test_a_bug_in_the_pruning_is_caught(certified, tree_of, tune, monkeypatch):
    """The planted bug overlooks all of a player's later moves but the first at each set."""
    honest, lost = Constraints.best_through, 0

    def hasty(self, gains, allowed=None):
        through = honest(self, gains, allowed)
        later = {i for before, moves in self.equations if before >= 0 for i in moves[1:]}
        return (
            through | dict.fromkeys(later & {*through}, -1) if any(gains) and allowed else through
        )

    tune(limb_cells=0)
    for seed in range(40):
        count = len(nashsweep.outcomes(tree := tree_of(random_tree(seed))))
        with monkeypatch.context() as patch:
            patch.setattr(Constraints, "best_through", hasty)
            try:
                data, verdict = certified(tree, nashsweep.outcomes)
            except AssertionError:  # the solver noticed
                continue
        if len(data["subsets"]) < count:
            lost += 1
            assert "at step" in verdict(data).message
    assert lost > 2


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("-r2 . +c1 r1:1,2:-1 r1:1,2:-1 . .", "step 2 ends a node"),
        ("+r2 c1:-1,2:1 .", "step 2 has a negative weight"),
        ("+c2 c1:1,2:-1 .", "step 2 loses against"),
        ("+c2 c1:1 .", "step 2 has weights that do not sum to zero"),
        ("+r3 . .", "step 1 splits on no strategy"),
        ("-r1 -r2 -r2 c1:0 . .", "not closed"),
    ],
)
def test_each_rule_of_the_search(certified, tree_of, steps, cause):
    data, verdict = certified(tree_of(ENTRY), nashsweep.outcomes)
    assert cause in verdict(data | search(steps)).message


def test_the_moves_at_a_set_that_is_not_reached_are_tight(certified, tree_of):
    data, verdict = certified(tree_of(ENTRY), nashsweep.outcomes)
    entering = "+r2 +c1 c1:-1,2:1 . +c2 +r1 r1:-1,2:1 . . ."
    assert verdict(data | search(f"{entering} +r1 . ."))


def test_a_plan_must_balance_at_each_set(certified, tree_of):
    twice = move(0, "first", end(1, 0), move(0, "second", end(0, 1), end(0, 0)))
    data, verdict = certified(tree_of(twice), nashsweep.outcomes)
    assert data["shape"] == [4, 1] and verdict(data)
    assert "step 2 has weights" in verdict(data | search("+r1 r1:-1,2:1 . .")).message
    for weights in ({2: 1}, {1: 1, 3: 1}):
        data["subsets"][0]["x"] = added_point(data, weights)
        assert "do not sum to 1" in verdict(data).message


def test_the_behaviour_must_be_that_of_the_point(certified, tree_of):
    data, verdict = certified(tree_of(ENTRY), nashsweep.outcomes)
    changes = {
        "other probabilities": {"moves": {"m0": "1/2", "m1": "1/2"}},
        "whether it is reached": {"reached": False},
        "another player or name": {"information_set": "incumbent"},
    }
    for cause, change in changes.items():
        forged = copy.deepcopy(data)
        forged["subsets"][0]["behaviour"][0] |= change
        assert cause in verdict(forged).message
    data["subsets"][0]["payoff_ranges"][1] = ["5", "6"]
    assert "outside its range" in verdict(data).message


def test_the_checker_tests_for_perfect_recall(certified, tree_of):
    def tree(name):
        ends = end(1, 0), end(0, 1)
        return tree_of(move(0, "first", move(0, "left", *ends), move(0, name, *ends)))

    data, verdict = certified(tree("right"), nashsweep.outcomes)
    assert "lacks perfect recall at 'left'" in verdict(data, tree("left")).message


def test_a_constant_sum_needs_no_search_but_an_inner_point(certified, tree_of):
    data, verdict = certified(tree_of(ENTRY), nashsweep.outcomes)
    claim = {"proof": {"kind": "constant-sum"}, "subsets": data["subsets"][:1]}
    assert "do not have a constant sum" in verdict(data | claim).message

    impossible = "chance", (1, 0), (0, 0), [move(0, "only", end(1, 2), end(1, 2)), end(5, 5)]
    data, verdict = certified(tree_of(impossible), nashsweep.outcomes)
    assert data["proof"] == claim["proof"] and verdict(data)
    assert not verdict(data | {"subsets": []})
    assert not verdict(data | {"subsets": data["subsets"] * 2})
    data["subsets"][0]["x"] = added_point(data, {1: 1})
    data["subsets"][0]["behaviour"][0]["moves"] = {"m0": "1", "m1": "0"}
    assert "uses every move" in verdict(data).message
    assert verdict(data | {"proof": None}).valid


def test_names_that_differ_only_in_case(certified):
    tree = Tree.signalling(
        *map(list, ("tT", "mM", "xX")), lambda t, m, r: (int(r == "x"), int(t == "t"))
    )
    data, verdict = certified(tree, nashsweep.outcomes)
    assert verdict(data)


def test_a_deep_tree_needs_no_recursion(certified):
    def turn(history):
        ends = len(history) == 1200 or history[-1:] == ("stop",)
        return (len(history), -len(history)) if ends else Tree.move(0, ["stop", "go"], len(history))

    data, verdict = certified(Tree.from_function(turn), nashsweep.outcomes)
    assert verdict(data)


def test_the_stored_certificates_are_accepted():
    assert nashsweep.verify(trees.beer_quiche(), SAMPLES / "certificate-tree-v3.json")
    assert nashsweep.verify(trees.one_card_poker(), SAMPLES / "certificate-constant-sum-v3.json")


def test_the_commands(cli):
    nashsweep.write(trees.first_price(6, 10), "auction.efg")  # its strategic form is refused
    assert cli("outcomes", "auction.efg", "--certificate", "proof.gz").status == 0
    assert re.match("Verified: the game has exactly", cli("verify", "auction.efg", "proof.gz").out)
    for option in (["--one"], ["--limit", 1]):
        cli("outcomes", "auction.efg", "--certificate", "partial", *option)
        assert cli("verify", "auction.efg", "partial").status == 3

    nashsweep.write(tree := trees.beer_quiche(), "small.efg")
    assert "not for a tree with 4 and 4 moves" in cli("verify", "small.efg", "proof.gz").out
    for file, command in itertools.product(["small.efg", TRADE], ["outcomes", "subsets"]):
        assert cli(command, file, "--minimize", "--certificate", "proof").status == 0
        assert cli("verify", file, "proof", "--minimize").status == 0
        assert cli("verify", file, "proof").status == 1
    for command in ("solve", "outcomes"):
        cli(command, "small.efg", "--certificate", "proof")
        assert nashsweep.verify(tree, "proof")
        assert nashsweep.verify(nashsweep.read("small.efg"), "proof")
    Path("proof").write_text(json.dumps(json.loads(Path("proof").read_text()) | {"version": 2}))
    assert cli("verify", "small.efg", "proof").status == 2
