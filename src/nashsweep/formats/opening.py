"""From files to their contents, or to sheets of cells. A reader loads when it is needed."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from nashsweep.errors import InputError, blaming
from nashsweep.files import PathLike
from nashsweep.formats.bayesian import TypeTables
from nashsweep.formats.decoding import decode, load, shown, unzip
from nashsweep.formats.efg import read_efg
from nashsweep.formats.json_game import read_json
from nashsweep.formats.nfg import read_nfg
from nashsweep.formats.parts import Contents, Options

if TYPE_CHECKING:
    from nashsweep.formats.sheets.cells import Sheet

Find: TypeAlias = "Contents | list[Sheet]"

INPUT_FORMATS = (
    *"nfg efg gbt lrs nfg-order gam gamut gte json npy npz".split(),
    *"csv tsv xlsx latex html pasted julia".split(),
)
ANNOUNCED = {"nfg": read_nfg, "efg": read_efg, "json": read_json}
_GAMBIT = re.compile(r"\s*([NE]FG)\s+[^\s,]+\s+[^\s,]+\s+\"", re.IGNORECASE)
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "this is an old or encrypted Office file; save it as .xlsx or CSV",
    rb"\x80[\2-\5]": "this is a pickle, which is never loaded; save the game with numpy.savez",
    rb"\x1f\x8b": "this file is compressed with gzip; unpack it first",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf": (
        "this is a document or a picture; copy its table into a text file or a spreadsheet"
    ),
    rb"MATLAB [57]\.|\x89HDF|PAR1\x15|ARROW1|SQLite format": (
        "this is another program's binary file; export the payoffs from it as CSV"
    ),
}


class Opened:
    def __init__(self, paths: Sequence[PathLike], finds: Sequence[Find], options: Options) -> None:
        self._paths, self._finds, self._options = paths, finds, options

    def types(self, knows: str | None, wants_table: bool) -> TypeTables | None:
        """The tables of a Bayesian game, if that is what it holds."""
        if len(self._finds) > 1 or isinstance(sheets := self._finds[0], Contents):
            return None
        from nashsweep.formats.sheets.type_sheets import read_types

        return read_types(sheets, self._options, knows, wants_table)

    def contents(self) -> Contents:
        if len(self._finds) == 1:
            return self._contents(self._finds[0])
        if all(isinstance(find, list) for find in self._finds):
            # Read together, since each table is evidence of which cells in the other are names.
            sheets = [
                sheet._replace(name="", origin=f"{shown(path)}, {sheet.origin}")
                for path, found in zip(self._paths, self._finds, strict=True)
                if isinstance(found, list)
                for sheet in found
            ]
            contents = self._contents(sheets)
        else:
            first, second = map(self._contents, self._finds)
            if first.tree or second.tree:
                raise InputError("two files must hold one matrix each, but one holds a tree")
            contents = first._replace(parts=[*first.parts, *second.parts])
        if len(contents.parts) != 2:
            raise InputError(
                f"two files must hold one matrix each, but these hold {len(contents.parts)} in all"
            )
        return contents._replace(layout=f"{contents.layout}, from two files")

    def _contents(self, find: Find) -> Contents:
        if isinstance(find, Contents):
            return find
        from nashsweep.formats.sheets.layouts import read_sheets

        return read_sheets(find, self._options)


def opened(
    paths: Sequence[PathLike], style: str | None, encoding: str | None, options: Options
) -> Opened:
    finds = []
    for path in paths:
        with blaming(shown(path)):
            finds.append(_open(path, style, encoding, options))
    return Opened(paths, finds, options)


def announced_format(text: str, extension: str) -> str | None:
    """Of those that their first word gives away."""
    head = text[:100_000].lstrip()
    if found := _GAMBIT.match(head):
        return found[1].lower()
    if re.match(r"(?i)EFG (?![^\s,]*+,)", head) or (extension, head[:3].upper()) == ("nfg", "NFG"):
        return head[:3].lower()
    return None


def _binary_format(data: bytes) -> str | None:
    for start, refusal in _BINARY.items():
        if re.match(start, data):
            raise InputError(refusal, code="unknown-format")
    return "npy" if data.startswith(b"\x93NUMPY") else "zip" if data.startswith(b"PK\3\4") else None


def _open(path: PathLike, style: str | None, encoding: str | None, options: Options) -> Find:
    data = load(path)
    style = style or _binary_format(data)
    if style in ("npy", "zip", "npz", "xlsx"):
        from nashsweep.formats.numpy_files import read_npy, read_npz

        if style == "npy":
            return read_npy(data, options)
        members = unzip(data)
        if style == "xlsx" or (style == "zip" and "xl/workbook.xml" in members):
            from nashsweep.formats.sheets.workbook import read_workbook

            return read_workbook(data, members, options)
        if not all(name.endswith(".npy") for name in members):
            cause = "this archive is neither .xlsx nor .npz", "save it as one, or as CSV"
            raise InputError(*cause, code="unknown-format")
        return read_npz(members, options)
    text, extension = decode(data, encoding, options.assume), str(path).lower().rpartition(".")[2]
    if reader := ANNOUNCED.get(style or announced_format(text, extension) or ""):
        return reader(text, options)
    from nashsweep.formats.sniffing import open_text

    return open_text(text, style, extension, options)
