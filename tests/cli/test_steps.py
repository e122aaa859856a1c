"""`solve --steps`. The printed formulas are read back and tested."""

import json
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import games
import numpy as np
import oracle
import pytest
from conftest import SAMPLES

from nashsweep import Game, NashsweepWarning, catalog, write
from nashsweep.present.document import Equations, Heading, Paragraph, Showing, plain
from nashsweep.present.steps import steps_document
from nashsweep.questions.steps import StepsQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask

LESSON = ',L,C,R\nT,"3, 2","0, 0","1, -1"\nM,"0, 0","3, 1","1, -1"\nB,"1, 1","1, 2","4, 0"\n'
AWKWARD = Game(
    [[0, "-1/2", 1], [1, 0, -1], [-1, 1, 0], [-2, -2, -2]],
    [[0, 1, -1], [-1, 0, 1], [1, -1, 0], [0, 0, 0]],
    row_names=["α", "[x]&y", "*Ω~", "$\\"],
    column_names=["a_b", "50%", "#1"],
    player_names=["{he}", "she^2"],
    title="100% a\ntitle",
)


def value(text, **unknowns):
    text = re.sub(r"(?<=[0-9)])(?=[(pq])", "*", text.replace("·", "*"))
    text = re.sub(r"[0-9]+", r"F(\g<0>)", text).translate(str.maketrans("₁₂₃₄₅", "12345"))
    return eval(text, {"F": Fraction}, unknowns)


def holds(formula):
    first, *rest = re.split(" ([<=>]) ", formula)
    values = list(map(value, [first, *rest[1::2]]))
    signs = ["=><"[(a > b) - (a < b)] for a, b in pairwise(values)]
    return signs == rest[::2]


def solved_uniquely(formulas, sentence):
    """The stated solution, after a test that no other solves the equations."""
    pairs = re.findall(r"(?<!- )([pquv][₁-₅]?) = (-?[0-9/]+)", sentence)
    at = {n.translate(str.maketrans("₁₂₃₄₅", "12345")): Fraction(v) for n, v in pairs}

    def gaps(point):
        sides = (formula.split(" = ") for formula in formulas)
        return [value(left, **point) - value(right, **point) for left, right in sides]

    assert not any(gaps(at))
    assert oracle.rank([gaps(at | {name: at[name] + 1}) for name in at]) == len(at)
    shares = [share for name, share in at.items() if name[0] in "pq"]
    return shares if shares[1:] else [shares[0], 1 - shares[0]]


def sections_of(steps):
    """Each heading with its blocks, in plain text. A table is its rows."""
    sections = []
    for block in steps_document(steps, Showing()).blocks:
        if isinstance(block, Heading):
            sections.append((block.text, blocks := []))
        elif isinstance(block, Paragraph):
            blocks.append(plain(block.text))
        elif isinstance(block, Equations):
            blocks.append(Equations([(label, plain(text)) for label, text in block.lines]))
        else:
            rows = [block.header, *(row for entry in block.entries for row in entry.rows)]
            blocks.append([list(map(plain, row)) for row in rows])
    return sections


def test_the_printed_steps_are_true_in_games_with_ties():
    systems = with_ties = 0
    for seed in range(150):
        A, B = games.general(seed, spread=1 + seed % 3)
        steps = ask(StepsQuestion(Game(A, B)), RunOptions())
        assert sorted(found.strategies for found in steps.equilibria) == oracle.brute_force(A, B)
        for heading, blocks in sections_of(steps):
            mixes = []
            for block, after in zip(blocks, [*blocks[1:], None], strict=True):
                formulas = [f for _, f in block.lines] if isinstance(block, Equations) else []
                if re.search("[pq]", "".join(formulas)):
                    mixes.append(solved_uniquely(formulas, after))
                else:
                    assert all(map(holds, formulas))
            if heading.startswith("Mixed"):
                found = steps.equilibria[int(heading.partition("#")[2]) - 1]
                assert mixes == [[p for p in s if p] for s in found.strategies if 1 not in s]
                systems += len(mixes)
                with_ties += sum(bool(m.ties and m.indifferent[1:]) for m in found.working)
    assert systems > 200 and with_ties > 10


def test_two_stars_mark_just_the_pure_equilibria():
    for seed in range(40):
        A, B = games.general(seed)
        (_, *columns), *rows = sections_of(ask(StepsQuestion(Game(A, B)), RunOptions()))[2][1][1]
        starred = {
            (int(name) - 1, int(column) - 1)
            for name, *cells in rows
            for column, cell in zip(columns, cells, strict=True)
            if cell.count("*") == 2
        }
        pairs = oracle.brute_force(A, B)
        assert starred == {(x.index(1), y.index(1)) for x, y in pairs if 1 in x and 1 in y}


def test_the_stored_sample(cli):
    Path("lesson.csv").write_text(LESSON)
    fields = json.loads(cli("solve", "lesson.csv", "--steps", "--format", "json")[1])
    assert json.loads((SAMPLES / "steps-v1.json").read_text()).items() <= fields.items()
    assert fields["rounds"][1]["drops"] == [{"strategy": 3, "by": ["1/2", "1/2", "0"]}]
    assert fields["equilibria"][2]["working"]["x"]["earnings"] == ["2/3", "2/3", "-1"]


def test_a_long_list_says_that_not_all_is_worked_out(cli):
    write(Game(np.eye(4, dtype=int), np.eye(4, dtype=int)), "g.nfg")
    out = cli("solve", "g.nfg", "--steps")[1]
    assert out.count("Mixed equilibrium") == 10 and "first 10 of the 11 mixed" in out
    assert "\n#15 " in out


def test_long_numbers_stay_exact(cli):
    write(Game([[10**9, 0], [0, 1]]), "g.nfg")
    out = cli("solve", "g.nfg", "--steps")[1]
    assert "p = 1/1000000001" in out and "≈" not in out


def test_a_nearby_game_says_so():
    with pytest.warns(NashsweepWarning):
        steps = ask(StepsQuestion(Game([[0.1 + 0.2, 0], [0.3, 1]], [[1, 0], [0, 1]])), RunOptions())
    assert steps.payoffs[0][0][0] == Fraction(3, 10)
    assert "NEARBY" in sections_of(steps)[0][1][-1]


@pytest.mark.parametrize(
    ("size", "options", "message"),
    [
        (9, [], "at most 8 strategies"),
        (6, [], "a 6×6 game is left"),
        (2, ["--one"], "does not combine with --one"),
        (2, ["--max-entropy"], "does not combine with --max-entropy"),
        (2, ["--decimals", "2"], "takes no --decimals"),
        (2, ["--format", "csv"], "needs --format table, json or latex"),
    ],
)
def test_refusals(cli, size, options, message):
    write(Game(np.eye(size, dtype=int)), "g.nfg")
    status, out, err = cli("solve", "g.nfg", "--steps", *options)
    assert (status, out) == (2, "") and message in err


def test_the_time_limit_gives_no_half_answer(cli, ticking):
    write(catalog.first_price(6), "g.nfg")
    status, out, err = cli("solve", "g.nfg", "--steps", "--timeout", "1e-9")
    assert (status, out) == (3, "") and "time limit" in err


def test_steps_as_latex(cli):
    write(AWKWARD, "g.json")
    out = cli("solve", "g.json", "--steps", "--format", "latex")[1]
    assert out.isascii() and r"$0q_1 - \frac{1}{2}q_2 + 1q_3 = u$" in out
    assert r"$-\frac{1}{2}, 1^*$" in out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_without_a_package(cli):
    write(AWKWARD, "g.json")
    commands = ["solve", "g.json", "--steps"], ["dominance", "g.json"]
    body = "".join(cli(*command, "--format", "latex")[1] for command in commands)
    Path("t.tex").write_text(
        f"\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout
