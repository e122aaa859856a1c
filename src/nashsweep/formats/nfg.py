"""Gambit's strategic game format, in its payoff and its outcome version."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from nashsweep.formats.gambit_tokens import Tokens
from nashsweep.formats.matrices import entry_texts
from nashsweep.formats.parts import Contents, Options, both_matrices
from nashsweep.formats.source import Source
from nashsweep.games.game import Game, Names, numbered, payoffs_of
from nashsweep.numerals.formula_matrix import with_entries
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.symbols import NO_SYMBOLS
from nashsweep.numerals.text import Terms, excerpt
from nashsweep.numerals.words import check_exponents

# Gambit keeps a lone backslash, and reads two as three. So only those that must be are doubled.
_AMBIGUOUS = re.compile(r'"|\\(?=["\\]|\Z)')
_OBJECTIONS = [
    (re.compile(r"\\\Z"), "refuse the file", "ends in a backslash"),
    (re.compile(r'\\["\\]'), "misread a name", "has a backslash before another or before a quote"),
    (re.compile(r"[^\x00-\x7f]"), "refuse the file", "is not ASCII"),
    (re.compile(r"[\x00-\x1f\x7f]"), "refuse the file", "has a tab, a newline or the like"),
    (re.compile(r"\A | \Z|  "), "refuse the file", "has two spaces in a row, or one at an end"),
]
# A whole outcome at once, because a large game has a million of them.
_OUTCOME = re.compile(r'\s*\{\s*"[^"\\]*"\s*([-0-9./]+)[\s,]+([-0-9./]+)[\s,]*\}')


def read_nfg(text: str, options: Options) -> Contents:
    source = Source(text, options.symbols)
    tokens = Tokens(source)
    title, players = tokens.prologue("NFG", 1)
    offset = tokens.offset
    strategies = [_strategies(tokens) for _ in tokens.braces("the strategies")]
    if len(strategies) != 2:
        raise source.error(offset, f"expected strategies for 2 players, found {len(strategies)}")
    (m, rows), (n, columns) = strategies
    if tokens.next.startswith('"'):
        tokens.text("a comment")
    if tokens.next == "{":
        payoffs = _outcome_payoffs(tokens, m, n)
    else:
        plain = text[: tokens.offset] + text[tokens.offset :].replace(",", " ")
        payoffs = Source(plain, options.symbols).payoffs(tokens.offset, m, n)
    names = Names(title, tuple(players), tuple(rows or ()), tuple(columns or ()))
    return both_matrices(paired_payoffs(payoffs, m, n), "Gambit .nfg", names)


def paired_payoffs(payoffs: RationalMatrix, m: int, n: int) -> list[RationalMatrix]:
    """A and B. The first player's strategy changes fastest."""
    return [payoffs.reshaped(n, m, 2).select((..., player)).transposed() for player in (0, 1)]


def _strategies(tokens: Tokens) -> tuple[int, list[str] | None]:
    offset = tokens.offset
    if tokens.next != "{":
        return tokens.source.strategy_count(tokens.take(), offset), None
    names = [tokens.text("a strategy's name") for _ in tokens.braces("a player's strategies")]
    return tokens.source.strategy_count(str(len(names)), offset), names


def _outcome_payoffs(tokens: Tokens, m: int, n: int) -> RationalMatrix:
    source = tokens.source
    check_exponents(source.text)
    terms: list[Terms] = [(0, 1), (0, 1)]  # outcome 0 stands for no outcome
    values = dict[int, Any]()  # those that are read one by one
    for _ in tokens.braces("the outcomes"):
        offset = tokens.offset
        while match := _OUTCOME.match(source.text, offset):
            terms.append(source.number(match[1], match.start(1)))
            terms.append(source.number(match[2], match.start(2)))
            offset = match.end()
        if offset == tokens.offset:
            values |= dict(enumerate(_outcome(tokens), len(terms)))
            terms += terms[:2]
        else:
            tokens.seek(offset)
    need = f"a {m}×{n} game needs {m * n:,} outcome numbers"
    listed, count = source.numbers(tokens.offset, m * n, need, NO_SYMBOLS), len(terms) // 2 - 1
    chosen, unit = listed.numerators[0], listed.denominator
    if unit > 1 or chosen.min() < 0 or chosen.max() > count:
        index = next(
            i for i, k in enumerate(chosen.tolist()) if k % unit or not 0 <= k <= count * unit
        )
        place = source.word_offset(tokens.offset, index)
        raise source.error(place, f"there is no such outcome; the file defines 1 to {count}")
    return with_entries(
        RationalMatrix.of(terms, (-1, 2), uses=2 * m * n), values, 2 * m * n
    ).select(chosen)


def _outcome(tokens: Tokens) -> list[Any]:
    start, payoffs = tokens.offset, []
    for position, _ in enumerate(tokens.braces("an outcome")):
        if position == 0:
            tokens.text("the outcome's name")
        else:
            payoffs.append(tokens.value())
    if len(payoffs) != 2:
        raise tokens.source.error(start, f"an outcome needs 2 payoffs, but this has {len(payoffs)}")
    return payoffs


def quoted(*names: str) -> str:
    return " ".join('"' + _AMBIGUOUS.sub(r"\\\g<0>", name) + '"' for name in names)


def gambit_objections(game: Game) -> Iterator[str]:
    """Where Gambit 16.7 would not read the file as we do. No other spelling would help."""
    groups = {"player": game.player_names, "row": game.row_names, "column": game.column_names}
    return name_objections(game.title, groups)


def name_objections(title: str, groups: dict[str, tuple[str, ...]]) -> Iterator[str]:
    for what, names in {"title": (title,), **groups}.items():
        label = "the title" if what == "title" else f"the {what} name"
        for pattern, effect, cause in _OBJECTIONS[: 3 if what == "title" else None]:
            if name := next(filter(pattern.search, names), None):
                yield f"Gambit will {effect}: {label} {excerpt(name)} {cause}."
        if name := next((name for name, count in Counter(names).items() if count > 1), None):
            yield f"Gambit will number the names: {label} {excerpt(name)} is used more than once."


def write_nfg(game: Game) -> Iterator[str]:
    m, n = game.shape
    yield f"NFG 1 R {quoted(game.title)} {{ {quoted(*game.player_names)} }}"
    if (game.row_names, game.column_names) == (numbered(m), numbered(n)):
        yield f"{{ {m} {n} }}"
    else:
        yield f"{{ {{ {quoted(*game.row_names)} }} {{ {quoted(*game.column_names)} }} }}"
    yield ""
    columns = (entry_texts(matrix.transposed()) for matrix in payoffs_of(game))
    for first, second in zip(*columns, strict=True):
        yield "  ".join(f"{a} {b}" for a, b in zip(first, second, strict=True))
