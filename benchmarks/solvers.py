"""Each function takes a game and returns the work to time. Lists of equilibria are (x, y) pairs."""

import hashlib
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
from measure import peak_megabytes

import nashsweep


class Remark(str):
    """An answer that is shown as it is."""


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


def verifying(game):
    folder = tempfile.TemporaryDirectory()
    nashsweep.solve(game, certificate=Path(folder.name, "proof"))
    text = Path(folder.name, "proof").read_text()
    size = len(text) - text.index('"proof"') + text.index('"equilibria"')
    remark = Remark(f"proof {size / 1e6:.1f} MB")

    def work():
        assert nashsweep.verify(game, Path(folder.name, "proof"))
        return remark

    return work


class Streaming(NamedTuple):
    """The whole command, printing to a pipe."""

    workers: int

    def __call__(self, game):
        def work():
            command = [sys.executable, "-m", "nashsweep", "solve", "-", "--format", "gambit"]
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            with subprocess.Popen([*command, "--workers", str(self.workers)], **pipes) as process:
                process.stdin.write(_lrs_text(game).encode())
                process.stdin.close()
                digest, peak = hashlib.sha256(), 0
                while chunk := process.stdout.read(2**16):
                    digest.update(chunk)
                    peak = peak_megabytes(process.pid) or peak
            assert process.returncode == 0
            return Remark(f"peak {peak:.0f} MB, output {digest.hexdigest()[:6]}")

        return work
