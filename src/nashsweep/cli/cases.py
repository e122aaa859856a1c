"""What `vary` and `plot` need for several symbols."""

from collections.abc import Sequence

import click

from nashsweep.cli.symbols import parse_values
from nashsweep.games.varying import Varying
from nashsweep.questions.cases import CasesQuestion, checked_domain
from nashsweep.questions.vary import Over
from nashsweep.solving.request import Request

assume_option = click.option(
    "--assume", multiple=True, metavar='"b > c"', help="An inequality among the symbols."
)


def cases_question(
    game: Varying, over: Over | list[Over], assume: Sequence[str], request: Request
) -> CasesQuestion:
    values = parse_values(click.get_current_context().params["set"])
    ranges = over if isinstance(over, list) else [over]
    return CasesQuestion(game, checked_domain(ranges, assume, values), request)
