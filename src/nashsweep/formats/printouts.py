"""Strip what a console wraps around a game, for the other readers. Line numbers stay."""

import re
from collections.abc import Iterator

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.parts import Options

_SURE_PROMPT = r">>>|sage:|julia>|octave:[0-9]+>|In \[[0-9]+\]:"
_PROMPT = re.compile(
    rf"[ \t]*+(?:{_SURE_PROMPT}|>>?|\.{{3,4}}:)(?: |$)|[ \t]*+\.\.\. (?=\s*\S)|\.\.\. *$"
)
_BANNER = re.compile(
    r"^[ \t]*+(?:Out\[[0-9]+\]:|(?:Bi matrix|Zero sum) game with payoff matrices:"
    r"|(?P<players>[0-9]+)-player NormalFormGame with payoff profile array:"
    r"|Normal Form Game with the following utilities:"
    r"|(?P<julia>[0-9]+×[0-9]+ (?:Matrix|Array|NormalFormGame)\{.*\}:))",
    re.MULTILINE,
)
_PLAYER = re.compile(r"^[ \t]*+(?:(Row)|Column) player:[ \t]*+$", re.MULTILINE)
_R_COLUMNS = re.compile(r" *+\[,([0-9]+)\](?: *+\[,[0-9]+\])*+ *+$")
_R_ROW = re.compile(r" *+\[[0-9]+,\]")
_ROW = re.compile(r" *+[\[(]([^][()]*+)[\])],? *+$")
_LONG_ROW = r"[\[(](?:(?:[^][(),\n]++,){2}[^][()\n]++|(?: *+[^][(),;\s]++){3,}+ *+)[\])],?"
_SIGNS = re.compile(
    rf"^[ \t]*+(?:(?:{_SURE_PROMPT}) |>>? ++[\w.]++ *+(?:<-|=|\(.*\) *+$|$)|\[,1\]|\[1,\] "
    r"|Columns 1 through [0-9])"
    rf"|{_BANNER.pattern}|\A\s*+{_LONG_ROW} *+(?:\n *+[\[(]|\s*+\Z)",
    re.MULTILINE,
)
_ASSIGNMENT = re.compile(r"[ \t]*+(\w++) *+(?:=|<-) *+\S")
_LITERAL = re.compile(
    r"\s*+(?:\[|[\w.]++ *+(?:=|<-) *+(?:[\[(]|[\w.]*?(?:array|[mM]atrix|tensor|bind)\("
    r"|[\w.]*?Game\(\[[\[(]))"
)
_SHOWING = re.compile(r"\s*+(?:(?:print|display|disp|show)\((\w++)\)|(\w++))\s*+$")
_SHORTENED = re.compile(r"(?<!\S)\.\.\.(?![^\s,])|[⋮…⋱]|reached getOption|Columns 1 through")


def _plain(text: str) -> str:
    """Without a terminal's colours, knitr's margin, and the fixed spaces of a web page."""
    if re.search(r"^#[#>] ++\[,1\]", text, re.MULTILINE):
        text = re.sub(r"^#[#>](?: |$)", "", text, flags=re.MULTILINE)
    return re.sub(r"\x1b\[[0-9;]*+m", "", text).replace("\u00a0", " ")


def is_printout(head: str) -> bool:
    return bool(_SIGNS.search(_plain(head)))


def unwrapped(text: str, options: Options) -> tuple[str, Options]:
    """The text, and what the wrapping said about its layout."""
    text = _plain(unix_lines(text))
    lines = list(_typed_or_printed(text))
    if any(typed and _LITERAL.match(line) for typed, line in lines):
        return "\n".join(
            line * (typed and not _SHOWING.match(line)) for typed, line in lines
        ), options
    text = "\n".join(_printed(lines, labelled=not _PLAYER.search(text)))
    if cut := _SHORTENED.search(text):
        number = text.count("\n", 0, cut.start()) + 1
        raise InputError(
            f"line {number}: the console has shortened or sliced this matrix; "
            "save all of it to a file, as with numpy.savez, write.csv or writematrix"
        )
    for banner in _BANNER.finditer(text):
        if banner["players"] not in (None, "2"):
            raise InputError(f"nashsweep solves two-player games; this has {banner['players']}")
        if banner["players"]:
            options = options._replace(layout="pairs")
        if banner["julia"]:
            options = options._replace(names="none")
    text = _PLAYER.sub(lambda found: "A =" if found[1] else "B =", _BANNER.sub("", text))
    if text.isspace() or not text:
        raise InputError(
            "this looks like a console's commands, but no matrix is typed or printed alone"
        )
    return _bare_rows(text.replace("//", "/"), options, any(typed for typed, _ in lines))


def _typed_or_printed(text: str) -> Iterator[tuple[bool, str]]:
    depth = 0
    for line in text.split("\n"):
        prompt = _PROMPT.match(line) or (depth > 0 and re.match(r"\+ ", line))
        typed = bool(depth > 0 or prompt or _ASSIGNMENT.match(line))
        line = line[prompt.end() :] if prompt else line
        if typed:
            code = line.partition("#")[0]
            depth = max(depth + sum(map(code.count, "([{")) - sum(map(code.count, ")]}")), 0)
        yield typed, line


def _printed(lines: list[tuple[bool, str]], labelled: bool) -> Iterator[str]:
    """What the commands that show a variable printed, under its name."""
    wanted = True
    for index, (typed, line) in enumerate(lines):
        if typed:
            shown = _SHOWING.match(line) or _ASSIGNMENT.match(line)
            wanted = bool(shown)
            answered = any(text.strip() for by, text in lines[index + 1 : index + 3] if not by)
            answered = answered and not lines[index + 1][0]
            yield f"{shown[shown.lastindex or 0]} =" if shown and answered and labelled else ""
        else:
            yield line * wanted


def _bare_rows(text: str, options: Options, prompted: bool) -> tuple[str, Options]:
    """Without R's indices, and without the brackets that each row has in Sage."""
    lines = text.split("\n")
    filled = [line for line in lines if line.strip() and not line.endswith("=")]
    if filled and all(map(_ROW.match, filled)):
        plain = "\n".join(row[1] if (row := _ROW.match(line)) else line for line in lines)
        layout = options.layout or ("blocks" if prompted else None)
        return plain, options._replace(layout=layout, names=options.names or "none")
    rows, continued = list[int](), None
    pieces = [[line] for line in lines]
    for number, line in enumerate(lines):
        if columns := _R_COLUMNS.match(line):
            # R prints a wide matrix in slices, one under the other.
            rows, continued = ([], None) if columns[1] == "1" else (rows, iter(rows))
            pieces[number] = []
        elif index := _R_ROW.match(line):
            pieces[number] = []
            home = next(continued, number) if continued else number
            pieces[home].append(line[index.end() :] if home != number else _blanked(line, index))
            if not continued:
                rows.append(number)
        elif continued and line.strip() and not line.endswith("="):
            raise InputError(f"line {number + 1}: R has printed this in slices; use write.csv")
    if any(map(_R_COLUMNS.match, lines)):
        named = "none" if any(map(_R_ROW.match, lines)) else "rows"
        options = options._replace(names=options.names or named)
    if rows:
        options = options._replace(layout=options.layout or "blocks")
    return "\n".join(map("".join, pieces)), options


def _blanked(line: str, lead: re.Match[str]) -> str:
    return " " * lead.end() + line[lead.end() :]
