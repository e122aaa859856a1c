"""Write files whole or not at all."""

import io
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from nashsweep.errors import InputError
from nashsweep.messages import Option

PathLike = str | os.PathLike[str]


def as_path(value: object, name: str) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be a file's path, not {type(value).__name__}")
    return Path(value)


@contextmanager
def whole_file(path: PathLike, overwrite: bool) -> Iterator[BinaryIO]:
    """It appears at `path` only once the block has ended without an error."""
    target = Path(os.path.realpath(path))  # so that a link stays one
    draft = _draft(target)
    try:
        _check_target(path, overwrite)
        try:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            _check_target(path, overwrite)  # the block may have taken hours
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise  # not about this file
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def check_writable(path: PathLike, overwrite: bool) -> None:
    """So that long work need not be done to learn that its result cannot be written."""
    try:
        _check_target(path, overwrite)
        (draft := _draft(Path(os.path.realpath(path)))).touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def _draft(target: Path) -> Path:
    """Not by `tempfile`, whose files only their owner can read."""
    return target.parent / f".nashsweep-{secrets.token_hex(8)}.part"


def _check_target(path: PathLike, overwrite: bool) -> None:
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(f"{path}: cannot write there: it is not a regular file")
    if Path(path).exists() and not overwrite:
        raise InputError(
            "already exists",
            "{force} replaces it",
            code="exists",
            place=str(path),
            force=Option("overwrite", True),
        )


def write_lines(file: BinaryIO | io.BufferedIOBase, lines: Iterable[str]) -> None:
    file.writelines(line.encode(errors="backslashreplace") + b"\n" for line in lines)
