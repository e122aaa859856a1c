"""The exceptions that nashsweep raises on purpose."""


class NashsweepError(Exception):
    """Base class of every error that nashsweep raises on purpose."""


class InputError(NashsweepError, ValueError):
    """A game, file or argument is malformed. The message names the place and the cause."""


class UnsupportedError(NashsweepError, ValueError):
    """The input is sound, but the request does not apply to it. The message says what does."""


class NashsweepWarning(UserWarning):
    """The call goes on, but the caller should know something about it."""
