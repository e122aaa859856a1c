import shutil
import subprocess
from pathlib import Path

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
