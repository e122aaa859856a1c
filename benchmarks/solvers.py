"""Each function takes a game and returns the work to time. Lists of equilibria are (x, y) pairs."""

import hashlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
from measure import peak_megabytes

import nashsweep
from nashsweep.games.game import payoffs_of
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.reductions.presolve import presolved

MOST_SECONDS = 30  # for `subsets` as a whole process


class Remark(str):
    """An answer that is shown as it is."""


class Batch(tuple):
    """A list of equilibria for each of several games."""


def ours(game, **options):
    return lambda: [(e.x, e.y) for e in nashsweep.solve(game, **options)]


def lowrank(game):
    return ours(game, method="lowrank")


def search(game):
    return ours(game, method="search")


def subsets(game):
    return lambda: Remark(f"{len(nashsweep.subsets(game)):,} subsets")


def best(game):
    return lambda: tuple(nashsweep.best(game))


def only_symmetric(game):
    return ours(game, only="symmetric")


def only_pure(game):
    return ours(game, only="pure")


def counting(game):
    """As `ours`, for a list that is too long to send to another process."""

    def work():
        solution = nashsweep.solve(game, timeout=900)
        count = len([(e.x, e.y) for e in solution])
        return Remark(f"{count:,} equilibria" + ", STOPPED" * (not solution.complete))

    return work


def presolve(game):
    return lambda: presolved(Chain(payoffs_of(game)), lambda *_: None).game.shape


def _lrs_text(game):
    rows = [game.shape, *game.A, *game.B]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def _on_file(game, command):
    """A function that runs the command on the game's file, and returns what it prints."""
    folder = tempfile.TemporaryDirectory()
    Path(folder.name, "game.txt").write_text(_lrs_text(game))
    quiet = {"stderr": subprocess.DEVNULL, "text": True}
    return lambda: subprocess.check_output([*command, "game.txt"], cwd=folder.name, **quiet)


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
    """One zero-sum LP on A, in floating point, in the fastest form that we found for HiGHS."""
    from scipy.optimize import linprog

    A, (m, n) = game.A.astype(float), game.shape
    A /= np.abs(A).max()
    program = {
        "options": {"presolve": False},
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


class Printing(NamedTuple):
    """A command's whole process, with its answer as a table."""

    command: str

    def __call__(self, game):
        run = _on_file(game, [sys.executable, "-m", "nashsweep", self.command])
        return lambda: Remark(f"{len(run().splitlines()):,} lines")


def subsets_process(game):
    command = [sys.executable, "-m", "nashsweep", "subsets", "--format", "json"]
    run = _on_file(game, [*command, "--timeout", str(MOST_SECONDS)])

    def work():
        try:
            return Remark(f"{run().count('payoff_ranges'):,} subsets")
        except subprocess.CalledProcessError:
            return Remark("STOPPED")

    return work


def first_compilation(game):
    """A whole process with an empty cache."""

    def work():
        with tempfile.TemporaryDirectory() as cache:
            os.environ["NUMBA_CACHE_DIR"] = cache
            return whole_process(game)()

    return work


def import_numpy(_):
    return lambda: subprocess.check_call([sys.executable, "-c", "import numpy"])


def one(game):
    return lambda: tuple(nashsweep.find_one(game))


def approximate(game):
    return lambda: tuple(nashsweep.approximate(game, epsilon=0.01))


def ours_each(games):
    """From the arrays, so that making each game is timed too."""
    arrays = [(game.A.astype(int), game.B.astype(int)) for game in games]
    return lambda: Batch([(e.x, e.y) for e in found] for found in nashsweep.solve_many(arrays))


def ours_in_floats(games):
    arrays = [(game.A.astype(float) / np.pi, game.B.astype(float) / np.pi) for game in games]
    return lambda: Batch([(e.x, e.y) for e in found] for found in nashsweep.solve_many(arrays))


def quantecon_each(games):
    solvers = list(map(quantecon, games))
    return lambda: Batch(solver() for solver in solvers)


def quantecon(game):
    from quantecon.game_theory import NormalFormGame, vertex_enumeration

    def converted(game):
        return NormalFormGame(np.stack([game.A, game.B], axis=2).astype(float))

    vertex_enumeration(converted(nashsweep.catalog.wilson()))  # compiling is not timed
    theirs = converted(game)
    return lambda: vertex_enumeration(theirs)


def nashpy(game):
    from nashpy import Game

    # Its tolerances are absolute, so it is given payoffs of about 1.
    theirs = Game(game.A.astype(float) / 10**6, game.B.astype(float) / 10**6)
    return lambda: list(theirs.vertex_enumeration())


def gambit(game):
    import pygambit

    theirs = getattr(pygambit, "StrategicGame", pygambit.Game).from_arrays(game.A, game.B)
    return lambda: [
        tuple(tuple(Fraction(str(p)) for _, p in profile[player]) for player in theirs.players)
        for profile in pygambit.nash.enummixed_solve(theirs, rational=True).equilibria
    ]


class Certifying(NamedTuple):
    """Time the solve with its certificate, or else the check of that certificate."""

    solver: Callable
    checking: bool

    def __call__(self, game):
        folder = tempfile.TemporaryDirectory()

        def write():
            path = Path(folder.name, "proof")
            path.unlink(missing_ok=True)
            found = [(e.x, e.y) for e in self.solver(game, certificate=path)]
            return Remark(f"{len(found):,} listed, {path.stat().st_size / 1e6:.3g} MB")

        def check():
            assert nashsweep.verify(game, Path(folder.name, "proof"))
            return size

        size = self.checking and write()
        return check if self.checking else write


class Within(NamedTuple):
    """The number of equilibria, or 0 if there is not time for all."""

    seconds: float

    def __call__(self, game):
        def work():
            solution = nashsweep.solve(game, timeout=self.seconds)
            return len([(e.x, e.y) for e in solution]) * solution.complete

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
