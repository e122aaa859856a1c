"""Matrices as they are typed in Python, MATLAB, Julia, Sage or R. Parsed, never evaluated."""

import re
import warnings
from dataclasses import replace
from typing import Any

from nashsweep.errors import InputError, NashsweepWarning
from nashsweep.formats.decoding import blaming, unix_lines
from nashsweep.formats.json_game import bare_matrices, word_matrix
from nashsweep.formats.parts import Contents, Options, Part, side_of
from nashsweep.formats.source import Source
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import excerpt

_IGNORED = re.compile(
    r"#.*|(?<=[;\]]) *+%.*|^[ \t]*+(?:%.*|(?:import|from|using) .*|(?:print|library)\(.*\)$|```.*"
    r"|(?:(?:clear|close)(?: all)?[;, ]*+|clc[;, ]*+)++$|(?:row|col|dim)names\([\w.]++\) *+<-.*"
    r"""|\w++ *+= *+\[(?: *+["'][^\W\d][^"'\n]*+["'],?)++\]$|>>>|\.\.\.(?= ))""",
    re.MULTILINE,
)
_DOCSTRING = re.compile(r'\A\s*+""".*?"""', re.DOTALL)
_GAME_IN_PRINT = re.compile(r"^[ \t]*+print\(.*?\b(Game\([^()\n]*+\)).*", re.MULTILINE)
_JULIA_COLUMNS = re.compile(r"\[ *+\[[^][,\n]++,[^][\n]++\] ++\[")
_FRACTION = re.compile(r"\b(?:Fraction|F|Rational)\(\s*([-+]?[0-9]+)\s*,\s*([0-9]+)\s*\)")
_NAME = re.compile(r"[\s;,]*+(?:(\w[\w.]*+)\s*+(?:[=:]|<-)\s*+)?")
_GAME = re.compile(r"(?:\w++\.)*+(?:NormalForm)?Game\(\s*+(?:\[\s*+(?=-?[^\W\d]))?")
_COMMA = re.compile(r"\s*+,\s*+(?![\])])")
_CLOSING = re.compile(r"[\s,]*+\]?\s*+\)")
_CALL = re.compile(r"(?:\w++\.)?(?:array|[mM]atrix|tensor)\(\s*+(?:[QZ]{2},\s*+)?")
_CALL_END = re.compile(r"\s*+(?:,\s*dtype\s*=\s*(?:\w+\.)?(float|object|int)(?:64)?\s*)?,?\s*\)")
_OPENINGS = re.compile(r"(?:[\[(]\s*+){1,4}")
_OPENING = re.compile(r"[\s,]*+([\[(])")
_ROW = re.compile(r"[\s,]*+[\[(]([^][()]*+)[\])]")
_END = re.compile(r"[\s,]*+[\])]")
_FLAT = re.compile(r"\[([^][]*+)\]")
_DERIVED = re.compile(
    r"(?:(?P<total>[-+]?[0-9][0-9./]*+) *+\.?(?=-))?(?P<minus>-?)\s*+(?:1 *+\* *+)?"
    r"(?P<call>(?:t|(?:np\.)?transpose)\()?(?P<name>\w++(?:\.(?!T\b|transpose\b)\w++)*+)(?(call)\))"
    r"(?P<suffix>\.T\b|'|\.transpose\(\))?"
)
_R_CALL = re.compile(r"(matrix|rbind|cbind)\(\s*+(?=(?:\w++\s*+=\s*+)?c\(|\w++\s*+=)")
_R_ARGUMENT = re.compile(
    r"[\s,]*+(?:(?P<key>\w++)\s*+=\s*+)?(?:c\((?P<items>[^()]*+)\)"
    r"|list\(\s*+c\((?P<rows>[^()]*+)\)\s*+,\s*+c\((?P<columns>[^()]*+)\)\s*+\)|(?P<word>\w++))"
)
_R_KEYS = ("data", "nrow", "ncol", "byrow", "dimnames")
_LINE_END = re.compile(r"[ \t]*(?:[;,\n]|$|(?=\w+\s*=))")
_MORE_PAYOFFS = (
    r"\A[\s;,]*+[^\sA-Za-z_;,]|\] *+[-+*/]?(?:=(?!=)|<-)|(?:[=:]|<-) *+[\w.(]*+\[\s*+[\[(]"
)


def read_pasted(text: str, options: Options) -> Contents:
    text = _DOCSTRING.sub(lambda found: "\n" * found[0].count("\n"), unix_lines(text))
    text = _IGNORED.sub("", _GAME_IN_PRINT.sub(r"\1", text))
    plain = _FRACTION.sub(r"\1/\2", text).replace("//", "/")
    return Contents(_Program(plain.rstrip("; ,\t\n"), options).parts(), "pasted text")


class _Program:
    def __init__(self, text: str, options: Options) -> None:
        self._source, self._options, self._offset = Source(text), options, 0
        self._found: dict[str, list[Part]] = {}

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._source.text, self._offset)
        self._offset = found.end() if found else self._offset
        return found

    def _expect(self, pattern: re.Pattern[str], what: str) -> re.Match[str]:
        if found := self._take(pattern):
            return found
        rest = self._source.text[self._offset : self._offset + 40].strip().partition("\n")[0]
        seen = excerpt(rest) if rest else "the end of the file"
        raise self._source.error(
            self._offset, f"expected {what}, found {seen}; code and formulas are not evaluated"
        )

    def parts(self) -> list[Part]:
        found = self._found
        while self._offset < len(self._source.text):
            start, name = self._offset, self._expect(_NAME, "a name")[1] or "AB"[len(found) % 2]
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
        names = list(found)[:: -1 if list(map(side_of, found)) == [1, 0] else 1]
        return self._last([part for name in names for part in found[name]])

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
        if call := self._take(_R_CALL):
            return [self._r_matrix(call, name)]
        start, call = self._offset, self._take(_CALL)
        openings = _OPENINGS.match(self._source.text, self._offset)
        marks = "".join(openings[0].split()) if openings else ""
        if not call and not marks:
            return self._derived()
        if _JULIA_COLUMNS.match(self._source.text, self._offset):
            warnings.warn(
                f"The inner lists of {name} were read as rows. If they are Julia's columns, write "
                "the matrix like [1 2; 3 4].",
                NashsweepWarning,
                stacklevel=7,
            )
        if len(marks) >= 2:
            rows = self._nested(min(len(marks), 3))
        else:
            flat = self._expect(_FLAT, "a matrix such as [[1, 2], [3, 4]]")
            rows = [_words(row) for row in re.split(r"[;\n]", flat[1]) if row.strip()]
        whole = call and self._expect(_CALL_END, "')'")[1] == "int"
        layout = self._options.layout or ("pairs" if marks == "[[(" else None)
        with blaming(self._source.place(start)):
            matrices = bare_matrices(rows, self._options._replace(layout=layout), name)
            if whole and any(M.denominator > 1 for M in matrices):
                raise InputError("dtype=int would cut these numbers; code is not evaluated")
        return list(map(Part, matrices))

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

    def _derived(self) -> list[Part]:
        start, formula = self._offset, self._take(_DERIVED)
        if not formula or formula["name"] not in self._found:
            self._offset = start
            self._expect(_FLAT, "a matrix such as A = [[1, 2], [3, 4]]")
        assert formula
        parts = []
        for part in self._found[formula["name"]]:
            if bool(formula["call"]) != bool(formula["suffix"]):
                part = Part(part.payoffs.transposed())
            payoffs = -part.payoffs if formula["minus"] else part.payoffs
            if formula["total"]:
                total = RationalMatrix.of([self._source.number(formula["total"], start)], (1, 1))
                payoffs = replace(total + payoffs, roundoff=payoffs.roundoff)
            parts.append(part._replace(payoffs=payoffs))
        return parts

    def _r_matrix(self, call: re.Match[str], name: str) -> Part:
        given = list(iter(lambda: self._take(_R_ARGUMENT), None))
        self._expect(_END, "plain numbers in c(...), or ')'")
        with blaming(self._source.place(call.start())):
            if call[1] == "matrix":
                return _filled(given, name, self._options)
            M = word_matrix([_words(each["items"] or "") for each in given], name, self._options)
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
    data = word_matrix([_words(arguments["data"]["items"])], name, options)
    count, (m, n) = data.shape[1], map(int, sizes)
    m = m or count // (n or 1) or 1
    n = n or count // m or 1
    if m * n != count:
        raise InputError(f"a {m}×{n} matrix needs {m * n:,} numbers, but c() has {count:,}")
    by_row = words.get("byrow", "F").startswith("T")
    names = arguments.get("dimnames")
    rows, columns = (
        re.findall(r"""["']([^"']*)["']""", names[key]) or None if names and names[key] else None
        for key in ("rows", "columns")
    )
    return Part(data.reshaped(m, n) if by_row else data.reshaped(n, m).transposed(), rows, columns)


def _words(row: str) -> list[str]:
    row = row.replace("'", "").replace('"', "").strip().removesuffix(",")
    return [word.strip() for word in row.split(",")] if "," in row else row.split()
