"""Recognise a file's format by its content. The extension only breaks a tie."""

import re

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.parts import Options

_NFG = re.compile(r"\s*NFG\s+\S+\s+\S+\s+\"", re.IGNORECASE)
_ASSIGNED = re.compile(r"^[ \t>]*+\w++[ \t]*+[=:]\s*+(?:[\w.]*+\(\s*+)?[\[(]", re.MULTILINE)
_JSON_LIST = re.compile(r"\s*\[\s*\[\s*[\[(]")
_MATRIX = re.compile(r"\s*(?:\[\s*\[|(?:np\.)?array\(|\[[^][]*;[^][]*;)")
_COUNT = re.compile(r"\+?[0-9]{1,18}")


def binary_format(data: bytes) -> str | None:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Office file; save it as .xlsx or CSV")
    if data[:1] == b"\x80" and data[1:2] in (b"\2", b"\3", b"\4", b"\5"):
        raise InputError("this is a pickle, which is never loaded; save the game with numpy.savez")
    if data.startswith(b"\x1f\x8b"):
        raise InputError("this file is compressed with gzip; unpack it first")
    return "npy" if data.startswith(b"\x93NUMPY") else "zip" if data.startswith(b"PK\3\4") else None


def text_format(text: str, extension: str, options: Options) -> str:
    head = unix_lines(text[:100_000]).lstrip()
    if head[:4].upper() == "EFG ":
        raise InputError("this is a game tree; export its strategic form from Gambit as .nfg")
    if _NFG.match(head) or (extension == "nfg" and head[:3].upper() == "NFG"):
        return "nfg"
    if head.startswith("{") or extension == "json" or _JSON_LIST.match(head):
        return "json"
    if _MATRIX.match(head) or (head[:1] != '"' and _ASSIGNED.search(re.sub(r'"[^"]*"', "", head))):
        return "pasted"
    if options.layout or options.names:
        return "csv"
    return _counted_format(text, extension, options) or "csv"


def _counted_format(text: str, extension: str, options: Options) -> str | None:
    """lrsnash and GameTracer files start with counts, where a table would have payoffs."""
    lines = [
        line for line in unix_lines(text).split("\n") if not line.lstrip().startswith(("#", "*"))
    ]
    filled = [line for line in lines if line.strip()]
    widths = [len(line.split()) for line in filled]
    counts = " ".join(filled[:3]).split(maxsplit=3)[:3]
    if len(counts) < 2 or not all(map(_COUNT.fullmatch, counts[:2])):
        return None
    if extension == "gam" or (widths[0] == 1 and widths[1:2] == [int(counts[0])] != [1]):
        return "gam"
    fits = sum(widths) == 2 + 2 * int(counts[0]) * int(counts[1])
    if len(set(widths)) > 1:
        return "lrs" if fits or widths[0] == 2 else None
    runs = [len(run.split()) for run in re.split(r"\n\s*\n", "\n".join(lines).strip())]
    if options.one_matrix or (len(runs) == 2 and runs[0] == runs[1]):
        if fits and len(runs) > 1 and runs[0] == 2 < sum(runs) - 2:
            return "lrs"
        return None
    return "lrs" if fits or (widths[0] == 2 and (len(runs) != 1 or len(filled) == 1)) else None
