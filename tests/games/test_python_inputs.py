import subprocess
import sys
from fractions import Fraction as F

import numpy as np
import oracle
import pandas
import pytest
from conftest import TRADE
from hypothesis import given
from hypothesis import strategies as st

import nashsweep
from nashsweep import Game, InputError, NashsweepWarning, catalog

EXAMPLE = catalog.paper_example()
A, B = EXAMPLE.A.astype(int), EXAMPLE.B.astype(int)


@given(st.fractions(-1000, 1000, max_denominator=1000), st.decimals(-(10**6), 10**6, places=6))
def test_floats_mean_small_fractions_and_short_decimals(small, decimal):
    row = [float(small), float(decimal)]
    assert Game([row]).A.tolist() == Game(np.array([row])).A.tolist() == [[small, F(decimal)]]


def test_the_float_rule_and_its_switch():
    assert Game(np.array([[0.1, 2 / 3]], np.float32)).A.tolist() == [[F(1, 10), F(2, 3)]]
    assert Game([[2.0**-40, 1e23, 0.1 + 0.2]]).A.tolist() == [
        [F(1, 2**40), 10**23, F("0.30000000000000004")]
    ]
    assert Game([[0.1]], exact_floats=True).A[0, 0] == F(0.1)
    assert Game([["0.6666666666666666"]]).A[0, 0] != F(2, 3)
    assert Game(np.random.default_rng(0).normal(size=(200, 200)))._A.denominator < 10**30


@pytest.mark.parametrize("dtype", ["i1", "u2", "u8", "f2", "f4", ">f8", "longdouble", "O", "U3"])
def test_every_numeric_dtype(dtype):
    assert Game(A.astype(dtype), B.astype(dtype)) == Game(A, B)


def test_frames_keep_names_and_align_by_them():
    first, second = (pandas.DataFrame(M, ["u", "d"], ["l", "m", "r"]) for M in (A, B))
    game = Game(first, second.iloc[::-1, [2, 0, 1]])
    assert game == Game(A, B, row_names=["u", "d"], column_names=["l", "m", "r"])
    assert Game(pandas.DataFrame({"a": [2**60 + 1], "b": [0.5]})).A[0, 0] == 2**60 + 1
    solution = nashsweep.solve(game)
    assert solution.to_pandas()["Player 2", "m"].tolist() == solution.to_numpy()[1][:, 1].tolist()
    assert solution.to_pandas(exact=True)["Payoff", "Player 1"][1] == F(3, 2)
    with pytest.raises(InputError, match="B has no 'u'"):
        Game(first, second.rename({"u": "up"}))


def test_frames_with_the_default_index_align_too():
    first, second = pandas.DataFrame(A), pandas.DataFrame(B)
    assert Game(first, second.sort_values(0).sort_values(0, axis=1)) == Game(A, B)
    assert Game(first.iloc[::-1], second) == Game(A[::-1], B[::-1], row_names=["1", "0"])
    assert Game(first, second.set_axis(["u", "d"])) == Game(A, B, row_names=["u", "d"])


@pytest.mark.parametrize("dtype", ["float32", "Float32", "Float64", "Sparse[float32]"])
def test_pandas_keeps_the_precision_of_its_floats(dtype):
    frame = pandas.DataFrame([[0.1, 0.7], [0.9, 0.3]]).astype(dtype)
    exact = np.array([["0.1", "0.7"], ["0.9", "0.3"]])
    assert Game(frame) == Game(exact)
    for pick in (lambda M: M[0], lambda M: M):
        b = pick(pandas.DataFrame(exact))
        assert Game.from_factors(exact, pick(frame), pick(frame)) == Game.from_factors(exact, b, b)
    x = frame[0].set_axis(["1", "2"])
    assert nashsweep.check(Game(exact), x, "1") == nashsweep.check(Game(exact), exact[:, 0], "1")


@pytest.mark.parametrize("unit", ["ns", "s", "D"])
def test_spans_of_time_are_refused(unit):
    spans = A.astype(f"timedelta64[{unit}]")
    for matrix in (spans, pandas.DataFrame(spans), list(spans)):
        with pytest.raises(InputError, match=r"A\[0\]\[0\]: this is a span of time"):
            Game(matrix)


def test_nashpy():
    nashpy = pytest.importorskip("nashpy")
    assert Game(nashpy.Game(A, B)) == Game(A, B)
    assert Game(nashpy.Game(A)) == Game(A)


def test_quantecon(read):
    theory = pytest.importorskip("quantecon.game_theory")
    theirs = theory.NormalFormGame(np.stack([A, B], axis=2))
    assert Game(theirs) == read(theory.to_gam(theirs)) == Game(A, B)
    with pytest.raises(InputError, match="this has 3"):
        Game(theory.NormalFormGame((2, 2, 2)))


def test_pygambit(tmp_path):
    gambit = pytest.importorskip("pygambit")
    assert Game(gambit.read_nfg(str(TRADE))) == catalog.trade()
    game = Game(A * F(1, 3), B, row_names=['a "b"', r"\alpha"])
    nashsweep.write(game, tmp_path / "game.nfg")
    assert Game(gambit.read_nfg(str(tmp_path / "game.nfg"))) == game
    (tmp_path / "null.nfg").write_text('NFG 1 R "" { "a" "b" } { 1 2 } { { "" 0.1 1/3 } } 0 1')
    game = Game(gambit.read_nfg(str(tmp_path / "null.nfg")))
    assert (game.A.tolist(), game.B.tolist()) == ([[0, F(1, 10)]], [[0, F(1, 3)]])


def test_open_spiel():
    pyspiel = pytest.importorskip("pyspiel")
    names = {"row_names": ["u", "d"], "column_names": ["l", "m", "r"], "title": "Long"}
    theirs = pyspiel.create_matrix_game("s", "Long", ["u", "d"], ["l", "m", "r"], A, B)
    assert Game(theirs) == Game(A, B, **names)
    poker = pyspiel.load_game("kuhn_poker")
    with pytest.raises(InputError, match="extensive_to_matrix_game"):
        Game(poker)
    with pytest.warns(NashsweepWarning):
        found = nashsweep.subsets(pyspiel.extensive_to_matrix_game(poker))
    assert found[0].payoff_ranges[0] == (F(-1, 18), F(-1, 18))


def test_open_spiels_tensor_games():
    pyspiel = pytest.importorskip("pyspiel")
    names, flat = [["u", "d"], ["l", "m", "r"]], [np.ravel(M).astype(float) for M in (A, B)]
    theirs = pyspiel.create_tensor_game("s", "Long", names, flat)
    assert Game(theirs) == Game(A, B, row_names=names[0], column_names=names[1], title="Long")
    with pytest.raises(InputError, match="this has 3"):
        Game(pyspiel.create_tensor_game([np.zeros((2, 2, 2))] * 3))


def test_sympys_numbers():
    sympy = pytest.importorskip("sympy")
    long = "0.12345678901234567890123"
    row = sympy.Matrix([[0.1, 2 / 3, sympy.Float(long), sympy.Rational(1, 7), sympy.Float(3, 5)]])
    assert Game(row).A.tolist() == [[F(1, 10), F(2, 3), F(long), F(1, 7), 3]]
    assert Game(row, exact_floats=True).A[0, 0] == F(0.1)
    with pytest.raises(InputError, match="not a fraction or a decimal"):
        Game([[sympy.sqrt(2)]])


def test_arrays_with_both_players_payoffs():
    first, second = np.arange(12).reshape(3, 4), np.arange(12).reshape(3, 4) % 5
    pairs = [list(zip(a, b, strict=True)) for a, b in zip(first, second, strict=True)]
    for payoffs in (np.array([first, second]), [first, second], np.array(pairs), pairs):
        assert Game(payoffs) == Game(first, second)
    assert list(nashsweep.solve(pairs)) == list(nashsweep.solve(first, second))
    cube = np.arange(8).reshape(2, 2, 2)
    assert Game(cube, layout="blocks") == Game(cube[0], cube[1])
    assert Game(cube, layout="pairs") == Game(cube[..., 0], cube[..., 1])
    assert Game([[(0, 1), (2, 3)], [(4, 5), (6, 7)]]) == Game(cube, layout="pairs")


@pytest.mark.parametrize(
    ("payoffs", "layout", "message"),
    [
        (np.zeros((2, 3, 2)), None, 'layout="blocks".*layout="pairs"'),
        (np.zeros((3, 3, 3)), None, "neither two matrices"),
        (np.zeros((2, 3, 3)), "pairs", "does not fit"),
        (np.zeros((3, 3)), "pairs", "three dimensions"),
        ([[(1, 2), (3, 4, 5)]], None, r"entry \[0\]\[1\] is not a pair"),
    ],
)
def test_an_unclear_array_names_the_remedy(payoffs, layout, message):
    with pytest.raises(InputError, match=message):
        Game(payoffs, layout=layout)


def test_other_packages_are_not_imported():
    code = (
        "import sys, nashsweep.cli.solve; from nashsweep import catalog, solve, subsets; "
        "solve(catalog.wilson()); subsets(catalog.ultimatum(4)); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "nashsweep" in loaded
    assert not {"pandas", "nashpy", "quantecon", "pygambit", "matplotlib", "dask", "numba"} & set(
        loaded
    )


def rounded_game(n, dtype=float):
    rng = np.random.default_rng(1)
    first, b, c = (rng.normal(size=shape).astype(dtype) for shape in ((n, n), n, n))
    return first, np.outer(b, c) - first, Game.from_factors(first, b, c)


@pytest.mark.parametrize(("dtype", "scale"), [(float, 1), (np.float32, 1), (float, 2.7)])
def test_rank_one_up_to_rounding(dtype, scale):
    first, second, meant = rounded_game(60, dtype)
    game = Game(first * scale + second[0], second)
    with pytest.warns(NashsweepWarning, match="rank 1 within rounding error"):
        solution = nashsweep.solve(game)
    assert [e.support for e in solution] == [e.support for e in nashsweep.solve(meant)]
    distance, loss = solution.perturbation
    assert 0 < distance < 500 * np.finfo(dtype).eps and 0 < loss <= 4 * distance
    assert loss == max(nashsweep.check(game, *e).loss for e in solution)
    assert "NEARBY" in solution._repr_html_()


def test_rounded_decimals_keep_their_ties():
    rng = np.random.default_rng(0)
    first, b, c = (rng.integers(-3, 4, shape) / 10 for shape in ((40, 40), 40, 40))
    with pytest.warns(NashsweepWarning):
        solution = nashsweep.solve(first, np.outer(b, c) - first)
    assert list(solution) == list(nashsweep.solve(Game.from_factors(first, b, c)))


def test_small_or_exact_games_are_solved_as_given():
    game = Game(*rounded_game(4)[:2])
    solution = nashsweep.solve(game)
    assert solution.perturbation is None
    assert oracle.listed(solution) == oracle.brute_force(game.A, game.B)
    large = Game(*rounded_game(40)[:2])
    assert nashsweep.info(large.A, large.B).method == "search"
    assert nashsweep.solve(large, tolerance=0, limit=1).perturbation is None


def test_noise_needs_the_tolerance_that_info_suggests():
    first, second, _ = rounded_game(40)
    game = Game(first, second.round(5))
    facts = nashsweep.info(game)
    tolerance = facts.notes[-1].options[0].value
    with pytest.warns(NashsweepWarning, match="within the tolerance"):
        solution = nashsweep.solve(game, tolerance=tolerance)
    assert (facts.method, solution.method) == ("search", "sweep")
    assert solution.perturbation.distance <= F(tolerance) < 1e-5
