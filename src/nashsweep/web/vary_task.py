"""The regimes of a game with a parameter: the slider's stops, the equilibria, and their picture."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

from nashsweep import plot
from nashsweep.answers.regimes import VaryingEquilibrium
from nashsweep.games.sequences import sequences_of
from nashsweep.games.varying import Varying
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.fields import strings
from nashsweep.numerals.text import parse_terms
from nashsweep.questions.vary import VaryQuestion, checked_range
from nashsweep.web.answer_files import send_files
from nashsweep.web.page_task import PageTask
from nashsweep.web.pictures import picture_of
from nashsweep.web.slider import slider_view
from nashsweep.web.sources import varying_of
from nashsweep.web.trees import shown_nodes
from nashsweep.web.views import answer_view


def tell_regimes(source: dict[str, Any], task: PageTask) -> None:
    name, *ends = strings(source, "over", 3)
    over = checked_range([name, *(end.strip() or None for end in ends)])
    game = varying_of(source, name, over[0])
    wanted = None
    with suppress(ValueError):  # at first the slider has no value
        wanted = Fraction(*parse_terms(str(source["values"].get(name))))
    task.tell(slider=slider_view(*over[1:], wanted))
    found = task.ask(VaryQuestion(game, over))
    task.tell(answer=answer_view(found, lambda equilibrium: _marks(equilibrium, game)))
    task.tell(slider=slider_view(*over[1:], wanted, found))
    if send_files(task, found) and found:
        caption = "Each line is an equilibrium, and grey marks a set of them."
        task.tell(picture=picture_of(plot.regimes(found), caption, "regimes"))


def _marks(equilibrium: VaryingEquilibrium, game: Varying) -> Any:
    played = [[i for i, share in enumerate(own) if share] for own in equilibrium]
    if isinstance(game, VaryingGame):
        return [{"played": own} for own in played]
    at, (xs, ys) = sequences_of(game).at, ({0, *(i + 1 for i in own)} for own in played)
    nodes = enumerate(shown_nodes(game))
    return {
        "path": {
            k: None for k, n in nodes if game.nodes[n].chance and at[n][0] in xs and at[n][1] in ys
        }
    }
