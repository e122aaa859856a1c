"""What the commands that run an engine have in common."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import click

from nashsweep.cli.output import PARTIAL, Command, tell, timeout_option, with_options
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.display import NOT_PROVED_BEST
from nashsweep.questions.shared.asking import OBJECTIVES, REFINEMENTS
from nashsweep.solving.planning.choice import METHODS
from nashsweep.solving.runs.question import Item, Report, Result, RunOptions
from nashsweep.solving.runs.run import Run

_SHOWN_IF_INTERRUPTED = 2000  # printing more would not be a prompt stop
_OBJECTIVE = click.Choice(list(OBJECTIVES))

optimum_options = with_options(
    [
        click.option("--best", type=_OBJECTIVE, help="Find the one with the highest payoff."),
        click.option("--worst", type=_OBJECTIVE, help="Find the one with the lowest."),
    ]
)
choosing_options = with_options(
    [
        click.option(
            "--one", is_flag=True, help="Find just one equilibrium, which is much faster."
        ),
        optimum_options,
    ]
)
refining_options = with_options(
    [
        click.option("--refine", type=click.Choice(REFINEMENTS), help="Keep just these outcomes."),
        click.option(
            "--given", metavar="MOVES", default="", help="Keep just those with these moves."
        ),
    ]
)


def run_options(results: str, of_matrix: bool = True) -> Callable[[Command], Command]:
    options = [
        click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True),
        click.option(
            "--limit", type=click.IntRange(1), metavar="N", help=f"Stop after N {results}."
        ),
        timeout_option,
        click.option(
            "--tolerance", metavar="T", help="Let each payoff move by T, for ties or a low rank."
        ),
        click.option(
            "--certificate", metavar="FILE", help="Write a proof of the list, for verify."
        ),
        click.option(
            "--checkpoint", metavar="PATH", help="Save progress here, and resume from it."
        ),
        click.option("--workers", type=click.IntRange(1), metavar="N", help="Use N processes."),
        click.option(
            "--scheduler", metavar="ADDRESS", help="Use the Dask cluster at this address."
        ),
    ]
    if not of_matrix:
        del options[3], options[0]
    return with_options(options)


def _cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from nashsweep.solving.runs.cluster import dask_client  # late: most runs need no workers

    return dask_client(address)


@contextmanager
def running(options: dict[str, Any], bar: ProgressBar) -> Iterator[RunOptions]:
    """Takes the options that apply to any question out of `options`."""
    given = {key: options.pop(key) for key in ("limit", "timeout", "checkpoint", "workers")}
    chosen = RunOptions(**given, progress=bar, tell=bar.remark, judges_pace=True)
    with _cluster(options.pop("scheduler")) as chosen.executor:
        yield chosen


def finish_and_show(
    run: Run[Item, Result],
    bar: ProgressBar,
    show: Callable[[Result], None],
    seen: Callable[[Item], object] = lambda _: None,
    most: float = _SHOWN_IF_INTERRUPTED,
) -> Result:
    """Neither Ctrl-C nor a certificate that cannot be written loses what was found."""

    def assembled() -> Result:
        with bar:
            return run.answer()

    try:
        with bar:
            run.finish(seen)
    except KeyboardInterrupt:
        if 0 < run.report.found <= most:
            show(assembled())
        raise
    answer = assembled()
    try:
        with bar:
            run.question.certify(answer, run.report, run.check_time)
    finally:
        show(answer)
    return answer


def exit_if_partial(report: Report, optimum: object = False) -> None:
    if not report.complete:
        verdict = NOT_PROVED_BEST if optimum else "The list is partial."
        tell(f"nashsweep: {report.stop_note} {verdict}")
        sys.exit(PARTIAL)
