"""The documents of correlation, commitment and most entropy."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.stored.concepts import concept_json
from nashsweep.games.display import NOT_PROVED_BEST, Lettering, mix_text
from nashsweep.games.game import names_of
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.present.document import (
    Block,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    each_alone,
    formula,
    marked,
    name,
)
from nashsweep.present.game import as_read, game_document
from nashsweep.present.summary import nearby_list

_NOT_QUICK = "The best Nash equilibrium was not quick to find, so it is not compared."
_STOPPED = f"It was stopped before the end. {NOT_PROVED_BEST}"
_GRID_STRATEGIES = 8
_AIMS: dict[object, str] = {
    (1, 1): "sum of payoffs",
    (1, 0): "payoff for {0}",
    (0, 1): "payoff for {1}",
}


def correlated_document(found: Correlated, showing: Showing) -> Document:
    lettering, names, shares = marked(showing.decimals), names_of(found), found.distribution
    players, rows, columns = (list(map(name, each)) for each in names[1:])
    drawn = (
        Entry([[rows[i], columns[j], lettering.number(shares[i][j])]], (i, j))
        for i, j in product(range(len(rows)), range(len(columns)))
        if shares[i][j]
    )
    table = Table([*players, "Probability"], drawn)
    if max(len(rows), len(columns)) <= _GRID_STRATEGIES:
        grid = ([own, *map(lettering.number, row)] for own, row in zip(rows, shares, strict=True))
        table = Table([" / ".join(players), *columns], each_alone(grid), narrower=table)
    notes = Notes(list(_advice(found, players, lettering)), verdict=-2)
    return game_document(names, [*as_read(showing.game), table, notes])


def _advice(found: Correlated, players: Sequence[str], lettering: Lettering) -> Iterator[str]:
    number, (u, v), payoffs = lettering.number, found.weights, found.payoffs
    yield "A cell is drawn with these probabilities. " + (
        "Each player does best to promise beforehand to play their own part of it."
        if found.coarse
        else "Each player is told only their own strategy in it, and does best to play that."
    )
    earned = (f"{who} earns {number(p)}" for who, p in zip(players, payoffs, strict=True))
    yield f"{' and '.join(earned)}."
    yield from nearby_sentences(found.perturbation)
    aim, worth = _AIMS.get((u, v), "").format(*players), u * payoffs[0] + v * payoffs[1]
    aim = aim or f"sum of payoffs with the weights {number(u)} and {number(v)}"
    kind = "coarse " * found.coarse + "correlated equilibrium"
    yield f"No {kind} has a larger {aim} than this one's {number(worth)}."
    if (nash := found.best_nash) is None:
        yield _NOT_QUICK
    elif gain := worth - u * nash[0] - v * nash[1]:
        yield f"The best Nash equilibrium has {number(worth - gain)}, or {number(gain)} less."
    else:
        yield "The best Nash equilibrium has just as much."


def stackelberg_document(found: Stackelberg, showing: Showing) -> Document:
    lettering, names = marked(showing.decimals), names_of(found)
    order, number = (found.leader, 1 - found.leader), lettering.number
    leader, follower = (name(names.players[p]) for p in order)
    labels = f"{leader} plays", f"{follower} replies", f"{leader} earns", "or at worst"
    columns = [["Commitment", *labels, f"{follower} earns"]]
    for label, each in (("Pure", found.pure), ("Mixed", found)):
        numbers = each.payoffs[order[0]], each.worst_case, each.payoffs[order[1]]
        plays = (mix_text(each[p], names[2 + p], lettering) for p in order)
        columns.append([label, *plays, *map(number, numbers)])
    header, *rows = zip(*columns, strict=True)
    table = Table(header, [Entry(rows)], hangs=any(", " in cell for cell in columns[-1]))
    is_robust, nash = found.worst_case == found.payoffs[found.leader], found.best_nash
    sentences = [
        f"{leader} commits first. {follower} sees that, plays a best reply, and breaks ties in "
        f"the leader's favour. If ties went against the leader, {leader} would earn "
        f"{'the same' if is_robust else number(found.worst_case)}.",
        *nearby_sentences(found.perturbation),
        f"Without commitment, the best Nash equilibrium for {leader} earns "
        f"{number(nash[found.leader])}."
        if nash
        else _NOT_QUICK,
        "No commitment earns the leader more." if found.complete else _STOPPED,
    ]
    return _document(found, showing, table, sentences)


def entropy_document(found: MaxEntropy, showing: Showing) -> Document:
    number, (_, players, *sides), rows = marked(showing.decimals).number, names_of(found), []
    alike = (found.x, found.ratings[0], sides[0]) == (found.y, found.ratings[1], sides[1])
    for player, who in enumerate(["Both"] if alike else players):
        lines = zip(sides[player], found[player], found.ratings[player], strict=True)
        for place, (own, *numbers) in enumerate(sorted(lines, key=lambda e: (-e[2], -e[1]))):
            rows.append([name(who) * (place == 0), name(own), *map(number, numbers)])
    table = Table(["Player", "Strategy", "Probability", "Rating"], each_alone(rows))
    proved = f"It is proved that no equilibrium exceeds that by {formula('1e-9')}."
    sentences = [
        "A strategy's rating is what it earns against the opponent's mix.",
        *nearby_list(found.perturbation),
        f"This is an exact equilibrium, whose two entropies sum to {found.entropy:.9f}. "
        + (proved if found.complete else _STOPPED),
    ]
    return _document(found, showing, table, sentences)


def _document(
    found: Stackelberg | MaxEntropy, showing: Showing, table: Table, sentences: Iterable[str]
) -> Document:
    blocks: list[Block] = [*as_read(showing.game), table, Notes(list(sentences), verdict=-1)]
    return game_document(names_of(found), blocks, found.complete)


KINDS = {
    Correlated: Kind(correlated_document, lambda a, s: concept_json(a, s.decimals)),
    Stackelberg: Kind(stackelberg_document, lambda a, s: concept_json(a, s.decimals)),
    MaxEntropy: Kind(entropy_document, lambda a, s: concept_json(a, s.decimals)),
}
