"""`check` on subgame perfection, against trying every pure strategy in every subgame."""

import itertools
import json
import random
from collections import Counter
from fractions import Fraction as F

from tree_oracle import OPT_OUT, efg, expected, random_tree

import nashsweep
from nashsweep import SubgameGain, Tree


def sets_in(node):
    """With each set's width, once for each of its nodes."""
    player, name, _, children = node
    own = Counter([(player, name, len(children))] if player in (0, 1) else [])
    return sum(map(sets_in, children), own)


def subgames(node, whole, moves=()):
    if node[3] and all(whole[key] == count for key, count in sets_in(node).items()):
        yield moves, node
    for k, child in enumerate(node[3]):
        yield from subgames(child, whole, (*moves, "lr"[k] if node[0] == "chance" else f"m{k}"))


def pure(k, width):
    return [int(k == j) for j in range(width)]


def loss(node, play, player):
    own = [key for key in sets_in(node) if key[0] == player]
    changes = (
        {key[:2]: pure(k, key[2]) for key, k in zip(own, choice, strict=True)}
        for choice in itertools.product(*(range(width) for *_, width in own))
    )
    return max(expected(node, play | c)[player] for c in changes) - expected(node, play)[player]


def checked(tree, play):
    x, y = ({name: mix for (p, name), mix in play.items() if p == side} for side in (0, 1))
    return nashsweep.check(tree, x, y)


def cases(folder):
    """Each gain that is reported is then taken, which often leads to subgame perfection."""
    for seed in range(150):
        nested, rng = random_tree(seed, 3 + seed % 2), random.Random(seed)
        (folder / "tree.efg").write_text(efg(nested))
        tree, play = nashsweep.read_tree(folder / "tree.efg"), {}
        parts = dict(subgames(nested, sets_in(nested)))
        for player, name, width in sets_in(nested):
            mixed = rng.random() < 0.3
            play[player, name] = (
                [F(1, width)] * width if mixed else pure(rng.randrange(width), width)
            )
        for _ in range(8):
            yield tree, parts, play, (result := checked(tree, play))
            if not result.subgame_gain:
                break
            play = changed(play, result.subgame_gain)


def changed(play, found):
    moves = {(found.player, at): m for at, m in found.then.items()}
    moves[found.player, found.information_set] = found.move
    return play | {at: pure(int(move[1:]), len(play[at])) for at, move in moves.items()}


def test_the_verdict_and_the_gain_are_those_of_brute_force(tmp_path):
    seen = Counter()
    for _, parts, play, result in cases(tmp_path):
        failing = {at for at, node in parts.items() if loss(node, play, 0) or loss(node, play, 1)}
        assert result.is_subgame_perfect is (not failing)
        seen[result.is_equilibrium, not failing] += 1
        if found := result.subgame_gain:
            node, depth = parts[found.subgame], len(found.subgame)
            assert [at for at in failing if at[:depth] == found.subgame] == [found.subgame]
            before, after = (expected(node, p)[found.player] for p in (play, changed(play, found)))
            assert after - before == found.gain > 0
            seen["then"] += bool(found.then)
    assert seen[True, True] > 50 and seen[True, False] > 10 and seen["then"] > 3


def test_with_play_left_out_it_is_false_only_if_it_is_so_with_that_play(tmp_path):
    seen = Counter()
    for tree, parts, play, whole in cases(tmp_path):
        # A set's name is the player's own last set, the move there, and a letter.
        given = {}
        for (player, name), mix in play.items():
            if len(name) == 1 or given.get((player, name[:-2]), [0] * 3)[int(name[-2])]:
                given[player, name] = mix
        missing = {at for at in play.keys() - given.keys() if len(play[at]) > 1}
        result = checked(tree, given)
        assert {(p, name) for p in (0, 1) for name in result.left_out[p]} == missing
        if found := result.subgame_gain:
            assert loss(parts[found.subgame], play, found.player) >= found.gain > 0
        else:
            assert result.is_equilibrium and result.is_subgame_perfect is (
                None if missing else True
            )
            told = [n for n in parts.values() if missing.isdisjoint(key[:2] for key in sets_in(n))]
            assert not any(loss(node, play, player) for node in told for player in (0, 1))
        seen[bool(missing), result.is_subgame_perfect] += 1
        assert missing or found == whole.subgame_gain
    assert seen[True, None] > 10 and seen[True, False] > 10


def test_a_subgame_that_chance_never_picks_counts():
    turns = {(): Tree.chance({"a": 1, "b": 0}), ("b",): Tree.move(1, ["low", "high"], "late")}
    tree = Tree.from_function(lambda history: turns.get(history, (0, int("high" in history))))
    result = nashsweep.check(tree, {}, {"late": "low"})
    assert result and result.subgame_gain == SubgameGain(("b",), 1, "late", "high", {}, 1)


def test_a_deep_tree(tmp_path):
    lines = ['EFG 2 R "" { "A" "B" }']
    for k in range(6000):
        paid = (k + 2, k) if k % 2 == 0 else (k, k + 2)
        lines += [f'p "" {k % 2 + 1} {k // 2 + 1} "{k}" {{ "take" "pass" }} 0']
        lines += [f't "" {k + 1} "" {{ {paid[0]}, {paid[1]} }}']
    (tmp_path / "tree.efg").write_text("\n".join([*lines, 't "" 6001 "" { 6002, 6000 }']))
    tree = nashsweep.read_tree(tmp_path / "tree.efg")
    x, y = (dict.fromkeys(sets, "take") for sets in tree.information_sets)
    assert nashsweep.check(tree, x, y).is_subgame_perfect
    found = nashsweep.check(tree, x, y | {"5001": "pass"}).subgame_gain
    assert found == SubgameGain(("pass",) * 5001, 1, "5001", "take", {}, 1)


def test_the_command_says_each_verdict(cli, tmp_path):
    (tmp_path / "tree.efg").write_text(OPT_OUT)

    def said(x, y, *options):
        return cli("check", "tree.efg", "--behaviour", "--x", x, "--y", y, *options).out

    def words(x, y):
        return " ".join(said(x, y).split())

    assert "It is subgame perfect." in words("start: Out; coin: 2/3,1/3", "guess: 1/2,1/2")
    assert "not decided" in (out := words("start: Out", "guess: t")) and "for One at coin." in out
    threat = "start: Out; coin: H", "guess: t"
    assert "after In, One gains 4 by playing T at information set coin." in words(*threat)
    assert "in the whole game, One gains 2 by playing In at information set start" in words(
        "start: Out", "guess: h"
    )
    fields = json.loads(said(*threat, "--format", "json"))
    assert fields["is_equilibrium"] and fields["is_subgame_perfect"] is False
    assert fields["left_out"] == [[], []]
    assert fields["subgame_gain"] == {
        "subgame": ["In"],
        "player": 1,
        "information_set": "coin",
        "move": "T",
        "then": {},
        "gain": "4",
    }
