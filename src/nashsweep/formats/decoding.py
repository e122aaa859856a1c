"""From a path to bytes, and from bytes to text."""

import gzip
import sys
import zipfile
import zlib
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from io import BytesIO
from math import inf
from pathlib import Path

from nashsweep.errors import InputError, warn
from nashsweep.files import PathLike, as_path
from nashsweep.games.display import printable
from nashsweep.messages import Message, Option
from nashsweep.numerals.limits import MAX_BYTES, MAX_UNPACKED_BYTES

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
_OPTION = Option("encoding")


@dataclass(frozen=True)
class Received:
    """Stands for a path, but brings its own bytes. Its name is for messages and its extension."""

    name: str
    data: bytes

    def __fspath__(self) -> str:
        return self.name

    __str__ = __fspath__


def shown(path: PathLike) -> str:
    as_path(path, "the file")
    return "standard input" if path == "-" else printable(str(path))


def load(path: PathLike) -> bytes:
    """`-` is standard input."""
    if isinstance(path, Received):
        return path.data
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            too_large = path != "-" and Path(path).stat().st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error), code="unreadable") from None
    if too_large or len(data) > MAX_BYTES:
        raise InputError(f"the file is past the limit of {MAX_BYTES:,} bytes", code="limit")
    return data


def unpacked(data: bytes) -> bytes:
    """The same, unless it was compressed by gzip."""
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed file is damaged ({printable(str(error))})") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"unpacked, it is past the limit of {MAX_BYTES:,} bytes")
    return data


def _guessed(data: bytes, assume: Callable[[str], None]) -> str:
    from charset_normalizer import from_bytes  # late: a game from Python needs none of it

    # The library judges by how much the text is like prose, which payoffs are not.
    fits = from_bytes(data, cp_isolation=_ENCODINGS, threshold=inf, preemptive_behaviour=False)
    found = min(fits, key=lambda each: each.could_be_from_charset == ["cp1252"], default=None)
    is_legacy = found is not None and found.could_be_from_charset == ["cp1252"]
    if found is None or _is_unmarked(str(found)) or (is_legacy and b"\0" in data):
        text = "this is not text in UTF-8, in Windows-1252, or in UTF-16 or UTF-32 with its mark"
        raise InputError(text, "name its encoding with {option}", code="encoding", option=_OPTION)
    if is_legacy:
        text = "The file is not UTF-8, so it was read as Windows-1252."
        remedy = "if names look wrong, give the code page with {option}."
        assume(Message(text, remedy, code="encoding", option=_OPTION))
    return str(found)


def _is_unmarked(text: str) -> bool:
    """UTF-16 and UTF-32 without their mark pass for UTF-8 in which every other byte is zero."""
    return "\0" * 4 in (text[:8:2], text[1:8:2])


def decode(data: bytes, encoding: str | None = None, assume: Callable[[str], None] = warn) -> str:
    try:
        text = data.decode(encoding) if encoding else _guessed(data, assume)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}", code="encoding") from None
    except UnicodeError as error:
        place = f"byte {getattr(error, 'start', 0) + 1}"
        raise InputError(f"this is not {encoding} text", code="encoding", place=place) from None
    if _is_unmarked(text):
        raise InputError(f"this is not {encoding} text", code="encoding")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```") and text.rstrip().endswith("```"):  # copied with its Markdown fence
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the file is empty", code="empty")
    return text if "\n" in text else unix_lines(text)


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def unzip(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacked, it is past the limit of {MAX_UNPACKED_BYTES:,} bytes")
            members = {}
            for member in archive.infolist():
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise InputError("the archive uses an unusual compression")
                with archive.open(member) as file:
                    members[member.filename] = file.read(member.file_size + 1)
            return members
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"the archive is damaged or encrypted ({printable(str(error))})") from None
