"""What a document says of its game: the size, how it was read, and perhaps its payoffs."""

from collections.abc import Iterable, Sequence

from nashsweep.games.display import number_text
from nashsweep.games.game import Game, Names, names_of
from nashsweep.games.title import as_title
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.formula import formula_text
from nashsweep.present.document import Block, Document, Table, each_alone, name

_SHOWN_STRATEGIES = 8  # of each player, in a payoff table above an answer


def game_document(names: Names, blocks: Iterable[Block], complete: bool = True) -> Document:
    origin = as_title(names.title).origin
    about = f"{len(names.rows)}×{len(names.columns)} game" + f", read as {origin}" * bool(origin)
    return Document(names.title, about, list(blocks), complete)


def payoff_grid(corner: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """Each row starts with its name."""
    return Table([corner, *columns], each_alone(rows), groups=[("", 1), ("", len(columns))])


def as_read(game: Game | VaryingGame | None) -> list[Table]:
    """So that a misread file shows. It is left out unless it is small and fits the width."""
    if not game:
        return []
    _, players, rows, columns = game.names if isinstance(game, VaryingGame) else names_of(game)
    if max(len(rows), len(columns)) > _SHOWN_STRATEGIES:
        return []
    legend = "The payoffs as they were read."
    if isinstance(game, VaryingGame):
        A, B = ([list(map(formula_text, row)) for row in M] for M in (game.A, game.B))
    else:
        legend += " * marks a best response."
        A = [
            [number_text(a) + "*" * (a == max(game.A[:, j])) for j, a in enumerate(row)]
            for row in game.A
        ]
        B = [[number_text(b) + "*" * (b == max(row)) for b in row] for row in game.B]
    lines = ([name(own), *map("{}, {}".format, a, b)] for own, a, b in zip(rows, A, B, strict=True))
    grid = payoff_grid(" \\ ".join(map(name, players)), list(map(name, columns)), lines)
    return [grid._replace(legend=legend, narrower=Table([], []))]
