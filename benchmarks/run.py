"""Time nashsweep beside its peers, check that the answers agree, and print Markdown tables."""

import argparse
import sys

import concepts
import floats
import growth
import numpy as np
import one
import parameters
import trees
from measure import Task, compile_kernels, measure
from solvers import Batch, LrsOutput, Remark
from targets import GROUPS as MATRIX_GROUPS
from targets import UNIT

GROUPS = MATRIX_GROUPS | {
    "one": one.TARGETS,
    "floats": floats.TARGETS,
    "trees": trees.TARGETS,
    "parameter": parameters.TARGETS,
    "concepts": concepts.TARGETS,
}


def seconds(value):
    return f"{value * 1000:.3g} ms" if value < 1 else f"{value:.3g} s"


def ratio(value):
    if value >= 1:
        return f"{value:.3g}× its time"
    return f"{1 / value:,.0f}× faster" if value < 0.1 else f"{1 / value:.3g}× faster"


def agreement(mine, theirs):
    """Whether two lists of equilibria agree: exactly, or to six places if the peer rounds."""
    if isinstance(mine, Batch):
        same = sum(agreement(*pair).startswith("same") for pair in zip(mine, theirs, strict=True))
        return f"same, rounded, on {same:,} of {len(mine):,}"
    if not isinstance(mine, list) or not isinstance(theirs, list | LrsOutput):
        return ""
    theirs = list(iter(theirs))
    if theirs and isinstance(theirs[0][0], tuple):
        return "same" if sorted(mine) == sorted(theirs) else "DIFFERENT"
    exact = np.array([[*x, *y] for x, y in mine], dtype=float)
    matched = {
        int(index)
        for x, y in theirs
        for index in np.flatnonzero(np.abs(exact - [*x, *y]).max(axis=1) < 1e-6)
    }
    if len(matched) == len(mine) == len(theirs):
        return "same, rounded"
    return f"peer lists {len(theirs)}, and has {len(matched)} of {len(mine)}"


def median_of(tasks):
    """Of one task or a list, with the highest peak. And its time as text, with the spread."""
    measured = map(measure, tasks if isinstance(tasks, list) else [tasks])
    ordered = sorted(measured, key=lambda each: each.seconds)
    least, middle, most = ordered[0], ordered[len(ordered) // 2], ordered[-1]
    spread = f" ({seconds(least.seconds)} to {seconds(most.seconds)})" * (len(ordered) > 1)
    peak = max(each.megabytes or 0 for each in ordered)
    return middle._replace(megabytes=peak), seconds(middle.seconds) + spread


def row(target):
    try:
        peer, peer_time = median_of(target.peer)
    except (ImportError, FileNotFoundError):
        return [target.label, "", "", target.peer_label, "not installed", "", "", ""]
    mine, my_time = median_of(target.task)
    share = mine.seconds / peer.seconds
    same_game = isinstance(target.task, Task) and target.task[1:] == target.peer[1:]
    aim = ""
    if target.most is not None:
        small = not (target.megabytes and mine.megabytes and mine.megabytes > target.megabytes)
        aim = ratio(target.most) + (f", {target.megabytes:,} MB" if target.megabytes else "")
        aim += ": met" if share <= target.most and small else ": **missed**"
    return [
        target.label,
        my_time,
        f"{mine.megabytes:.0f} MB" if mine.megabytes and target.megabytes else "",
        target.peer_label,
        peer_time,
        ratio(share),
        aim,
        "; peer: ".join(a for a in (mine.answer, peer.answer) if isinstance(a, Remark))
        or (agreement(mine.answer, peer.answer) if same_game else ""),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    known = [*GROUPS, "tree-peers", "tree-reach", "parameter-reach", "growth", "ranks", "reach"]
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(known)}; default: all")
    parser.add_argument("--picture", default="times.png", help="where to draw time against size")
    options = parser.parse_args()
    groups = options.groups or known
    if unknown := set(groups) - set(known):
        parser.error(f"no such group: {', '.join(unknown)}")
    compile_kernels()
    header = ["Game", "Time", "Peak", "Peer", "Its time", "Ratio", "Target", "Answers"]
    differ = False
    for name in filter(GROUPS.__contains__, groups):
        print(f"\n### {name}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
        for target in GROUPS[name]:
            cells = row(target)
            differ |= "DIFFERENT" in cells
            print(f"| {' | '.join(cells)} |", flush=True)
    if "tree-peers" in groups:
        trees.report_open_spiel(seconds)
        trees.report_gambit(seconds)
    if "tree-reach" in groups:
        trees.report_reach(measure(UNIT[1]).seconds, seconds)
    if "parameter-reach" in groups:
        parameters.report_reach(unit := measure(UNIT[1]).seconds, seconds)
        parameters.report_reach_of_cases(unit, seconds)
    if "growth" in groups:
        differ |= growth.report(options.picture, seconds, agreement)
    if "ranks" in groups:
        growth.report_ranks(seconds)
    if "reach" in groups:
        growth.report_reach(measure(UNIT[1]).seconds, seconds)
    sys.exit("An exact peer gave another answer." if differ else 0)


if __name__ == "__main__":
    main()
