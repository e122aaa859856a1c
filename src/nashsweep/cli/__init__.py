"""The `nashsweep` command."""

import atexit
import errno
import gc
import io
import os
import platform
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from nashsweep import __version__
from nashsweep.cli import (
    approx,
    concepts,
    convert,
    describe,
    dominance,
    explain,
    generate,
    outcomes,
    plot,
    serve,
    solve,
    subsets,
    vary,
    verify,
)
from nashsweep.cli.output import BAD_INPUT, INTERRUPTED, PARTIAL, remark
from nashsweep.errors import NashsweepError, NashsweepWarning
from nashsweep.timing import Stop


class _Commands(click.Group):
    """Turns every expected failure into one message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("always", NashsweepWarning)
                    warnings.showwarning = lambda message, *_, **__: remark(message)
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except Stop as stop:  # before any answer
            _fail(stop.message, PARTIAL)
        except NashsweepError as error:
            _fail(error.message.at("error"), BAD_INPUT)
        except MemoryError:
            _fail("error: out of memory", BAD_INPUT)
        except KeyboardInterrupt:
            _fail("interrupted; any list printed so far is partial", INTERRUPTED)
        except OSError as error:
            # Python flushes standard output once more as it exits, which would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if _is_closed_pipe(error):
                sys.exit(0)
            _fail(f"error: cannot write the output: {error.strerror}", BAD_INPUT)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows says EINVAL. It says that of a bad file name too, but then gives the name."""
    nameless = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (nameless and platform.system() == "Windows")


def _fail(message: str, status: int) -> NoReturn:
    remark(message)
    sys.exit(status)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="nashsweep")
def command() -> None:
    """List every Nash equilibrium of a two-player game, exactly.

    \b
    Exit status: 0 done, 1 a check or verify that says no, 2 bad input or usage,
    3 stopped early with a partial list, 130 interrupted.
    """


command.add_command(solve.command)
command.add_command(subsets.command)
command.add_command(outcomes.command)
command.add_command(vary.command)
command.add_command(concepts.correlated_command)
command.add_command(concepts.stackelberg_command)
command.add_command(dominance.command)
command.add_command(describe.info_command)
command.add_command(describe.check_command)
command.add_command(explain.trace_command)
command.add_command(explain.polyhedra_command)
command.add_command(explain.lemke_howson_command)
command.add_command(plot.command)
command.add_command(approx.command)
command.add_command(verify.command)
command.add_command(generate.command)
command.add_command(convert.command)
command.add_command(serve.command)


def main(arguments: Sequence[str] | None = None) -> None:
    atexit.register(gc.freeze)  # a last collection would take an eighth of a small game's time
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    command(arguments, prog_name="nashsweep")
