import json
import pickle
import random
import sys
import warnings

import games
import numpy as np
import oracle
import pytest
from conftest import SAMPLES
from hypothesis import given
from hypothesis import strategies as st
from tables import mutated

import nashsweep
from nashsweep import Game, InputError, catalog


def check_subsets(A, B, method="auto"):
    found, pairs = nashsweep.subsets(A, B, method=method), oracle.brute_force(A, B)
    assert found.complete and oracle.described(found) == oracle.description(A, B, pairs)
    assert {(frozenset(s.xs), frozenset(s.ys)) for s in found} == oracle.bicliques(pairs)
    for subset in found:
        assert oracle.is_equilibrium(A, B, subset.x, subset.y)
        assert (oracle.support(subset.x), oracle.support(subset.y)) == (
            set(subset.rows),
            set(subset.columns),
        )
        assert [each for each in found if each.contains(subset.x, subset.y)] == [subset]
    return found


def test_the_search(search_path):
    for seed in range(100):
        check_subsets(*games.general(seed, spread=1 + seed % 2), "search")


def test_the_sweep(sweep_path):
    for seed in range(100):
        check_subsets(*games.of_rank(seed, rank=int(seed % 8 > 0), spread=1 + seed % 2), "sweep")


def test_every_method_gives_the_same_points(no_presolve):
    for seed in range(60):
        A, B = games.extreme(seed, 2) if seed % 10 == 9 else games.of_rank(seed, 2, spread=1)
        first, *others = (list(check_subsets(A, B, m)) for m in ("search", "lowrank", "vertices"))
        assert others == [first, first]


@given(games.bimatrices(st.integers(0, 1)))
def test_with_the_presolve_and_from_a_solution(game):
    found, solution = check_subsets(*game), nashsweep.solve(*game)
    assert oracle.described(solution) == oracle.described(found)
    for subset in solution.subsets:
        assert subset.contains(subset.x, subset.y)
        assert tuple(i for i, e in enumerate(solution) if subset.contains(*e)) == subset.indices


def cube(d):
    """Zero-sum, and the row player's optimal strategies have 2**d vertices."""
    sides = np.kron(np.eye(d, dtype=int), [[1], [1]]) * d - 1
    tilts = np.kron(np.eye(d, dtype=int), [[1], [2]])  # so that no two rows are equal
    return np.hstack([sides, -sides, tilts])


@pytest.mark.parametrize("method", ["auto", "lowrank"])
def test_a_huge_face_is_never_listed(method):
    d = 30 if method == "auto" else 5
    (subset,) = nashsweep.subsets(cube(d), method=method)
    assert (subset.dimensions[0], subset.payoff_ranges) == (d, ((0, 0), (0, 0)))


def test_a_huge_face_at_rank_one():
    A = cube(20)
    found = nashsweep.subsets(Game.from_factors(A, np.arange(40) % 2, np.arange(60) >= 40))
    assert found.method == "sweep" and max(subset.dimensions[0] for subset in found) == 20


def test_a_partial_list_holds_only_maximal_subsets(tune):
    game = catalog.ultimatum(14)
    whole = set(nashsweep.subsets(game))
    limited = nashsweep.subsets(game, limit=5)
    assert (len(limited), limited.complete) == (5, False) and set(limited) < whole
    assert "limit of 5 maximal Nash subsets" in limited.notes[-1]
    now = [0]
    tune(step_work=500, clock=lambda: now[0])

    def stop_soon(_, found):
        now[0] = 2 * (found > 8)

    stopped = nashsweep.subsets(game, method="search", timeout=1, progress=stop_soon)
    assert set() < set(stopped) < whole and not stopped.complete


def test_a_checkpoint_knows_its_command(tmp_path):
    game, path = catalog.minimum_effort(12), tmp_path / "run"
    nashsweep.subsets(game, checkpoint=path, limit=9)
    assert list(nashsweep.subsets(game, checkpoint=path)) == list(nashsweep.subsets(game))
    with pytest.raises(InputError, match="of the command subsets"):
        nashsweep.solve(game, checkpoint=path)


@pytest.mark.parametrize("game", [catalog.ultimatum(5), catalog.wilson()], ids=str)
def test_subsets_read_back(tmp_path, game):
    found = nashsweep.subsets(game)
    nashsweep.write(found, tmp_path / "sets.json")
    for back in (nashsweep.read_subsets(tmp_path / "sets.json"), pickle.loads(pickle.dumps(found))):
        assert (list(back), back.complete, back.notes) == (list(found), True, found.notes)
        assert oracle.described(back) == oracle.described(found)
        assert [(s.xs, s.ys) for s in back] == [(s.xs, s.ys) for s in found]
    with pytest.raises(InputError, match="read_subsets"):
        nashsweep.read_solution(tmp_path / "sets.json")


def test_the_stored_subsets_open():
    stored = nashsweep.read_subsets(SAMPLES / "subsets-v1.json")
    assert oracle.described(stored) == oracle.described(nashsweep.subsets(catalog.ultimatum(4)))


def test_damaged_subsets_are_an_input_error(tmp_path):
    rng, refused = random.Random(0), 0
    for _ in range(400):
        (tmp_path / "bad").write_bytes(mutated(rng, (SAMPLES / "subsets-v1.json").read_bytes()))
        try:
            with warnings.catch_warnings(action="ignore"):
                nashsweep.read_subsets(tmp_path / "bad")._repr_html_()
        except InputError:
            refused += 1
    assert refused > 300


def test_the_command(cli):
    cli("generate", "ultimatum", 12, "-o", "game.nfg")
    status, out, _ = cli("subsets", "game.nfg")
    assert status == 0 and max(map(len, out.splitlines())) <= 100
    assert "anything from Need 1 to (Need 0: 10/11, Need 1: 1/11)" in out
    assert "Need 0, Need 1 … Need 11" in out and "22 maximal Nash subsets in 1 component" in out
    result = json.loads(cli("subsets", "game.nfg", "--format", "json").out)
    assert (result["format"], result["components"]) == ("nashsweep-subsets", [list(range(22))])
    assert {"rows": [1, 12], "columns": [12], "dimensions": [1, 0]}.items() <= result["subsets"][
        0
    ].items()
    status, out, _ = cli("subsets", "game.nfg", "--limit", 2)
    assert status == 3 and "PARTIAL" in out


def test_a_terminal_gets_subsets_in_place_of_many_rows(cli, monkeypatch):
    cli("generate", "ultimatum", 9, "-o", "game.nfg")
    piped = cli("solve", "game.nfg")
    assert "extreme equilibria" in piped.out and "nashsweep subsets" in piped.err
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    status, out, err = cli("solve", "game.nfg")
    assert (status, out) == cli("subsets", "game.nfg")[:2] and "--format table" in err
    assert cli("solve", "game.nfg", "--format", "table").out == piped.out
    cli("generate", "von-stengel", 8, "-o", "points.nfg")
    assert "255 extreme equilibria" in cli("solve", "points.nfg").out
