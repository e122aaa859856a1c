"""JSON in and out. Every document that nashsweep writes names its format and version."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any

from nashsweep.errors import InputError
from nashsweep.numerals.limits import MAX_NESTING
from nashsweep.numerals.text import decimal_text, exact_text, excerpt

VERSION = 1  # of every kind of document but the certificate, and filtered or refined regimes

_STRINGS = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = re.compile(r"[^][{}]+")


def texts(values: Iterable[Fraction], decimals: int | None = None) -> list[str]:
    if decimals is not None:
        zero = decimal_text(0, decimals)
        return [decimal_text(value, decimals) if value else zero for value in values]
    return [exact_text(value) if value else "0" for value in values]


def document(kind: str, fields: dict[str, Any]) -> Iterator[str]:
    """JSON with one field a line. A field that is an iterator is a list, with one item a line."""
    fields = {"format": f"nashsweep-{kind}", "version": VERSION} | fields
    encode = json.JSONEncoder().encode  # as `dumps`, but faster for a tree's many short lines
    yield "{"
    for position, (key, value) in enumerate(fields.items(), 1):
        comma = "," * (position < len(fields))
        if not isinstance(value, Iterator):
            yield f"  {json.dumps(key)}: {json.dumps(value)}{comma}"
            continue
        line, separator = f"  {json.dumps(key)}: [", ""
        for item in value:
            yield line + separator
            line, separator = f"    {encode(item)}", ","
        yield line
        yield f"  ]{comma}"
    yield "}"


def parse_json(text: str, integer: Callable[[str], Any] = int, exact_keys: bool = False) -> Any:
    """Keys are put in lower case, unless exact. Numbers with a point stay text, and unrounded."""
    bare = _STRINGS.sub("", text) if "\\" in text else "".join(text.split('"')[::2])
    brackets = _NOT_BRACKETS.sub("", bare)
    if any(depth > MAX_NESTING for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise InputError(f"brackets are nested past the limit of {MAX_NESTING}")
    fields = partial(_fields, exact_keys)
    try:
        return json.loads(
            text, parse_int=integer, parse_float=str, parse_constant=str, object_pairs_hook=fields
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a JSON integer is too long; exact numbers belong in quotes") from None


def _fields(exact_keys: bool, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if (name := key if exact_keys else key.strip().lower()) in fields:
            raise InputError(f"the key {excerpt(key)} appears twice")
        fields[name] = value
    return fields


def check_format(fields: Any, kind: str, latest: int = VERSION) -> None:
    if not isinstance(fields, dict) or fields.get("format") != f"nashsweep-{kind}":
        raise InputError(f'this is no {kind} file: its "format" should be "nashsweep-{kind}"')
    if str(fields.get("version")).removesuffix(".0") not in map(str, range(1, latest + 1)):
        raise InputError(
            f"the format version is {excerpt(str(fields.get('version')))}, but this release reads "
            f"{'up to ' * (latest > 1)}version {latest}; a later release may read it"
        )
