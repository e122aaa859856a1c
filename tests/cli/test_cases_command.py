import json
from pathlib import Path

import pytest

pytest.importorskip("z3")

OVER = "--over", "c=0..inf", "--over", "f=0..inf"
AUDIT = ',Audit,$Trust_\nEvade,"-t-f, t+f-c","0, 0"\nComply,"-t, t-c","-t, t"\n'
FILES = {
    "a.csv": AUDIT,
    "a.json": '{"A": [["-t-f", 0], ["-t", "-t"]], "B": [["t+f-c", 0], ["t-c", "t"]]}',
    "a.txt": "-t-f 0\n-t -t\n\nt+f-c 0\nt-c t\n",
    "a.nfg": 'NFG 1 R "" { "1" "2" } { 2 2 }\n-t-f t+f-c -t t-c 0 0 -t t\n',
    "a.md": "| | L | R |\n|-|-|-|\n| U | -t-f, t+f-c | 0, 0 |\n| D | -t, t-c | -t, t |\n",
    "a.tex": r"\begin{tabular}{ccc} & L & R \\ U & $-t-f, t+f-c$ & $0, 0$ \\"
    r" D & $-t, t-c$ & $-t, t$ \end{tabular}",
}


@pytest.mark.parametrize("file", FILES)
def test_each_reader_takes_several_symbols(file, cli):
    Path(file).write_text(FILES[file])
    status, out, err = cli("vary", file, *OVER, "--over", "t=0..", "--format", "json")
    assert status == 0, err
    assert json.loads(out)["equilibria"][1]["x"][0] == "c/(f + t)"


def test_an_assumption_may_use_a_value(cli):
    Path("a.csv").write_text(AUDIT)
    status, out, _ = cli("vary", "a.csv", *OVER, "--set", "t=2", "--assume", "c < t")
    assert status == 0 and "1  always" in out and "c > 0, f > 0 and c < 2" in out
    status, out, _ = cli("vary", "a.csv", *OVER[:2], "--set", "f=1,t=2", "--assume", "c > f")
    assert status == 0 and "c < 3" in out and "c > 3" in out


def test_latex_is_a_proposition(cli):
    Path("a.csv").write_text(AUDIT)
    _, out, _ = cli("vary", "a.csv", *OVER, "--over", "t=0..1", "--format", "latex")
    assert "Proposition. For $c > 0$, $f > 0$ and $0 < t < 1$" in out and "If $c < f + t$:" in out
    assert r"Evade with probability $\frac{c}{f + t}$" in out and r"\$Trust\_" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["vary", *OVER], "--set t=1"),
        (["vary", *OVER, "--over", "c=0..1", "--set", "t=1"], "c has two ranges"),
        (["vary", *OVER, "--set", "t=1", "--assume", "c+f<0"], "no values lie within"),
        (["plot", *OVER, "--over", "t", "-o", "a.png"], "takes --over twice"),
    ],
)
def test_errors(words, cause, cli):
    Path("a.csv").write_text(AUDIT)
    status, _, err = cli(words[0], "a.csv", *words[1:])
    assert status == 2 and cause in err


def test_a_time_limit(cli, ticking):
    Path("a.csv").write_text(AUDIT)
    status, out, err = cli("vary", "a.csv", *OVER, "--set", "t=1", "--timeout", "0.001")
    assert status == 3 and "PARTIAL" in out and "The list is partial" in err
