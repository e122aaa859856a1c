from itertools import combinations, pairwise, product
from pathlib import Path

import games
import numpy as np
import pytest
from conftest import TRADE

from nashsweep import Game, catalog, plot
from nashsweep.plot import canvas

FLAT = Game([[1, 1], [0, 1]], [[1, 1], [0, 1]], row_names=["$a$ $\\b", "_up"])


def test_the_objective_marks_the_equilibria():
    _, curve, marks = plot.objective(catalog.kannan_theobald(2)).axes[0].lines
    assert curve.get_xydata().tolist() == [[1, 0], [1.25, -0.25], [1.5, 0], [1.75, -0.25], [2, 0]]
    assert marks.get_xdata().tolist() == [1, 1.5, 2]


@pytest.mark.parametrize(
    "figure",
    [
        lambda: plot.polyhedra(catalog.wilson(), label=0),
        lambda: plot.polyhedra(catalog.paper_example(), label=3),
        lambda: plot.polyhedra(FLAT, label=1),
        lambda: plot.equilibria(FLAT),
        lambda: plot.equilibria(catalog.trade()),
    ],
)
def test_labels_do_not_overlap(figure):
    boxes = [text.get_window_extent() for axes in figure().axes for text in axes.texts]
    assert len(boxes) >= 3 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_large_and_flat_games_draw():
    tied = Game(*games.of_rank(3, spread=1, shape=(12, 9)))
    for game in (tied, FLAT, Game(np.eye(3, dtype=int)), Game([[1, 2, 0]])):
        for draw in (plot.strategies, plot.equilibria):
            assert draw(game)._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_command_writes_each_format(cli, name, start):
    assert cli("plot", TRADE, "--kind", "strategies", "-o", name).status == 0
    assert Path(name).read_bytes().startswith(start)


def test_what_cannot_be_drawn_says_why(cli, monkeypatch):
    cli("generate", "random", 5, "-o", "five.nfg")
    status, _, err = cli("plot", "five.nfg", "--kind", "polyhedra", "-o", "a.png")
    assert status == 2 and "two or three strategies" in err
    monkeypatch.setattr(canvas, "find_spec", lambda name: None)
    assert "pip install matplotlib" in cli("plot", TRADE, "-o", "a.png").err
    assert [path.name for path in Path().iterdir()] == ["five.nfg"]


def test_payoffs_are_points_segments_and_rectangles():
    (axes,) = plot.payoffs(Game([[1, 3], [1, 3]], [[0, 0], [2, 2]])).axes
    assert axes.patches[-1].get_xy()[:4].tolist() == [[1, 0], [3, 0], [3, 2], [1, 2]]
    (axes,) = plot.payoffs(catalog.ultimatum(5)).axes
    assert [[0, 0], [4, 0]] in [line.get_xydata().tolist() for line in axes.lines]
    assert [3, 1] in axes.collections[0].get_offsets().tolist()
    assert {(0, 0), (4, 0), (0, 4)} <= set(map(tuple, axes.patches[0].get_xy().tolist()))


def test_payoffs_are_the_default_for_a_large_game(cli):
    cli("generate", "attrition", 12, "-o", "game.nfg")
    assert cli("plot", "game.nfg", "-o", "a.svg").status == 0
    assert "Feasible payoffs" in Path("a.svg").read_text()


@pytest.mark.parametrize(
    "gains", [(2, -1), (-1, 3), (1, 2), (-1, -2), (0, 1), (0, -1), (1, 0), (-1, 0)]
)
def test_the_curves_hold_just_the_best_responses(gains):
    A = np.array([(0, 0), gains])
    first, second = plot.equilibria(Game(A, A.T)).axes[0].lines[:2]
    corners = np.rint(first.get_xydata() * 12)
    assert second.get_xydata().tolist() == first.get_xydata()[:, ::-1].tolist()
    for p, q in product(range(13), repeat=2):
        gain = gains[0] * (12 - q) + gains[1] * q
        ends = (np.sort(pair, axis=0) for pair in pairwise(corners))
        drawn = any((low <= (p, q)).all() and (high >= (p, q)).all() for low, high in ends)
        assert drawn == (gain == 0 or p == 12 * (gain > 0))


def test_a_player_who_is_always_indifferent_gets_the_whole_square():
    (legend,) = plot.equilibria(Game([[1, 2], [1, 2]], [[1, 0], [0, 1]])).legends
    names = [text.get_text() for text in legend.texts]
    assert names[:2] == ["Best responses of Player 1: all", "Best responses of Player 2"]
