"""`vary` on tables and trees with a parameter, or with several symbols."""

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


def linear_in(n, symbols, seed):
    """Every payoff is linear in the symbols, which take any value. Its numbers are −99 to 99."""
    draws = np.random.default_rng(seed).integers(-99, 100, (2, n, n, 1 + len(symbols))).tolist()

    def payoff(first, *slopes):
        return f"{first}" + "".join(map("{:+}*{}".format, slopes, symbols))

    return [[[payoff(*each) for each in row] for row in M] for M in draws], list(symbols)


def symmetric(payoff, n, *ranges):
    A = [[payoff(p, q) for q in range(1, n + 1)] for p in range(1, n + 1)]
    return [A, list(zip(*A, strict=True))], ranges


def pricing(n, a="a"):
    """Prices from 1 to n, a cost c, and a demand that is shifted by d times the rival's markup."""
    ranges = ["c=0..inf", "d=0..inf", *["a=0..inf"] * (a == "a")]
    return symmetric(lambda p, q: f"({p}-c)*({a}-{p}+d*({q - p}))", n, *ranges)


def contest(n):
    """Tullock's, for a prize v, with efforts that cost c each."""
    return symmetric(lambda p, q: f"v*{p}/{p + q}-c*{p}", n, "v=0..inf", "c=0..inf")


def all_pay(n):
    return symmetric(lambda p, q: f"v*{1 + (p > q) - (p < q)}/2-c*{p}", n, "v=0..inf", "c=0..inf")


def inspection():
    """Evade nothing, half or all of the tax t; audit never, lightly or fully."""
    cells = [[(f"{e}/2", f"{k}/2") for k in range(3)] for e in range(3)]
    A = [[f"({e})*(t-({k})*(t+f))" for e, k in row] for row in cells]
    B = [[f"({e})*(({k})*(t+f)-t)-c*({k})^2" for e, k in row] for row in cells]
    return [A, B], ["c=0..inf", "f=0..inf", "t=0..inf"]


def cases_process(game, seconds=MOST_SECONDS):
    (A, B), ranges = game
    text = json.dumps({"A": A, "B": B}).encode()
    options = [f"--over={each}" for each in ranges] + ["--format=json", f"--timeout={seconds}"]
    command = [sys.executable, "-m", "nashsweep", "vary", "-", *options]

    def work():
        done = subprocess.run(command, input=text, stdout=subprocess.PIPE)
        found = json.loads(done.stdout)
        is_done = found["complete"] and not any("time limit" in note for note in found["notes"])
        return Remark(f"{len(found['equilibria']):,} cases" if is_done else "STOPPED")

    return work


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
    Target("vary, inspection 3×3, 3 symbols", on(cases_process, inspection), *UNIT, 0.5),
    Target("vary, pricing 3×3, 3 symbols", on(cases_process, pricing, 3), *UNIT, 0.5),
    Target("vary, pricing 4×4, 2 symbols", on(cases_process, pricing, 4, 5), *UNIT, 0.5),
    Target("vary, contest 4×4, 2 symbols", on(cases_process, contest, 4), *UNIT, 0.5),
    Target("vary, all-pay 4×4, 2 symbols", on(cases_process, all_pay, 4), *UNIT, 0.5),
    Target("vary, random 3×3, 3 symbols", seeds(cases_process, linear_in, 3, "abc"), *UNIT, 2),
    Target("vary, random 4×4, 2 symbols", seeds(cases_process, linear_in, 4, "ab"), *UNIT, 2),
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


FAMILIES = {
    "random, 2 symbols": lambda n: linear_in(n, "ab", SEEDS[0]),
    "random, 3 symbols": lambda n: linear_in(n, "abc", SEEDS[0]),
    "pricing, 2 symbols": lambda n: pricing(n, n + 1),
    "pricing, 3 symbols": pricing,
}


def cases_within_six_units(game):
    return cases_process(game[:2], 6 * game[2])


def timed_member(family, n, unit):
    return *FAMILIES[family](n), unit


def report_reach_of_cases(unit, seconds):
    def rows():
        for family in FAMILIES:
            for n in range(4, 10):  # larger ones are refused
                time, _, found = measure(on(cases_within_six_units, timed_member, family, n, unit))
                yield [family, str(n), seconds(time), f"{time / unit:.3g}", found]
                if found == "STOPPED":
                    break

    table("symbols-reach", ["Game", "n", "Time", "Units", "Found"], rows())
