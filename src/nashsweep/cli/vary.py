"""`nashsweep vary`."""

import re
import sys
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

import click

from nashsweep.answers.cases import Cases
from nashsweep.answers.regimes import Regimes
from nashsweep.cli.cases import assume_option, cases_question
from nashsweep.cli.games import game_command
from nashsweep.cli.output import (
    FORMATS,
    PARTIAL,
    Command,
    Output,
    output_options,
    tell,
    timeout_option,
)
from nashsweep.cli.plays import given_in
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import finish_and_show, optimum_options, refining_options
from nashsweep.games.tree import Tree
from nashsweep.games.varying import Varying, varying_tree
from nashsweep.games.varying_game import VaryingGame
from nashsweep.questions.vary import Over, checked_range, vary_question, vary_request
from nashsweep.solving.runs.question import Question, RunOptions
from nashsweep.solving.runs.run import Run


def _ranges(context: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> object:
    """One `Over`, or a list of them."""
    ranges = list(map(_range, texts))
    return ranges[0] if len(ranges) == 1 else ranges or None


def _range(text: str) -> Over:
    parts = re.fullmatch(r"([^=]+)(?:=(.*)\.\.(.*))?", text)
    if not parts or "..." in text or text.count("..") > 1:
        raise click.BadParameter("write the parameter and its range, as in t=0..5 or t=1/2..inf")
    return checked_range([parts[1], *((end or "").strip() or None for end in parts.groups()[1:])])


def over_option(required: bool) -> Callable[[Command], Command]:
    return click.option(
        "--over",
        required=required,
        multiple=True,
        callback=_ranges,
        metavar="t=LOW..HIGH",
        help="A parameter and its range; may be repeated. An end may be a fraction, inf or -inf.",
    )


@game_command("vary", tree=lambda _: True)
@over_option(required=True)
@assume_option
@refining_options
@optimum_options
@output_options(*FORMATS)
@timeout_option
def command(
    game: Varying,
    over: Any,
    assume: tuple[str, ...],
    output: Output,
    timeout: float | None,
    **kept: Any,
) -> None:
    """List all equilibria for every value of a parameter, or of several.

    Payoffs, and a tree's probabilities, may be formulas such as (v-c)/2 or 3/(1-δ). Each
    equilibrium comes as formulas, with the exact range or conditions in which it exists.

    --refine, --given, --best and --worst are as for outcomes.
    """

    def show(found: Regimes | Cases) -> None:
        output.show(found, game if isinstance(game, VaryingGame) else None)

    question = question_over(game, over, assume, **kept)
    run = Run(question, RunOptions(timeout=timeout, progress=(bar := ProgressBar())))
    exit_if_unfinished(finish_and_show(run, bar, show, most=inf))


def question_over(
    game: Varying, over: Any, assume: Sequence[str], given: str, **kept: Any
) -> Question[Any, Any]:
    """`kept` has the values of --refine, --best and --worst."""
    request = vary_request(game, given=None, **kept)
    if given:
        request = request._replace(given=given_in(given, Tree(varying_tree(game))))
    if isinstance(over, list) or assume:
        return cases_question(game, over, assume, request)
    return vary_question(game, over, request)


def exit_if_unfinished(found: Regimes | Cases) -> None:
    if not found.complete:
        part = f"{'Only the start' if found else 'No part'} of the range is done."
        part = "The list is partial." if isinstance(found, Cases) else part
        tell(f"nashsweep: {found.notes[0]} {part}")
        sys.exit(PARTIAL)
