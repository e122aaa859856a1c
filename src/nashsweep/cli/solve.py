"""`nashsweep solve`."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

import click
from click.core import ParameterSource

from nashsweep.answers.solution import Equilibrium, Solution, pair_of
from nashsweep.cli.concepts import show_answer
from nashsweep.cli.games import game_command
from nashsweep.cli.output import FORMATS, Output, behaviour_option, output_options, tell
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import (
    choosing_options,
    exit_if_partial,
    finish_and_show,
    run_options,
    running,
)
from nashsweep.cli.subsets import show_subsets
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.display import support_texts
from nashsweep.games.game import Game, names_of
from nashsweep.present.streams import STREAM_FORMATS, convex_lines, stream_lines
from nashsweep.present.summary import nearby_list
from nashsweep.questions.behaviour import recalling_tree
from nashsweep.questions.max_entropy import MaxEntropyQuestion
from nashsweep.questions.shared.asking import FILTERS, OBJECTIVES, checked_request
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.questions.subsets import SubsetsQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run, ask

_LONG_CONTINUA = 200  # rows
_REMEMBERED = 5000


class _TooManyRows(Exception):
    pass


@game_command("solve")
@click.option("--only", type=click.Choice(FILTERS), help="List just the equilibria of this kind.")
@choosing_options
@click.option("--max-entropy", is_flag=True, help="Find the most mixed one, and rate strategies.")
@click.option("--steps", is_flag=True, help="Write the worked solution of a small game.")
@output_options(*FORMATS, *STREAM_FORMATS, rounds=True)
@behaviour_option
@click.option("--subsets", is_flag=True, help="With gambit: add the maximal Nash subsets.")
@run_options("equilibria")
def command(
    game: Game,
    output: Output,
    behaviour: bool,
    subsets: bool,
    best: str | None,
    worst: str | None,
    max_entropy: bool,
    steps: bool,
    **options: Any,
) -> None:
    """List every extreme equilibrium of a game.

    The game is in FILE (- is standard input), or A is in FILE and B in FILE_B. The formats jsonl,
    csv, gambit and lrs print each equilibrium as soon as it is found.
    """
    style = output.style
    if steps:
        from nashsweep.questions.steps import StepsQuestion  # late: seldom needed

        _check_alone("--steps", style)
        if output.decimals is not None:
            raise click.UsageError("--steps takes no --decimals: rounded equations would not hold")
        output.show(ask(StepsQuestion(game), RunOptions(timeout=options["timeout"], tell=tell)))
        return
    if max_entropy:
        _check_alone("--max-entropy", style)
        show_answer(game, MaxEntropyQuestion(game), output, options["timeout"])
        return
    if subsets and style not in ("gambit", *FORMATS):
        raise click.UsageError("--subsets needs --format gambit; table and json always show them")
    if best and worst:
        raise click.UsageError("--best does not combine with --worst")
    objective = best or worst
    weights = (
        [weight if best else -weight for weight in OBJECTIVES[objective]] if objective else None
    )
    if subsets and (objective or options["only"]):
        raise click.UsageError("--subsets needs all equilibria, so no --only, --best or --worst")
    if behaviour and style in STREAM_FORMATS:
        raise click.UsageError("--behaviour needs --format table, json or latex")
    tree = recalling_tree(game) if behaviour else None
    request = checked_request(
        options["method"], options["tolerance"], options["only"], weights, options["one"]
    )
    named = click.get_current_context().get_parameter_source("style") is not ParameterSource.DEFAULT
    wants_rows = named or options["limit"] or options["checkpoint"] or not output.is_terminal

    def seen(equilibrium: Equilibrium) -> None:
        if run.report.seems_endless and style not in STREAM_FORMATS:  # the table may never come
            x, y = map(", ".join, map(support_texts, equilibrium, names_of(game)[2:]))
            bar.note(f"found x = ({x}), y = ({y})")
        if not question.filter and continua.grow_long_with(pair_of(equilibrium)):
            if not wants_rows:
                raise _TooManyRows
            bar.remark("Continua make this list long. nashsweep subsets describes them in short.")

    with running(options, bar := ProgressBar()) as chosen:
        question, continua = EquilibriaQuestion(game, request, options["certificate"]), _Continua()
        run = Run(question, chosen)
        try:
            if style in STREAM_FORMATS:
                _stream(question, run, seen, bar, output, subsets)
            else:
                finish_and_show(run, bar, partial(output.show, game=game, tree=tree), seen)
        except _TooManyRows:
            bar.remark(
                f"Continua of equilibria would fill over {_LONG_CONTINUA} rows, so here are the "
                "maximal Nash subsets. --format table lists the rows."
            )
            sets = SubsetsQuestion(game, request, options["certificate"])
            show_subsets(sets, chosen, bar, output, tree)
            return
    exit_if_partial(run.report, objective)


def _check_alone(flag: str, style: str) -> None:
    """It takes no other option than those for the output and a time limit."""
    context = click.get_current_context()
    for option in context.command.params:
        given = context.get_parameter_source(option.name or "") is not ParameterSource.DEFAULT
        allowed = flag, "--format", "--decimals", "-o", "--force", "--timeout"
        if given and type(option) is click.Option and option.opts[0] not in allowed:
            raise click.UsageError(f"{flag} does not combine with {option.opts[0]}")
    if style not in FORMATS:
        raise click.UsageError(f"{flag} needs --format table, json or latex")


class _Continua:
    """Equilibria that share a strategy lie in a continuum."""

    def __init__(self) -> None:
        self._xs, self._ys = set[Mixture](), set[Mixture]()
        self._seen, self._sharing = set[Pair](), set[Pair]()

    def grow_long_with(self, pair: Pair) -> bool:
        """True just once."""
        if len(self._sharing) > _LONG_CONTINUA:
            return False
        if (pair[0] in self._xs or pair[1] in self._ys) and pair not in self._seen:
            self._sharing.add(pair)
        if len(self._seen) > _REMEMBERED:
            self._xs, self._ys, self._seen = set(), set(), set()
        self._xs.add(pair[0])
        self._ys.add(pair[1])
        self._seen.add(pair)
        return len(self._sharing) > _LONG_CONTINUA


def _stream(
    question: EquilibriaQuestion,
    run: Run[Equilibrium, Solution],
    seen: Callable[[Equilibrium], None],
    bar: ProgressBar,
    output: Output,
    subsets: bool,
) -> None:
    def watched(found: Iterator[Equilibrium]) -> Iterator[Equilibrium]:
        for equilibrium in found:
            yield equilibrium
            seen(equilibrium)

    def lines(found: Iterator[Equilibrium]) -> Iterator[str]:
        names = names_of(question.game)
        yield from stream_lines(output.style, found, names, output.decimals, question.filter)
        yield from convex_lines(run.answer(), output.decimals) if subsets else ()

    question.keeps_items = subsets or bool(question.certificate)
    with bar, closing(run.stream()) as found:
        if output.path:
            output.write(lines(watched(found)))
        else:
            for line in lines(watched(found)):
                bar.print(line)
    question.certify(run.answer(), run.report, run.check_time)
    filtered = [f"The list is filtered: only {question.filter}."] * bool(question.filter)
    for note in (*filtered, *question.tree_notes, *nearby_list(question.perturbation)):
        bar.remark(note)
