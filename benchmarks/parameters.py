"""`vary` on games whose payoffs are linear in a parameter."""

import json
import subprocess
import sys
from itertools import count

import numpy as np
from growth import table
from measure import measure
from solvers import Remark
from targets import SEEDS, UNIT, Target, on, seeds

MOST_SECONDS = 120


def linear(n, low, high, seed):
    """Every payoff is a + b·t, with both drawn from −10⁶ to 10⁶."""
    draws = np.random.default_rng(seed).integers(-(10**6), 10**6 + 1, (2, n, n, 2)).tolist()
    return [[[f"{a}{b:+}*t" for a, b in row] for row in M] for M in draws], low, high


def bertrand(n):
    """The catalog's game, with its cost from 0 to n."""
    A = [[f"({p}-t)*{(n - p) * (1 + (q > p) - (q < p))}" for q in range(n)] for p in range(n)]
    return [A, list(zip(*A, strict=True))], 0, n


def vary_process(game, seconds=MOST_SECONDS):
    (A, B), low, high = game
    text = json.dumps({"A": A, "B": B}).encode()
    options = ["--over", f"t={low}..{high}", "--format", "json", "--timeout", str(seconds)]
    command = [sys.executable, "-m", "nashsweep", "vary", "-", *options]

    def work():
        done = subprocess.run(command, input=text, stdout=subprocess.PIPE)
        found = json.loads(done.stdout)
        inside = sum(each["low"] == each["high"] for each in found["regimes"][1:-1])
        return Remark(f"{inside:,} thresholds" if found["complete"] else "STOPPED")

    return work


TARGETS = [
    Target("vary, 4×4, all t", seeds(vary_process, linear, 4, "-inf", "inf"), *UNIT, 0.2),
    Target("vary, 8×8, 0 to 1", seeds(vary_process, linear, 8, 0, 1), *UNIT, 3),
    Target("vary, 8×8, all t", seeds(vary_process, linear, 8, "-inf", "inf"), *UNIT, 3),
    Target("vary, bertrand(20), cost 0 to 20", on(vary_process, bertrand, 20), *UNIT, 3),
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
