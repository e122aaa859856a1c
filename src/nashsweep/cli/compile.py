"""`nashsweep compile`."""

import click

from nashsweep.catalog import covariant
from nashsweep.questions.solve import solve
from nashsweep.tuning import tuned


@click.command("compile")
def command() -> None:
    """Compile the search now, so that no game has to wait for that.

    Run it once after installing or upgrading. It takes about half a minute.
    """
    with tuned(small_search=0, presolve=False):  # as for a large game, which waits for the kernel
        solve(covariant(4), method="search")
    click.echo("nashsweep is ready.")
