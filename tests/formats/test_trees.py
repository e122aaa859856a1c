import contextlib
import itertools
import json
import random
import warnings
from fractions import Fraction as F
from typing import NamedTuple

import pytest
from conftest import ROOT, TRADE
from tables import mutated

import nashsweep
from nashsweep import Behaviour, Game, InputError, NashsweepWarning, UnsupportedError

POKER = ROOT / "examples" / "kuhn-poker.efg"
HEAD = 'EFG 2 R "" { "Ann" "Bob" }\n'
ENTRY = f"""{HEAD}p "" 1 1 "door" {{ "In" "Out" }} 0
p "" 2 1 "entered" {{ "Fight" "Yield" }} 0
t "" 1 "" {{ -1, -1 }} t "" 2 "" {{ 2, 1 }} t "" 3 "" {{ 0, 3 }}
"""
ABSENT_MINDED = f"""{HEAD}p "" 1 1 "" {{ "Exit" "On" }} 0 t "" 0
p "" 1 1 0 t "" 1 "" {{ 4 0 }} t "" 2 "" {{ 1 0 }}"""


class Node(NamedTuple):
    player: int | None  # None for chance, and at an end
    where: int
    payoffs: tuple
    children: list


def random_tree(rng, recall, depth=4, own=((), ()), sets=None):
    sets = {} if sets is None else sets
    payoffs = (rng.randint(-2, 2), F(rng.randint(-2, 2), 2)) if rng.random() < 0.6 else (0, 0)
    if not depth or (depth < 4 and rng.random() < 0.2):
        return Node(None, 0, payoffs, [])
    player = rng.choice([0, 1, 0, 1, None])
    key = (player, own[player] if recall and player is not None else (), rng.randrange(2))
    where, children = sets.setdefault(key, len(sets) + 1), []
    for move in range(2):
        after = [past + ((where, move),) * (p == player) for p, past in enumerate(own)]
        children.append(random_tree(rng, recall, depth - 1, after, sets))
    return Node(player, where, payoffs, children)


def nodes(node):
    yield node
    for child in node.children:
        yield from nodes(child)


def as_efg(tree):
    lines = [HEAD]
    for k, (player, where, (a, b), children) in enumerate(nodes(tree), 1):
        outcome = f'{k} "" {{ {a}, {b} }}' if a or b else "0"
        if not children:
            lines.append(f't "" {outcome}')
        elif player is None:
            lines.append(f'c "" {where} "" {{ "l" 1/3 "r" 2/3 }} {outcome}')
        else:
            moves = f'{{ "{where}.0" "{where}.1" }}'
            lines.append(f'p "" {player + 1} {where} "{where}" {moves} {outcome}')
    return "\n".join(lines)


def expected(node, shares, side):
    """The payoff when the second move at each information set has the given probability."""
    if not node.children:
        return node.payoffs[side]
    second = F(2, 3) if node.player is None else shares[node.where]
    branches = zip((1 - second, second), node.children, strict=True)
    return node.payoffs[side] + sum(p * expected(child, shares, side) for p, child in branches if p)


def reduced_plans(tree, player):
    """Every full plan, cut down to the information sets that it does not itself avoid."""

    def met(node, plan):
        if node.children and node.player == player:
            yield node.where, plan[node.where]
            yield from met(node.children[plan[node.where]], plan)
        else:
            yield from (move for child in node.children for move in met(child, plan))

    sets = sorted({node.where for node in nodes(tree) if node.player == player})
    full = (dict(zip(sets, m, strict=True)) for m in itertools.product((0, 1), repeat=len(sets)))
    return {frozenset(met(tree, plan)) for plan in full}


def plan_named(name):
    return {} if name == "no move" else dict(map(int, m.split(".")) for m in name.split("/"))


@pytest.mark.parametrize("recall", [True, False])
def test_the_strategic_form_against_brute_force(read, recall):
    for seed in range(60):
        tree = random_tree(random.Random(seed), recall)
        game = read(as_efg(tree))
        sides = [list(map(plan_named, names)) for names in (game.row_names, game.column_names)]
        for player, (plans, M) in enumerate(zip(sides, (game.A, game.B), strict=True)):
            theirs = reduced_plans(tree, player)
            assert len(plans) == len(theirs) and {frozenset(p.items()) for p in plans} == theirs
            assert M.tolist() == [
                [expected(tree, x | y, player) for y in sides[1]] for x in sides[0]
            ]


def test_behaviour_pays_and_reaches_what_the_mixed_strategies_do(read):
    def reached(node, shares):
        if node.children:
            second = F(2, 3) if node.player is None else shares[node.where]
            yield from [node.where] * (node.player is not None)
            for p, child in zip((1 - second, second), node.children, strict=True):
                yield from reached(child, shares) if p else ()

    for seed in range(60):
        rng = random.Random(seed)
        game = read(as_efg(tree := random_tree(rng, recall=True)))
        weights = [[rng.choice([0, 0, 1, 2]) + (k == 0) for k in range(n)] for n in game.shape]
        x, y = ([F(w, sum(side)) for w in side] for side in weights)
        places = {int(p.information_set): p for p in nashsweep.behaviour(game, x, y)}
        shares = {k: p.moves[f"{k}.1"] for k, p in places.items() if p.moves}
        payoffs = expected(tree, shares, 0), expected(tree, shares, 1)
        assert payoffs == nashsweep.check(game, x, y).payoffs
        assert set(reached(tree, shares)) == {k for k, p in places.items() if p.reached}


def test_against_pygambit(tmp_path):
    gambit, path = pytest.importorskip("pygambit"), tmp_path / "game.efg"

    def cells(game):  # the order of the strategies may differ
        rows = zip(game.A.tolist(), game.B.tolist(), strict=True)
        return sorted(sorted(zip(*row, strict=True)) for row in rows)

    trees = (as_efg(random_tree(random.Random(seed), recall=True)) for seed in range(40))
    for text in (POKER.read_text(), *trees):
        path.write_text(text)
        ours, theirs = nashsweep.read(path), gambit.read_efg(str(path))
        assert cells(Game(theirs)) == cells(ours)
        theirs.to_efg(str(path))
        assert cells(nashsweep.read(path)) == cells(ours)


def test_kuhn_poker():
    game = nashsweep.read(POKER)
    (subset,) = nashsweep.subsets(game)
    assert game.shape == (27, 64) and subset.payoff_ranges[0] == (F(-1, 18), F(-1, 18))
    play = {p[:2]: p.moves for p in nashsweep.behaviour(game, subset.x, subset.y)}
    assert play[1, "J after a check"]["J bets"] == play[1, "Q facing a bet"]["Q calls"] == F(1, 3)
    assert play[0, "K"]["K bets"] == 3 * play[0, "J"]["J bets"]


def test_moves_that_are_never_reached(read, cli):
    assert nashsweep.behaviour(read(ENTRY), "Out", "Fight") == (
        Behaviour(0, "door", {"In": 0, "Out": 1}, True),
        Behaviour(1, "entered", {"Fight": 1, "Yield": 0}, False),
    )
    out = cli("solve", "game", "--behaviour").out
    assert "Fight: 2/3, Yield: 1/3 (never reached)" in out
    assert "not only the subgame perfect ones" in " ".join(out.split())
    assert "subgame perfect" in cli("solve", "game", "--format", "gambit").err
    first = json.loads(cli("subsets", "game", "--behaviour", "--format", "json").out)["subsets"][0]
    assert first["behaviour"][1] == {
        "player": 2,
        "information_set": "entered",
        "moves": {"Fight": "0", "Yield": "1"},
        "reached": True,
    }


def test_behaviour_needs_a_tree_with_perfect_recall(read, cli):
    game = read(ABSENT_MINDED)
    assert (game.row_names, game.A.tolist()) == (("Exit", "On"), [[0], [1]])
    with pytest.raises(UnsupportedError, match="Ann has imperfect recall"):
        nashsweep.behaviour(game, "On", [1])
    assert cli("solve", "game").status == 0
    for file, cause in (("game", "imperfect recall"), (TRADE, "a game that was read from a tree")):
        status, out, err = cli("subsets", file, "--behaviour")
        assert (status, out) == (2, "") and cause in err


def test_a_deep_tree(read):
    forced = "".join(f'p "" 1 {k} "" {{ "on" }} 1 "" {{ 1, 2 }}\n' for k in range(1, 5001))
    game = read(f'{HEAD}{forced}t "" 0')
    assert (game.A.tolist(), game.B.tolist()) == ([[5000]], [[10000]])


def test_rounded_chance_is_scaled_with_a_warning(read):
    text = f'{HEAD}c "" 1 "" {{ "a" .3333 "b" .3333 "c" .3333 }} 0 t "" 1 "" {{3 0}} t "" 0 t "" 0'
    with pytest.warns(NashsweepWarning, match="scaled to sum to 1, first at line 2"):
        assert read(text).A.tolist() == [[1]]


TWICE = f"""{HEAD}p "" 1 1 "" {{ "l" "r" }} 0
p "" 2 1 "left" {{ "x" "y" }} 0 t "" 1 "" {{ 1 0 }} t "" 2 "" {{ 2 0 }}
p "" 2 1 SECOND 0 t "" 3 "" {{ 3 0 }} t "" 4 "" {{ 4 0 }}
"""


@pytest.mark.parametrize("second", ["", '"left" { "x" "y" }', '"" { "x" "y" }'])
def test_an_information_set_need_not_repeat_its_name(read, second):
    assert read(TWICE.replace("SECOND", second)).A.tolist() == [[1, 2], [3, 4]]


WIDE = (
    f'{HEAD}c "" 1 "" {{'
    + ' "" 1/40' * 40
    + " } 0\n"
    + "".join(f'p "" 1 {k} "" {{ "a" "b" }} 0 t "" 0 t "" 0\n' for k in range(1, 41))
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE, "1,099,511,627,776 × 1 reduced strategies, past the limit"),
        (ENTRY.replace('"Bob"', '"Bob" "Cy"'), "this has 3"),
        (ENTRY.replace('t "" 3 "" { 0, 3 }', ""), "expected a node.*the end of the file"),
        (ENTRY + 't "" 0', "line 5.*the tree is whole"),
        (ENTRY.replace('t "" 3', 't "" 2'), "line 4.*outcome 2 had other payoffs"),
        (ENTRY.replace('"" 2 1 "e', '"" 1 1 "e'), "line 3.*had other moves"),
        (TWICE.replace("SECOND", '"right" { "x" "y" }'), "line 4.*'right' here.*'left' at line 3"),
        (TWICE.replace("SECOND", '"right"'), "line 4.*'right' here.*'left' at line 3"),
        (f'{HEAD}c "" 1 "no. 1" {{ "a.b" 1/2 "c" 4999/10000 }} 0 t "" 0 t "" 0', "9999/10000"),
        (ENTRY.replace("{ 2, 1 }", "{ 2 }"), "line 4.*needs 2 payoffs"),
        (f'{HEAD}c "" 1 "" {{ "a" 1/2 "b" 1/3 }} 0 t "" 0 t "" 0', "line 2.*sum to 5/6"),
        (f'{HEAD}c "" 1 "" {{ "a" 2 "b" -1 }} 0 t "" 0 t "" 0', "negative"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_fuzzing_gives_a_game_or_an_input_error(read):
    rng, outcomes = random.Random(0), []
    seeds = [ENTRY, ABSENT_MINDED, as_efg(random_tree(rng, recall=True))]
    for _ in range(1000):
        with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
            outcomes.append(read(mutated(rng, rng.choice(seeds))))
    assert len(outcomes) > 20 and all(isinstance(game, Game) for game in outcomes)
