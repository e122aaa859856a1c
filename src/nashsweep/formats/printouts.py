"""Strip what a console wraps around a game, for the other readers. Line numbers stay."""

import re
from collections.abc import Iterator

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.owners import side_of
from nashsweep.formats.parts import Options
from nashsweep.messages import Message

_SURE_PROMPT = r">>>|sage:|julia>|octave:[0-9]+>|In \[[0-9]+\]:"
_PROMPT = re.compile(
    rf"[ \t]*+(?:{_SURE_PROMPT}|>>?|\.{{3,4}}:)(?: |$)|[ \t]*+\.\.\. (?=\s*\S)|\.\.\. *$"
)
_BANNER = re.compile(
    r"^[ \t]*+(?:Out\[[0-9]+\]:|(?:Bi matrix|Zero sum) game with payoff matrices:"
    r"|(?P<players>[0-9]+)-player NormalFormGame with payoff profile array:"
    r"|Normal Form Game with the following utilities:"
    r"|(?P<julia>[0-9]+×[0-9]+ \w++[({].*:)|(?P<cells>[0-9]+[×x][0-9]+ cell array))",
    re.MULTILINE,
)
_PLAYER = re.compile(r"^[ \t]*+(?:(Row)|Column) player:[ \t]*+$", re.MULTILINE)
_R_COLUMNS = re.compile(r" *+\[,([0-9]+)\](?: *+\[,[0-9]+\])*+ *+$")
_R_ROW = re.compile(r" *+\[[0-9]+,\]")
_ROW = re.compile(r" *+[\[(]([^][()]*+)[\])],? *+$")
_LONG_ROW = r"[\[(](?:(?:[^][(),\n]++,){2}[^][()\n]++|(?: *+[^][(),;\s]++){3,}+ *+)[\])],?"
_PAGE = re.compile(
    r"^(?:, , [^,\n]++\n\n ++\S| *+[\w.]*+[(\[]:, ?:, ?[0-9][0-9, ]*+[)\]] =)", re.MULTILINE
)
_FACTOR = re.compile(
    r" *+(?P<octave>Common scale factor is )?1\.0++(e[-+][0-9]++)(?(octave)| \*) *+"
)
_SIGNS = re.compile(
    rf"^[ \t]*+(?:(?:{_SURE_PROMPT}) |>>? ++[\w.]++ *+(?:<-|=|\(.*\) *+$|$)|\[,1\]|\[1,\] "
    r"|Columns 1 through [0-9])"
    rf"|{_PAGE.pattern}|^{_FACTOR.pattern}$|{_BANNER.pattern}"
    rf"|\A\s*+{_LONG_ROW} *+(?:\n *+[\[(]|\s*+\Z)",
    re.MULTILINE,
)
_ASSIGNMENT = re.compile(r"[ \t]*+(\w++) *+(?:=|<-) *+\S")
_LITERAL = re.compile(
    r"\s*+(?:\[|[\w.]++ *+(?:=|<-) *+(?:[-+0-9.e]++ *+\* *+|-)?"
    r"(?:[\[({]|[\w.]*?(?:array|[mM]atrix|tensor|bind)\("
    r"|[\w.]*?Game\(\[[\[(]))"
)
_CHANGE = re.compile(r"\s*+(\w++) *+(?:[\[(].*?[\])] *+)?[-+*/]?(?:=(?!=)|<-)")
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
    literal = any(typed and _LITERAL.match(line) for typed, line in lines)
    _check_commands(lines, literal)
    if literal:
        kept = (line if typed and not _SHOWING.match(line) else "" for typed, line in lines)
        return "\n".join(kept), options
    text = "\n".join(_printed(lines, labelled=not _PLAYER.search(text)))
    if cut := _SHORTENED.search(text):
        number = text.count("\n", 0, cut.start()) + 1
        raise InputError(
            f"line {number}: the console has shortened or sliced this matrix; "
            "save all of it to a file, as with numpy.savez, write.csv or writematrix"
        )
    if page := _PAGE.search(text):
        number = text.count("\n", 0, page.start()) + 1
        raise InputError(
            f"line {number}: this array has three dimensions; "
            "print each player's payoffs as a matrix of its own"
        )
    for banner in _BANNER.finditer(text):
        if banner["players"] not in (None, "2"):
            raise InputError(f"nashsweep solves two-player games; this has {banner['players']}")
        if banner["cells"]:
            text = re.sub(r"\{?\[ *+([^][ ]++) ++([^][ ]++)\]\}?", r"\1,\2", text)
        if banner["players"] or banner["cells"]:
            options = options._replace(layout="pairs")
        if banner["julia"]:
            options = options._replace(names="none")
    text = _PLAYER.sub(lambda found: "A =" if found[1] else "B =", _BANNER.sub("", text))
    if text.isspace() or not text:
        raise InputError(
            "this looks like a console's commands, but no matrix is typed or printed alone"
        )
    return _bare_rows(
        _scaled(text.replace("//", "/"), options), options, any(typed for typed, _ in lines)
    )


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


def _check_commands(lines: list[tuple[bool, str]], literal: bool) -> None:
    """Either the typed matrices are read or the printed ones, so none may be among the others."""
    shown, used = set[str](), set[str]()
    for number, (typed, line) in enumerate(lines, 1):
        if typed and (change := _CHANGE.match(line)):
            if not literal and change[1] in shown:
                raise InputError(
                    f"line {number}: {change[1]} changes after it is printed; code is not "
                    "evaluated, so keep only its last printout"
                )
        elif typed and (showing := _SHOWING.match(line)):
            name = showing[1] or showing[2]
            if side_of(name) is not None:
                shown.add(name)
                if literal and name not in used:
                    raise InputError(
                        f"line {number}: {name} is printed, but another matrix is typed; "
                        "give both in one way"
                    )
        if typed and literal:
            used.update(re.findall(r"[^\W\d]\w*+", line))


def _scaled(text: str, options: Options) -> str:
    """MATLAB prints a power of ten once, above the rows that it multiplies."""
    if "*" not in text and "scale" not in text:
        return text
    lines, exponent, started, tiny = text.split("\n"), "", False, False
    for index, line in enumerate(lines):
        if factor := _FACTOR.fullmatch(line):
            lines[index], exponent, started = "", factor[2], False
        elif exponent and re.match(r"\s*+[-.0-9]", line):
            lines[index], started = " ".join(word + exponent for word in line.split()), True
            tiny |= bool(re.search(r"(?<![0-9])0\.0++(?![0-9])", line))
        elif started:
            exponent = ""
    if tiny:
        cause = (
            "Under a common factor, the console printed a payoff as 0.0000, which was read as 0."
        )
        remedy = "to keep its digits, print the matrix after `format long g`."
        options.assume(Message(cause, remedy, code="rounded-to-zero"))
    return "\n".join(lines)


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
            above = lines[number - 1] if number and line.lstrip().startswith("[1,]") else ""
            if above.startswith(" ") and not _R_COLUMNS.match(above):
                # The columns' names, which stay names even if they are numbers.
                pieces[number - 1] = [re.sub(r"(?<!\S)(?=[-.0-9])", "'", above)]
                rows, continued = [], None
            pieces[number] = []
            home = next(continued, number) if continued else number
            margin = " " * index.end() if home == number else ""
            pieces[home].append(margin + line[index.end() :])
            if not continued:
                rows.append(number)
        elif continued and line.strip() and not line.endswith("="):
            raise InputError(f"line {number + 1}: R has printed this in slices; use write.csv")
    if rows or any(map(_R_COLUMNS.match, lines)):
        named = "none" if any(map(_R_ROW.match, lines)) else "rows"
        options = options._replace(names=options.names or named)
    if rows:
        options = options._replace(layout=options.layout or "blocks")
    return "\n".join(map("".join, pieces)), options
