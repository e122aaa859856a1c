"""`vary` on tables and trees with a parameter."""

import json
import shlex
import subprocess
import sys
from itertools import count
from typing import NamedTuple

import numpy as np
from growth import table
from measure import measure
from solvers import Remark
from targets import SEEDS, UNIT, Target, on, seeds

from nashsweep import Game, Tree
from nashsweep.catalog.trees import cheap_talk, reputation
from nashsweep.present.writing import game_lines

MOST_SECONDS = 120


def linear(n, low, high, seed):
    """Every payoff is a + b·t, with both drawn from −10⁶ to 10⁶."""
    draws = np.random.default_rng(seed).integers(-(10**6), 10**6 + 1, (2, n, n, 2)).tolist()
    return [[[f"{a}{b:+}*t" for a, b in row] for row in M] for M in draws], low, high


def bertrand(n):
    """The catalog's game, with its cost from 0 to n."""
    A = [[f"({p}-t)*{(n - p) * (1 + (q > p) - (q < p))}" for q in range(n)] for p in range(n)]
    return [A, list(zip(*A, strict=True))], 0, n


def repeated(A, names, rounds):
    stage = Game(A, list(zip(*A, strict=True)), row_names=names, column_names=names)
    return Tree.repeated(stage, rounds, discount="t")


def price_war():
    """Played twice. Keeping prices up can be rewarded, since the stage game has two equilibria."""
    return repeated([[6, 0, -2], [8, 3, -2], [0, 0, -1]], ["Keep", "Shade", "War"], 2)


def dilemma(rounds):
    return repeated([[3, 0], [5, 1]], ["C", "D"], rounds)


def beer_quiche():
    def payoffs(kind, breakfast, reply):
        liked, right = {"strong": ("beer", "walk"), "weak": ("quiche", "duel")}[kind]
        return (breakfast == liked) + 2 * (reply == "walk"), int(reply == right)

    prior = {"strong": "t", "weak": "1-t"}
    return Tree.signalling(prior, ["beer", "quiche"], ["duel", "walk"], payoffs)


def _process(text, options, seconds=MOST_SECONDS):
    command = [sys.executable, "-m", "nashsweep", "vary", "-", *shlex.split(options)]
    command += ["--format", "json", "--timeout", str(seconds)]

    def work():
        done = subprocess.run(command, input=text.encode(), stdout=subprocess.PIPE)
        found = json.loads(done.stdout)
        inside = sum(each["low"] == each["high"] for each in found["regimes"][1:-1])
        return Remark(f"{inside:,} thresholds" if found["complete"] else "STOPPED")

    return work


def vary_process(game, seconds=MOST_SECONDS):
    (A, B), low, high = game
    return _process(json.dumps({"A": A, "B": B}), f"--over t={low}..{high}", seconds)


class TreeProcess(NamedTuple):
    """With t from 0 to 1, and these further options."""

    options: str

    def __call__(self, tree):
        return _process("\n".join(game_lines(tree, "efg")), f"--over t=0..1 {self.options}")


def tree_target(label, options, most, *game):
    return Target(f"vary, {label} {options}".strip(), on(TreeProcess(options), *game), *UNIT, most)


PERFECT, SEQUENTIAL = "--refine subgame-perfect", "--refine sequential"
TARGETS = [
    Target("vary, 4×4, all t", seeds(vary_process, linear, 4, "-inf", "inf"), *UNIT, 0.2),
    Target("vary, 8×8, 0 to 1", seeds(vary_process, linear, 8, 0, 1), *UNIT, 3),
    Target("vary, 8×8, all t", seeds(vary_process, linear, 8, "-inf", "inf"), *UNIT, 3),
    Target("vary, bertrand(20), cost 0 to 20", on(vary_process, bertrand, 20), *UNIT, 3),
    tree_target("price war", f"{PERFECT} --given 'start: Keep; start: Keep'", 0.5, price_war),
    tree_target("price war", f"{PERFECT} --best welfare", 2, price_war),
    tree_target("beer-quiche", SEQUENTIAL, 1, beer_quiche),
    tree_target("beer-quiche", "--refine intuitive", 1, beer_quiche),
    tree_target("dilemma(4)", PERFECT, 1, dilemma, 4),
    tree_target("cheap_talk(3, 3)", "", 1, cheap_talk, 3, 3, "t"),
    tree_target("cheap_talk(3, 3)", SEQUENTIAL, 1, cheap_talk, 3, 3, "t"),
    tree_target("reputation(2)", SEQUENTIAL, 1, reputation, 2, "t"),
    tree_target("reputation(3)", SEQUENTIAL, 6, reputation, 3, "t"),
]


def within_six_units(game):
    return vary_process(game[:3], 6 * game[3])


def timed_linear(n, low, high, unit):
    return *linear(n, low, high, SEEDS[0]), unit


def report_reach(unit, seconds):
    """The largest such game that takes at most 6 times the unit."""

    def rows():
        for first, low, high in ((9, "-inf", "inf"), (11, 0, 1)):
            for n in count(first):
                time, _, found = measure(on(within_six_units, timed_linear, n, low, high, unit))
                yield [str(n), f"{low} to {high}", seconds(time), f"{time / unit:.3g}", found]
                if found == "STOPPED":
                    break

    table("parameter-reach", ["n", "Range", "Time", "Units", "Found"], rows())
