"""Recognise a file's format by its content. The extension only breaks a tie."""

import re

from nashsweep.errors import InputError
from nashsweep.formats.comments import without_block_comments
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import has_letters
from nashsweep.formats.gamut import is_gamut
from nashsweep.formats.parts import Options
from nashsweep.formats.pasted import HEADED_MATRIX
from nashsweep.formats.printouts import is_printout
from nashsweep.formats.sheets.aligned import names_columns
from nashsweep.formats.sheets.cells import Sheet, is_payoff
from nashsweep.formats.sheets.latex import EDGE
from nashsweep.formats.sheets.records import has_records
from nashsweep.numerals.symbols import active

_GAMBIT = re.compile(r"\s*([NE]FG)\s+[^\s,]+\s+[^\s,]+\s+\"", re.IGNORECASE)
_ASSIGNED = re.compile(
    r"^[ \t>]*+\w[\w.]*+[ \t]*+(?:[=:]|<-)\s*+(?:\.\.\.\s*+|-|[-+0-9.e]++ *+\*\s*+)?"
    r"(?:[\w.]*+\(\s*+(?:[QZ]{2}, *+)?|(?:matrix|[rc]bind)(?=\()|\{[\s.]*+(?=\[))?[\[(]",
    re.MULTILINE,
)
_JSON_LIST = re.compile(r"\s*\[\s*\[\s*[\[(]")
_NOT_JSON = re.compile(r"[0-9.] ++[-0-9]|[0-9]/|\.[],) ]")
_MATRIX = re.compile(r"\s*(?:[\[{]\s*\[|(?:np\.)?array\(|matrix\(|\[[^][;]*+;[^][]*;)")
_COUNT = re.compile(r"\+?[0-9]{1,18}")
_QUOTED = re.compile(r'"[^"]*+"')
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
_RESEMBLANCES = {
    r"\A#B?AGG": "an action-graph game; export it from Gambit as .nfg",
    r"\\(?:begin|documentclass)\b": (
        "LaTeX without a tabular, array, pmatrix or game; paste one, or give a tree as .efg"
    ),
    r"^(?:def|class|import|function) \w|^for .*[:{]$|^\w++ *+(?:<-|=) *+[\w.]++\(": (
        "a program, which is never run; print or save its matrices, and give those"
    ),
    r"\A(?:---\n)?\w++:(?: [^\n]*+)?\n(?: *+- | *+\w++:)": (
        'YAML; write it as JSON, like {"A": [[1, 2], [3, 4]], "B": [[4, 3], [2, 1]]}'
    ),
    r"\A(?:[^\n]*+\n){0,2}[^\n]{0,80}?(?:\b[^\W\d]++[,.]? ){8}|\A[^\d,;\t|]*+\Z": (
        "prose; give the payoffs as a table with a pair such as (3, 2) in each cell"
    ),
}


def binary_format(data: bytes) -> str | None:
    for start, refusal in _BINARY.items():
        if re.match(start, data):
            raise InputError(refusal)
    return "npy" if data.startswith(b"\x93NUMPY") else "zip" if data.startswith(b"PK\3\4") else None


def _head(text: str) -> str:
    return unix_lines(text[:100_000]).lstrip()


def wrapped_format(text: str, extension: str) -> str | None:
    """The formats that announce themselves, and whose names or comments may hold anything."""
    head = _head(text)
    if found := _GAMBIT.match(head):
        return found[1].lower()
    if re.match(r"(?i)EFG (?![^\s,]*+,)", head) or (
        extension == "nfg" and head[:3].upper() == "NFG"
    ):
        return head[:3].lower()
    if re.match(r'\{\s*+["}]', head):
        return "json"
    if head.startswith("<") and re.search(r"<(?:gambit:document|[en]fgfile)\b", head):
        return "gbt"
    if is_gamut(head):
        return "gamut"
    unquoted = _QUOTED.sub('""', head)
    if head.startswith("<") and re.search(r"<t[dh]\b[^<>]*+>", text, re.IGNORECASE):
        return "html"
    if re.match(
        r"<(?:\?xml|!DOCTYPE|!--|gte|(?:strategic|extensive)Form|html)\b", head, re.IGNORECASE
    ):
        return "html" if re.search(r"<html\b", head, re.IGNORECASE) else "gte"
    if EDGE.search(unquoted) or (extension == "tex" and EDGE.search(text)):
        return "latex"
    return "printout" if not has_records(head) and is_printout(unquoted) else None


def text_format(text: str, extension: str, options: Options) -> str:
    head = _head(text)
    unquoted = _QUOTED.sub("", head)
    if has_records(head):
        return "records"
    stacked = _JSON_LIST.match(head) and not _NOT_JSON.search(unquoted)
    stacked = stacked and not (active() and has_letters(unquoted))
    if re.match(r"\{(?!\s*+\[)", head) or extension == "json" or stacked:
        return "json"
    named = ("[" in unquoted and HEADED_MATRIX.search(unquoted)) or _ASSIGNED.search(unquoted)
    if _MATRIX.match(head) or (named and not head.startswith('"')):
        return "pasted"
    if options.layout or options.names:
        return "csv"
    return _counted_format(text, extension, options) or "csv"


def uncommented(text: str, options: Options) -> str:
    """Without block comments, if it is code. In other formats the same marks mean other things."""
    if wrapped_format(text, "") in ("nfg", "efg", "json", "gbt", "gte", "html"):
        return text
    bare = without_block_comments(text)
    if bare is text or (style := wrapped_format(bare, "")) not in (None, "printout"):
        return text
    # A CSV file has three quotation marks in a row where a name starts or ends with one.
    quoted = text.count('"""') != bare.count('"""')
    return text if quoted and not style and text_format(bare, "", options) == "csv" else bare


def resemblance(sheet: Sheet) -> str | None:
    """For text that failed as a table: what else it looks like, if few of its words are payoffs."""
    lines = [line.cells for line in sheet.lines[:200]]
    tabular = sum(len(c) > 1 and c[0] != "-" and all(map(is_payoff, c[1:])) for c in lines)
    text = "\n".join(map(sheet.delimiter.join, lines))[:5000]
    for sign, kind in _RESEMBLANCES.items():
        if (2 * tabular < len(lines) or "AGG" in sign) and re.search(sign, text, re.MULTILINE):
            return f"this looks like {kind}"
    return None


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
    if len(filled) > 1 and names_columns(filled[0], filled[1]):
        if fits and lines[: len(filled)] == filled:
            raise InputError(
                "the numbers in the first line may be the game's size or the columns' names; "
                "say which with --input-format lrs or --input-format csv"
            )
        return "lrs" if fits else None
    if len(set(widths)) > 1:
        return "lrs" if fits or widths[0] == 2 else None
    runs = [len(run.split()) for run in re.split(r"\n\s*\n", "\n".join(lines).strip())]
    if options.one_matrix or (len(runs) == 2 and runs[0] == runs[1]):
        return "lrs" if fits and len(runs) > 1 and runs[0] == 2 < sum(runs) - 2 else None
    return "lrs" if fits or (widths[0] == 2 and (len(runs) != 1 or len(filled) == 1)) else None
