"""A copy of the kernels' folder, with a small kernel of its own, stands for an installation."""

import os
import shutil
import subprocess
import sys
from math import inf
from pathlib import Path

import numpy as np
import pytest

import nashsweep
from nashsweep import catalog, tuning
from nashsweep.catalog import trees
from nashsweep.kernels import loading

ENTRY = """
from nashsweep.kernels.compiling import entry
from nashsweep.kernels.part import part

@entry
def whole(number):
    return part(number)
"""
PART = "from nashsweep.kernels.compiling import inner\n@inner\ndef part(number): return {} * number"
CALL = """
from nashsweep.kernels import loading
print(loading.attempt("toy", "whole", 7), loading.call("toy", "whole", lambda _: None, 7))
"""


@pytest.fixture
def kernels(tmp_path):
    folder = tmp_path / "nashsweep" / "kernels"
    shutil.copytree(Path(loading.__file__).parent, folder, ignore=lambda *_: ["__pycache__"])
    (folder.parent / "__init__.py").touch()
    shutil.copy(tuning.__file__, folder.parent)
    (folder / "toy.py").write_text(ENTRY)
    (folder / "part.py").write_text(PART.format(2))
    return folder


def run(kernels, before=""):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        [sys.executable, "-B", "-c", before + CALL],
        cwd=kernels.parent.parent,
        env=environment | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), "compiling" in done.stderr


def test_old_or_damaged_code_never_runs(kernels):
    assert run(kernels) == ("None 14", True)
    assert run(kernels) == ("14 14", False)
    (kernels / "part.py").write_text(PART.format(3))
    assert run(kernels) == ("None 21", True)
    (stored,) = kernels.glob("__pycache__/*.kernel")
    stored.write_bytes(b"")
    assert run(kernels) == ("None 21", True)


def test_without_a_second_process_it_compiles_here(kernels):
    assert run(kernels, "import sys; sys.executable = 'no such program'") == ("None 14", True)


@pytest.fixture
def never_compiled(monkeypatch):
    monkeypatch.setattr(loading, "attempt", lambda *_: None)


@pytest.mark.parametrize(
    "game", [catalog.covariant(11), catalog.random(80, 1), catalog.von_stengel(8)], ids=repr
)
def test_a_run_with_a_time_limit_does_not_wait_for_the_compiler(game, request):
    expected = list(nashsweep.solve(game))
    request.getfixturevalue("never_compiled")
    solution = nashsweep.solve(game, timeout=600)
    assert solution.complete and list(solution) == expected


def test_waiting_for_the_compiler_can_be_interrupted(never_compiled):
    def check_time(work):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.call("search", "advance", check_time)


TIED = nashsweep.Game(*np.random.default_rng(1).integers(0, 3, (2, 7, 7)))


@pytest.mark.parametrize("game", [trees.spence(2, 3, 3), trees.cheap_talk(3, 3), TIED], ids=repr)
@pytest.mark.parametrize(
    "options", [{}, {"limit": 2}, {"best": "welfare"}, {"refine": "sequential"}], ids=str
)
def test_behaviour_does_not_tell_whether_the_kernel_was_used(game, options, tune):
    found = []
    for seconds in (inf, 0):
        tune(loading_seconds=seconds)
        found.append([each.behaviour for each in nashsweep.outcomes(game, **options)])
    assert found[0] == found[1]


WITHOUT_JIT = """
import nashsweep
from nashsweep import catalog, tuning
with tuning.tuned(loading_seconds=0, stretches_before_kernel=0, large_cells=0):
    hard, low = catalog.covariant(11), catalog.random(80, 1)
    found = nashsweep.solve(hard, method="search"), nashsweep.solve(low)
    print(*map(len, found), len(nashsweep.solve(catalog.random(12, 1))))
    print(nashsweep.best(hard).payoffs, nashsweep.find_one(catalog.covariant(20)).payoffs)
"""


def test_with_numba_switched_off_the_answers_are_the_same(capsys):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    command = [sys.executable, "-c", WITHOUT_JIT]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and done.stderr.count("NUMBA_DISABLE_JIT") == 1, done.stderr
    exec(WITHOUT_JIT)
    assert done.stdout == capsys.readouterr().out


def test_the_command_compiles_the_search_that_trees_and_tables_use(cli, monkeypatch):
    asked, attempt = [], loading.attempt
    monkeypatch.setattr(loading, "attempt", lambda *task: asked.append(task) or attempt(*task))
    assert cli("compile").out == "nashsweep is ready.\n"
    assert {task[:2] for task in asked} == {("search", "advance")}
    monkeypatch.setattr(loading, "_compile", lambda module, *_: asked.append(module))
    assert nashsweep.outcomes(trees.first_price(4, 8)).complete and "search" not in asked
