"""`--set`, and the command lines that would work when a symbol has no value."""

import re
import shlex
from collections.abc import Iterator, Sequence
from typing import Any

import click

from nashsweep.cli.output import BAD_INPUT, tell
from nashsweep.numerals.symbols import MissingValues


class _Advice(click.ClickException):
    """Its message has several lines."""

    exit_code = BAD_INPUT

    def show(self, file: object = None) -> None:
        tell(*f"nashsweep: error: {self.message}".split("\n"))


def parse_values(texts: Sequence[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for item in (item for text in texts for item in re.split(r"[,;](?=[^,;]*=)", text)):
        name, _, value = (part.strip() for part in item.partition("="))
        if not (name and value):
            raise click.BadParameter(f"write it like c=2, not {item!r}", param_hint="--set")
        if values.setdefault(name, value) != value:
            raise click.BadParameter(f"{name} has two values", param_hint="--set")
    return values


def with_command_lines(
    error: MissingValues, files: Sequence[str | None], reading: dict[str, Any]
) -> click.ClickException:
    """`reading` has the values of the reading options, by their flags."""
    context, (first, *others) = click.get_current_context(), error.fields["examples"].items()
    typed = context.meta["arguments"]
    end = typed.index("--") if "--" in typed else len(typed)
    own = [context.info_name, *typed[:end], *_set([first, *others]), *typed[end:]]
    lines = [
        error.message.worded("command"),
        f"To give {'them values' if others else 'it a value'}:",
        _line(own),
    ]
    if not error.fields["varies"]:
        over = ["--over", f"{first[0]}=0..1", *_flags(reading), *_set(others)]
        lines += [
            f"To solve for a range of {first[0]}:",
            _line(["vary", *filter(None, files), *over]),
        ]
    return _Advice("\n".join(lines))


def _set(values: list[tuple[str, str]]) -> list[str]:
    return ["--set", ",".join(map("=".join, values))] if values else []


def _flags(reading: dict[str, Any]) -> Iterator[str]:
    for flag, given in reading.items():
        for value in filter(None, given if isinstance(given, tuple) else [given]):
            yield from [flag] if value is True else [flag, value]


def _line(words: list[Any]) -> str:
    quoted = (word if re.fullmatch(r"[-\w=,./:+]+", word) else shlex.quote(word) for word in words)
    return "  nashsweep " + " ".join(quoted)
