"""The exceptions that nashsweep raises on purpose."""

import inspect
import warnings


class NashsweepError(Exception):
    """Base class of every error that nashsweep raises on purpose."""


class InputError(NashsweepError, ValueError):
    """A game, file or argument is malformed. The message names the place and the cause."""


class UnsupportedError(NashsweepError, ValueError):
    """The input is sound, but the request does not apply to it. The message says what does."""


class NashsweepWarning(UserWarning):
    """The call goes on, but the caller should know something about it."""


def warn(message: str) -> None:
    """The warning points to the line that called nashsweep."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "nashsweep":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, NashsweepWarning, stacklevel=level)
