"""The regimes of a game with a parameter: the slider's stops, the equilibria, and their picture."""

from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from nashsweep import plot
from nashsweep.answers.regime_rows import Proposition
from nashsweep.answers.regimes import Regimes, VaryingEquilibrium
from nashsweep.answers.stored.regimes import regimes_json
from nashsweep.games.game import names_of
from nashsweep.games.sequences import sequences_of
from nashsweep.games.varying import Varying
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.fields import strings
from nashsweep.numerals.text import parse_terms
from nashsweep.present.latex import regimes_latex
from nashsweep.questions.vary import VaryQuestion, checked_range
from nashsweep.web.answer_files import send_files
from nashsweep.web.page_task import PageTask
from nashsweep.web.pictures import picture_of
from nashsweep.web.slider import slider_view
from nashsweep.web.sources import varying_of
from nashsweep.web.trees import shown_nodes
from nashsweep.web.views import MOST_SHOWN, View, isolated

_MOST_REMARKS = 12


def tell_regimes(source: dict[str, Any], task: PageTask) -> None:
    name, *ends = strings(source, "over", 3)
    over = checked_range([name, *(end.strip() or None for end in ends)])
    game = varying_of(source, name, over[0])
    wanted = None
    with suppress(ValueError):  # at first the slider has no value
        wanted = Fraction(*parse_terms(str(source["values"].get(name))))
    task.tell(slider=slider_view(*over[1:], wanted))
    found = task.ask(VaryQuestion(game, over))
    task.tell(answer=_regimes_view(found, game))
    task.tell(slider=slider_view(*over[1:], wanted, found))
    if send_files(task, lambda _: regimes_json(found), lambda _: regimes_latex(found)) and found:
        caption = "Each line is an equilibrium, and grey marks a set of them."
        task.tell(picture=picture_of(plot.regimes(found), caption, "regimes"))


def _regimes_view(found: Regimes, game: Varying) -> View:
    text, items = Proposition(found, name=isolated), []
    for number, branch in enumerate(islice(text.branches.branches, MOST_SHOWN), 1):
        plays, payoffs = zip(*(text.of_player(branch, p) for p in (0, 1)), strict=True)
        items.append(
            {
                "label": str(number),
                "plays": [[play] * 2 for play in plays],
                "payoffs": [[payoff] * 2 for payoff in payoffs],
                "marks": _marks(branch.equilibrium, game),
                "above": f"For {text.range_text(branch.spans)}",
            }
        )
    *remarks, verdict = Proposition(found).sentences()
    if len(text.branches.branches) > MOST_SHOWN or len(remarks) > _MOST_REMARKS:
        remarks = [*remarks[:_MOST_REMARKS], "A download has all equilibria and thresholds."]
    return {
        "players": names_of(found).players,
        "items": items,
        "verdict": verdict,
        "complete": found.complete,
        "remarks": remarks,
    }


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
