"""What is compared with what, and the ratio of times that is aimed at."""

from typing import NamedTuple

import games
from files import WRITERS, Reader
from measure import Task
from solvers import (
    Certifying,
    Printing,
    Streaming,
    approximate,
    best,
    counting,
    first_compilation,
    highs,
    import_numpy,
    lrsnash,
    one,
    only_pure,
    only_symmetric,
    ours,
    ours_each,
    ours_in_floats,
    presolve,
    quantecon,
    quantecon_each,
    subsets,
    subsets_process,
    whole_process,
)

import nashsweep
from nashsweep.catalog import kannan_theobald, random, trade, von_stengel

SEEDS = range(101, 106)  # never to be used for tuning


class Target(NamedTuple):
    label: str
    task: Task | list[Task]  # of a list, the median counts
    peer_label: str
    peer: Task | list[Task]
    most: float | None  # our time over the peer's; None for a row that only informs
    megabytes: float | None = None


def on(solver, make, *arguments):
    return Task(solver, make, arguments)


def seeds(solver, make, *arguments):
    return [on(solver, make, *arguments, seed) for seed in SEEDS]


def against_lrsnash(label, most, *game):
    return Target(label, on(ours, *game), "lrsnash", on(lrsnash, *game), most, 1000)


def each_applied(solver):
    return {f"{name}({n})": on(solver, games.applied, name) for name, n in games.APPLIED.items()}


UNIT = "lrsnash, full rank 16×16", on(lrsnash, games.full_rank, 16)
LRS_16 = "lrsnash, random(16)", on(lrsnash, random, 16, 1)
HIGHS = "one LP on A, HiGHS", seeds(highs, random, 1000)
OURS_200 = "ours, random(200)", on(ours, random, 200, 1)
LRS_STENGEL = "lrsnash, von Stengel(14)", on(lrsnash, von_stengel, 14)
FULL_16 = games.full_rank, 16
OURS_1000 = "ours, random(1000)", on(ours, random, 1000, 1)


def certificates(label, solver, plain, most, *game):
    peer = "without a certificate", on(plain, *game)
    yield Target(f"{label}, with a certificate", on(Certifying(solver, False), *game), *peer, 1.5)
    yield Target(f"{label}, verify", on(Certifying(solver, True), *game), *peer, most)


def fine_grids(most, *sized):
    for name, n in sized:
        yield Target(f"{name}({n})", on(subsets_process, games.applied, name, n), *UNIT, most, 1000)
        yield Target("shuffled", seeds(subsets_process, games.shuffled, name, n), *UNIT, most, 1000)


PROCESSES = each_applied(subsets_process)

GROUPS = {
    "applied": [
        *(Target(label, task, *UNIT, 1, 1000) for label, task in PROCESSES.items()),
        Target("median", list(PROCESSES.values()), *UNIT, 0.3),
        against_lrsnash("unit_vector(16)", 1, games.applied, "unit_vector", 16),
        against_lrsnash("blotto(5)", 1, games.applied, "blotto"),
        against_lrsnash("nash_demand(12)", 1, games.applied, "nash_demand"),
        against_lrsnash("security(40)", 1, games.applied, "security"),
    ],
    "fine-grids": [
        *fine_grids(
            0.5, ("first_price", 150), ("ultimatum", 93), ("bertrand", 300), ("centipede", 75)
        ),
        *fine_grids(0.5, ("attrition", 60), ("travelers", 300), ("blotto", 10)),
        *fine_grids(3, ("travelers", 1000), ("bertrand", 1000), ("centipede", 250)),
        *fine_grids(3, ("eleven_twenty", 500)),
        *fine_grids(None, ("attrition", 100), ("security", 400)),
        Target(
            "nash_demand(14), outcomes",
            on(Printing("outcomes"), games.applied, "nash_demand", 14),
            "subsets",
            on(Printing("subsets"), games.applied, "nash_demand", 14),
            None,
        ),
        Target("attrition(200)", on(subsets_process, games.applied, "attrition", 200), *UNIT, 3),
    ],
    "questions": [
        Target(
            "best of ultimatum(31)",
            on(best, games.applied, "ultimatum"),
            "its subsets",
            on(subsets, games.applied, "ultimatum"),
            1.5,
        ),
        Target("symmetric, 40×40", seeds(only_symmetric, games.symmetric, 40), *UNIT, 1),
        Target(
            "pure, 5000×5000",
            on(only_pure, games.full_rank, 5000),
            "reading it as .npz",
            on(Reader("npz"), games.full_rank, 5000),
            1,
        ),
    ],
    "rank1": [
        Target("random(16)", on(ours, random, 16, 1), *LRS_16, 1 / 1000),
        Target("random(1000), median", seeds(ours, random, 1000), *HIGHS, 1 / 3, 1000),
        Target("random(2000), median", seeds(counting, random, 2000), *UNIT, 2, 2000),
        Target("presolve of random(1000)", on(presolve, random, 1000, 1), *OURS_1000, 1 / 20),
        Target("zero-sum 1000×1000", seeds(ours, games.zero_sum, 1000), *HIGHS, 1 / 2),
        Target(
            "Kannan–Theobald(30)",
            on(ours, kannan_theobald, 30),
            "lrsnash",
            on(lrsnash, kannan_theobald, 30),
            1 / 50,
        ),
        Target("Kannan–Theobald(500)", on(ours, kannan_theobald, 500), *OURS_1000, 1),
        Target("von Stengel(14)", on(ours, von_stengel, 14), *LRS_STENGEL, 1 / 3),
        Target("200×200 from −1, 0, 1", on(ours, games.ties, 200), *OURS_200, 5),
        Target("20×2000", on(ours, games.oblong, 20, 2000), *OURS_200, 3),
        Target("2000×20", on(ours, games.oblong, 2000, 20), *OURS_200, 3),
        Target(
            "3×3 file, whole process",
            on(whole_process, trade),
            "import numpy",
            on(import_numpy, trade),
            3,
        ),
    ],
    "general": [
        against_lrsnash("16×16, full rank", 1 / 100, *FULL_16),
        Target("16×16, full rank", on(ours, *FULL_16), "QuantEcon", on(quantecon, *FULL_16), 1),
        Target("28×28, full rank", seeds(ours, games.full_rank, 28), *UNIT, 0.3, 1000),
        Target("32×32, full rank", seeds(ours, games.full_rank, 32), *UNIT, 2, 1000),
        Target("40×16 from 0 to 5", seeds(counting, games.tied_oblong), *UNIT, None),
        Target("first compilation", on(first_compilation, games.full_rank, 14), *UNIT, None),
        Target(
            "1,000 games, 5×5",
            on(ours_each, games.many_small, 1000),
            "QuantEcon",
            on(quantecon_each, games.many_small, 1000),
            1,
        ),
        Target(
            "1,000 games, 5×5, in floats",
            on(ours_in_floats, games.many_small, 1000),
            "QuantEcon",
            on(quantecon_each, games.many_small, 1000),
            None,
        ),
        Target("one of von Stengel(40)", on(one, von_stengel, 40), *LRS_STENGEL, 1),
    ],
    "reading": [
        row
        for style in WRITERS
        for large in [on(Reader(style), random, 1000, 1)]
        for row in (
            Target(
                f"{style}, 1000×1000",
                large,
                "300×300, 1/11 the cells",
                on(Reader(style), random, 300, 1),
                None,
            ),
            Target(f"{style}, 1000×1000", large, *OURS_1000, 1),
        )
    ],
    "certificates": [
        *certificates("24×24, full rank", nashsweep.solve, ours, 5, games.full_rank, 24),
        *certificates("random(1000), seed 1", nashsweep.solve, ours, 1, random, 1000, 1),
        *certificates("random(1000), seed 2", nashsweep.solve, ours, 1, random, 1000, 2),
        *(
            row
            for name in games.APPLIED
            for row in certificates(name, nashsweep.subsets, subsets, 5, games.applied, name)
        ),
    ],
    "long-runs": [
        Target("random(4000)", on(counting, random, 4000, SEEDS[0]), *UNIT, None, 8000),
        Target(
            "38×38, full rank, 2 workers",
            on(Streaming(2), games.full_rank, 38),
            "1 worker",
            on(Streaming(1), games.full_rank, 38),
            1 / 1.6,
        ),
        Target(
            "von Stengel(18), streamed",
            on(Streaming(1), von_stengel, 18),
            "von Stengel(14)",
            on(Streaming(1), von_stengel, 14),
            None,
        ),
    ],
    "low-rank": [
        Target("rank 2, 300×300", seeds(ours, games.of_rank, 300, 2), *UNIT, 1, 2000),
        Target("rank 3, 100×100", seeds(ours, games.of_rank, 100, 3), *UNIT, 0.5, 2000),
        Target("ε = 0.01, rank 3, 100×100", on(approximate, games.of_rank, 100, 3), *UNIT, 1),
    ],
}
