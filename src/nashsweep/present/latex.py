"""Answers as LaTeX that needs no package. The sentences under a table are part of the answer."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain

from nashsweep.answers.answer import labels_of, summary_of
from nashsweep.answers.regimes import Regimes
from nashsweep.answers.solution import Solution
from nashsweep.answers.stated import Stated, statement_of
from nashsweep.answers.stored.behaviour import behaviour_caption, behaviour_rows
from nashsweep.answers.subsets import Subsets, index_texts, payoff_texts, play_text
from nashsweep.formats.sheets.latex import escaped, formula, name_cell
from nashsweep.games.display import Lettering, first_line, mix_text
from nashsweep.games.game import names_of
from nashsweep.games.sequences import Sequences
from nashsweep.numerals.formula_text import LATEX

_GRID_STRATEGIES = 10
_LONG_CELL = 30  # characters, past which a column wraps
_ROWS_A_PAGE = 30  # a tabular cannot break across pages
SIGNS = str.maketrans({"…": r"\dots{}", "≈": r"$\approx$", "ℓ": r"$\ell$"})
_MATH_SIGNS = str.maketrans(
    {"…": r"\dots", "≈": r"\approx ", "≤": r"\le", "≥": r"\ge", "∞": r"\infty", "→": r"\to"}
)


def title_comment(title: str) -> list[str]:
    return [f"% {first_line(title)}"] if title else []


def _lettering(decimals: int | None) -> Lettering:
    return Lettering(decimals, cache(name_cell), cache(lambda number: f"${formula(number)}$"))


def solution_latex(
    solution: Solution, decimals: int | None = None, tree: Sequences | None = None
) -> Iterator[str]:
    lettering, (_, players, *sides) = _lettering(decimals), names_of(solution)
    who = list(map(name_cell, players))
    grid = sum(map(len, sides)) <= _GRID_STRATEGIES and sum(map(len, chain(*sides))) < 50
    widths = list(map(len, sides)) if grid else [1, 1]
    rows = []
    for label, e in zip(labels_of(solution), solution, strict=True):
        plays = (
            map(lettering.number, e.x + e.y) if grid else map(mix_text, e, sides, [lettering] * 2)
        )
        rows.append([label, *plays, *map(lettering.number, e.payoffs)])
    header = [r"\#", *(map(name_cell, chain(*sides)) if grid else who), *who]
    spans = [("", 1), *zip(who if grid else ["", ""], widths, strict=True), ("Payoff", 2)]
    return _page(solution, tabulars(spans, header, rows), lettering, tree)


def subsets_latex(
    found: Subsets,
    decimals: int | None = None,
    indices: Sequence[int | None] | None = None,
    tree: Sequences | None = None,
) -> Iterator[str]:
    lettering, who = _lettering(decimals), list(map(name_cell, names_of(found).players))
    rows = [[r"\#", *who, *who]] + [
        [label, *(play_text(s, p, lettering) for p in (0, 1)), *payoff_texts(s, lettering)]
        for label, s in zip(labels_of(found), found, strict=True)
    ]
    if indices is not None:
        for row, text in zip(rows, ["Index", *index_texts(found, indices)], strict=True):
            row.insert(1, text if row is rows[0] or not text else f"${text}$")
    spans = [("", len(rows[0]) - 4), ("", 1), ("", 1), ("Payoff", 2)]
    return _page(found, tabulars(spans, rows[0], rows[1:]), lettering, tree)


def regimes_latex(found: Regimes) -> Iterator[str]:
    from nashsweep.answers import regime_rows  # late: other answers need none of it

    def math(text: str) -> str:
        return f"${text.translate(_MATH_SIGNS)}$"

    text = regime_rows.Proposition(found, LATEX, name_cell, math)
    yield from title_comment(names_of(found).title)
    header, *rows = text.rows()
    yield from tabulars([("", 4), ("", 1)], header, rows, 0.46)
    yield from (line for sentence in text.sentences() for line in (sentence, ""))


def stated_latex(found: Stated, decimals: int | None = None) -> Iterator[str]:
    (header, *rows), sentences = statement_of(found, _lettering(decimals))
    lines = title_comment(names_of(found).title)
    lines += tabulars([("", 1), ("", len(header) - 1)], header, rows)
    return (line.translate(SIGNS) for line in [*lines, *sentences])


def _page(
    answer: Solution | Subsets, table: Iterable[str], lettering: Lettering, tree: Sequences | None
) -> Iterator[str]:
    lines = title_comment(names_of(answer).title) + list(table)
    if tree and answer:
        header, *rows = behaviour_rows(answer, tree, lettering)
        lines += [behaviour_caption(answer), "", *tabulars([("", 3), ("", 1)], header, rows)]
    return (line.translate(SIGNS) for line in [*lines, *map(escaped, summary_of(answer))])


def tabulars(
    spans: Sequence[tuple[str, int]],
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    room: float = 0.56,
) -> Iterator[str]:
    """Columns come in groups, each with a heading. Long ones share `room` of the line's width."""
    long = [max(map(len, cells)) > _LONG_CELL for cells in zip(header, *rows, strict=True)]
    kinds = iter(rf"p{{{room / sum(long):.2f}\linewidth}}" if wraps else "l" for wraps in long)
    columns = "|".join("".join(next(kinds) for _ in range(width)) for _, width in spans)
    above = (
        rf"\multicolumn{{{width}}}{{l{'|' * (k < len(spans))}}}{{{text}}}"
        for k, (text, width) in enumerate(spans, 1)
    )
    top = [" & ".join(above) + r" \\"] * any(text for text, _ in spans)
    step = _ROWS_A_PAGE // (3 if any(long) else 1)
    for start in range(0, len(rows), step):
        yield r"{\renewcommand{\arraystretch}{1.3}\noindent"
        yield from (rf"\begin{{tabular}}{{{columns}}}", *top, " & ".join(header) + r" \\ \hline")
        yield from (" & ".join(row) + r" \\" for row in rows[start : start + step])
        yield from (r"\end{tabular}}", r"\medskip", "")
