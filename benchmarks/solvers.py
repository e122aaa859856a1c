"""Each function takes a game and returns the work to time. Lists of equilibria are (x, y) pairs."""

import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np

import nashsweep


def ours(game):
    return lambda: [(e.x, e.y) for e in nashsweep.solve(game)]


def _lrs_text(game):
    rows = [game.shape, *game.A, *game.B]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def _on_file(game, command):
    """A function that runs the command on the game's file, and returns what it prints."""
    folder = tempfile.TemporaryDirectory()
    Path(folder.name, "game.txt").write_text(_lrs_text(game))
    return lambda: subprocess.check_output([*command, "game.txt"], cwd=folder.name, text=True)


class LrsOutput(str):
    """Parsed only when the answers are compared, so that parsing is not timed."""

    def __iter__(self):
        ys = []
        for player, *values in filter(None, map(str.split, self.splitlines())):
            if player == "2":
                ys.append(tuple(map(Fraction, values[:-1])))
            elif player == "1":
                yield from ((tuple(map(Fraction, values[:-1])), y) for y in ys)
                ys = []


def lrsnash(game):
    run = _on_file(game, ["lrsnash"])
    return lambda: LrsOutput(run())


def highs(game):
    """One zero-sum LP on A, in floating point."""
    from scipy.optimize import linprog

    A, (m, n) = game.A.astype(float), game.shape
    program = {
        "c": np.append(np.zeros(m), -1),
        "A_ub": np.hstack([-A.T, np.ones((n, 1))]),
        "b_ub": np.zeros(n),
        "A_eq": [np.append(np.ones(m), 0)],
        "b_eq": [1],
        "bounds": [(0, None)] * m + [(None, None)],
    }
    return lambda: -linprog(**program, method="highs-ipm").fun


def whole_process(game):
    return _on_file(game, [sys.executable, "-m", "nashsweep", "solve"])


def import_numpy(_):
    return lambda: subprocess.check_call([sys.executable, "-c", "import numpy"])


def one(game):
    return lambda: tuple(nashsweep.find_one(game))


def quantecon(game):
    from quantecon.game_theory import NormalFormGame, vertex_enumeration

    def converted(game):
        return NormalFormGame(np.stack([game.A, game.B], axis=2).astype(float))

    vertex_enumeration(converted(nashsweep.catalog.wilson()))  # compiling is not timed
    theirs = converted(game)
    return lambda: vertex_enumeration(theirs)
