import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, TRADE

import nashsweep
from nashsweep import Game, catalog

HOSTILE = Game(
    [[1, 0], [1, "1/3"]],
    [[1, 1], [0, 10**40]],
    row_names=[r"\input{x}", "[50% & more]"],
    column_names=["α_1^2 #~Ω", "*$<b>|"],
    player_names=["}", "\\"],
    title="Two\n\\lines",
)


def test_a_solution_in_latex(cli):
    out = cli("solve", TRADE, "--format", "latex").out
    assert r"5 & $0$ & $\frac{1}{2}$ & $\frac{1}{2}$ & $0$ &" in out
    assert out.endswith("The list is complete. Method: sweep.\n")
    nashsweep.write(nashsweep.solve(catalog.trade()), "result.tex")
    assert Path("result.tex").read_text() == out
    partial = cli("subsets", TRADE, "--format", "latex", "--limit", 1)
    assert partial.status == 3 and "PARTIAL" in partial.out


@pytest.mark.parametrize("command", ["solve", "subsets", "convert"])
def test_names_stay_text(cli, command):
    nashsweep.write(HOSTILE, "game.json")
    out = cli(command, "game.json", "--format", "latex").out
    assert r"\textbackslash{}input\{x\}" in out and r"\mbox{}[50\% \& more]" in out
    assert r"\input" not in out and r"\lines" not in out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_it_compiles_without_packages(cli):
    nashsweep.write(HOSTILE, "hostile.json")
    nashsweep.write(catalog.ultimatum(9), "wide.json")
    commands = [
        *([name, "hostile.json"] for name in ("solve", "subsets", "convert")),
        ["subsets", "wide.json", "--index", "--decimals", 2],
        ["solve", "wide.json", "--limit", 40],
        ["subsets", ROOT / "examples" / "kuhn-poker.efg", "--behaviour"],
    ]
    body = "\n\n".join(cli(*command, "--format", "latex").out for command in commands)
    assert body.count(r"\begin{tabular}") > len(commands)
    Path("a.tex").write_text(
        f"\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}"
    )
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "a.tex"], capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-2000:]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_it_fits_the_page(cli):
    names = {"row_names": ["A rather long name for a strategy", "W" * 60]}
    nashsweep.write(Game([[10**70, 0], [0, 3**90]], **names), "long.json")
    nashsweep.write(Game(np.random.default_rng(1).integers(-(10**8), 10**8, (5, 5))), "wide.json")
    nashsweep.write(Game(np.eye(300, dtype=int)), "tall.json")
    nashsweep.write(Game(*[np.eye(6, dtype=int)] * 2), "many.json")
    nashsweep.write(catalog.trees.centipede(6), "tree.efg")
    nashsweep.write(catalog.trees.reputation(), "store.efg")
    nashsweep.write(catalog.trees.spence(3, 2), "school.efg")
    Path("t.csv").write_text('"17+13t, 11-19t","5-7t, 3+t"\n"2-23t, 7t","29+t, 5-31t"\n')
    commands = [
        *(["solve", name, "--steps"] for name in ("long.json", "wide.json")),
        *([name, "long.json"] for name in ("subsets", "correlated", "stackelberg", "polyhedra")),
        ["solve", "wide.json", "--decimals", 50],
        ["solve", "tall.json"],
        ["solve", "many.json"],
        ["trace", TRADE, "--duals"],
        ["outcomes", "tree.efg", "--steps"],
        ["outcomes", "store.efg", "--refine", "sequential", "--steps"],
        ["outcomes", "school.efg", "--refine", "intuitive", "--steps"],
        ["vary", "t.csv", "--over", "t=-9..9"],
    ]
    results = [cli(*command, "--format", "latex") for command in commands]
    assert not any(each.status for each in results)
    body = "\n\n".join(each.out for each in results)
    Path("a.tex").write_text(
        f"\\documentclass[12pt]{{article}}\\begin{{document}}\n{body}\\end{{document}}"
    )
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "a.tex"], capture_output=True)
    assert run.returncode == 0 and b"Overfull" not in run.stdout, run.stdout[-2000:]


def test_no_page_breaks_inside_an_equilibrium(cli):
    nashsweep.write(Game(*[np.eye(6, dtype=int)] * 2), "many.json")
    _, *tabulars = cli("subsets", "many.json", "--format", "latex").out.split(r"\begin{tabular}")
    assert len(tabulars) > 5 and all(t.count("Player 1") == t.count("Player 2") for t in tabulars)
