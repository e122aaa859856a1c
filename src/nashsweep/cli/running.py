"""What the commands that run an engine have in common."""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import reduce
from typing import Any

import click

from nashsweep.api.asking import FILTERS
from nashsweep.api.job import Job
from nashsweep.cli.output import PARTIAL, Command, tell
from nashsweep.model.display import NOT_PROVED_BEST
from nashsweep.planning.choice import METHODS

SHOWN_IF_INTERRUPTED = 2000  # printing more would not be a prompt stop


def run_options(results: str) -> Callable[[Command], Command]:
    options = [
        click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True),
        click.option(
            "--limit", type=click.IntRange(1), metavar="N", help=f"Stop after N {results}."
        ),
        click.option("--timeout", type=float, metavar="S", help="Stop after S seconds."),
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
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


def cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from nashsweep.runs.cluster import dask_client  # late: most runs need no workers

    return dask_client(address)


def exit_if_partial(job: Job) -> None:
    if not job.run.complete:
        optimum = job.filter and job.filter not in FILTERS
        verdict = NOT_PROVED_BEST if optimum else "The list is partial."
        tell(f"nashsweep: {job.run.stop_note} {verdict}")
        sys.exit(PARTIAL)
