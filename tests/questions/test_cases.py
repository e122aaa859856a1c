import json
import pickle
from fractions import Fraction
from math import inf

import pytest
from cases_oracle import check_table, random_game
from conftest import ROOT

import nashsweep
from nashsweep import InputError, UnsupportedError

pytest.importorskip("z3")

POSITIVE, ANY = (0, inf), (-inf, inf)
AUDIT = [["-t-f", 0], ["-t", "-t"]], [["t+f-c", 0], ["t-c", "t"]]
SAMPLE = ROOT / "tests" / "samples" / "cases-v1.json"


def audit(**options):
    return nashsweep.vary(*AUDIT, over=dict.fromkeys("cft", POSITIVE), **options)


def conditions(found):
    return [list(map(repr, case.conditions)) for case in found]


def test_the_audit_game():
    found = audit()
    assert found.complete and conditions(found) == [["c > f + t"], ["c < f + t"]]
    assert repr(found[1].x[0]) == "c/(f + t)" and found[1].x[0](c=1, f=2, t=3) == Fraction(1, 5)
    assert list(map(repr, found.boundaries)) == ["c", "f", "t", "c - f - t"]
    assert list(pickle.loads(pickle.dumps(found))) == list(found)
    with pytest.raises(InputError, match="boundary c - f - t = 0"):
        found.at(c=2, f=1, t=1)
    with pytest.raises(InputError, match="do not meet c > 0"):
        found.at(c=-1, f=1, t=1)


@pytest.mark.parametrize("assume", ["f > c", ["c ≤ f/2"], ["c < f < t"], [r"c/t \le 1"]])
def test_what_follows_from_an_assumption_is_left_out(assume):
    found = audit(assume=assume)
    assert conditions(found) == [[]] and "c - f - t" not in map(repr, found.boundaries)


def test_the_general_two_by_two_game():
    A, B = [[*"ab"], [*"cd"]], [[*"pq"], [*"rs"]]
    found = nashsweep.vary(A, B, over=dict.fromkeys("abcdpqrs", ANY))
    assert conditions(found)[-1] == ["(a - c)*(b - d) < 0", "(p - q)*(r - s) < 0"]
    assert len(found) == 5 and len(found.boundaries) == 4 and not found.continua


def test_a_continuum_lists_only_those_that_can_exist_together():
    found = nashsweep.vary([["a", "a"], [0, "2a"]], [[1, 1], ["b", 0]], over={"a": ANY, "b": ANY})
    assert found.continua == ((0, 4), (1, 4)) and "#1 and #5 is an equilibrium" in str(found)


@pytest.mark.parametrize("seed", range(48))
def test_against_the_solver(seed):
    names = "abc" if seed % 5 == 0 else "ab"
    A, B = random_game(seed, names, 4 if seed % 8 == 7 else 3)
    over = dict(zip(names, [ANY, (ANY, POSITIVE, (-1, 2))[seed % 3], ANY], strict=False))
    found = nashsweep.vary(A, B, over=over, assume=["a + b < 2"] * (seed % 7 == 0))
    assert found.complete and all(case.decided for case in found)
    assert check_table(found, A, B, seed) > 20


@pytest.mark.parametrize("seed", [0, 3, 4, 8, 11, 12])
def test_z3_alone_gives_the_same(seed, tune):
    A, B = random_game(seed, "ab")
    usual = nashsweep.vary(A, B, over={"a": ANY, "b": ANY})
    tune(sample_points=1, covered_symbols=0)
    assert list(nashsweep.vary(A, B, over={"a": ANY, "b": ANY})) == list(usual)


@pytest.mark.parametrize("gain", ["-(a-b)**2", "-a**2-b**2", "(a-b)**2", "1/(a-b)**2"])
def test_a_tie_without_a_change_of_sign_is_a_boundary(gain):
    A, B = [[gain, gain], [0, 0]], [[1, 0], [0, 1]]
    found = nashsweep.vary(A, B, over={"a": ANY, "b": ANY})
    assert conditions(found) == [[]] and check_table(found, A, B)
    assert [boundary(a=0, b=0) for boundary in found.boundaries] == [0]


def test_a_tie_that_no_equilibrium_meets_is_no_boundary():
    A, B = [[1, 0, 0], [0, 1, -1]], [[2, "a", "b"], [0, -1, 1]]
    found = nashsweep.vary(A, B, over={"a": (0, 1), "b": (0, 1)})
    assert "a - b" not in map(repr, found.boundaries) and check_table(found, A, B)


def test_what_cannot_be_decided_is_kept(tune):
    tune(sample_points=1, covered_symbols=0, existence_work=1, tidying_work=1)
    found = audit()
    assert not all(case.decided for case in found) and "is not decided" in str(found)
    assert check_table(found, *AUDIT)


def test_a_time_limit_keeps_what_is_done(ticking):
    A, B = random_game(9, "ab")
    over, states = {"a": ANY, "b": ANY}, set()
    whole = nashsweep.vary(A, B, over=over)
    for k in range(40):
        found = nashsweep.vary(A, B, over=over, timeout=0.001 * 1.3**k)
        assert {tuple(case) for case in found} <= {tuple(case) for case in whole}
        assert ("PARTIAL" in str(found)) != found.complete
        if (state := (found.complete, bool(found), bool(found.notes))) not in states:
            assert not found.complete or check_table(found, A, B)
        states.add(state)
    assert states >= {(False, False, True), (False, True, True), (True, True, True)}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"assume": ["c > f", "f > c + t"]}, "no values lie within the ranges and meet all"),
        ({"assume": "c < 0"}, "no values"),
        ({"assume": "c > c"}, "no values meet the assumption"),
        ({"assume": "c = f"}, "no inequality such as b > c"),
        ({"assume": "c > z"}, "no value for z"),
        ({"assume": "c >"}, "in an assumption"),
        ({"over": {"c": (1, 1), "f": ANY, "t": ANY}}, "just one value"),
        ({"over": {"c": 1}}, "two ends"),
        ({"over": {}}, "two ends"),
        ({"over": ("c", 0, 1), "assume": "c > 0"}, "two ends"),
        ({"over": {"c": ANY, "f": ANY}}, "symbol t has no value"),
        ({"values": {"c": 1}}, "varies, so it takes no value"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(InputError, match=cause):
        nashsweep.vary(*AUDIT, **{"over": dict.fromkeys("cft", POSITIVE)} | options)


def test_a_large_table_is_refused():
    A = [[f"{(i == j) * 1}+a*b" for j in range(10)] for i in range(10)]
    with pytest.raises(UnsupportedError, match="10×10 undominated strategies are too many"):
        nashsweep.vary(A, A, over={"a": ANY, "b": ANY})


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr("nashsweep.engines.cases.inequalities.find_spec", lambda _: None)
    with pytest.raises(UnsupportedError, match="pip install z3-solver, or the extra `symbols`"):
        audit()


@pytest.mark.parametrize("seed", range(6))
def test_stored_and_read_back(seed, tmp_path):
    found = nashsweep.vary(
        *random_game(seed, "aδ"), over={"a": (-inf, "1/3"), "δ": ANY}, assume="a<δ"
    )
    nashsweep.write(found, tmp_path / "cases.json")
    again = nashsweep.read_cases(tmp_path / "cases.json")
    assert (list(again), again.boundaries, str(again)) == (
        list(found),
        found.boundaries,
        str(found),
    )


def test_the_sample_opens():
    assert list(nashsweep.read_cases(SAMPLE)) == list(audit())
    with pytest.raises(InputError, match="read_cases opens"):
        nashsweep.read_regimes(SAMPLE)


@pytest.mark.parametrize(
    "change",
    [
        {"symbols": ["c"]},
        {"symbols": ["c", "f", "1"]},
        {"ranges": [[1, 0]] * 3},
        {"assumptions": ["1 > 0"]},
        {"boundaries": ["1"]},
        {"continua": [[7]]},
        {"equilibria": [{"x": []}]},
        {"version": 2},
    ],
)
def test_a_damaged_file(change, tmp_path):
    (path := tmp_path / "bad.json").write_text(json.dumps(json.loads(SAMPLE.read_text()) | change))
    with pytest.raises(InputError):
        nashsweep.read_cases(path)
