"""Errors, warnings and notes as data, and their words in Python, in the command and on the page."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, Literal, NamedTuple, Self, TypeAlias

Medium: TypeAlias = Literal["python", "command", "page"]

_FLAGS = {"sheets": "sheet", "values": "set", "overwrite": "force"}
CONTROLS = {  # the options that the page has, as it labels them
    "zero_sum": "Zero-sum",
    "symmetric": "Symmetric",
    "layout": "Layout",
    "names": "Names",
    "decimal": "Decimal mark",
    "input_format": "Format",
    "encoding": "Encoding",
    "sheets": "Sheet",
    "knows": "Who knows the type",
    "refine": "Refinement",
}


class Option(NamedTuple):
    """A keyword of Python, which is also a flag of the command and perhaps a control."""

    name: str
    value: object = None  # True for a switch, and None if it is the user's to choose

    def worded(self, medium: Medium) -> str:
        name, value = self
        shown = "" if value is None or value is True else str(value)
        if medium == "command":
            return f"--{_FLAGS.get(name, name).replace('_', '-')} {shown}".strip()
        if medium == "page":
            return f"“{CONTROLS.get(name, name)}{f': {shown}' * bool(shown)}”"
        if isinstance(value, str):
            return f'{name}="{value}"'
        return f"{name}={'' if value is None else value}"


class Phrase(NamedTuple):
    """Words that differ among the media. A remedy is left out where a phrase of it is empty."""

    python: str = ""
    command: str = ""
    page: str = ""

    def worded(self, medium: Medium) -> str:
        return str(getattr(self, medium))


class Message(str):
    """As a string it is worded for Python.

    The `text` and the `remedy` are templates if there are `fields`. So users' words go into the
    fields, as does each `Option`, `Phrase` and inner `Message`.
    """

    code: str
    place: str
    fields: dict[str, Any]
    _templates: tuple[str, str]

    def __new__(
        cls, text: str, remedy: str = "", /, *, code: str = "", place: str = "", **fields: Any
    ) -> Self:
        self = super().__new__(cls, _worded(text, remedy, place, fields, "python"))
        self._templates, self.code, self.place, self.fields = (text, remedy), code, place, fields
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Message, code=self.code, place=self.place, **self.fields), self._templates

    def worded(self, medium: Medium) -> str:
        return _worded(*self._templates, self.place, self.fields, medium)

    @property
    def remedy(self) -> str:
        return _filled(self._templates[1], self.fields, "python")

    @property
    def options(self) -> list[Option]:
        """Those that it names."""
        return [leaf for leaf in _leaves(self.fields.values()) if isinstance(leaf, Option)]

    def at(self, place: str) -> "Message":
        """Within a wider place, such as its file."""
        place = f"{place}: {self.place}" if self.place else place
        return Message(*self._templates, code=self.code, place=place, **self.fields)

    def advising(self, remedy: str, /, **fields: Any) -> "Message":
        """With a further remedy."""
        cause = Message(*self._templates, **self.fields)
        fields = self.fields | fields | {"cause": cause}
        return Message("{cause}", remedy, code=self.code, place=self.place, **fields)


def as_message(text: object) -> Message:
    """Of a string, an error or a warning."""
    found = getattr(text, "message", text)
    return found if isinstance(found, Message) else Message(str(text))


def for_page(text: object) -> str:
    return as_message(text).worded("page")


def joined(parts: Iterable[object], joint: str) -> Message:
    fields: dict[str, Any] = {f"part{k}": part for k, part in enumerate(parts)}
    return Message(joint.join(f"{{{name}}}" for name in fields), **fields)


def _leaves(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        yield from _leaves(value.fields.values()) if isinstance(value, Message) else [value]


def _filled(template: str, fields: dict[str, Any], medium: Medium) -> str:
    words = {
        name: value.worded(medium) if isinstance(value, Message | Option | Phrase) else value
        for name, value in fields.items()
    }
    return template.format_map(words) if fields else template


def _is_there(leaf: Any, medium: Medium) -> bool:
    if isinstance(leaf, Option):
        return medium != "page" or leaf.name in CONTROLS
    return not isinstance(leaf, Phrase) or bool(leaf.worded(medium))


def _worded(text: str, remedy: str, place: str, fields: dict[str, Any], medium: Medium) -> str:
    words = _filled(text, fields, medium)
    named = (value for name, value in fields.items() if f"{{{name}}}" in remedy)
    if remedy and all(_is_there(leaf, medium) for leaf in _leaves(named)):
        advice = _filled(remedy, fields, medium)
        if words.endswith((".", "?")):
            words += f" {advice if remedy[0] == '{' else advice[0].upper() + advice[1:]}"
        else:
            words += f"; {advice}"
    return f"{place}: {words}" if place else words
