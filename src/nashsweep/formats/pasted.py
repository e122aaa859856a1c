"""Matrices as they are typed in Python, MATLAB, Julia, Sage or R. Parsed, never evaluated."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError, blaming
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import spaced_words, with_hidden_parentheses
from nashsweep.formats.json_game import bare_matrices, word_matrix
from nashsweep.formats.owners import are_swapped, check_numbering, sides_of
from nashsweep.formats.parts import Contents, Options, Part, ambiguous, one_strategy
from nashsweep.formats.source import Source
from nashsweep.games.foreign import composed
from nashsweep.messages import Option
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.spelling import has_letters
from nashsweep.numerals.symbols import plain_text
from nashsweep.numerals.text import excerpt

# A statement is dropped only up to a semicolon, since another may follow on its line.
_IGNORED = re.compile(
    r"#.*|(?<=[;\]}']) *+%.*|^[ \t]*+(?:%.*|(?:import|from|using) [^;\n]*+|```.*"
    r"""|(?:print|library|disp)\((?:"[^"\n]*+"|[^";\n])*\)(?=;|$)"""
    r"|(?:(?:clear|close)(?: all)?[;, ]*+|clc[;, ]*+)++$"
    r"|(?:row|col|dim)names\([\w.]++\) *+<-[^;\n]*+"
    r"""|\w++ *+= *+\[(?: *+["'][^\W\d][^"'\n]*+["'],?)++\]$|>>>|\.\.\.(?= ++\S))""",
    re.MULTILINE,
)
_GAME_IN_PRINT = re.compile(r"^[ \t]*+print\(.*?\b(Game\([^()\n]*+\)).*", re.MULTILINE)
_JULIA_COLUMNS = re.compile(r"\[\s*+\[[^][,\n]++,[^][\n]++\] ++\[")
_FRACTION = re.compile(r"\b(?:Fraction|F|Rational)\(\s*([-+]?[0-9]+)\s*,\s*([0-9]+)\s*\)")
# One that is part of a formula needs parentheses.
_SYMPY_FRACTION = re.compile(
    rf"(?:\w++\.)?(?:(?<=[*/^])|(?=[\w.]++\([^()]*+\) *+[-+*/^])|(?<=\.)){_FRACTION.pattern}"
)
_DECLARATION = re.compile(
    r"^[ \t]*+(?:@?syms |[\w, ]++= *+(?:\w++\.)?(?:symbols|Symbol|var)\(|var\()[^;\n]*+",
    re.MULTILINE,
)
_NAME = re.compile(r"[\s;,]*+(?:(\w[\w.]*+)\s*+(?:[=:]|<-)\s*+(?:\.\.\.\s*+)?)?")
# A few words, with no two numbers in a row. A line that starts like a branch or a loop is code.
_WORDS = (
    r"(?!(?:if|elif|else|for|while|def|function|return|try|with|case)\b)[^\W\d_][\w'’]*+"
    r"(?:(?:[,.:]?[ \t]++| ++[-–—] ++|-)"
    r"(?:[^\W\d][\w'’]*+(?![(\[])|(?<![0-9] )[0-9]++|\([\w ]++\))){0,15}+"
)
_HEADING = rf"({_WORDS})(?:[ \t]*+(?:[=:]|<-)| ++[-–—](?=\s)|\.?(?=\s))\s*+"
_LITERAL = (
    r"(?:(?:\w++\.)?(?:array|[mM]atrix|tensor)\([\[(]|[\[{]\s*+\[|\[\s*+\("
    r"|\[[^][;\n]*?[0-9],? ++[-0-9][^][;\n]*+[;\n])"
)
HEADED_MATRIX = re.compile(rf"^[ \t]*+(?:{_HEADING})?{_LITERAL}", re.MULTILINE)
_HEADED = re.compile(rf"[\s;,]*+{_HEADING}(?={_LITERAL}|\[|(?:matrix|[rc]bind)\()")
_TITLE = re.compile(rf"[\s;,]*+{_WORDS}[.:]?[ \t]*+\n")
_GAME = re.compile(r"(?:\w++\.)*+(?:NormalForm)?Game\(\s*+(?:\[\s*+(?=-?[^\W\d]))?")
_COMMA = re.compile(r"\s*+,\s*+(?![\])])")
_CLOSING = re.compile(r"[\s,]*+\]?\s*+\)")
_CALL = re.compile(r"(?:\w++\.)?(?:array|[mM]atrix|tensor)\(\s*+(?:[QZ]{2},\s*+)?")
_CALL_END = re.compile(r"\s*+(?:,\s*dtype\s*=\s*(?:\w+\.)?(float|object|int)(?:64)?\s*)?,?\s*\)")
_OPENINGS = re.compile(r"(?:[\[(]\s*+){1,4}")
_LISTS = re.compile(r"\[\s*+[\[(]")
_OPENING = re.compile(r"[\s,]*+([\[(])")
_ROW = re.compile(r"[\s,;]*+[\[(]([^][()]*+)[\])]")
_END = re.compile(r"[\s,;]*+[\])]")
_FLAT = re.compile(r"\[([^][]*+)\]")
_CELLS = re.compile(r"\{([^{}]*+)\}")
_CELL = re.compile(r"\[([^][]*+)\]|([;\n])|[^\s,]")
# MATLAB's ... joins two lines. Alone on a line, or before a number, it stands for missing payoffs.
_CONTINUATION = re.compile(r"(?:(?<=\S)|\A)[ \t]*\.\.\.[^\n0-9%]*+(?:%.*+)?\n")
_REMARK = re.compile(r"(?<=\s)% *+[^\W\d].*+")
_NUMBER = r"[0-9][0-9./]*+(?:[eE][-+]?[0-9]++)?"
_ARITHMETIC = re.compile(
    rf"(?:(?P<total>[-+]?{_NUMBER}) *+\.?(?=-))?(?P<minus>-?)\s*+"
    rf"(?:(?P<factor>{_NUMBER}) *+\.?\*\s*+)?"
)
_VARIABLE = re.compile(
    r"(?P<call>(?:t|(?:np\.)?transpose)\()?(?P<name>\w++(?:\.(?!T\b|transpose\b)\w++)*+)(?(call)\))"
)
_TRANSPOSE = re.compile(r"\.T\b|\.?'|\.transpose\(\)")
_R_CALL = re.compile(r"(matrix|rbind|cbind)\(\s*+(?=(?:\w++\s*+=\s*+)?c\(|\w++\s*+=)")
_R_ARGUMENT = re.compile(
    r"[\s,]*+(?:(?P<key>\w++)\s*+=\s*+)?(?:c\((?P<items>[^()]*+)\)"
    r"|list\(\s*+c\((?P<rows>[^()]*+)\)\s*+,\s*+c\((?P<columns>[^()]*+)\)\s*+\)|(?P<word>\w++))"
)
_TWO = "give two matrices, A and B"
_R_KEYS = ("data", "nrow", "ncol", "byrow", "dimnames")
_LINE_END = re.compile(r"[ \t]*(?:[;,\n]|$|(?=\w+\s*=))")
_MORE_PAYOFFS = (
    r"\A[\s;,]*+[^\sA-Za-z_;,]|\] *+[-+*/]?(?:=(?!=)|<-)|(?:[=:]|<-) *+[\w.(]*+\[\s*+[\[(]"
    r"|[\[{]\s*+[\[(]\s*+[-.0-9]|\[[-+.,/0-9 ]++[;\n]\s*+[-.0-9]|(?:matrix|bind)\(c\("
)


def read_pasted(text: str, dialect: str | None, options: Options) -> Contents:
    """The dialect is "julia" or "pasted", if the user has said."""
    text = composed(unix_lines(text).replace("\u00a0", " "))
    if "//" in text and re.search(r"\bnp\.|\bimport numpy\b", text):
        text = text.replace("//", "÷")  # Python rounds it down, where Julia makes a fraction
    text = _IGNORED.sub("", _GAME_IN_PRINT.sub(r"\1", text))
    if "(" in text or "syms " in text:
        text = _DECLARATION.sub("", text)
        text = _SYMPY_FRACTION.sub(r"(\1/\2)", text) if _FRACTION.search(text) else text
        text = with_hidden_parentheses(text)
    plain = _FRACTION.sub(r"\1/\2", text).replace("//", "/")
    return Contents(_Script(plain.rstrip("; ,\t\n"), dialect, options).parts(), "pasted text")


class _Script:
    def __init__(self, text: str, dialect: str | None, options: Options) -> None:
        self._source, self._options, self._offset = Source(text), options, 0
        self._dialect = dialect
        self._found: dict[str, list[Part]] = {}

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._source.text, self._offset)
        self._offset = found.end() if found else self._offset
        return found

    def _expect(self, pattern: re.Pattern[str], what: str) -> re.Match[str]:
        if found := self._take(pattern):
            return found
        rest = self._source.text[self._offset : self._offset + 40].strip().partition("\n")[0]
        seen = excerpt(plain_text(rest)) if rest else "the end of the file"
        raise self._source.error(
            self._offset, f"expected {what}, found {seen}; code and formulas are not evaluated"
        )

    def parts(self) -> list[Part]:
        found = self._found
        while self._offset < len(self._source.text):
            start, name = self._offset, self._name() or "AB"[len(found) % 2]
            if self._take(_GAME):
                parts = self._value("A")
                parts = parts + self._value("B") if self._take(_COMMA) else parts
                self._expect(_CLOSING, "')'")
                return self._last(parts)
            if sum(map(len, found.values())) >= 2 or name in found:
                self._offset = start
                break
            found[name] = self._value(name)
            self._expect(_LINE_END, "the end of the line")
        if not found:
            raise InputError("this looks like code, but has no matrix such as A = [[1, 2], [3, 4]]")
        if set(sides := sides_of(list(found))) == {None}:
            check_numbering(list(found), self._options.layout)
        names = list(found)[:: -1 if are_swapped(sides) else 1]
        return self._last([part for name in names for part in found[name]])

    def _name(self) -> str | None:
        """A variable's, or the last few words above or before a matrix."""
        while not (headed := self._take(_HEADED)):
            if not self._take(_TITLE):
                return self._expect(_NAME, "a name")[1]
        return headed[1]

    def _last(self, parts: list[Part]) -> list[Part]:
        """The code that follows may solve the game, but must leave the matrices alone."""
        mentions = "".join(rf"|\b{re.escape(name)}\b" for name in self._found)
        more = re.search(_MORE_PAYOFFS + mentions, self._source.text[self._offset :])
        if more or len(parts) > 2:
            raise self._source.error(
                self._offset + (more.end() - 1 if more else 0),
                "expected only two matrices, each given once; code is not evaluated, so remove "
                "the lines that use or change them",
            )
        return parts

    def _value(self, name: str) -> list[Part]:
        """A matrix, perhaps transposed, scaled, negated or taken from a number."""
        start, formula = self._offset, self._expect(_ARITHMETIC, "a matrix")
        total, factor = (
            Fraction(*self._source.number(formula[key] or default, start))
            for key, default in (("total", "0"), ("factor", "1"))
        )
        if factor != 1 and _LISTS.match(self._source.text, self._offset):
            raise self._source.error(start, "Python repeats this list; code is not evaluated")
        parts, transposed = self._matrices(name), self._take(_TRANSPOSE)
        for index, part in enumerate(parts):
            part = _transposed(part) if transposed else part
            M = part.payoffs.times(factor) if factor != 1 else part.payoffs
            M = -M if formula["minus"] else M
            M = RationalMatrix.of([total.as_integer_ratio()], (1, 1)) + M if total else M
            if total or factor != 1:
                M = replace(M, roundoff=part.payoffs.roundoff)
            parts[index] = part._replace(payoffs=M)
        return parts

    def _matrices(self, name: str) -> list[Part]:
        start = self._offset
        if call := self._take(_R_CALL):
            return [self._r_matrix(call, name)]
        if cells := self._take(_CELLS):
            with blaming(self._source.place(start)):
                return list(map(Part, _cell_array(cells[1], name, self._options)))
        call = self._take(_CALL)
        openings = _OPENINGS.match(self._source.text, self._offset)
        marks = "".join(openings[0].split()) if openings else ""
        if not call and not marks:
            return self._variable()
        if len(marks) > 3:
            raise self._source.error(start, f"this array has over three dimensions; {_TWO}")
        side_by_side = _JULIA_COLUMNS.match(self._source.text, self._offset)
        if side_by_side and not self._dialect:
            readings = [
                ("Julia's columns", [Option("input_format", "julia")]),
                ("rows", [Option("input_format", "pasted")]),
            ]
            raise ambiguous("this list of lists", readings, self._source.place(start))
        if len(marks) >= 2:
            rows = self._nested(len(marks))
        else:
            flat = self._expect(_FLAT, "a matrix such as [[1, 2], [3, 4]]")
            with blaming(self._source.place(start)):
                rows = _flat_rows(flat[1])
                shape = len(rows), max(map(len, rows), default=0)
                if 1 in shape and not self._options.layout:
                    raise one_strategy(shape, "one matrix", Option("layout", "blocks"))
        whole = call and self._expect(_CALL_END, "')'")[1] == "int"
        layout = self._options.layout or ("pairs" if marks == "[[(" else None)
        with blaming(self._source.place(start)):
            matrices = bare_matrices(rows, self._options._replace(layout=layout), name)
            if whole and any(M.denominator > 1 for M in matrices):
                raise InputError("dtype=int would cut these numbers; code is not evaluated")
        is_turned = side_by_side and self._dialect == "julia"
        return [Part(M.transposed() if is_turned else M) for M in matrices]

    def _nested(self, depth: int) -> list[list[str]]:
        self._take(_OPENING)
        items: list[Any] = []
        if depth == 2:
            while row := self._take(_ROW):
                items.append(_words(row[1]))
        else:
            while _OPENING.match(self._source.text, self._offset):
                items.append(self._nested(2))
        self._expect(_END, "a row of plain numbers in brackets, or ']'")
        return items

    def _variable(self) -> list[Part]:
        start, variable = self._offset, self._take(_VARIABLE)
        if not variable or variable["name"] not in self._found:
            self._offset = start
            self._expect(_FLAT, "a matrix such as A = [[1, 2], [3, 4]]")
        assert variable
        parts = self._found[variable["name"]]
        return list(map(_transposed, parts) if variable["call"] else parts)

    def _r_matrix(self, call: re.Match[str], name: str) -> Part:
        given = list(iter(lambda: self._take(_R_ARGUMENT), None))
        self._expect(_END, "plain numbers in c(...), or ')'")
        with blaming(self._source.place(call.start())):
            if call[1] == "matrix":
                return _filled(given, name, self._options)
            M = word_matrix([_r_words(each["items"] or "") for each in given], name, self._options)
        names = [each["key"] for each in given] if all(each["key"] for each in given) else None
        return Part(M, names) if call[1] == "rbind" else Part(M.transposed(), None, names)


def _filled(given: list[re.Match[str]], name: str, options: Options) -> Part:
    """R's matrix(), which fills column by column unless it is told otherwise."""
    arguments = {each["key"]: each for each in given if each["key"]}
    free = (key for key in _R_KEYS if key not in arguments)
    arguments |= dict(zip(list(free), (each for each in given if not each["key"]), strict=False))
    words = {key: each["word"] or "?" for key, each in arguments.items()}
    sizes = [words.get(key, "0").removesuffix("L") for key in ("nrow", "ncol")]
    if (
        len(arguments) != len(given)
        or not set(arguments).issubset(_R_KEYS)
        or not ("data" in arguments and arguments["data"]["items"])
        or words.get("byrow", "F") not in ("T", "TRUE", "F", "FALSE")
        or not all(re.fullmatch("[0-9]{1,9}", size) for size in sizes)
    ):
        raise InputError("expected matrix(c(1, 2, 3, 4), nrow = 2, byrow = TRUE), or the like")
    data = word_matrix([_r_words(arguments["data"]["items"])], name, options)
    count, (m, n) = data.shape[1], map(int, sizes)
    m = m or count // (n or 1) or 1
    n = n or count // m or 1
    if m * n != count:
        raise InputError(f"a {m}×{n} matrix needs {m * n:,} numbers, but c() has {count:,}")
    by_row = words.get("byrow", "F").startswith("T")
    names = arguments.get("dimnames")
    rows, columns = (
        _r_names(names[key]) if names and names[key] else None for key in ("rows", "columns")
    )
    return Part(data.reshaped(m, n) if by_row else data.reshaped(n, m).transposed(), rows, columns)


def _r_words(items: str) -> list[str]:
    return _words(re.sub(r"(?<=[0-9])L\b", "", items) if "L" in items else items)


def _r_names(items: str) -> list[str] | None:
    found = re.findall(r"""["']([^"']*)["']|([-0-9.]++)L?(?=\s*+(?:,|$))""", items)
    return list(map("".join, found)) or None


def _transposed(part: Part) -> Part:
    return Part(part.payoffs.transposed())


def _joined(inside: str) -> str:
    inside = _CONTINUATION.sub(" ", inside) if "..." in inside else inside
    return _REMARK.sub("", inside) if "%" in inside else inside


def _flat_rows(inside: str) -> list[list[str]]:
    """What stands between the brackets of [1 2; 3 4], or of Julia's [1; 3;; 2; 4]."""
    if ";;;" in inside:
        raise InputError(f"with ;;; this array has three dimensions; {_TWO}")
    runs = [
        [_words(row) for row in run.replace(";", "\n").split("\n") if row.strip()]
        for run in _joined(inside).split(";;")
    ]
    rows = [row for run in runs for row in run]
    if len(runs) > 1 and all(len(row) == 1 for row in rows):
        if len(heights := {len(run) for run in runs if run}) != 1:
            raise InputError("the columns that ;; separates must be of one length")
        height = heights.pop()
        return [[word for (word,) in rows[i::height]] for i in range(height)]
    if re.search(r";;[ \t]*+\n", inside):
        raise InputError(";; continues a row in Julia, but ends it in MATLAB; write [1 2; 3 4]")
    return rows


def _cell_array(inside: str, name: str, options: Options) -> list[RationalMatrix]:
    """MATLAB's braces, around pairs of payoffs or around two matrices."""
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(_joined(inside)):
        if cell[2]:
            rows.append([])
        elif cell[1] is None:
            raise InputError("each cell of a cell array must be a pair such as [3, 2]")
        else:
            rows[-1].append(cell[1])
    cells = [_flat_rows(cell) for row in rows for cell in row]
    if len(cells) == 2 and min(len(cells[0]), len(cells[1])) > 1:
        return bare_matrices(cells, options._replace(layout="blocks"), name)
    words = iter([word for row in cell for word in row] for cell in cells)
    pairs = [[next(words) for _ in row] for row in rows if row]
    return bare_matrices(pairs, options._replace(layout="pairs"), name)


def _words(row: str) -> list[str]:
    row = row.replace("'", "").replace('"', "").strip().removesuffix(",")
    if "," in row:
        return [word.strip() for word in row.split(",")]
    return spaced_words(row) if has_letters(row) else row.split()
