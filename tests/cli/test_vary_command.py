import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
import varying_oracle as brute
from conftest import SAMPLES

import nashsweep
from nashsweep import InputError


@pytest.fixture
def run(cli):
    def on_game(A, B, over, *options, command="vary"):
        Path("game.json").write_text(json.dumps({"A": A, "B": B}))
        status, out, err = cli(command, "game.json", "--over", over, *options)
        return status, re.sub(r"\s+", " ", out), err

    return on_game


def coordination(gain):
    return [[gain, 0], [0, 1]], [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("gain", "over", "parts"),
    [
        (
            "t-1/3",
            "t=..",
            ["all t Player 1 1", "t ≥ 1/3 Player 1 (3t - 1)/3", "change at t = 1/3."],
        ),
        ("t^2-t-1", "t=0..inf", ["t ≥ (1 + √5)/2 Player", "(1 + √5)/2 = 1.6180…"]),
        ("8-t^2", "t=-inf..0", ["-2√2 ≤ t ≤ 0 Player"]),
        ("t^3-2", "t=0..2", ["1.2599… ≤ t ≤ 2", "1.2599… is a root of t³ - 2."]),
        ("-(t-1)^2", "t=0..2", ["2 t = 1 Player 1 0"]),
        ("1/t", "t=-1..1", ["0 < t ≤ 1 Player 1 1/t", "or 0 < t ≤ 1", "Left out: t = 0, where"]),
        ("(t^3-2)*(2+1e-30-t^3)", "t=1..2", ["1.2599210498948731647672106072782", "6072784"]),
    ],
)
def test_the_table_reads_like_a_proposition(run, gain, over, parts):
    status, out, _ = run(*coordination(gain), over)
    assert status == 0 and out.endswith("The list is complete. ")
    assert [part for part in parts if part not in out] == []


def test_a_value_at_a_square_root_is_exact(run):
    _, out, _ = run([["-(t^2-2)^2", 0], [0, 1]], [["t", 0], [0, 1]], "t=1..2")
    assert "t = √2 Player 1 0 | 1: √2 - 1, 2: 2 - √2" in out


def test_latex(run):
    _, out, _ = run(*coordination("δ^2-1/2"), "δ=0..1", "--format", "latex")
    assert r"$\frac{\sqrt{2}}{2} \le \delta \le 1$" in out and r"\frac{2\delta^{2} - 1}{2}" in out
    assert out.isascii() and "#" not in out.replace(r"\#", "")


@pytest.mark.parametrize("seed", range(8))
def test_json_is_in_pythons_syntax_and_reads_back(run, seed):
    A, B = brute.random_game(seed, most=3, degree=2)
    game = brute.written(A), brute.written(B)
    status, out, _ = run(*game, "t=-3..inf", "--format", "json")
    fields = json.loads(out)
    assert (status, fields["format"], fields["version"]) == (0, "nashsweep-regimes", 1)
    assert fields["regimes"][0]["low"]["polynomial"] == [3, 1] and fields["range"][1] is None
    Path("answer.json").write_text(out, encoding="utf-8")
    stored, found = (
        nashsweep.read_regimes("answer.json"),
        nashsweep.vary(*game, over=("t", -3, None)),
    )
    assert list(stored) == list(found) and stored.over == found.over
    for record, regime in zip(fields["regimes"], found, strict=True):
        low = Fraction(record["low"]["decimal"])
        assert low - Fraction(1, 10**20) < regime.low < low + Fraction(1, 10**20)
        t = (brute.samples(regime) or [low])[0]
        for texts, equilibrium in zip(record["equilibria"], regime.equilibria, strict=True):
            values = [eval(text, {"t": t}) for text in texts["x"] + texts["payoffs"]]
            wanted = [brute.value(f, t) for f in equilibrium.x + equilibrium.payoffs]
            assert values == pytest.approx(wanted)


def test_two_roots_with_the_same_digits_are_stored_apart(tmp_path):
    found = nashsweep.vary(*coordination("2e-61-(t-1)^2"), over=("t", 0, 2))
    nashsweep.write(found, tmp_path / "close.json")
    assert nashsweep.read_regimes(tmp_path / "close.json").thresholds == found.thresholds


def test_the_stored_samples():
    table, tree = (
        nashsweep.read_regimes(SAMPLES / f"regimes-{k}-v1.json") for k in ("table", "tree")
    )
    assert table.poles == (1,) and table.thresholds[0].polynomial == (-2, 0, 1)
    assert table.at(2)[2].y == (Fraction(1, 3), Fraction(2, 3))
    assert tree.thresholds == (Fraction(1, 2),)
    assert tree.at("1/4").equilibria[0].behaviour[1].moves["beer"] == Fraction(1, 3)


def test_the_stored_sample_with_beliefs():
    found = nashsweep.read_regimes(SAMPLES / "regimes-tree-v2.json")
    assert (found.refinement, found.given) == ("sequential", ({"weak": "beer"}, {}))
    assert found.thresholds == (Fraction(1, 2),) and not found.at("1/4").equilibria
    (pooling,) = found.at("3/4").equilibria
    assert pooling.beliefs[0].probabilities["strong"] == Fraction(3, 4)
    assert "beer → walk (believes strong: p, weak: 1 - p)" in str(found)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"given": [{', '"given": [7, {'),
        ('"given": [{"weak": "beer"}', '"given": [{"weak": 1}'),
        ('"nodes": [[[', '"nodes": [[[1, '),
        ('"nodes": [', '"nodes": [1, '),
        ('"beliefs": [', '"beliefs": [null, '),
        ('"refinement": "sequential"', '"refinement": 3'),
        ('"poles"', '"symmetries": [[[1, "a"]]], "poles"'),
    ],
)
def test_a_damaged_file_with_beliefs(old, new, tmp_path):
    text = (SAMPLES / "regimes-tree-v2.json").read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "bad.json").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError):
        nashsweep.read_regimes(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"root": 2', '"root": 3', "regime 5.*real root"),
        ('"continua": [[', '"continua": [[9, ', "positions"),
        ('"x": ["0"', '"x": ["sqrt(t)"', "regime 1"),
        ('"version": 1', '"version": 3', "later release"),
        ('"polynomial": [2, 1]', '"polynomial": [-5, 1]', "above the high one|not in order"),
    ],
)
def test_a_damaged_file(old, new, cause, tmp_path):
    text = (SAMPLES / "regimes-table-v1.json").read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "bad.json").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        nashsweep.read_regimes(tmp_path / "bad.json")


@pytest.mark.parametrize("over", ["t=1", "t=0...5", "=0..1", "t=2..1", "t=a..b"])
def test_a_bad_range(run, over):
    status, out, err = run(*coordination("t"), over)
    assert (status, out) == (2, "") and "range" in err


def test_a_time_limit_is_said(run, ticking):
    A, B = map(brute.written, brute.random_game(5, 5, 2, 9))
    status, out, err = run(A, B, "t=-9..9", "--timeout", 8)
    assert status == 3 and "PARTIAL: it has the" in out and "for -9 ≤ t" in out
    assert "time limit" in err


def test_the_picture_has_every_branch_and_a_band(run):
    found = nashsweep.vary([["t", 0], [1, 1]], [[0, 0], [0, 1]], over=("t", 0, 3))
    rows, columns = nashsweep.plot.regimes(found).axes
    curves = [line.get_xydata() for line in columns.lines if line.get_linewidth() == 2]
    assert len(curves) == 3 and len(columns.collections) == 1 and not rows.collections
    t, y = next(curve for curve in curves if len(set(curve[:, 1])) > 1).T
    assert (t[0], t[-1]) == pytest.approx((1, 3), abs=1e-3) and y == pytest.approx(1 / t)
    status, _, _ = run(*coordination("1/t"), "t=..", "--payoffs", "-o", "a.svg", command="plot")
    assert status == 0 and Path("a.svg").exists()


TWICE = [[6, 0, -2], [8, 3, -2], [0, 0, -1]]
KEPT = "--refine", "subgame-perfect", "--given", "start: Keep; start: Keep"


@pytest.fixture
def twice(cli):
    names = dict.fromkeys(["row_names", "column_names"], ("Keep", "Shade", "War"))
    stage = nashsweep.Game(TWICE, list(zip(*TWICE, strict=True)), **names)
    nashsweep.write(nashsweep.Tree.repeated(stage, 2, discount="δ"), "twice.efg")

    def on_tree(over, *options, command="vary"):
        status, out, err = cli(command, "twice.efg", "--over", over, *options)
        return status, " ".join(out.split()), err

    return on_tree


def test_given_moves_exist_in_part_of_the_range(twice):
    status, out, _ = twice("δ=0..1", *KEPT)
    assert status == 0 and "1 1/2 ≤ δ ≤ 1 Player 1 3δ + 6 | start → Keep;" in out
    assert "NO subgame perfect equilibrium with the given moves for 0 ≤ δ < 1/2." in out
    _, out, _ = twice("δ=0..1", *KEPT, "--format", "latex")
    assert r"If $0 \le \delta < \frac{1}{2}$, there is none." in out
    fields = json.loads(twice("δ=0..1", *KEPT, "--format", "json")[1])
    assert (fields["version"], fields["refinement"]) == (2, "subgame-perfect")
    assert (fields["filter"], fields["given"]) == ("with the given moves", [{"start": "Keep"}] * 2)
    assert twice("δ=0..1", *KEPT, "-o", "a.png", command="plot")[0] == 0


def test_given_moves_exist_nowhere(twice):
    status, out, _ = twice("δ=0..1/4", *KEPT)
    assert status == 0 and "0 extreme subgame perfect outcomes with the given moves" in out
    assert twice("δ=0..1/4", *KEPT, "-o", "a.json")[0] == 0
    found = nashsweep.read_regimes("a.json")
    assert not found.thresholds and not found.at(0).equilibria and found.to_pandas().empty
    assert twice("δ=0..1/4", *KEPT, "-o", "a.png", command="plot")[0] == 0


def test_the_best_and_the_worst_of_a_table(run):
    _, out, _ = run(*coordination("t"), "t=0..2", "--best", "row")
    assert "Optimal for" in out and "2 equilibria (best row) for 0 ≤ t ≤ 2" in out
    _, out, _ = run(*coordination("t"), "t=1..2", "--worst", "row")
    assert "1 1 ≤ t ≤ 2 Player 1 t/(t + 1) | 1: 1/2, 2: 1/2" in out
    status, _, err = run(*coordination("t"), "t=0..2", "--best", "row", "--worst", "row")
    assert status == 2 and "--best" in err


def test_a_filter_of_a_picture_needs_a_range(cli):
    Path("game.csv").write_text("1 2\n3 4\n\n4 3\n2 1\n")
    status, _, err = cli("plot", "game.csv", "--best", "row", "-o", "a.png")
    assert status == 2 and "go with --over" in err


def test_a_picture_of_regimes_needs_its_range(cli):
    status, _, err = cli("plot", "game.json", "--kind", "regimes", "-o", "a.png")
    assert status == 2 and "--over t=0..5" in err
