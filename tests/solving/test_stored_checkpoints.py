"""What a release has stored must resume, on the engine and the game with which it began."""

import shutil
from functools import cache

import games
import pytest
import stored_runs
from conftest import SAMPLES

import nashsweep
from nashsweep import Game, InputError, catalog

pytestmark = pytest.mark.filterwarnings("ignore::nashsweep.NashsweepWarning")


def sample(name, folder, version=1):
    return shutil.copy(SAMPLES / f"checkpoint-{name}-v{version}.sqlite", folder)


@cache
def uninterrupted(make, tolerance):
    return nashsweep.solve(make(), tolerance=tolerance)


@pytest.mark.parametrize("method", ["sweep", "vertices", "lowrank"])
def test_the_first_samples(tmp_path, method):
    game = catalog.von_stengel(8)
    if method == "lowrank":
        game = Game(*games.of_rank(3, 2, spread=99, shape=(14, 14)))
    resumed = nashsweep.solve(game, method=method, checkpoint=sample(method, tmp_path))
    assert list(resumed) == list(nashsweep.solve(game))


@pytest.mark.parametrize("name", [name for name in stored_runs.RUNS if name != "auto-paths"])
def test_version_1_resumes_to_the_same_list(tmp_path, name):
    make, options, _ = stored_runs.RUNS[name]
    game, path = make(), sample(name, tmp_path)
    engine = {"tiny": "vertices", "nearby": "sweep", "noisy": "vertices"}
    expected = list(uninterrupted(make, 0 if name == "auto-noisy" else None))
    for _ in range(2):
        resumed = nashsweep.solve(game, checkpoint=path, **options)
        assert (list(resumed), resumed.complete) == (expected, True)
        assert resumed.method == engine.get(kind := name.partition("-")[2], kind)
    with pytest.raises(InputError, match="another game"):
        nashsweep.solve(game.A[::-1], game.B, checkpoint=path, **options)


@pytest.mark.parametrize("name", stored_runs.RUNS_2)
def test_version_2_resumes_to_the_same_list(tmp_path, name):
    make, options, _ = stored_runs.RUNS_2[name]
    resumed = nashsweep.solve(make(), checkpoint=sample(name, tmp_path, 2), **options)
    assert (list(resumed), resumed.complete) == (list(uninterrupted(make, None)), True)


def test_version_1_resumes_among_its_paths(tmp_path):
    game = stored_runs.RUNS["auto-paths"][0]()
    resumed = nashsweep.solve(game, checkpoint=sample("auto-paths", tmp_path), limit=6)
    assert len(set(resumed)) == 6 and all(nashsweep.check(game, *e) for e in resumed)


@pytest.mark.parametrize("name", ["auto-sweep", "auto-lowrank", "auto-vertices", "auto-nearby"])
def test_resuming_makes_no_choice_again(tmp_path, monkeypatch, name):
    make, _, limit = stored_runs.RUNS[name]
    game, path = make(), tmp_path / "run"
    expected = uninterrupted(make, None)
    first = nashsweep.solve(game, checkpoint=path, limit=limit)
    assert not first.complete
    for choice in ("choose", "presolved", "nearby_for"):
        monkeypatch.delattr(f"nashsweep.solving.planning.plan.{choice}")
    resumed = nashsweep.solve(game, checkpoint=path)
    assert list(resumed) == list(expected) and resumed.method == first.method
    assert resumed.perturbation == expected.perturbation


def test_another_request_is_refused(tmp_path):
    game, path = stored_runs.RUNS["auto-nearby"][0](), tmp_path / "run"
    nashsweep.solve(game, checkpoint=path, limit=1)
    for options, cause in [({"tolerance": 0}, "no tolerance"), ({"method": "lowrank"}, "'sweep'")]:
        with pytest.raises(InputError, match=cause):
            nashsweep.solve(game, checkpoint=path, **options)


def test_a_change_in_a_removed_strategy_is_noticed(tmp_path):
    game, path = stored_runs.RUNS["auto-vertices"][0](), tmp_path / "run"
    nashsweep.solve(game, checkpoint=path, limit=1)
    A = game.A.copy()
    A[2] += 1000
    with pytest.raises(InputError, match="another game"):
        nashsweep.solve(A, game.B, checkpoint=path)
