"""`outcomes` on trees and Bayesian games: its targets, its reach, and Gambit beside it."""

import json
import signal
import subprocess
import sys
import tempfile
from fractions import Fraction
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import NamedTuple

from growth import table
from measure import measure
from solvers import Remark
from targets import UNIT, Target, on
from tied_trees import exchange, reordered, toll

import nashsweep
from nashsweep.catalog import trees
from nashsweep.games.display import counted
from nashsweep.games.tree import nodes_of

GAMES = {
    "beer-quiche": (trees.beer_quiche,),
    "first-price-8x16": (trees.first_price, 8, 16),
    "all-pay-6x12": (trees.all_pay, 6, 12),
    "cournot-10x20": (trees.cournot, 10, 20),
    "investment-30": (trees.investment, 30),
    "spence-3x5x7": (trees.spence, 3, 5, 7),
    "cheap-talk-4x4": (trees.cheap_talk, 4, 4),
    "raked-poker-8": (trees.one_card_poker, 8, "1/20"),
    "bargaining-6x2": (trees.bargaining, 6, 2),
    "bargaining-5x3": (trees.bargaining, 5, 3),
    "dilemma-4": (trees.repeated_dilemma, 4),
    "chicken-2": (trees.repeated_chicken, 2),
    "poker-50": (trees.one_card_poker, 50),
    "leduc-3": (trees.leduc, 3),
    "leduc-5": (trees.leduc, 5),
}
OPEN_SPIEL = "leduc_poker", "tic_tac_toe"
BESIDE_GAMBIT = [
    ("lp_solve", trees.one_card_poker, 3),
    ("lp_solve", trees.one_card_poker, 13),
    ("lp_solve", trees.one_card_poker, 50),
    ("lp_solve", trees.leduc, 3),
    ("enumpoly_solve", trees.beer_quiche),
    ("enumpoly_solve", trees.first_price, 2, 4),
    ("enumpoly_solve", trees.first_price, 3, 6),
    ("enumpoly_solve", trees.spence, 2, 3, 3),
    ("enumpoly_solve", trees.bargaining, 4, 2),
]
GAMBIT_SECONDS = 20
REACH_UNITS, REACH_MISSES = 6, 2


def bids_below(values):
    """A first-price auction with the values 1, 2, …, each bidding any whole amount below it."""

    def gain(value, own, other):
        return Fraction((value - own) * (1 + (own > other) - (own < other)), 2)

    return nashsweep.Tree.bayesian(
        [range(1, values + 1)] * 2, [range] * 2, lambda v, w, a, b: (gain(v, a, b), gain(w, b, a))
    )


def _on_file(tree, command):
    """A function that runs the command on the tree's .efg file."""
    folder = tempfile.TemporaryDirectory()
    nashsweep.write(tree, Path(folder.name, "tree.efg"))
    settings = {"capture_output": True, "text": True}
    return lambda: subprocess.run(
        [sys.executable, *command, str(Path(folder.name, "tree.efg"))], check=False, **settings
    )


class Process(NamedTuple):
    """`nashsweep outcomes --format json` as a whole process, with these further options."""

    options: str = ""

    def __call__(self, tree):
        run = _on_file(tree, f"-m nashsweep outcomes --format json {self.options}".split())
        last = None

        def work():
            nonlocal last
            last = run()

        def afterwards():
            if last.returncode not in (0, 3):
                raise RuntimeError(last.stderr)
            subsets = json.loads(last.stdout)["subsets"]
            return Remark(counted(len(subsets), "subset") + ", STOPPED" * (last.returncode == 3))

        work.afterwards = afterwards
        return work


def target(label, game, options="", units=1):
    """With `units=None` the row only informs."""
    return Target(f"{label} {options}".strip(), on(Process(options), *game), *UNIT, units, 1000)


TIED = [
    ("disclosure-9", (trees.disclosure, 9), ""),
    ("raked-poker-16", (trees.one_card_poker, 16, "1/20"), ""),
    ("toll", (toll,), ""),
    ("exchange", (exchange,), "--best welfare"),
]
SEQUENTIAL = [
    ("reputation-3", (trees.reputation, 3), 1),
    ("screening-3x6x2", (trees.screening, 3, 6, 2), 1),
    ("altruists-20", (trees.altruists, 20), 1),
    ("tit-for-tat-4", (trees.tit_for_tat, 4), 1),
    ("concessions-3x5", (trees.concessions, 3, 5), 1),
    ("noisy-leader-8", (trees.noisy_leader, 8), 1),
    ("hold-up-8x16", (trees.hold_up, 8, 16), 1),
    ("raked-poker-8", GAMES["raked-poker-8"], 1),
    ("reputation-4", (trees.reputation, 4), 6),
    ("screening-2x4x3", (trees.screening, 2, 4, 3), 6),
]
PLAIN = [target(name, game, units=3 if name == "leduc-5" else 1) for name, game in GAMES.items()]
TARGETS = [
    *PLAIN,
    Target("median", [each.task for each in PLAIN], *UNIT, 0.3),
    *(target(*each) for each in TIED),
    *(target(f"{name}, reordered", (reordered, *game), more) for name, game, more in TIED),
    target("first-price-16x32", (trees.first_price, 16, 32), "--one", None),
    target("centipede-1000", (trees.centipede, 1000), "--one", 0.2),
    target("bids-below-41", (bids_below, 41), "--one", 0.5),
    target("bargaining-12x3", (trees.bargaining, 12, 3), "--refine subgame-perfect"),
    target("dilemma-6", (trees.repeated_dilemma, 6), "--refine subgame-perfect"),
    target("centipede-400", (trees.centipede, 400), "--refine subgame-perfect"),
    target("chicken-3", (trees.repeated_chicken, 3), "--refine subgame-perfect --best welfare"),
    target("spence-3x5x7", GAMES["spence-3x5x7"], "--refine sequential"),
    target("spence-3x5x7", GAMES["spence-3x5x7"], "--refine intuitive"),
    *(target(name, game, "--refine sequential", units) for name, game, units in SEQUENTIAL),
    target("leduc-3", GAMES["leduc-3"], "--refine sequential --one", 3),
]


def in_python(game):
    """From the library's own object, so that walking through an OpenSpiel game is timed too."""

    def work():
        found = nashsweep.outcomes(game, timeout=200)
        return Remark(counted(len(found), "subset") + ", STOPPED" * (not found.complete))

    return work


def open_spiel_game(name):
    import pyspiel

    return pyspiel.load_game(name)


def report_open_spiel(seconds):
    def row(name):
        found = measure(on(in_python, open_spiel_game, name))
        return [name, seconds(found.seconds), f"{found.megabytes:.0f} MB", found.answer]

    rows = map(row, OPEN_SPIEL) if find_spec("pyspiel") else [["not installed", "", "", ""]]
    table("OpenSpiel", ["Game", "Time", "Peak", "Answer"], rows)


# Gambit's solvers cannot be interrupted, so the alarm ends their process. Only solving is timed.
_GAMBIT = """
import pygambit, signal, sys, time
solver, cap, path = sys.argv[1:]
game, options = pygambit.read_efg(path), {"rational": True} if solver == "lp_solve" else {}
signal.alarm(int(cap))
started = time.perf_counter()
result = getattr(pygambit.nash, solver)(game, **options)
print(time.perf_counter() - started, 1 if solver == "lp_solve" else len(result.equilibria))
"""


def gambit_cells(solver, tree, seconds):
    done = _on_file(tree, ["-c", _GAMBIT, solver, str(GAMBIT_SECONDS)])()
    if done.returncode == -signal.SIGALRM:
        return [f"over {GAMBIT_SECONDS} s", ""]
    if done.returncode:
        return ["failed", "".join(done.stderr.splitlines()[-1:])]
    taken, found = done.stdout.split()
    return [seconds(float(taken)), counted(int(found), "equilibrium", "equilibria")]


def report_gambit(seconds):
    """Neither side's time includes Python's start or reading the tree."""

    def row(solver, make, *arguments):
        ours = measure(on(afresh, make, *arguments))
        label = f"{make.__name__}({', '.join(map(str, arguments))})"
        theirs = gambit_cells(solver, make(*arguments), seconds)
        return [label, seconds(ours.seconds), ours.answer, solver, *theirs]

    rows = (row(*each) for each in BESIDE_GAMBIT)
    header = ["Game", "Time", "Answer", "Gambit", "Its time", "Its answer"]
    table("Gambit", header, rows if find_spec("pygambit") else [["not installed", *[""] * 5]])


def afresh(tree):
    """A tree keeps its sequence form, which each timed run must build again."""
    return lambda: in_python(nashsweep.Tree(nodes_of(tree)))()


def report_reach(unit, seconds, first=8):
    """The largest first_price(k, 2k) that a whole process finishes in time."""
    allowed = REACH_UNITS * unit

    def rows():
        done, misses = "none", 0
        for k in count(first):
            found = measure(on(Process(f"--timeout {allowed:.3f}"), trees.first_price, k, 2 * k))
            if found.seconds <= allowed and "STOPPED" not in found.answer:
                done = str(k)
            else:
                misses += 1
            yield [str(k), seconds(found.seconds), f"{found.megabytes:.0f} MB", found.answer]
            if misses == REACH_MISSES:
                break
        yield [f"largest within {seconds(allowed)}: {done}", "", "", ""]

    table("first_price(k, 2k)", ["k", "Time", "Peak", "Answer"], rows())
