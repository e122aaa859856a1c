"""The output of `solve --steps`."""

from nashsweep.cli.output import emit, tell
from nashsweep.games.game import Game, origin_of
from nashsweep.present.steps import steps_text
from nashsweep.present.steps_json import steps_json
from nashsweep.present.steps_latex import steps_latex
from nashsweep.questions.steps import StepsQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask


def show_steps(game: Game, style: str, timeout: float | None) -> None:
    steps = ask(StepsQuestion(game), RunOptions(timeout=timeout, tell=tell))
    if style == "table":
        emit(steps_text(steps, origin_of(game)))
    else:
        emit((steps_json if style == "json" else steps_latex)(steps))
