"""The output of `solve --steps`."""

import sys

from nashsweep.cli.output import PARTIAL, emit, tell
from nashsweep.games.game import Game, origin_of
from nashsweep.present.steps import steps_text
from nashsweep.present.steps_json import steps_json
from nashsweep.present.steps_latex import steps_latex
from nashsweep.questions.steps import steps_of
from nashsweep.solving.runs.question import RunOptions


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
