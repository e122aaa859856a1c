"""Correlation, commitment, most entropy and the worked solution, as the page shows them."""

from itertools import product

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.solution import pair_of
from nashsweep.answers.stated import Stated, statement_of
from nashsweep.games.game import Game, meant_twin
from nashsweep.messages import for_page
from nashsweep.present.step_sections import Block, Equations, Table, sections_of
from nashsweep.questions.explain.steps import Steps
from nashsweep.web.views import LETTERINGS, MOST_SHOWN, View, both_ways, marks_of


def _stated_view(found: Stated, verdict: int, complete: bool) -> View:
    """`verdict` is the place of the sentence that says what is proved."""
    sentences = both_ways(lambda lettering: map(for_page, statement_of(found, lettering)[1]))
    return {"verdict": sentences.pop(verdict), "complete": complete, "remarks": sentences}


def _cut(view: View, count: int) -> View:
    if count > MOST_SHOWN:
        view["remarks"].append(f"The first {MOST_SHOWN} lines are shown; a download has all.")
    return view


def correlated_view(game: Game, found: Correlated) -> View:
    """One line for each cell that is drawn."""
    shares, name = found.distribution, LETTERINGS[0].name
    drawn = [(i, j) for i, j in product(*map(range, game.shape)) if shares[i][j]]
    cells = [
        {
            "names": [name(game.row_names[i]), name(game.column_names[j])],
            "share": [lettering.number(shares[i][j]) for lettering in LETTERINGS],
            "marks": [{"played": [i]}, {"played": [j]}],
        }
        for i, j in drawn[:MOST_SHOWN]
    ]
    view = _stated_view(found, -2, complete=True) | {"players": game.player_names, "cells": cells}
    return _cut(view, len(drawn))


def profile_view(game: Game, found: Stackelberg | MaxEntropy) -> View:
    """Its table, and the profiles in it that can be lit up."""
    rows = both_ways(lambda lettering: statement_of(found, lettering)[0])
    solved = meant_twin(game)
    profiles = (
        {"the pure commitment": pair_of(found.pure), "the mixed commitment": pair_of(found)}
        if isinstance(found, Stackelberg)
        else {"this equilibrium": pair_of(found)}
    )
    view = _stated_view(found, -1, found.complete) | {
        "rows": [list(zip(*row, strict=True)) for row in rows[: MOST_SHOWN + 1]],
        "profiles": [
            {"label": key, "marks": marks_of(solved, pair)} for key, pair in profiles.items()
        ],
    }
    return _cut(view, len(rows) - 1)


def worked_view(steps: Steps) -> list[View]:
    return [
        {"heading": heading, "blocks": list(map(_block_view, blocks))}
        for heading, blocks in sections_of(steps)
    ]


def _block_view(block: Block) -> View:
    if isinstance(block, Table):
        return {"rows": block.rows}
    return {"equations": block.lines} if isinstance(block, Equations) else {"text": block}
