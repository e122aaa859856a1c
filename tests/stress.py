"""Run every engine on many small seeded games, against brute force and lrsnash. Not part of CI."""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from unittest.mock import patch

import games
import oracle

import nashsweep
from nashsweep.engines.parametric import walk
from nashsweep.engines.sweep import engine
from nashsweep.engines.vertices import minors


def game_of(seed, size):
    """Ties, near ties (even seeds of `extreme`) and extreme scales (odd ones), at every rank."""
    kind, rank, most = (
        seed // 2 % 5,
        (1, 1, 2, None, 1, 0, None, 3)[seed // 10 % 8],
        size + (seed % 23 == 0),
    )
    if kind >= 3:
        return games.extreme(seed, rank or (None if rank is None else 1), most)
    spread = (1, 2, 9)[kind]
    return (
        games.general(seed, most, spread)
        if rank is None
        else games.of_rank(seed, rank, most, spread)
    )


def faults(seed, size, quick):
    """The checks that ran, each with whether it failed."""
    A, B = game_of(seed, size)
    game, expected = nashsweep.Game(A, B), oracle.brute_force(A, B)
    if oracle.HAS_LRSNASH and max(abs(v) for row in A + B for v in row) < 2**40:
        yield "lrsnash", oracle.lrsnash(A, B) != expected
    for method in ("vertices", "lowrank"):
        yield method, oracle.listed(nashsweep.solve(game, method=method)) != expected
    swept = None
    with suppress(nashsweep.UnsupportedError):
        swept = nashsweep.solve(game, method="sweep")
        yield "sweep", oracle.listed(swept) != expected
    if quick:
        return
    with patch.object(minors, "MOST_BASES", 0):
        found = nashsweep.solve(game, method="vertices")
    yield "reverse search", oracle.listed(found) != expected
    yield "find_one", tuple(nashsweep.find_one(game)) not in expected
    if swept is None:
        return
    with (
        patch.object(engine, "GUIDED_CELLS", 0),
        patch.object(walk, "STORED_CELLS", 0),
        tempfile.TemporaryDirectory() as folder,
    ):
        found = nashsweep.solve(game, certificate=Path(folder, "proof"))
        yield "fast path", oracle.listed(found) != expected
        yield "certificate", not nashsweep.verify(game, Path(folder, "proof"))


def outcomes(seed, size, quick):
    try:
        return list(faults(seed, size, quick))
    except Exception as error:
        return [(repr(error), True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--games", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--size", type=int, default=4, help="strategies at most; rarely one more")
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
            if (seed + 1) % 5000 == 0 or seed == seeds[-1]:
                print(f"{seed + 1 - seeds[0]:,} games, {failed} faults; {dict(ran)}", flush=True)
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
