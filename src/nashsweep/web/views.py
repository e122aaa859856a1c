"""Answers as the texts and positions that the page shows."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import islice
from textwrap import shorten
from typing import Any

from nashsweep.answers.answer import labels_of, summary_of
from nashsweep.answers.solution import Equilibrium, Solution, pair_of
from nashsweep.answers.stored.behaviour import behaviour_caption, behaviour_rows
from nashsweep.answers.subsets import NashSubset, Subsets, payoff_texts, play_text
from nashsweep.exact.mixture import Pair
from nashsweep.games.display import PLAIN, Lettering, counted, mix_text
from nashsweep.games.game import Game, payoffs_of, tree_of
from nashsweep.games.losses import assess
from nashsweep.games.sequences import Sequences
from nashsweep.messages import for_page
from nashsweep.numerals.text import AtLeast
from nashsweep.present.facts import dominance_summary
from nashsweep.questions.dominance import Undominated

MOST_SHOWN = 200
DECIMALS = AtLeast(3)
_LONGEST_REMARK = 500  # characters

View = dict[str, Any]


def isolated(name: str) -> str:
    """For the page to set apart, and to keep on one line. `PLAIN` spells out a name's own marks."""
    return "\u2068{}\u2069".format(PLAIN.name(name).replace(" ", "\u00a0"))


LETTERINGS = Lettering(None, isolated), Lettering(DECIMALS, isolated)


def both_ways(texts: Callable[[Lettering], Iterable[Any]]) -> list[tuple[Any, Any]]:
    """Each text with fractions and with decimals, so that the switch needs no new run."""
    return list(zip(*map(texts, LETTERINGS), strict=True))


def numbers_both_ways(values: Iterable[Fraction]) -> list[tuple[str, str]]:
    return [(PLAIN.number(v), LETTERINGS[1].number(v)) for v in values]


def marks_of(game: Game, pair: Pair, exact: Iterable[bool] = (True, True)) -> list[View]:
    """For each player, what to light up in the table. A set has no one probability to show."""
    sides = zip(pair, assess(payoffs_of(game), pair).best_responses, exact, strict=True)
    return [
        {
            "played": own.support,
            "best": best,
            "shares": numbers_both_ways(Fraction(w, own.total) for w in own.weights)
            if point
            else None,
        }
        for own, best, point in sides
    ]


def equilibrium_view(game: Game, label: str, equilibrium: Equilibrium) -> View:
    sides = list(zip(equilibrium, (game.row_names, game.column_names), strict=True))
    return {
        "label": label,
        "plays": both_ways(lambda lettering: (mix_text(*side, lettering) for side in sides)),
        "payoffs": numbers_both_ways(equilibrium.payoffs),
        "marks": marks_of(game, pair_of(equilibrium)),
    }


def _subset_view(game: Game, label: str, subset: NashSubset) -> View:
    return {
        "label": label,
        "plays": both_ways(lambda lettering: (play_text(subset, p, lettering) for p in (0, 1))),
        "payoffs": both_ways(partial(payoff_texts, subset)),
        "marks": marks_of(game, pair_of(subset), (not size for size in subset.dimensions)),
    }


def _brief(remarks: list[str]) -> list[str]:
    """Sentences that list equilibria or strategies grow with the game."""
    continua = [text for text in remarks if text.startswith("Continuum ")]
    if sum(map(len, continua)) > _LONGEST_REMARK:
        count = counted(len(continua), "continuum", "continua")
        instead = f'Mixes of these form {count} of equilibria. Choose "All, as sets" to see them.'
        remarks = [instead, *remarks[len(continua) :]]
    ending = " … A download has the rest."
    return [
        shorten(text, _LONGEST_REMARK, placeholder=ending) if text[_LONGEST_REMARK:] else text
        for text in remarks
    ]


def answer_view(given: Game, solved: Game, answer: Solution | Subsets) -> View:
    view: Any = _subset_view if isinstance(answer, Subsets) else equilibrium_view
    shown = zip(labels_of(answer), answer[:MOST_SHOWN], strict=False)
    *remarks, verdict = map(for_page, summary_of(answer))
    remarks = _brief(remarks)
    if len(answer) > MOST_SHOWN:
        remarks.append(f"The first {MOST_SHOWN} are shown; a download has all.")
    return {
        "players": given.player_names,
        "items": [view(solved, label, item) for label, item in shown],
        "verdict": verdict,
        "complete": answer.complete,
        "remarks": remarks,
        "behaviour": _behaviour(given, answer),
    }


def behaving_tree(game: Game) -> Sequences | None:
    """The game's tree, if a mixed strategy amounts to a way of behaving in it."""
    tree = tree_of(game)
    return tree if tree and tree.has_perfect_recall else None


def _behaviour(game: Game, answer: Solution | Subsets) -> View | None:
    if not ((tree := behaving_tree(game)) and answer):
        return None
    rows = both_ways(
        lambda each: islice(behaviour_rows(answer, tree, Lettering(each.decimals)), MOST_SHOWN + 1)
    )
    cut = f" (the first {MOST_SHOWN} lines)" * (len(rows) > MOST_SHOWN)
    return {
        "caption": behaviour_caption(answer).removesuffix(":") + cut,
        "rows": [list(zip(*row, strict=True)) for row in rows],
    }


def dominance_view(game: Game, result: Undominated, weak: bool) -> View:
    sides = game.row_names, game.column_names
    steps = [
        {
            "player": player,
            "strategy": strategy,
            "name": PLAIN.name(sides[player][strategy]),
            "by": [mix_text(by, sides[player], lettering) for lettering in LETTERINGS],
            "support": [k for k, share in enumerate(by) if share],
        }
        for player, strategy, by in result.steps[:MOST_SHOWN]
    ]
    *remarks, verdict = dominance_summary(game, result, weak)
    remarks = _brief(remarks)
    remarks += [f"The first {MOST_SHOWN} steps are shown."] * (len(result.steps) > MOST_SHOWN)
    return {"players": game.player_names, "steps": steps, "verdict": verdict, "remarks": remarks}
