"""Tables and matrices in LaTeX, as cells; and a game as a table."""

import re
from collections.abc import Iterator

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.cells import Sheet, unguarded
from nashsweep.formats.sheets.kinds import EMPTY, TEXT, is_name, kind_of
from nashsweep.formats.sheets.tight_commas import TIGHT, TightCommas, marked
from nashsweep.formats.sheets.typeset import INNER_TABLE, as_cell, framed_sheet
from nashsweep.games.display import first_line, printable
from nashsweep.games.game import Game, payoffs_of
from nashsweep.numerals.limits import FORMULA_LIMITS, MAX_NESTING
from nashsweep.numerals.spelling import FRACTION, has_letters
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols

_ESCAPES = {mark: f"\\{mark}" for mark in "#$%&_{}"} | {
    mark: f"\\text{name}{{}}"
    for mark, name in zip(
        "\\^~<>|", "backslash asciicircum asciitilde less greater bar".split(), strict=True
    )
}
_SYMBOLS = dict(  # which pdfLaTeX does not know as letters
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥",
        r"""\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi
        \pi \rho \sigma \tau \upsilon \phi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi
        \Sigma \Phi \Psi \Omega \leq \geq""".split(),
        strict=True,
    )
)
_MARKS = {
    command.removesuffix("{}"): mark
    for mark, command in (_ESCAPES | _SYMBOLS | {"€": "\\euro", "£": "\\pounds"}).items()
}
_ESCAPES |= {mark: f"${command}$" for mark, command in _SYMBOLS.items()}
_GUARD = "\\mbox{}"  # before a name that could pass for a payoff, or for an argument of \\

_FLAT = r"\{[^{}]*+\}"
_GROUP = rf"\s*+\{{(?:[^{{}}]++|\{{(?:[^{{}}]++|{_FLAT})*+\}})*+\}}"
_OPTION = r"\s*+\[[^][]{0,200}+\]"
_ARGUMENTS = {
    "tabular|array|longtable|tblr": rf"(?:{_OPTION})?{_GROUP}",
    r"tabular\*|tabularx": rf"{_GROUP}(?:{_OPTION})?{_GROUP}",
    r"game\*?": rf"{_GROUP}{_GROUP}(?P<labels>(?:{_OPTION}){{0,3}})",
    r"[pbBvV]?(?:small)?matrix\*": r"(?:\[[lcr]\])?",
    r"[pbBvV]?(?:small)?matrix": "",
}
EDGE = re.compile(rf"\\(begin|end)\s*+\{{({'|'.join(_ARGUMENTS)})\}}")
_COMMENT = re.compile(r"(\\.)|%.*")
# As `write_latex` has it. Above another kind of table, a comment may be anything.
_TITLE = re.compile(r"^% (.++)\n\\begin\{tabular\}\{lr\|c++\}", re.MULTILINE)
_SKIPPED = re.compile(
    r"\\iffalse\b.*?(?:\\(?:fi|else)\b|\Z)|\\begin\{comment\}.*?(?:\\end\{comment\}|\Z)"
    r"|\\end\{document\}.*",
    re.DOTALL,
)
_LABEL = re.compile(r"\b(\w{1,20})[ &]*+=[ &\[(]*+$")
_CAPTION = re.compile(rf"\\(?:sub)?caption\*?(?:{_OPTION})?({_GROUP})")
_ARITHMETIC = r"[-+]|\\cdot\b|\\times\b"
_FORMULA_BEFORE = re.compile(
    rf"(?:(?:{_ARITHMETIC}|frac{_FLAT}{_FLAT})\s*+|[0-9][ ]*+"
    rf"|=\s*+(?:[A-Za-z]|{'|'.join(map(re.escape, _SYMBOLS.values()))})\s*+"
    r"|(?:'|\^[^=\n]{0,12}?(?:T|\\top|\\intercal|\\prime)\}*+)[\s&]*+=[\s&]*+)"
    r"(?:\\[,;!] *+)?(?:\\left[\[(]\s*+)?\Z"
)
_FORMULA_AFTER = re.compile(rf"\s*+(?:\\right[\])]\s*+)?(?:[/^']|{_ARITHMETIC})")
_BREAK = re.compile(
    r"(?P<row>\\\\\*?(?:\[[-0-9. ]++[a-z]{2}\])?|\\(?:cr|tabularnewline)\b|\Z)|(?P<cell>&|\\>)|\\."
)
_UNSEEN = re.compile(
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule(?:\[[^]]{{0,20}}\])?|addlinespace|centering)(?![a-z])"
    rf"|\\cmidrule(?:\([lr]*\))?{_FLAT}|\\(?:rule|multirow)\*?(?:{_OPTION})?(?:{_FLAT})(?:{_FLAT}|\*)"
    r"|\\(?:cline|hhline|noalign|[hv]?phantom|[hv]space\*?|(?:text|cell|row)?color|rotatebox|raisebox)"
    rf"(?:{_OPTION})?{_GROUP}|(?<=[0-9}}])\^(?:\*|\\ast|\\star|\{{(?:\*|\\ast|\\star)\}})"
)
_SPAN = re.compile(rf"\\multicolumn\s*+\{{?([0-9]{{1,4}})\}}?{_GROUP}")
_PART = r"\s*+(?:\{([^{}]*+)\}|([0-9]))"
_FRACTION = re.compile(rf"([0-9][\s$]*+)?\\(?:[dts]|nice)?frac{_PART}{_PART}(?=([\s$]*+[0-9])?)")
_STYLE = re.compile(
    r"\\(?:(?:text|math)(?:bf|it|rm|sf|tt|sc|normal)?|[mf]box|boxed|emph|underline|bm|boldsymbol|bf"
    r"|it|rm|em|bfseries|itshape|small|large|left|right|[bB]igg?[lr]?|displaystyle|ensuremath|[()!])"
)
_LONE_FRACTION = re.compile(  # one of a pair, which is a plain number
    rf"((?:^[(\[]?|[,;]) ?-? ?){FRACTION}\{{(-?[0-9.]++)\}}\{{([0-9.]++)\}}(?= ?(?:[,;]|[)\]]?$))"
)
_NEEDLESS_BRACES = re.compile(r"(?<=[_^])\{(\w++)\}(?![\w{])")
_TOKEN = re.compile(r"\\[A-Za-z]++|\\.|[${}~]", re.DOTALL)
_SPACES = ("\\,", "\\;", "\\:", "\\ ", "\\quad", "\\qquad", "~")


def read_latex(text: str, options: Options) -> list[Sheet]:
    """A label such as `B =`, or a caption, may say whose payoffs a table holds."""
    text = unix_lines(text)
    titles = _TITLE.findall(text)
    text = _COMMENT.sub(lambda found: found[1] or "", text)
    text = _SKIPPED.sub(lambda found: "\n" * found[0].count("\n"), text)
    sheets, captions = (
        list(_tables(text, TightCommas(text, options), options.symbols)),
        _CAPTION.findall(text),
    )
    if len(titles) == len(sheets):
        sheets = [s._replace(title=t.strip()) for s, t in zip(sheets, titles, strict=True)]
    if len(captions) != len(sheets):
        return sheets
    return [s._replace(name=s.name or _plain(c)) for s, c in zip(sheets, captions, strict=True)]


def _tables(text: str, commas: TightCommas, symbols: Symbols) -> Iterator[Sheet]:
    """A table inside another comes first, and leaves some words in its place."""
    opened: list[tuple[re.Match[str], int, list[str]]] = []  # with its line, and its body so far
    number, offset = 1, 0
    for edge in EDGE.finditer(text):
        if opened:
            opened[-1][2].append(text[offset : edge.start()])
        number, offset = number + text.count("\n", offset, edge.end()), edge.end()
        if edge[1] == "begin":
            opened.append((edge, number, []))
        elif opened:
            begin, first, body = opened.pop()
            before = text[max(begin.start() - 80, 0) : begin.start()]
            in_formula = _FORMULA_BEFORE.search(before) or _FORMULA_AFTER.match(text, edge.end())
            if in_formula and re.search("matrix|array", begin[2]):
                raise InputError(
                    f"line {first}: this matrix has a factor, a sign or a transpose; formulas are "
                    "not evaluated, so write it out"
                )
            sheet = _table(begin[2], "".join(body), first, commas, symbols)
            label = _LABEL.search(_plain(EDGE.sub(" ", before).replace("$", " ")))
            if len(opened) > MAX_NESTING:
                raise InputError(f"line {first}: tables are nested more than {MAX_NESTING} deep")
            if opened:
                opened[-1][2].append(escaped(as_cell(sheet)) + "\n" * (number - first))
            if not opened or as_cell(sheet) == INNER_TABLE:
                yield sheet._replace(name=label[1]) if label else sheet


def _table(kind: str, body: str, number: int, commas: TightCommas, symbols: Symbols) -> Sheet:
    form = next(form for kinds, form in _ARGUMENTS.items() if re.fullmatch(kinds, kind))
    if not (arguments := re.match(form, body)):
        raise InputError(f"line {number}: \\begin{{{kind}}} lacks its arguments")
    if "@{.}" in arguments[0]:
        raise InputError(f"line {number}: @{{.}} splits each decimal; put it in one cell")
    if "@{," in arguments[0] and "\\multicolumn" not in body:
        raise InputError(f"line {number}: @{{,}} splits each pair or decimal; put it in one cell")
    body = body[: arguments.end()] + marked(body[arguments.end() :])
    start, rows, cells, room = arguments.end(), [], list[str](), len(body) + 1
    number += arguments[0].count("\n")
    for mark in _BREAK.finditer(body, start):
        if mark.lastgroup:
            source, start = body[start : mark.start()], mark.end()
            number += source.rstrip().count("\n")
            width = int(span[1]) if (span := _SPAN.search(source)) else 1
            if (room := room - width) < 0:
                raise InputError(f"line {number}: \\multicolumn is wider than the table")
            cells += [_plain(source, symbols), *[""] * (width - 1)]
            if mark.lastgroup == "row":
                rows.append((number, cells))
                cells = []
            number += source[len(source.rstrip()) :].count("\n")
    sheet = framed_sheet(commas.read(rows) if TIGHT in body else rows, symbols)
    labels = re.findall(r"\[([^]]*)\]", arguments.groupdict().get("labels") or "")
    players = [unguarded(_plain(label)) for label in labels[:2]]
    return sheet._replace(players=players) if len(players) == 2 else sheet


def _plain(source: str, symbols: Symbols = NO_SYMBOLS) -> str:
    """Commands that might change a number stay, so that it is not taken for another."""
    if "\\" in source or "^" in source:
        source = _SPAN.sub("", _UNSEEN.sub("", source)).strip().removeprefix("{")
        if formula := _formula(source, symbols):
            return formula
        source = _FRACTION.sub(_quotient, source)
    elif "_{" in source and (formula := _formula(source, symbols)):
        return formula
    guard = "'" * (source.startswith(_GUARD) and source != _GUARD)
    text = " ".join(_TOKEN.sub(_shown, source).split())
    return guard + text if guard else re.sub(r"(?:--|[-−]) ?(?=[0-9.])", "-", text, count=2)


def _formula(source: str, symbols: Symbols) -> str:
    """A formula keeps the braces of its fractions, powers and indices."""
    if not has_letters(_TOKEN.sub(lambda found: _MARKS.get(found[0], ""), source)):
        return ""
    if len(source) > 4 * FORMULA_LIMITS.length:
        return source  # which is refused as it is
    groups = [_Group()]
    for token in re.findall(r"\\[A-Za-z]++|\\.|\S|\s++", source):
        group = groups[-1]
        if token == "{":
            groups.append(_Group())
        elif token == "}":
            if len(groups) > 1:
                groups[-2].add(groups.pop().text, braced=True)
        elif token.isspace():
            group.text += " " * (not group.arguments)
        elif shown := _TOKEN.sub(_shown, token):
            group.add(shown, braced=False)
    text = " ".join("".join(group.text for group in groups).replace("--", "-").split())
    text = _LONE_FRACTION.sub(
        lambda m: f"{m[1].replace('- ', '-')}{m[2]}/{m[3]}", _NEEDLESS_BRACES.sub(r"\1", text)
    )
    is_formula = kind_of(text.replace(TIGHT, ""), symbols) not in (EMPTY, TEXT)
    return text if is_formula and not source.startswith(_GUARD) else ""


class _Group:
    def __init__(self) -> None:
        self.text, self.arguments = "", 0  # that the last command still takes

    def add(self, text: str, braced: bool) -> None:
        if self.arguments:
            self.text += f"{{{text}}}"
            self.arguments -= 1
        elif not braced and re.fullmatch(rf"{FRACTION}|\\sqrt", text):
            self.text += text
            self.arguments = 1 + (text != "\\sqrt")
        elif braced and self.text.rstrip()[-1:] in ("^", "_"):
            self.text = f"{self.text.rstrip()}{{{text}}}"
        else:
            self.text += text + " " * (not braced and text[0] == "\\")


def _quotient(found: re.Match[str]) -> str:
    """With a digit beside it, it might be a product or a mixed number, and is not read."""
    whole, top, bottom = found[1], found[2] or found[3], found[4] or found[5]
    return f"{whole + '·' if whole else ''}{top}/{bottom}{'·' * bool(found[6])}"


def _shown(token: re.Match[str]) -> str:
    word = token[0]
    if word in _SPACES:
        return " "
    return _MARKS.get(word) or ("" if word in "${}" or _STYLE.fullmatch(word) else word)


def escaped(text: str) -> str:
    return "".join(_ESCAPES.get(mark, mark) for mark in printable(text))


def name_cell(name: str) -> str:
    plain = name.isdecimal() or (is_name(name) and name[0].isalnum())
    return _GUARD * (not plain) + escaped(name)


def formula(number: str) -> str:
    """For math mode, from a number as our tables print it."""
    number = re.sub(r"e([-+][0-9]+)", lambda found: rf" \cdot 10^{{{int(found[1])}}}", number)
    return re.sub(r"([0-9]++)/([0-9]++)", r"\\frac{\1}{\2}", number).replace("≈", r"\approx ")


def write_latex(game: Game) -> Iterator[str]:
    """A tabular that needs no package."""
    first, second = (_GUARD * name.isdecimal() + name_cell(name) for name in game.player_names)
    width = game.shape[1]
    if game.title:
        yield f"% {first_line(game.title)}"
    yield rf"\begin{{tabular}}{{lr|{'c' * width}}}"
    yield rf" & \multicolumn{{1}}{{c}}{{}} & \multicolumn{{{width}}}{{c}}{{{second}}} \\"
    yield rf" & & {' & '.join(map(name_cell, game.column_names))} \\ \cline{{2-{width + 2}}}"
    rows = zip(game.row_names, *map(entry_texts, payoffs_of(game)), strict=True)
    for index, (name, *payoffs) in enumerate(rows):
        pairs = (f"${formula(a)}, {formula(b)}$" for a, b in zip(*payoffs, strict=True))
        yield " & ".join([first * (index == 0), name_cell(name), *pairs]) + r" \\"
    yield r"\end{tabular}"
