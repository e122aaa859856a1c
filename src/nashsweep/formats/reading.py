"""Read a game from a file."""

import os
from pathlib import Path

from nashsweep.display import printable
from nashsweep.errors import InputError
from nashsweep.formats.lrs import read_lrs
from nashsweep.formats.nfg import read_nfg
from nashsweep.game import Game


def read(path: str | os.PathLike[str]) -> Game:
    """Read a Gambit .nfg file or an lrsnash file. The format is recognised by content."""
    try:
        text = _decode(Path(path).read_bytes())
        return read_nfg(text) if text.lstrip()[:3].upper() == "NFG" else read_lrs(text)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{printable(str(path))}: {error}") from None


def _decode(data: bytes) -> str:
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if not text.strip():
        raise InputError("the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n")
