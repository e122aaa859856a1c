"""From a path to bytes, and from bytes to text."""

import codecs
import gzip
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from nashsweep.errors import InputError, warn
from nashsweep.files import PathLike, as_path
from nashsweep.model.display import printable
from nashsweep.numerals.limits import MAX_BYTES, MAX_UNPACKED_BYTES

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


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


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put a place before the message of any input error."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{place}: {error.strerror or error}") from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def load(path: PathLike) -> bytes:
    """`-` is standard input."""
    if isinstance(path, Received):
        return path.data
    chunks, size = [], 0 if path == "-" else Path(path).stat().st_size
    with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
        total = 0
        while max(size, total) <= MAX_BYTES and (chunk := file.read(2**24)):
            chunks.append(chunk)
            total += len(chunk)
    if max(size, total) > MAX_BYTES:
        raise InputError(f"the file is past the limit of {MAX_BYTES:,} bytes")
    return b"".join(chunks)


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


def decode(data: bytes, encoding: str | None = None) -> str:
    if encoding is None:
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) * 4 > len(data[:200]):
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if encoding or b"\0" in data:
            place = f"byte {getattr(error, 'start', 0) + 1}"
            raise InputError(f"{place}: this is not {encoding or 'UTF-8'} text") from None
        text = data.decode("cp1252", errors="replace")
        warn(
            "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, "
            "give the code page with --encoding (encoding=)."
        )
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```") and text.rstrip().endswith("```"):  # copied with its Markdown fence
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the file is empty")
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
