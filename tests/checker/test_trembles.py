import copy
import random
from fractions import Fraction as F

import pytest
import sequential_oracle as oracle
from conftest import SAMPLES
from tree_oracle import efg

import nashsweep
from nashsweep import InputError, NashsweepWarning
from nashsweep.catalog import trees


@pytest.fixture
def refined(certified):
    def certify(tree, refine="sequential", **options):
        with pytest.warns(NashsweepWarning, match="is a sequential equilibrium, but not"):
            return certified(tree, nashsweep.outcomes, refine=refine, **options)

    return certify


def test_the_verdict_says_what_is_proved(refined):
    data, verdict = refined(trees.beer_quiche())
    assert (verdict(data).valid, verdict(data).complete) == (True, False)
    assert verdict(data).message == (
        "Verified 2 sequential equilibria, one for each listed set, but NOT that the list is "
        "complete. Nor is the rest of each set checked."
    )
    data, verdict = refined(trees.beer_quiche(), "intuitive", given=({"weak": "beer"}, {}))
    assert "with the given moves, but NOT" in verdict(data).message
    assert "or fits its filter 'intuitive'" in verdict(data).message
    for given in ({"weak": "quiche"}, {}), ({}, {"weak": "beer"}):
        assert "lacks a move that is given" in verdict(data | {"given": given}).message


def test_a_nash_equilibrium_does_not_pass_for_sequential(certified):
    with pytest.warns(NashsweepWarning, match="is a Nash equilibrium"):
        data, verdict = certified(
            trees.two_entries(), nashsweep.outcomes, given=({"start": "out"}, {"entry": "fight"})
        )
    with pytest.raises(InputError, match='"trembles" is missing'):
        verdict(data | {"sequential": True})
    start = {"out": [0, "1"], "left": [2, "1"], "right": [1, "1"]}
    data["subsets"][0]["trembles"] = [
        {"player": 1, "information_set": "start", "moves": start},
        {"player": 2, "information_set": "entry", "moves": {"fight": [0, "1"], "yield": [1, "1"]}},
    ]
    assert "a move gains at 'entry'" in verdict(data | {"sequential": True}).message


@pytest.mark.parametrize("tremble", [None, [1], ["1", "1"], [1.0, "1"], [1, 1], [1, "1/0"]])
def test_a_malformed_tremble_is_refused(refined, tremble):
    data, verdict = refined(trees.two_entries())
    data["subsets"][0]["trembles"][0]["moves"]["out"] = tremble
    with pytest.raises(InputError, match="subset 1"):
        verdict(data)


@pytest.mark.parametrize("seed", range(15))
def test_forged_trembles_pass_only_if_they_are_right(refined, seed, tmp_path):
    (path := tmp_path / "tree.efg").write_text(efg(oracle.hidden_tree(seed)))
    data, verdict = refined(tree := nashsweep.read_tree(path))
    rng, plain = random.Random(seed), oracle.Plain(tree)
    assert verdict(data).valid

    def trembles(record):
        return {
            (at["player"] - 1, at["information_set"]): [(k, F(c)) for k, c in at["moves"].values()]
            for at in record["trembles"]
        }

    def plans(record):
        found = {(): 1}
        for key, moves in trembles(record).items():
            found |= {
                (key, m): found[plain.before[key]] * c * (not k) for m, (k, c) in enumerate(moves)
            }
        return found

    for _ in range(25):
        forged = copy.deepcopy(true := rng.choice(data["subsets"]))
        moves = rng.choice(forged["trembles"])["moves"]
        one, other = (rng.choice(list(moves)) for _ in range(2))
        if rng.random() < 0.4:
            moves[one], moves[other] = moves[other], moves[one]
        else:
            moves[one] = [rng.choice([-1, 0, 1, 1, 2, 5]), rng.choice(["0", "1", "1/9", "9"])]
        is_right = not plain.flaw(trembles(forged)) and plans(forged) == plans(true)
        assert verdict(data | {"subsets": [forged]}).valid == is_right


def test_the_stored_certificate():
    verdict = nashsweep.verify(trees.reputation(), SAMPLES / "certificate-sequential-v4.json")
    assert verdict.valid and "sequential" in verdict.message
