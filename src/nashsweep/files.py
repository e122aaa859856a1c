"""Write files whole or not at all."""

import errno
import glob
import io
import os
import platform
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from nashsweep.errors import InputError

if sys.platform != "win32":
    import fcntl

PathLike = str | os.PathLike[str]

_DESCRIPTORS = Path("/proc/self/fd")
_FRESH_SECONDS = 0.1


def as_path(value: object, name: str) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} must be a file's path, not {type(value).__name__}")
    return Path(value)


def is_closed_pipe(error: OSError) -> bool:
    """Windows says EINVAL. It says that of a bad file name too, but then gives the name."""
    nameless = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (nameless and platform.system() == "Windows")


@contextmanager
def whole_file(path: PathLike, overwrite: bool) -> Iterator[BinaryIO]:
    """It appears at `path` only once the block has ended without an error."""
    target = Path(path).resolve()
    prefix = f".{target.name[:100]}."
    draft = target.with_name(f"{prefix}{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write there: it is not a regular file")
        if target.exists() and not overwrite:
            raise InputError(f"{path}: already exists; --force (overwrite=True) replaces it")
        for old in target.parent.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.part"):
            _remove_if_abandoned(old)
        try:
            with _nameless(target.parent) or draft.open("xb") as file:
                _lock(file)
                yield file
                file.flush()
                os.fsync(file.fileno())
                if isinstance(file.name, int):
                    _give_name(file.name, draft)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        if is_closed_pipe(error):
            raise  # not about this file
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def _nameless(folder: Path) -> BinaryIO | None:
    """On Linux, a file that vanishes if the process is killed."""
    with suppress(AttributeError, OSError):
        if _DESCRIPTORS.is_dir():
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _give_name(descriptor: int, name: Path) -> None:
    folder = os.open(_DESCRIPTORS, os.O_RDONLY)
    try:
        os.link(str(descriptor), name, src_dir_fd=folder, follow_symlinks=True)
    finally:
        os.close(folder)


def _lock(file: BinaryIO) -> bool:
    """False if a living process holds it. Windows never removes an open file, so needs no lock."""
    if sys.platform != "win32":
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            return False
    return True


def _remove_if_abandoned(draft: Path) -> None:
    """A draft is unlocked for a moment before it is renamed, so a fresh one is left alone."""
    with suppress(OSError):
        with draft.open("rb") as file:
            abandoned = time.time() - draft.stat().st_ctime > _FRESH_SECONDS and _lock(file)
        if abandoned:
            draft.unlink()


def write_lines(file: BinaryIO | io.BufferedIOBase, lines: Iterable[str]) -> None:
    file.writelines(line.encode(errors="backslashreplace") + b"\n" for line in lines)
