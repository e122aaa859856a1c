"""The output of `solve --steps`."""

import sys

from nashsweep.api.steps import steps_of
from nashsweep.cli.output import PARTIAL, emit, tell
from nashsweep.model.game import Game, origin_of
from nashsweep.reports.latex import steps_latex
from nashsweep.reports.steps import steps_text
from nashsweep.results.steps import steps_json
from nashsweep.runs.question import RunOptions


def show_steps(game: Game, style: str, timeout: float | None) -> None:
    limits = RunOptions(timeout=timeout, tell=tell)
    try:
        steps = steps_of(game, limits)
    except TimeoutError:
        tell(f"nashsweep: {limits.stop_note} The worked solution was not ready by then.")
        sys.exit(PARTIAL)
    if style == "table":
        emit(steps_text(steps, origin_of(game)))
    else:
        emit((steps_json if style == "json" else steps_latex)(steps))
