"""Write files whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from nashsweep.errors import InputError

PathLike = str | os.PathLike[str]


def as_path(value: object, name: str) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be a file's path, not {type(value).__name__}")
    return Path(value)


@contextmanager
def drafted(path: PathLike, overwrite: bool) -> Iterator[Path]:
    """A place to make a file. It moves to `path` only once the block has ended without an error."""
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write there: it is not a regular file")
        if target.exists() and not overwrite:
            raise InputError(f"{path}: already exists; --force (overwrite=True) replaces it")
        draft.touch(exist_ok=False)
        try:
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise  # not about this file
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


@contextmanager
def whole_file(path: PathLike, overwrite: bool) -> Iterator[BinaryIO]:
    with drafted(path, overwrite) as draft, draft.open("wb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def write_lines(file: BinaryIO, lines: Iterable[str]) -> None:
    file.writelines(line.encode(errors="backslashreplace") + b"\n" for line in lines)
