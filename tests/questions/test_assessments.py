"""`check` with beliefs, and without, against the definitions on the tree itself."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest
from sequential_oracle import Plain, Side, hidden_tree
from tree_oracle import efg

import nashsweep
from nashsweep import InputError
from nashsweep.catalog import trees

# After the entrant stays out, the incumbent's two sets cannot tell the same two entries apart.
TWO_LOOKS = """EFG 2 R "" { "Entrant" "Incumbent" }
c "" 1 "" { "sun" 1/2 "rain" 1/2 } 0
p "" 1 1 "start" { "out" "left" "right" } 0
t "" 1 "" { 0, 2 }
p "" 2 1 "sunny" { "a" "b" } 0
t "" 2 "" { -1, 1 }
t "" 3 "" { -1, 0 }
p "" 2 1 "sunny" { "a" "b" } 0
t "" 4 "" { -1, 0 }
t "" 5 "" { -1, 2 }
p "" 1 1 "start" { "out" "left" "right" } 0
t "" 6 "" { 0, 2 }
p "" 2 2 "wet" { "a" "b" } 0
t "" 7 "" { -1, 2 }
t "" 8 "" { -1, 0 }
p "" 2 2 "wet" { "a" "b" } 0
t "" 9 "" { -1, 0 }
t "" 10 "" { -1, 1 }
"""
OUT = {"start": "out"}


@pytest.fixture
def looks(tmp_path):
    (path := tmp_path / "looks.efg").write_text(TWO_LOOKS)
    return path


def test_beliefs_that_contradict_each_other_are_perfect_bayesian_only(looks):
    beliefs = {"sunny": "left", "wet": [0, 1]}
    result = nashsweep.check(
        nashsweep.read_tree(looks), OUT, {"sunny": "a", "wet": "b"}, beliefs=beliefs
    )
    assert (result.is_perfect_bayesian, result.is_sequential) == (True, False)
    assert result.flaw == ("inconsistent", 1, "sunny", {}, None, None, ("wet",))


def test_play_that_needs_such_beliefs_is_not_sequential(looks):
    result = nashsweep.check(nashsweep.read_tree(looks), OUT, {"sunny": "a", "wet": "b"})
    assert (result.is_perfect_bayesian, result.is_sequential) == (True, False)
    assert (result.flaw.kind, result.flaw.moves) == (
        "unsupported",
        {"sunny": ("a",), "wet": ("b",)},
    )


def test_a_belief_that_is_left_out_is_found(looks):
    beliefs = {"sunny": {("sun", "left"): "1/2", "right": "1/2"}}
    result = nashsweep.check(
        nashsweep.read_tree(looks), OUT, {"sunny": "b", "wet": "a"}, beliefs=beliefs
    )
    assert result.is_sequential
    assert result.beliefs[1].probabilities == {"left": Fraction(1, 2), "right": Fraction(1, 2)}


def test_a_threat_that_no_belief_supports_is_named():
    tree = trees.two_entries()
    result = nashsweep.check(tree, OUT, {"entry": "fight"})
    assert result and result.is_subgame_perfect and not result.is_perfect_bayesian
    assert result.flaw[:4] == ("no belief", 1, "entry", {"entry": ("yield",)})
    assert "whatever Incumbent believes, yield at entry does better" in " ".join(
        str(result).split()
    )


def test_the_move_that_gains_is_named_with_its_gain():
    beliefs = {"entry": {"left": "1/4", "right": "3/4"}}
    flaw = nashsweep.check(trees.two_entries(), OUT, {"entry": "fight"}, beliefs=beliefs).flaw
    assert flaw[:5] == ("gain", 1, "entry", {"entry": ("yield",)}, Fraction(7, 4))


@pytest.mark.parametrize(
    ("beliefs", "cause"),
    [
        ({"dry": "left"}, "no information set.*sunny; wet"),
        ({"wet": "rain"}, "not one node.*left; right"),
        ({"wet": [1, 1]}, "must sum to exactly 1"),
        ({"wet": [1]}, "needs 2 probabilities"),
        ({"wet": {"left": 1, "rain, left": 0}}, "named twice"),
        (3, "must map information sets"),
    ],
)
def test_bad_beliefs_are_named(looks, beliefs, cause):
    with pytest.raises(InputError, match=cause):
        nashsweep.check(
            nashsweep.read_tree(looks), OUT, {"sunny": "a", "wet": "b"}, beliefs=beliefs
        )


@pytest.mark.parametrize(
    ("beliefs", "status", "kind"),
    [
        ("sunny: left; wet: right", 0, "inconsistent"),
        ('{"sunny": {"right": 1}}', 1, "gain"),
        ("Incumbent: wet: left=1/4, right=3/4", 0, "unsupported"),
    ],
)
def test_the_command_takes_beliefs(cli, looks, beliefs, status, kind):
    play = ["--x", "start: out", "--y", "sunny: a; wet: b", "--format", "json"]
    code, out, _ = cli("check", looks, *play, "--beliefs", beliefs)
    assert (code, json.loads(out)["flaw"]["kind"]) == (status, kind)


def _mix(rng, size):
    weights = [rng.choice([0, 0, 1]) for _ in range(size)]
    weights[rng.randrange(size)] += 1
    return [Fraction(w, sum(weights)) for w in weights]


def _is_perfect_bayesian(plain, play, beliefs):
    reached = plain.reached(play)
    for key, belief in beliefs.items():
        total = sum(reached.get(i, 0) for i in belief)
        if any(reached.get(i, 0) != p * total for i, p in belief.items()):
            return False
        if plain.most(play, key[0], belief) > sum(
            p * plain.worth(play, key[0], i) for i, p in belief.items()
        ):
            return False
    return True


def test_the_verdicts_agree_with_the_definitions(tmp_path):
    seen = Counter()
    for seed in range(40):
        (path := tmp_path / f"{seed}.efg").write_text(efg(hidden_tree(seed, 400)))
        tree, rng = nashsweep.read_tree(path), random.Random(seed)
        plain, found = Plain(tree), nashsweep.outcomes(tree, "sequential")
        assert all(nashsweep.check(tree, s, s, beliefs=s).is_sequential for s in found)
        for _ in range(8):
            start = rng.choice(list(found))
            play = {(b.player, b.information_set): [*b.moves.values()] for b in start.behaviour}
            key = rng.choice(list(play))
            play[key] = _mix(rng, len(play[key]))
            x, y = ({name: mix for (p, name), mix in play.items() if p == k} for k in (0, 1))
            result = nashsweep.check(tree, x, y)
            if result.is_sequential:
                trembles = {(p, name): [*moves.values()] for p, name, moves in result.trembles}
                assert not plain.flaw(trembles)
            elif all(max(mix) == 1 for mix in play.values()):
                supports = {key: (mix.index(1),) for key, mix in play.items()}
                sides = [Side(plain, player, supports) for player in (0, 1)]
                assert not all(s.point(*s.first) and s.trembles() is not None for s in sides)
            even = {key: [(int(not p), p or 1) for p in mix] for key, mix in play.items()}
            beliefs = {key: each for key, each in plain.beliefs(even).items() if each}
            key = rng.choice(list(beliefs))
            beliefs[key] = dict(zip(beliefs[key], _mix(rng, len(beliefs[key])), strict=True))
            given = [{}, {}]
            for (player, name), belief in beliefs.items():
                given[player][name] = {plain.data.history(i): p for i, p in belief.items()}
            marked = nashsweep.check(tree, x, y, beliefs=given)
            assert marked.is_perfect_bayesian == _is_perfect_bayesian(plain, play, beliefs)
            assert result.is_perfect_bayesian >= marked.is_perfect_bayesian
            if marked.is_sequential:
                trembles = {(p, name): [*moves.values()] for p, name, moves in marked.trembles}
                assert all(plain.beliefs(trembles)[key] == beliefs[key] for key in beliefs)
            assert str(result) and str(marked)
            seen.update(each.flaw and each.flaw.kind for each in (result, marked))
    assert seen.keys() >= {None, "bayes", "gain", "no belief", "inconsistent"}
