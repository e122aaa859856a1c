"""How time grows with the size of a game, and with its rank."""

from itertools import count

import games
import solvers
from measure import Task, measure

from nashsweep.catalog import random

SIZES = (6, 12, 16, 50, 200)
# Each solver with its largest size. The exact peers would soon take minutes.
SOLVERS = {
    "nashsweep": (solvers.ours, 200),
    "lrsnash": (solvers.lrsnash, 16),
    "Gambit": (solvers.gambit, 6),
    "QuantEcon": (solvers.quantecon, 16),
    "Nashpy": (solvers.nashpy, 6),
    "HiGHS, one LP": (solvers.highs, 200),
}
RANKS = {2: (12, 40, 100), 3: (12, 40), 4: (12,)}


def table(title, header, rows):
    print(f"\n### {title}\n\n| {' | '.join(map(str, header))} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def report(picture, seconds, agreement):
    """On random(n). Returns whether an exact peer gave another answer."""
    curves, rows = {}, []
    for name, (solver, largest) in SOLVERS.items():
        try:
            curves[name] = {n: measure(Task(solver, random, (n, 1))) for n in SIZES if n <= largest}
        except (ImportError, FileNotFoundError):
            continue
        own, ours = curves[name], curves["nashsweep"]
        verdicts = {agreement(ours[n].answer, own[n].answer) for n in own if own is not ours}
        times = [seconds(own[n].seconds) if n in own else "" for n in SIZES]
        rows.append([name, *times, "; ".join(sorted(verdicts))])
    table("growth", ["random(n)", *SIZES, "Answers"], rows)
    draw(curves, picture)
    return any("DIFFERENT" in row[-1] for row in rows)


def draw(curves, picture):
    from matplotlib.figure import Figure

    from nashsweep.plot.canvas import COLOURS

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (name, curve), colour, marker in zip(curves.items(), COLOURS, "osD^vx", strict=False):
        times = [measured.seconds for measured in curve.values()]
        axes.loglog(list(curve), times, color=colour, marker=marker, label=name)
    axes.set(xlabel="n, in a random n×n game of rank 1", ylabel="seconds")
    axes.set_xticks(SIZES, map(str, SIZES))
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(picture, dpi=110)


def report_ranks(seconds):
    def times(solver, rank, sizes):
        tasks = {n: Task(solver, games.of_rank, (n, rank)) for n in sizes}
        return [seconds(measure(tasks[n]).seconds) if n in tasks else "" for n in columns]

    columns = sorted({n for sizes in RANKS.values() for n in sizes})
    rows = [[f"lowrank, rank {k}", *times(solvers.lowrank, k, sizes)] for k, sizes in RANKS.items()]
    rows += [[f"search, rank {k}", *times(solvers.search, k, (12, 40))] for k in (3, 6)]
    table("ranks", ["n", *columns], rows)


def report_reach(unit, seconds):
    """The largest full-rank game that takes at most 60 times the unit, in steps of two."""

    def rows():
        for n in count(40, 2):
            time, peak, found = measure(Task(solvers.Within(60 * unit), games.full_rank, (n,)))
            yield [
                str(n),
                seconds(time),
                f"{found:,}" if found else "STOPPED",
                f"{time / unit:.3g}",
                f"{peak or 0:.0f} MB",
            ]
            if not found:
                return

    table("reach", ["n", "Time", "Equilibria", "Units", "Peak"], rows())
