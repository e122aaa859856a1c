"""Look for a small non-degenerate game of rank 1 with equilibria that no chain of paths reaches.

Such games are too rare to draw at random. So this walks from the catalog's 6×6 game by small
changes that keep the property, and drops a strategy whenever it can. At a dead end it starts over.
"""

import argparse
import time

import numpy as np

import nashsweep


def qualifies(A, b, c):
    game = nashsweep.Game.from_factors(A, b, c)
    if min(game.shape) < 3 or len(nashsweep.solve(game)) < 3:
        return False
    graph = nashsweep.lemke_howson_graph(game)
    return "none" in graph.reach and nashsweep.degeneracy(game) is None


def changed(rng, A, b, c):
    arrays = [A.copy(), b.copy(), c.copy()]
    for array, spread in zip(arrays, (30, 2, 2), strict=True):
        chosen = rng.random(array.shape) < rng.choice([0.05, 0.25])
        array += chosen * rng.integers(-spread, spread + 1, array.shape)
    return arrays


def smaller(rng, A, b, c):
    m, n = A.shape
    label = rng.integers(m + n)
    if label < m:
        return np.delete(A, label, 0), np.delete(b, label), c
    return np.delete(A, label - m, 1), b, np.delete(c, label - m)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    rng, deadline = np.random.default_rng(options.seed), time.monotonic() + options.seconds
    game = nashsweep.catalog.rank1_unreachable()
    (b,), (c,) = nashsweep.info(game).factors
    start = current = [np.array(values).astype(int) for values in (game.A, b, c)]
    best, tried, stale = sum(game.shape), 0, 0
    while time.monotonic() < deadline:
        candidate = changed(rng, *current)
        if rng.random() < 0.5:
            candidate = smaller(rng, *candidate)
        tried, stale = tried + 1, stale + 1
        if qualifies(*candidate):
            stale *= candidate[0].shape == current[0].shape
            current = A, b, c = candidate
            if sum(A.shape) < best:
                best = sum(A.shape)
                print("{}×{}".format(*A.shape), f"after {tried} games:")
                print(f"A = {A.tolist()}\nb = {b.tolist()}\nc = {c.tolist()}", flush=True)
        if stale > 15_000:
            current, stale = start, 0
    print(f"Tried {tried} games with seed {options.seed}.")


if __name__ == "__main__":
    main()
