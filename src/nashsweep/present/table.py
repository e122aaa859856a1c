"""Tables for people."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from nashsweep.answers.answer import labels_of, summary_of
from nashsweep.answers.regimes import Regimes
from nashsweep.answers.solution import Profile, Solution
from nashsweep.answers.stated import Stated, statement_of
from nashsweep.answers.stored.behaviour import behaviour_caption, behaviour_rows
from nashsweep.answers.subsets import Subsets, index_texts, payoff_texts, play_text
from nashsweep.games.display import (
    Lettering,
    counted,
    first_line,
    number_text,
    printable,
    support_texts,
)
from nashsweep.games.game import Game, Names, names_of
from nashsweep.games.sequences import Sequences
from nashsweep.games.tree import Tree, nodes_of, tree_origin
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.formula import formula_text

WIDTH = 100
_UNBROKEN = re.compile(r"(?<![,;])(?<! to) ")  # spaces at which a line must not break
_GRID_STRATEGIES = 16
_SHOWN_STRATEGIES = 8  # of each player, in a payoff table above an answer


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len  # late: most tables never need it

    return cell_len(text)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - text_width(text))


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Left-aligned columns. Rich's tables take seconds to lay out thousands of rows."""
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(_padded, row, widths)).rstrip() for row in rows]


def wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def heading(names: Names, origin: str = "") -> str:
    size = f"{len(names.rows)}×{len(names.columns)} game" + (
        f", read as {origin}" if origin else ""
    )
    return ": ".join(filter(None, [first_line(names.title), printable(size)]))


def payoff_table(game: Game) -> list[str]:
    """So that a misread file shows. It is left out unless it is small and fits the width."""
    if max(game.shape) > _SHOWN_STRATEGIES:
        return []
    best = game.A == game.A.max(axis=0), game.B == game.B.max(axis=1, keepdims=True)

    def cell(i: int, j: int) -> str:
        both = zip((game.A, game.B), best, strict=True)
        return ", ".join(number_text(M[i, j]) + "*" * bool(marks[i, j]) for M, marks in both)

    m, n = game.shape
    cells = ([cell(i, j) for j in range(n)] for i in range(m))
    return _as_read(names_of(game), cells, " * marks a best response.")


def _cell_grid(names: Names, cells: Iterable[Sequence[str]]) -> list[str]:
    rows = [[" \\ ".join(map(printable, names.players)), "|", *map(printable, names.columns)]]
    rows += ([printable(name), "|", *row] for name, row in zip(names.rows, cells, strict=True))
    return aligned(rows)


def _as_read(names: Names, cells: Iterable[Sequence[str]], remark: str) -> list[str]:
    lines = _cell_grid(names, cells)
    fits = max(map(text_width, lines)) <= WIDTH
    return [*lines, f"The payoffs as they were read.{remark}", ""] if fits else []


def solution_table(
    solution: Solution,
    decimals: int | None,
    origin: str,
    tree: Sequences | None = None,
    game: Game | None = None,
) -> Iterator[str]:
    names = names_of(solution)
    yield heading(names, origin)
    yield ""
    yield from payoff_table(game) if game else ()
    if solution:
        payoffs = [[number_text(p, decimals) for p in e.payoffs] for e in solution]
        yield from profile_table(solution, names, "Payoff", payoffs, decimals)
        yield ""
        yield from _behaviour_table(solution, decimals, tree) if tree else ()
    for sentence in summary_of(solution):
        yield from wrapped(sentence)


def profile_table(
    profiles: Sequence[Profile],
    names: Names,
    label: str,
    remarks: Sequence[Sequence[str]],
    decimals: int | None = None,
    per_player: bool = True,
) -> Iterable[str]:
    """Numbered profiles with two remarks each: a grid if it fits, else the supports."""
    players = list(map(printable, names.players))
    if len(names.rows) + len(names.columns) <= _GRID_STRATEGIES:
        blocks = [["", *aligned([["#"], *([str(k + 1)] for k in range(len(profiles)))])]]
        for side, strategies in enumerate((names.rows, names.columns)):
            cells = [[number_text(p, decimals) for p in profile[side]] for profile in profiles]
            blocks.append([players[side], *aligned([list(map(printable, strategies)), *cells])])
        blocks.append([label, *aligned([players if per_player else ["", ""], *remarks])])
        widths = [max(map(text_width, block)) for block in blocks]
        if sum(widths) + 9 <= WIDTH:
            rows = zip(*blocks, strict=True)
            return [" | ".join(map(_padded, row, widths)).rstrip() for row in rows]
    return _support_table(profiles, names, label, remarks, decimals)


def _support_table(
    profiles: Sequence[Profile],
    names: Names,
    label: str,
    remarks: Sequence[Sequence[str]],
    decimals: int | None,
) -> Iterator[str]:
    rows = [["#", "Player", label, "|"]]
    for number, remark in enumerate(remarks, 1):
        rows.append([str(number), printable(names.players[0]), remark[0], "|"])
        rows.append(["", printable(names.players[1]), remark[1], "|"])
    header, *leads = aligned(rows)
    yield f"{header} Strategies played, with their probabilities"
    for index, line in enumerate(leads):
        side = index % 2
        strategy, known = profiles[index // 2][side], (names.rows, names.columns)[side]
        gap = " "
        for item in support_texts(strategy, known, Lettering(decimals)):
            if gap != " " and len(line) + len(item) + 3 > WIDTH:
                yield line + ","
                line, gap = "|".rjust(text_width(header)), " "
            line, gap = line + gap + item, ", "
        yield line


def supports_text(profile: Profile, names: Names) -> str:
    x, y = map(support_texts, profile, (names.rows, names.columns))
    return f"x = ({', '.join(x)}), y = ({', '.join(y)})"


def hanging(rows: Sequence[Sequence[str]], texts: Sequence[str]) -> Iterator[str]:
    """Aligned cells, and after them a text that may take several lines."""
    for lead, text in zip(aligned(rows), texts, strict=True):
        room = max(WIDTH - text_width(lead) - 1, 30)
        lines = textwrap.wrap(
            _UNBROKEN.sub("\0", text), room, break_long_words=False, break_on_hyphens=False
        )
        for number, line in enumerate(lines or [""]):
            yield f"{'|'.rjust(text_width(lead)) if number else lead} {line}".replace("\0", " ")


def subsets_table(
    found: Subsets,
    decimals: int | None,
    origin: str,
    indices: Sequence[int | None] | None = None,
    tree: Sequences | None = None,
    game: Game | None = None,
) -> Iterator[str]:
    yield from (heading(names_of(found), origin), "")
    yield from payoff_table(game) if game else ()
    rows, plays = [["#", "Player", "Payoff", "|"]], ["Plays"]
    for label, subset in zip(labels_of(found), found, strict=True):
        for player, payoff in enumerate(payoff_texts(subset, Lettering(decimals))):
            rows.append(
                [label * (player == 0), printable(names_of(found).players[player]), payoff, "|"]
            )
            plays.append(play_text(subset, player, Lettering(decimals)))
    if indices is not None:
        column = (cell for text in index_texts(found, indices) for cell in (text, ""))
        for row, cell in zip(rows, ["Index", *column], strict=True):
            row.insert(1, cell)
    yield from hanging(rows, plays) if found else ()
    yield from [""] * bool(found)
    yield from _behaviour_table(found, decimals, tree) if tree and found else ()
    for sentence in summary_of(found):
        yield from wrapped(sentence)


def tree_heading(tree: Tree) -> str:
    origin = tree_origin(tree)
    size = counted(len(nodes_of(tree).nodes), "node") + f", read as {origin}" * bool(origin)
    return ": ".join(filter(None, [first_line(tree.title), printable(size)]))


def regimes_table(found: Regimes, game: VaryingGame | None = None) -> Iterator[str]:
    from nashsweep.answers import regime_rows  # late: other answers need none of it

    names, text = names_of(found), regime_rows.Proposition(found)
    is_tree = found and found[0].equilibria[0].behaviour
    yield from ((first_line(names.title) or "A tree") if is_tree else heading(names), "")
    if game and max(len(names.rows), len(names.columns)) <= _SHOWN_STRATEGIES:
        cells = (
            [f"{formula_text(a)}, {formula_text(b)}" for a, b in zip(*rows, strict=True)]
            for rows in zip(game.A, game.B, strict=True)
        )
        yield from _as_read(names, cells, "")
    if found:
        rows = list(text.rows())
        lines = _last_hanging(rows)
        yield from (*map(str.rstrip, lines), "")
    for sentence in text.sentences():
        yield from wrapped(sentence)


def stated_table(
    found: Stated, decimals: int | None, origin: str, game: Game | None = None
) -> Iterator[str]:
    yield from (heading(names_of(found), origin), "")
    yield from payoff_table(game) if game else ()
    rows, sentences = statement_of(found, Lettering(decimals))
    if any(", " in row[-1] for row in rows):  # a list, which may need several lines
        yield from _last_hanging(rows)
    else:
        yield from aligned(rows)
    yield ""
    for sentence in sentences:
        yield from wrapped(sentence)


def _behaviour_table(
    answer: Solution | Subsets, decimals: int | None, tree: Sequences
) -> Iterator[str]:
    rows = list(behaviour_rows(answer, tree, Lettering(decimals)))
    yield behaviour_caption(answer)
    yield from _last_hanging(rows)
    yield ""


def _last_hanging(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Each row's last cell stands behind a bar, and may take several lines."""
    return hanging([[*row[:-1], "|"] for row in rows], [row[-1] for row in rows])
