"""What `given` means. Its comparisons with brute force are beside those of each refinement."""

import json
from fractions import Fraction as F

import pytest

import nashsweep
from nashsweep import InputError
from nashsweep.catalog import trees


def test_a_move_off_the_path_is_a_threat():
    def payoffs(reply, refine=None):
        found = nashsweep.outcomes(trees.beer_quiche(), refine, given=({}, {"quiche": reply}))
        return [subset.payoff_ranges[0][0] for subset in found]

    assert payoffs("duel") == payoffs("duel", "intuitive") == [F(29, 10)]
    assert payoffs("walk") == [F(21, 10)] and payoffs("walk", "intuitive") == []


def test_a_given_move_may_need_any_equilibrium_of_a_later_subgame():
    tree = trees.repeated_chicken(2)
    given = [{next(iter(sets)): "C"} for sets in tree.information_sets]
    (one,) = nashsweep.outcomes(tree, "subgame-perfect", given=given, one=True)
    assert nashsweep.check(tree, one, one).is_subgame_perfect
    assert all(history[:2] == ("C", "C") for history in one.end_probabilities)


def test_a_large_constant_sum_tree_agrees_with_exact_pivots(monkeypatch):
    tree, conditions = trees.leduc(2), []
    for player, name, _, moves, *_ in nashsweep.outcomes(tree)[0].play:
        varying = [{name: move} for move, (low, high) in moves.items() if low < high]
        conditions += [({}, each) if player else (each, {}) for each in varying]

    def shapes():
        found = [
            nashsweep.outcomes(tree, given=given) for given in conditions[:: len(conditions) // 3]
        ]
        assert all(nashsweep.check(tree, s, s) for each in found for s in each)
        return [[subset.dimensions for subset in each] for each in found]

    guided = shapes()
    monkeypatch.setattr("nashsweep.solving.planning.barred.optimal_plans", lambda *_: None)
    assert guided == shapes() and any(guided)


def test_a_plan_that_avoids_the_given_set_must_still_be_optimal():
    given = {}, {"1, call, call, 1, call, raise, raise": "fold"}
    found = nashsweep.outcomes(trees.leduc(3), given=given)
    assert found.complete and not found


def test_a_symmetry_must_keep_the_given_moves():
    tree = trees.cheap_talk(2, 3, 0)
    name, moves = next(iter(tree.information_sets[0].items()))
    assert "stands for" in str(nashsweep.outcomes(tree, given=({name: moves[0]}, {})))
    found = nashsweep.outcomes(tree, given=({name: moves[0]}, {moves[1]: "0"}))
    assert found and "stands for" not in str(found)


@pytest.mark.parametrize("refine", [None, "subgame-perfect", "intuitive"])
@pytest.mark.parametrize("weak", ["beer", "quiche"])
def test_it_is_stored_and_certified(refine, weak, tmp_path):
    given, proof = ({"strong": "beer", "weak": weak}, {}), tmp_path / "proof.json"
    unchecked = "intuitive" if refine == "intuitive" else "given moves"  # trembles prove those
    with pytest.warns(nashsweep.NashsweepWarning, match=f"not that none is missing.*{unchecked}"):
        found = nashsweep.outcomes(trees.beer_quiche(), refine, given=given, certificate=proof)
    assert len(found) == (weak == "beer") and found.filter == "with the given moves"
    assert not nashsweep.verify(trees.beer_quiche(), proof)
    nashsweep.write(found, path := tmp_path / "found.json")
    again = nashsweep.read_outcomes(path)
    assert again.given == given == again.to_pandas().attrs["given"] and str(again) == str(found)
    if found:
        path.write_text(
            json.dumps(json.loads(path.read_text()) | {"given": [{}, {"beer": "duel"}]})
        )
        with pytest.raises(InputError, match='lacks a move that is "given"'):
            nashsweep.read_outcomes(path)


@pytest.mark.parametrize("refine", [None, "subgame-perfect"])
@pytest.mark.parametrize("tree", [trees.repeated_chicken(1), trees.repeated_dilemma(2)])
def test_a_checkpoint_is_of_one_condition(tree, refine, tmp_path):
    last = list(tree.information_sets[0])[-1]
    conditions = [None, ({last: "C"}, {}), ({last: "D"}, {})]
    for number, given in enumerate(conditions):
        path = tmp_path / f"{number}.db"
        first, again = (
            nashsweep.outcomes(tree, refine, given=given, checkpoint=path) for _ in "12"
        )
        assert str(first) == str(again) == str(nashsweep.outcomes(tree, refine, given=given))
        for other in (each for each in conditions if each != given):
            with pytest.raises(InputError, match="this checkpoint is of"):
                nashsweep.outcomes(tree, refine, given=other, checkpoint=path)


def test_a_stopped_run_does_not_say_that_there_is_none(ticking):
    for options in ({}, {"one": True}, {"best": "row"}):
        given = {"start": "D"}, {}
        found = nashsweep.outcomes(trees.repeated_chicken(3), given=given, timeout=1e-9, **options)
        assert not found.complete and "There is NO" not in str(found)


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ({"strong": "beer"}, "a mapping for each of the two players"),
        ("strong: beer", "a mapping for each of the two players"),
        (({}, {"strong": "beer"}), "'strong' is not one of the information sets of 'Receiver'"),
        (({"strong": "wine"}, {}), "'wine' is not one of the moves there"),
        (({"strong": {"beer": "1/2", "quiche": "1/2"}}, {}), "name one move"),
        (({"strong": ["beer", "quiche"]}, {}), "name one move"),
        (({"strong": None}, {}), "name one move"),
    ],
)
def test_bad_conditions(given, text):
    with pytest.raises(InputError, match=text):
        nashsweep.outcomes(trees.beer_quiche(), given=given)
