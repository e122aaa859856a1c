"""Every question takes the same rounding noise out of a game, and says so."""

import json
import pickle
from fractions import Fraction as F
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import nashsweep
from nashsweep import Game, NashsweepWarning, Tree, UnsupportedError, outcomes
from nashsweep.numerals.symbols import NO_SYMBOLS
from nashsweep.web.table import game_of_table, table_of

pytestmark = pytest.mark.filterwarnings("ignore::nashsweep.NashsweepWarning")

A, B = [[0.3, 0], [0.1 + 0.2, 1]], [[1, 0], [0, 1]]
NOISY, MEANT = Game(A, B), Game([["0.3", 0], ["0.3", 1]], B)
MOVED = F(4, 10**17)


def auction(value, other_value, bid, other_bid):
    """The bids are a place on the grid and a number."""
    wins = (bid[0] > other_bid[0]) + (bid[0] >= other_bid[0])
    return wins * (value - bid[1]) / 2, (2 - wins) * (other_value - other_bid[1]) / 2


def cournot(cost, other_cost, own, other):
    price = 2 - own[1] - other[1]
    return own[1] * (price - cost), other[1] * (price - other_cost)


def ultimatum(pie, _, offer, demand):
    return (pie - offer[1], offer[1]) if offer[0] >= demand[0] else (0, 0)


def grid_games(model, seed, shift=0):
    """A tree and a table in floats, and the same in Fractions."""
    rng = np.random.default_rng(seed)
    low, step = shift + F(int(rng.integers(3)), 10), F(int(rng.integers(1, 4)), 10)
    exact = [low + k * step for k in range(4)]
    floats = np.linspace(float(low), float(exact[-1]), 4)
    if seed % 2:
        floats = np.arange(float(low), float(exact[-1] + step / 2), float(step))
    for grid, share in ((floats, 0.7), (exact, F(7, 10))):
        moves, types = list(enumerate(grid[:3])), [grid[2], grid[3]]

        def pay(s, t, a, b, types=types, moves=moves):
            return model(types[s], types[t], moves[a], moves[b])

        prior = [[share, 1 - share], [1]]
        tree = Tree.bayesian([[0, 1], [1]], [range(3)] * 2, pay, prior)
        yield tree, Game([[pay(1, 1, a, b) for b in range(3)] for a in range(3)])


def described(found):
    return sorted((each.dimensions, each.payoff_ranges) for each in found)


@pytest.mark.parametrize(
    ("model", "shift"), [(auction, 0), (auction, 1000), (cournot, 0), (ultimatum, 0)]
)
def test_all_ways_of_asking_agree_on_grids(model, shift):
    for seed in range(5):
        (tree, game), (exact_tree, exact) = grid_games(model, seed, shift)
        assert tree == exact_tree, seed
        equilibria, sets = nashsweep.solve(exact), described(nashsweep.subsets(exact))
        assert list(nashsweep.solve(game)) == list(equilibria)
        assert set(nashsweep.equilibria(game)) == set(equilibria)
        assert described(nashsweep.subsets(game)) == described(outcomes(game)) == sets
        assert nashsweep.find_one(game) in equilibria
        assert all(nashsweep.check(game, *each) for each in equilibria)
        assert list(nashsweep.vary(game, over=("t", 0, 1)).at(0)) == list(equilibria)
        for ask in (nashsweep.best, nashsweep.stackelberg, nashsweep.correlated):
            assert ask(game).payoffs == ask(exact).payoffs
        assert nashsweep.undominated(game).game == nashsweep.undominated(exact).game


QUESTIONS = {
    "solve": nashsweep.solve,
    "subsets": nashsweep.subsets,
    "equilibria": lambda game: next(nashsweep.equilibria(game)),
    "best": nashsweep.best,
    "find_one": nashsweep.find_one,
    "restart": lambda game: nashsweep.find_one(game, start=nashsweep.find_one(game)),
    "correlated": nashsweep.correlated,
    "stackelberg": nashsweep.stackelberg,
    "max_entropy": nashsweep.max_entropy,
    "outcomes": outcomes,
    "refined": lambda game: outcomes(game, "sequential"),
    "vary": lambda game: nashsweep.vary(game, over=("t", 0, 1)),
    "undominated": nashsweep.undominated,
    "approximate": lambda game: nashsweep.approximate(game, epsilon=0.1),
    "check": lambda game: nashsweep.check(game, [1, 0], [1, 0]),
    "check_cells": lambda game: nashsweep.check(game, [[1, 0], [0, 0]]),
    "check_tree": lambda game: nashsweep.check(
        nashsweep.as_tree(game), {"start": "1"}, {"start": "1"}
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_answer_records_it(name):
    with pytest.warns(NashsweepWarning, match="rounding error"):
        moved = QUESTIONS[name](NOISY).perturbation
    assert moved.distance == MOVED and 0 <= moved.loss <= 4 * MOVED
    for game in (MEANT, Game(A, B, exact_floats=True)):
        assert QUESTIONS[name](game).perturbation is None


@pytest.mark.parametrize("name", ["correlated", "stackelberg", "outcomes", "vary", "max_entropy"])
def test_its_text_and_its_file_record_it(name, tmp_path):
    found = QUESTIONS[name](NOISY)
    assert "NEARBY" in found._repr_html_()
    nashsweep.write(found, tmp_path / "answer.json")
    kind = {"vary": "regimes", "max_entropy": "solution"}.get(name, name)
    stored = getattr(nashsweep, f"read_{kind}")(tmp_path / "answer.json")
    assert stored.perturbation == found.perturbation


@pytest.mark.parametrize(
    "command",
    [
        "solve --one",
        "solve --best welfare",
        "outcomes",
        "correlated",
        "stackelberg",
        "dominance",
        "check --x 1,0 --y 1,0",
        "vary --over t=0..1",
    ],
)
def test_the_commands_record_it(cli, command):
    Path("game").write_text(f"A = {A}\nB = {B}")
    name, *options = command.split()
    assert "NEARBY" in cli(name, "game", *options).out
    as_json = name, "game", *options, "--format", "json"
    assert F(json.loads(cli(*as_json).out)["perturbation"]["distance"]) == MOVED
    assert json.loads(cli(*as_json, "--exact-floats").out)["perturbation"] is None


def test_a_written_game_keeps_its_equilibria(tmp_path):
    with pytest.warns(NashsweepWarning, match="Rounding noise"):
        nashsweep.write(NOISY, tmp_path / "game.nfg")
    assert nashsweep.read(tmp_path / "game.nfg") == MEANT != NOISY


@pytest.mark.parametrize("ask", [nashsweep.solve, nashsweep.subsets, outcomes])
def test_a_certificate_is_for_the_game_that_was_meant(ask, tmp_path):
    found = ask(NOISY, certificate=(path := tmp_path / "proof.json"))
    assert len(found) == len(ask(MEANT)) > len(ask(Game(NOISY.A, NOISY.B)))
    verdict = nashsweep.verify(NOISY, path)
    assert verdict and "NEARBY" in verdict.message and verdict.perturbation.distance == MOVED
    assert nashsweep.verify(MEANT, path) and not nashsweep.verify(MEANT, path).perturbation
    assert not nashsweep.verify(Game(NOISY.A, NOISY.B), path).valid


def test_a_certificate_cannot_bring_its_own_game(tmp_path):
    nashsweep.solve(NOISY, certificate=(path := tmp_path / "proof.json"))
    for other in ([[0.3, 0], [0.3 + 1e-13, 1]], [[0.3, 0, 0], [0.1 + 0.2, 1, 0]]):
        assert not nashsweep.verify(Game(other), path).valid
        assert not nashsweep.verify(Game(other, np.eye(2, len(other[0]))), path).valid
    with pytest.raises(UnsupportedError, match="certificate"):
        nashsweep.solve([[0.3, 0], [0.3001, 1]], B, tolerance=0.001, certificate=path)


@pytest.mark.parametrize("ask", [nashsweep.subsets, outcomes])
def test_a_resumed_run_records_it(ask, tmp_path):
    options = {"checkpoint": tmp_path / "run", "certificate": tmp_path / "proof"}
    ask(NOISY, limit=1, **options)
    found = ask(NOISY, **options)
    assert described(found) == described(ask(MEANT)) and found.perturbation.distance == MOVED
    assert nashsweep.verify(NOISY, tmp_path / "proof")


def test_a_checkpoint_that_began_with_the_noise_says_so(tmp_path):
    nashsweep.solve(NOISY, tolerance=0, limit=1, checkpoint=tmp_path / "run")
    with pytest.warns(NashsweepWarning, match="Rounding noise stays"):
        assert nashsweep.solve(NOISY, checkpoint=tmp_path / "run").perturbation is None


def test_the_pages_cells_keep_the_noise_for_the_answer_to_record():
    given = Game([[0.1 + 0.2 - 0.3, 0.1 + 0.2], [0, 1]], B)
    shown = game_of_table(json.loads(json.dumps(table_of(given))), NO_SYMBOLS)
    assert shown == given and nashsweep.subsets(shown).perturbation.distance < 1e-16


def gamble(shares, prizes, sure):
    """The first player takes the sure payoff or the gamble."""

    def turn(history):
        if not history:
            return Tree.move(0, ["sure", "gamble"])
        if history == ("gamble",):
            return Tree.chance(dict(enumerate(shares)))
        return (prizes[history[1]] if history[1:] else sure), 0

    return Tree.from_function(turn)


ROOT = 2**0.5


@pytest.mark.parametrize(
    ("shares", "prizes", "sure"),
    [
        ([1 - 0.9, 0.9], [10, 0], 1),
        ([0.7, 0.3, 1 - 0.7 - 0.3], [0, 10, 5], 3),
        ([0.9, 0.1, 1 - 0.9 - 0.1], [0, 10, 5], 1),
        ([1 / np.pi, 1 - 1 / np.pi], [0.1 + 0.2, 0.7 - 0.4], 0.3),
        ([1 / 3, 2 / 3], [ROOT * ROOT * ROOT / 2, ROOT], ROOT),
        ([0.5, 0.5, 0], [0.1 + 0.2, 0.2 + 0.4, ROOT], 0.45),
        (np.float32([0.1, 0.9]), np.float32([0.1, 0.2]) * 3 + np.float32(0.1), 0.67),
    ],
)
def test_a_tie_is_restored_before_chance_multiplies(shares, prizes, sure):
    step = nashsweep.backward_induction(tree := gamble(shares, prizes, sure))[-1]
    assert step.best == ("sure", "gamble") and 0 < step.perturbation.distance < 1e-6
    assert outcomes(tree, "subgame-perfect").perturbation == step.perturbation
    assert pickle.loads(pickle.dumps(tree)) == tree


@pytest.mark.parametrize(
    ("shares", "prizes", "sure"),
    [
        ([1 / 1326, 1325 / 1326], [1, 0], 0),
        ([np.exp(-40), 1 - np.exp(-40)], [1, 0], 0),
        ([0.5, 0.5], [1 + 2.0**-40, 1], 1),
        ([0.5, 0.5], ["0.30000000000000004", 0.3], 0.3),
        ([1 / 8] * 8, np.exp(-(np.arange(8.0) ** 2)), 0),
    ],
)
def test_what_is_meant_stays(shares, prizes, sure):
    step = nashsweep.backward_induction(gamble(shares, prizes, sure))[-1]
    assert step.best == ("gamble",) and step.perturbation is None


def test_a_small_perturbation_on_purpose_stays():
    rng = np.random.default_rng(0)
    payoffs = rng.integers(1, 4, (2, 4, 4)) / 10 + 1e-11 * rng.random((2, 4, 4))
    assert nashsweep.solve(*payoffs).perturbation is None


@pytest.mark.parametrize("scale", [1e-320, 1e-300, 1e300])
def test_the_ends_of_the_range_of_floats(scale):
    payoffs = np.array([[np.pi, np.e], [0, 1e7 * ROOT]]) * scale
    game = Game(payoffs, payoffs)
    assert nashsweep.check(game, *nashsweep.find_one(game))


def test_the_other_builders():
    tree = Tree.repeated(NOISY, 2, discount=0.1 * 7)
    assert tree == Tree.repeated(MEANT, 2, "0.7") and outcomes(tree, one=True).perturbation
    signals = [
        Tree.signalling(["a", "b"], [0, 1], [0, 1], lambda t, m, r, x=x: (x * m, r), [p, 1 - p])
        for x, p in ((0.3, 0.9), (0.1 + 0.2, F(9, 10)), (F(3, 10), F(9, 10)))
    ]
    assert signals[0] == signals[1] == signals[2]
    moved = [bool(outcomes(each, "intuitive").perturbation) for each in signals]
    assert moved == [True, True, False]
    factored = Game.from_factors(A, [1, 2], [0.1 * 3, 1])
    exact = Game.from_factors(MEANT.A, [1, 2], ["0.3", 1])
    assert nashsweep.as_tree(factored) == nashsweep.as_tree(exact)


def test_beside_a_parameter():
    def regimes(game, *second):
        found = nashsweep.vary(game, *second, over=("t", 0, 1))
        return list(found), bool(found.perturbation)

    table, _ = regimes([["0.3", 0], ["0.3", "t"]], B)
    assert regimes([[0.3, 0], [0.1 + 0.2, "t"]], B) == (table, True)
    tree, _ = regimes(gamble(["t", "1-t"], ["0.3", "0.3"], "0.3"))
    assert regimes(gamble(["t", "1-t"], [0.1 + 0.2, 0.3], 0.3)) == (tree, True)
    assert regimes(Tree.repeated(NOISY, 1, "t")) == (regimes(Tree.repeated(MEANT, 1, "t"))[0], True)
    t = pytest.importorskip("sympy").Symbol("t")
    table, _ = regimes([["0.3/(1+t)", 0], ["0.3/(1+t)", 1]], B)
    assert regimes([[0.3 / (1 + t), 0], [(0.1 + 0.2) / (1 + t), 1]], B) == (table, True)


def test_a_computed_value_of_a_symbol():
    with pytest.warns(NashsweepWarning, match="the value of c"):
        assert Game([[0.3, 0], ["c", 1]], B, values={"c": 0.1 + 0.2}) == MEANT
    assert Game([["c"]], values={"c": 0.1 + 0.2 - 0.3}).A[0, 0] == 0
    assert Game([["c"]], values={"c": 0.1 + 0.2}, exact_floats=True).A[0, 0] > F(3, 10)
    found = nashsweep.vary([[0.3, 0], ["c", 1]], B, over=("c", 0, 1))
    assert list(found.at(0.1 + 0.2)) == list(nashsweep.solve(MEANT))


@pytest.mark.parametrize("digits", [15, 16, 17])
@pytest.mark.parametrize("name", ["types.csv", "types.xlsx"])
def test_a_sheet_of_types(name, digits, tmp_path):
    def written(name, one, number):
        rows = [["type", "probability", "Row", "Column", "Row gets", "Column gets"]]
        for (kind, share), i, j in product(
            enumerate([one / 1111, 1 - one / 1111]), *[range(2)] * 2
        ):
            gain = one * (kind + 3) / 37 - (one * i / 10 + one * j / 5 + one / 10) / 3
            rows.append([f"T{kind}", number(share), f"a{i}", f"b{j}", number(gain), i])
        (path := tmp_path / name).write_text("\n".join(",".join(map(str, row)) for row in rows))
        if name.endswith("xlsx"):
            book = pytest.importorskip("openpyxl").Workbook()
            for row in rows:
                book.active.append(row)
            book.save(path)
        return path

    path = written(name, 1.0, lambda value: float(f"{value:.{digits}g}"))
    tree = nashsweep.read_tree(path, knows="row")
    assert tree == nashsweep.read_tree(written("exact.csv", F(1), str), knows="row")
    assert outcomes(tree).perturbation.distance < 1e-14
    assert not outcomes(nashsweep.read_tree(path, knows="row", exact_floats=True)).perturbation


def test_the_files_of_trees(tmp_path):
    (xml := tmp_path / "tree.xml").write_text(
        '<gte><extensiveForm><node player="1">'
        + "".join(
            f'<outcome move="{move}"><payoff player="1">{payoff}</payoff>'
            '<payoff player="2">0</payoff></outcome>'
            for move, payoff in (("a", 0.3), ("b", 0.1 + 0.2))
        )
        + "</node></extensiveForm></gte>"
    )
    assert nashsweep.backward_induction(nashsweep.read_tree(xml))[0].best == ("a", "b")
    solution = nashsweep.solve(nashsweep.read(xml))
    assert len(solution) == 2 and solution.perturbation.distance == MOVED
    assert len(nashsweep.solve(nashsweep.read(xml, exact_floats=True))) == 1
    text = (
        'EFG 2 R "" { "1" "2" } p "" 1 1 "" { "a" "b" } 0 '
        f't "" 1 "" {{ 0.3, 0 }} t "" 2 "" {{ {0.1 + 0.2}, 0 }}'
    )
    (efg := tmp_path / "tree.efg").write_text(text)
    assert nashsweep.backward_induction(nashsweep.read_tree(efg))[0].best == ("b",)
    members = {"__module__": "pygambit", "is_tree": True, "players": "12", "to_efg": lambda _: text}
    assert nashsweep.backward_induction(type("Game", (), members)())[0].best == ("a", "b")


@pytest.mark.parametrize("kind", ["f8", "f4"])
def test_find_one_converts_few_random_floats(kind, monkeypatch):
    from nashsweep.numerals import floats

    sizes, convert = [0], floats._converted
    monkeypatch.setattr(floats, "_converted", lambda v, *r: sizes.append(v.size) or convert(v, *r))
    payoffs = np.random.default_rng(0).normal(100, 1, (2, 150, 150)).astype(kind)
    assert nashsweep.find_one(*payoffs).perturbation is None and max(sizes) < 150**2 / 4


def test_penalties_do_not_make_a_payoff_noise():
    A = [[0.1 + 0.2, -1e15, -2e15], [0, -4e15, -3e15]]
    (found,) = nashsweep.solve(A, [[1, 0, 0], [1, 0, 0]])
    assert found.payoffs[0] == F(3, 10)


def test_a_certificate_cannot_move_an_exact_payoff(certified):
    B, forged = [[1, 0], [0, 1]], [[1 - F(1, 10**15), 0], [1, F(3, 10)]]
    data, verdict = certified(nashsweep.Game(forged, B))
    data |= {key: [list(map(str, row)) for row in M] for key, M in (("A", forged), ("B", B))}
    assert verdict(data)
    assert not verdict(data, nashsweep.Game([[1, 0], [1, 0.1 + 0.2]], B)).valid
