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
from importlib import import_module
from typing import Any, NoReturn

import click

from nashsweep import __version__
from nashsweep.errors import NashsweepError, NashsweepWarning

# The modules with several commands. Any other command has a module of its name.
_SHARED = {
    "correlated": "concepts",
    "stackelberg": "concepts",
    "info": "describe",
    "check": "describe",
    "trace": "explain",
    "polyhedra": "explain",
    "lemke-howson": "explain",
}
_OWN = (
    "solve subsets outcomes vary dominance plot approx verify generate convert serve compile"
).split()


class _Commands(click.Group):
    """Imports only the command that runs. Any expected failure gives one message and a status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*_OWN, *_SHARED])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        names = self.list_commands(ctx)
        for name in [cmd_name] if cmd_name in names else names:  # Click suggests one that it has
            module = import_module(f"nashsweep.cli.{_SHARED.get(name, name)}")
            attribute = f"{name.replace('-', '_')}_command" if name in _SHARED else "command"
            self.add_command(getattr(module, attribute))
        return super().get_command(ctx, cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        # Late: they bring in NumPy, which should load after `main` has slowed the collector.
        from nashsweep.cli.output import BAD_INPUT, INTERRUPTED, PARTIAL, remark
        from nashsweep.timing import Stop

        def fail(message: str, status: int) -> NoReturn:
            remark(message)
            sys.exit(status)

        try:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("always", NashsweepWarning)
                    warnings.showwarning = lambda message, *_, **__: remark(message)
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except Stop as stop:  # before any answer
            fail(stop.message, PARTIAL)
        except NashsweepError as error:
            fail(error.message.at("error"), BAD_INPUT)
        except MemoryError:
            fail("error: out of memory", BAD_INPUT)
        except KeyboardInterrupt:
            fail("interrupted; any list printed so far is partial", INTERRUPTED)
        except OSError as error:
            # Python flushes standard output once more as it exits, which would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if _is_closed_pipe(error):
                sys.exit(0)
            fail(f"error: cannot write the output: {error.strerror}", BAD_INPUT)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows says EINVAL. It says that of a bad file name too, but then gives the name."""
    nameless = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (nameless and platform.system() == "Windows")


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


def main(arguments: Sequence[str] | None = None) -> None:
    gc.set_threshold(50_000)  # imports and answers make many objects, and little garbage
    atexit.register(gc.freeze)  # a last collection would take an eighth of a small game's time
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    command(arguments, prog_name="nashsweep")
