"""Run every engine on many seeded games, against brute force and lrsnash. Not part of CI."""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import comb
from pathlib import Path

import games
import oracle

import nashsweep
from nashsweep.kernels import cache
from nashsweep.tuning import tuned

cache.compiles_here = True

BRUTE_FORCE_BASES = 3500  # up to 7×7


def game_of(seed, size):
    """Ties, near ties (even seeds of `extreme`) and extreme scales (odd ones), at every rank."""
    kind, rank = seed // 2 % 5, (1, None, 2, None, 1, 0, None, 3)[seed // 10 % 8]
    most = size if seed % 3 == 0 else min(size, 5)
    if kind >= 3:
        return games.extreme(seed, rank or (None if rank is None else 1), min(most, 7))
    spread = (1, 2, 9)[kind]
    shape = (most - seed // 3 % 3, most - seed // 9 % 2) if most > 5 else None
    if rank is None:
        return games.general(seed, most, spread, shape)
    return games.of_rank(seed, rank, most, spread, shape)


# Small games, whole, down the floating-point paths that large ones take.
LARGE_GAME_PATHS = dict.fromkeys(["tiny_bases", "guided_cells", "stored_cells", "small_search"], 0)
LARGE_GAME_PATHS |= {"bounded_support": 0, "updated_cells": 0, "travel_cells": 0}


def faults(seed, size, quick):
    """The checks that ran, each with whether it failed."""
    A, B = game_of(seed, size)
    game, answers = nashsweep.Game(A, B), []
    if comb(sum(game.shape), len(A)) <= BRUTE_FORCE_BASES:
        answers.append(oracle.brute_force(A, B))
    if oracle.HAS_LRSNASH and max(abs(v) for row in A + B for v in row) < 2**40:
        answers.append(oracle.lrsnash(A, B))
    if not answers:
        return
    expected, rank = answers[0], nashsweep.info(game).hidden_rank
    if len(answers) == 2:
        yield "lrsnash", answers[1] != expected
    methods = ["auto", "search", "vertices", *["lowrank"] * (rank <= 3), *["sweep"] * (rank <= 1)]
    sets = oracle.description(A, B, expected)
    for method in methods:
        yield method, oracle.listed(nashsweep.solve(game, method=method)) != expected
        yield f"{method}, subsets", oracle.described(nashsweep.subsets(game, method=method)) != sets
    if quick:
        return
    yield "find_one", tuple(nashsweep.find_one(game)) not in expected
    with tuned(**LARGE_GAME_PATHS, presolve=False), tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof")
        for method in methods[1:]:
            found = nashsweep.solve(game, method=method, certificate=proof)
            yield f"{method}, forced", oracle.listed(found) != expected
            yield f"{method}, certificate", not nashsweep.verify(game, proof)
            found = nashsweep.subsets(game, method=method, certificate=proof)
            yield f"{method}, forced subsets", oracle.described(found) != sets
            yield f"{method}, certificate of subsets", not nashsweep.verify(game, proof)


def outcomes(seed, size, quick):
    try:
        return list(faults(seed, size, quick))
    except Exception as error:
        return [(repr(error), True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--games", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--size", type=int, default=10, help="strategies at most")
    parser.add_argument("--quick", action="store_true", help="only each method's default path")
    options = parser.parse_args()
    seeds, ran, failed = range(options.first, options.first + options.games), Counter(), 0
    with ProcessPoolExecutor(options.workers) as pool:
        for seed, results in zip(
            seeds,
            pool.map(
                partial(outcomes, size=options.size, quick=options.quick), seeds, chunksize=100
            ),
            strict=True,
        ):
            for name, wrong in results:
                ran[name] += 1
                failed += wrong
                if wrong:
                    print(f"seed {seed}: {name} fails on {game_of(seed, options.size)}", flush=True)
            if (seed + 1) % 1000 == 0 or seed == seeds[-1]:
                print(f"{seed + 1 - seeds[0]:,} games, {failed} faults; {dict(ran)}", flush=True)
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
