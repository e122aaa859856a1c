"""The exceptions that nashsweep raises on purpose, and its warning."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from nashsweep.messages import Message, Option


class _Telling(Exception):
    """It takes a `Message`, or what one is made of."""

    default_code = "failed"

    def __init__(self, text: str = "", remedy: str = "", /, **parts: Any) -> None:
        self.message = text if isinstance(text, Message) else Message(text, remedy, **parts)
        super().__init__(self.message)

    @property
    def code(self) -> str:
        """The kind of cause, for a program to test."""
        return self.message.code or self.default_code

    @property
    def place(self) -> str:
        return self.message.place

    @property
    def fields(self) -> dict[str, Any]:
        return self.message.fields

    @property
    def remedy(self) -> str:
        return self.message.remedy

    @property
    def options(self) -> list[Option]:
        return self.message.options


class NashsweepError(_Telling):
    """Base class of every error that nashsweep raises on purpose."""


class InputError(NashsweepError, ValueError):
    """A game, file or argument is malformed. The message names the place and the cause."""

    default_code = "invalid"


class UnsupportedError(NashsweepError, ValueError):
    """The input is sound, but the request does not apply to it. The message says what does."""

    default_code = "unsupported"


class NashsweepWarning(_Telling, UserWarning):
    """The call goes on, but the caller should know something about it."""

    default_code = "caution"


def warn(message: str) -> None:
    """The warning points to the line that called nashsweep."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "nashsweep":
        frame, level = frame.f_back, level + 1
    warnings.warn(NashsweepWarning(message), stacklevel=level)


@contextmanager
def blaming(place: str, kind: type[NashsweepError] = InputError) -> Iterator[None]:
    """Put the errors of one kind within a place."""
    try:
        yield
    except kind as error:
        raise type(error)(error.message.at(place)) from None
