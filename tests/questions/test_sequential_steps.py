import json
import random
from itertools import product
from pathlib import Path

import pytest
import sequential_oracle as oracle
from conftest import SAMPLES
from tree_oracle import efg

import nashsweep
from nashsweep import InputError, Tree
from nashsweep.catalog import trees


def worked(tree, refine="sequential", **options):
    return nashsweep.sequential_steps(nashsweep.outcomes(tree, refine, **options))


def words(steps):
    return " ".join(str(steps).split())


def test_the_cases_of_beer_and_quiche():
    text = words(worked(trees.beer_quiche(), "intuitive"))
    for part in (
        "Case 1: pooling",
        "lead to beer with probability (9/10)·1 + (1/10)·1 = 1",
        "strong: (9/10)·1 ÷ 1 = 9/10",
        "duel: (9/10)·0 + (1/10)·1 = 1/10",
        "the belief in strong is 0 to 1/2",
        "It passes the intuitive criterion. Case 2: separating",
        "weak gets 1, but would get 2 by sending beer. So this is no equilibrium.",
        "It fails the intuitive criterion.",
        "no outcome in which the sender mixes",
    ):
        assert part in text


@pytest.mark.parametrize("seed", range(12))
def test_each_case_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    payoffs = {key: [rng.randint(0, 3) for _ in "ab"] for key in product("st", "lr", "ud")}
    tree = Tree.signalling(list("st"), list("lr"), list("ud"), lambda *key: payoffs[key], [1, 2])
    steps = worked(tree)
    assert len(steps.cases) == 4 and str(steps)
    for case in steps.cases:
        assert case.is_sequential == bool(oracle.cells(tree, (case.messages, {})))
        assert not (case.is_sequential and case.deviation)
    mixing = [s for s in steps.found if any(1 not in b.moves.values() for b in s.behaviour[:2])]
    assert len(steps.worked) == len(mixing)


@pytest.mark.parametrize("seed", range(12))
def test_the_arithmetic_is_that_of_the_definition(seed, tmp_path):
    (path := tmp_path / "tree.efg").write_text(efg(oracle.hidden_tree(seed)))
    steps, plain = worked(tree := nashsweep.read_tree(path)), oracle.Plain(tree)
    assert str(steps) and steps._repr_html_()
    for component, place, choices in steps.worked:
        subset = steps.found.components[component].subsets[place]
        beliefs = plain.beliefs({t[:2]: list(t.moves.values()) for t in subset.trembles})
        for step in choices:
            belief, play = beliefs[step[:2]], oracle.play_of(subset)
            assert [node.belief for node in step.nodes] == list(belief.values())
            assert {move for move, p in step.moves.items() if p} <= set(step.best)
            assert step.payoffs[step.best[0]] == plain.most(play, step.player, belief)


def test_what_is_left_out_is_said():
    assert "at most 24 information sets, and this has 39" in words(worked(trees.reputation(3)))
    assert "81 pure strategies, too many" in words(worked(trees.spence(4, 3, 2)))
    assert "There may be others." in words(worked(trees.beer_quiche(), limit=1))
    assert not worked(trees.beer_quiche(), best="row").cases
    with pytest.raises(InputError, match="takes an answer such as"):
        worked(trees.beer_quiche(), None)


def test_the_command_in_each_format(cli):
    nashsweep.write(trees.beer_quiche(), "beer.efg")
    steps = worked(nashsweep.read_tree("beer.efg"))
    command = "outcomes", "beer.efg", "--refine", "sequential", "--steps"
    out = cli(*command).out
    assert "The list is complete" in out and out.endswith(str(steps).partition("\n")[2] + "\n")
    assert r"$\frac{9}{10} \cdot 1 \div 1 = \frac{9}{10}$" in cli(*command, "--format", "latex").out
    nashsweep.write(steps, "steps.json")
    assert (out := cli(*command, "--format", "json").out) == Path("steps.json").read_text()
    assert (
        json.loads((SAMPLES / "sequential-steps-v1.json").read_text()).keys()
        <= json.loads(out).keys()
    )
    assert [case["is_sequential"] for case in json.loads(out)["cases"]] == [
        True,
        False,
        False,
        True,
    ]
    nashsweep.write(trees.centipede(), "seen.efg")
    assert "Backward induction" in cli("outcomes", "seen.efg", *command[2:]).out


def test_names_stay_text(tmp_path):
    names = r"\input{x}", "<b>\x02$"
    tree = Tree.signalling(names, names, names, lambda *key: (0, len(set(key))), player_names=names)
    nashsweep.write(steps := worked(tree), path := tmp_path / "steps.tex")
    assert r"\input" not in path.read_text() and "<b>" not in steps._repr_html_()
