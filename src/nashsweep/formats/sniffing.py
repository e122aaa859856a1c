"""Recognise a text's format by its content, and read it. The extension only breaks a tie."""

import re

from nashsweep.formats.comments import without_block_comments
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import with_hidden_parentheses
from nashsweep.formats.gam import read_gam
from nashsweep.formats.gamut import is_gamut, read_gamut
from nashsweep.formats.gbt import embedded_game
from nashsweep.formats.gte import read_gte
from nashsweep.formats.lrs import read_lrs
from nashsweep.formats.named_rows import named_rows
from nashsweep.formats.opening import ANNOUNCED, Find, announced_format
from nashsweep.formats.parts import Options, ambiguous
from nashsweep.formats.pasted import HEADED_MATRIX, read_pasted
from nashsweep.formats.printouts import is_printout, unwrapped
from nashsweep.formats.sheets.aligned import names_columns
from nashsweep.formats.sheets.delimited import read_delimited
from nashsweep.formats.sheets.html_tables import read_html
from nashsweep.formats.sheets.latex import EDGE, read_latex
from nashsweep.formats.sheets.layouts import read_sheets
from nashsweep.formats.sheets.markdown import without_quote_marks
from nashsweep.formats.sheets.records import has_records, read_records
from nashsweep.formats.sheets.typeset import chosen
from nashsweep.messages import Option
from nashsweep.numerals.spelling import has_letters

_CODE = ("pasted", "julia")
_ASSIGNED = re.compile(
    r"^[ \t>]*+\w[\w.]*+[ \t]*+(?:[=:]|<-)\s*+(?:\.\.\.\s*+|-|[-+0-9.e]++ *+\*\s*+)?"
    r"(?:[\w.]*+\(\s*+(?:[QZ]{2}, *+)?|(?:matrix|[rc]bind)(?=\()|\{[\s.]*+(?=\[))?"
    r"(?!\([^\W\d][\w'’ ]++, ?[^\W\d][\w'’ ]++\))[\[(]",  # but not words, as in (row, column)
    re.MULTILINE,
)
_JSON_LIST = re.compile(r"\s*\[\s*\[\s*[\[(]")
_NOT_JSON = re.compile(r"[0-9.] ++[-0-9]|[0-9]/|\.[],) ]")
_MATRIX = re.compile(r"\s*(?:[\[{]\s*\[|(?:np\.)?array\(|matrix\(|\[[^][;]*+;[^][]*;)")
_COUNT = re.compile(r"\+?[0-9]{1,18}")
_QUOTED = re.compile(r'"[^"]*+"')
_READERS = ANNOUNCED | {"gam": read_gam, "gamut": read_gamut, "gte": read_gte}


def open_text(text: str, given: str | None, extension: str, options: Options) -> Find:
    if given in (None, "pasted", "julia", "csv"):
        text = without_quote_marks(text)
    if given in (None, "pasted", "julia"):
        text = _uncommented(text, options)
        if rows := named_rows(with_hidden_parentheses(text), options):
            return read_sheets([rows], options._replace(layout="pairs"))
    style = given or _wrapped_format(text, extension) or _text_format(text, extension, options)
    if style == "printout" or (given in _CODE and _wrapped_format(text, "") == "printout"):
        text, options = unwrapped(text, options)
        style = _text_format(text, "", options)
        if style in ("csv", "lrs", "gam"):
            return read_sheets([read_delimited(text, None, options.symbols)], options)
    if style == "gbt":
        text, style = embedded_game(text)
    if style in _READERS:
        return _READERS[style](text, options)
    if style in _CODE:
        return read_pasted(text, given, options)
    if style in ("csv", "tsv"):
        return [read_delimited(text, "\t" if style == "tsv" else None, options.symbols)]
    if style == "records":
        return read_sheets([read_records(text, options.symbols)], options._replace(layout="long"))
    if style == "latex":
        return chosen(read_latex(text, options), options.sheets, "LaTeX")
    if style == "html":
        return chosen(list(read_html(text, options.symbols)), options.sheets, "HTML")
    return read_lrs(text, given, options)


def _head(text: str) -> str:
    return unix_lines(text[:100_000]).lstrip()


def _wrapped_format(text: str, extension: str) -> str | None:
    """The formats that announce themselves, and whose names or comments may hold anything."""
    head = _head(text)
    if announced := announced_format(head, extension):
        return announced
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


def _text_format(text: str, extension: str, options: Options) -> str:
    head = _head(text)
    unquoted = _QUOTED.sub("", head)
    if has_records(head):
        return "records"
    stacked = _JSON_LIST.match(head) and not _NOT_JSON.search(unquoted)
    stacked = stacked and not has_letters(unquoted)
    if re.match(r"\{(?!\s*+\[)", head) or extension == "json" or stacked:
        return "json"
    named = ("[" in unquoted and HEADED_MATRIX.search(unquoted)) or _ASSIGNED.search(unquoted)
    if _MATRIX.match(head) or (named and not head.startswith('"')):
        return "pasted"
    if options.layout or options.names:
        return "csv"
    return _counted_format(text, extension, options) or "csv"


def _uncommented(text: str, options: Options) -> str:
    """Without block comments, if it is code. In other formats the same marks mean other things."""
    if _wrapped_format(text, "") in ("nfg", "efg", "json", "gbt", "gte", "html"):
        return text
    bare = without_block_comments(text)
    if bare is text or (style := _wrapped_format(bare, "")) not in (None, "printout"):
        return text
    # A CSV file has three quotation marks in a row where a name starts or ends with one.
    quoted = text.count('"""') != bare.count('"""')
    return text if quoted and not style and _text_format(bare, "", options) == "csv" else bare


def _has_numbered_strategies(top: str, rows: list[str], fits: bool) -> bool:
    """A spreadsheet's empty corner is a tab. Without one, only a table has pairs or such rows."""
    if top.startswith("\t") and all(
        row[0] != "\t" and row.count("\t") == top.count("\t") for row in rows[:2]
    ):
        return True
    named = [row.split()[0] for row in rows] == top.split()
    return not fits and (named or bool(re.search(r"[0-9][,;]", rows[-1])))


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
    if len(filled) > 1 and _has_numbered_strategies(filled[0], filled[1:], fits):
        return None
    if len(filled) > 1 and names_columns(filled[0], filled[1]):
        if fits and lines[: len(filled)] == filled:
            readings = [
                ("the game's size", [Option("input_format", "lrs")]),
                ("the columns' names", [Option("input_format", "csv")]),
            ]
            raise ambiguous("the first line", readings)
        return "lrs" if fits else None
    if len(set(widths)) > 1:
        return "lrs" if fits or widths[0] == 2 else None
    runs = [len(run.split()) for run in re.split(r"\n\s*\n", "\n".join(lines).strip())]
    if options.one_matrix or (len(runs) == 2 and runs[0] == runs[1]):
        return "lrs" if fits and len(runs) > 1 and runs[0] == 2 < sum(runs) - 2 else None
    return "lrs" if fits or (widths[0] == 2 and (len(runs) != 1 or len(filled) == 1)) else None
