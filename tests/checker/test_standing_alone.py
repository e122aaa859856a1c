import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

from conftest import ROOT

import nashsweep
from nashsweep import catalog

CHECKER = ROOT / "src" / "nashsweep" / "checker"


def test_it_is_short_and_imports_only_flint():
    texts = [path.read_text(encoding="utf-8") for path in CHECKER.glob("*.py")]
    nodes = [node for text in texts for node in ast.walk(ast.parse(text))]
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    assert {name.partition(".")[0] for name in names} - sys.stdlib_module_names == {"flint"}
    assert all(node.level < 2 for node in nodes if isinstance(node, ast.ImportFrom))
    assert sum(text.count("\n") for text in texts) <= 1120


def test_a_copy_checks_a_game_in_json(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(CHECKER, "checker")
    for name in ("nashsweep", "numpy", "numba"):
        Path(f"{name}.py").write_text("raise SystemExit(9)")
    game = nashsweep.Game(catalog.attrition(6).A / 3, catalog.attrition(6).B)
    nashsweep.write(game, "game.json")
    nashsweep.write(catalog.all_pay(6), "other.json")
    nashsweep.solve(game, certificate="proof.gz")
    nashsweep.solve(game, certificate="partial", limit=1)
    nashsweep.outcomes(game, certificate="outcomes")
    Path("deep").write_text("[" * 10**6)

    def status(*files):
        command = [sys.executable, "-m", "checker", *files]
        run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONUTF8": "1"})
        assert b"Traceback" not in run.stderr
        return run.returncode

    assert status("game.json", "proof.gz") == 0
    assert status("other.json", "proof.gz") == 1
    assert (status("game.json", "outcomes"), status("other.json", "outcomes")) == (0, 1)
    assert status("game.json", "partial") == 3
    assert {status("game.json", "deep"), status("partial", "partial"), status("game.json")} == {2}
