"""The documents of a table's extreme equilibria, and of its maximal Nash subsets."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase

from nashsweep.answers.solution import Equilibrium, Profile, Solution, grouping_of, pair_of
from nashsweep.answers.stored.solutions import solution_json, subsets_json
from nashsweep.answers.strategy_sets import Range, StrategySet
from nashsweep.answers.subsets import NashSubset, Subsets, index_text, sides_of
from nashsweep.exact.mixture import Mixture
from nashsweep.formats.documents import texts
from nashsweep.games.display import Lettering, listed_text, mix_text, support_texts
from nashsweep.games.game import Names, names_of
from nashsweep.games.sequences import Sequences
from nashsweep.games.strategies import Strategy
from nashsweep.present.document import (
    PAYOFF,
    PLAYER,
    Block,
    Document,
    Entry,
    Kind,
    Notes,
    Showing,
    Table,
    marked,
    name,
)
from nashsweep.present.game import as_read, game_document
from nashsweep.present.summary import continuum_texts, summary

_GRID_STRATEGIES = 16
_MOST_WITH_BOUNDS = 8  # strategies; each one's bounds take two LPs


def solution_document(found: Solution, showing: Showing) -> Document:
    table = payoff_listing(found[: showing.most], names_of(found), showing)
    continua = continuum_texts(grouping_of(found)) if found.filter in (None, "pure") else ()
    return _document(found, showing, table, map(str, count(1)), continua)


def subsets_document(found: Subsets, showing: Showing) -> Document:
    lettering, (_, players, *sides) = marked(showing.decimals), names_of(found)

    def entries() -> Iterator[Entry]:
        for (label, place), subset in zip(_labels(found), found, strict=True):
            lead = [label]
            if showing.indices is not None:
                index = "" if place is None else index_text(showing.indices[place])
                lead.append(index and lettering.typeset(index))
            plays = map(_play_text, sides_of(subset), sides, [lettering] * 2)
            payoffs = map(lettering.span, subset.payoff_ranges)
            yield _by_player(lead, players, payoffs, plays, subset)

    header = "#", *["Index"] * (showing.indices is not None), PLAYER, PAYOFF, "Plays"
    joined = "Subsets with the same number are joined, and form one component."
    labels, remarks = (
        (label for label, _ in _labels(found)),
        [joined] * (len(found.components) < len(found)),
    )
    return _document(found, showing, Table(header, entries(), hangs=True), labels, remarks)


def _document(
    found: Solution | Subsets,
    showing: Showing,
    table: Table,
    labels: Iterable[str],
    remarks: Iterable[str],
) -> Document:
    blocks: list[Block] = [*as_read(showing.game), table]
    if showing.tree:
        sets = isinstance(found, Subsets) and any(any(subset.dimensions) for subset in found)
        header = "#", PLAYER, "Information set", "Moves"
        entries = _behaviours(found, labels, showing.tree, marked(showing.decimals))
        caption = "Behaviour" + " at one equilibrium inside each subset" * sets + ":"
        blocks.append(Table(header, entries, hangs=True, caption=caption))
    blocks.append(Notes([*remarks, *summary(found)], verdict=-1))
    return game_document(names_of(found), blocks, found.complete)


def _by_player(
    lead: list[str],
    players: Sequence[str],
    remarks: Iterable[str],
    plays: Iterable[str],
    subject: object,
) -> Entry:
    first, second = zip(map(name, players), remarks, plays, strict=True)
    return Entry([[*lead, *first], [*[""] * len(lead), *second]], subject)


def payoff_listing(found: Sequence[Equilibrium], names: Names, showing: Showing) -> Table:
    number = marked(showing.decimals).number
    payoffs = [list(map(number, each.payoffs)) for each in found]
    return profile_table(found, names, showing, PAYOFF, payoffs)


def profile_table(
    profiles: Sequence[Profile],
    names: Names,
    showing: Showing,
    label: str,
    remarks: Sequence[Sequence[str]],
) -> Table:
    """Numbered profiles with two remarks each: a grid if it fits, else the supports."""
    lettering, (_, players, *sides) = marked(showing.decimals), names
    numbered = list(zip(map(str, count(1)), profiles, remarks, strict=False))

    def play(strategy: Strategy, own: Sequence[str]) -> str:
        if showing.style == "table":  # where a bare name could pass for a number
            return ", ".join(support_texts(strategy, own, lettering))
        return mix_text(strategy, own, lettering)

    supports = Table(
        ["#", PLAYER, label, "Strategies played, with their probabilities"],
        (_by_player([k], players, own, map(play, each, sides), each) for k, each, own in numbered),
        hangs=True,
    )
    if sum(map(len, sides)) > _GRID_STRATEGIES:
        return supports
    who = list(map(name, players))
    return Table(
        ["#", *map(name, names.rows + names.columns), *(who if label == PAYOFF else ["", ""])],
        (Entry([[k, *map(lettering.number, e.x + e.y), *own]]) for k, e, own in numbered),
        groups=[("", 1), *zip(who, map(len, sides), strict=True), (label, 2)],
        narrower=supports,
    )


def _labels(found: Subsets) -> Iterator[tuple[str, int | None]]:
    """The component's number, and a letter if it has several subsets. Its first has its place."""
    for place, component in enumerate(found.components):
        letters = (each for size in count(1) for each in product(ascii_lowercase, repeat=size))
        for k, letter in zip(range(len(component.subsets)), letters, strict=False):
            label = str(place + 1) + "".join(letter) * (len(component.subsets) > 1)
            yield label, None if k else place


def _play_text(side: StrategySet, names: Sequence[str], lettering: Lettering) -> str:
    played = side.support

    def mix(strategy: Mixture, bracketed: bool = True) -> str:
        text = mix_text(strategy.probabilities(len(names)), names, lettering)
        return f"({text})" if bracketed and len(strategy.support) > 1 else text

    if side.dimension == 0:
        return mix(side.point, bracketed=False)
    if side.dimension == len(played) - 1 and all(
        side.contains(Mixture((i,), (1,))) for i in played
    ):
        return f"any mix of {listed_text(played, names, lettering)}"
    if side.dimension == 1:
        return "anything from {} to {}".format(*map(mix, side.vertices))
    if len(played) > _MOST_WITH_BOUNDS:
        listed = listed_text(played, names, lettering)
        return f"some mixes of {listed}, in {side.dimension} dimensions"
    bounded = (lettering.name(names[i]) + _bounds_text(side.shares(i), lettering) for i in played)
    return f"some mixes of {', '.join(bounded)}, in {side.dimension} dimensions"


def _bounds_text(bounds: Range, lettering: Lettering) -> str:
    low, high = (lettering.number(end) for end in bounds)
    if bounds[0] == bounds[1]:
        return f": {low}"
    if bounds[0] == 0:
        return f": at most {high}" * (bounds[1] < 1)
    return f": at least {low}" if bounds[1] == 1 else f": between {low} and {high}"


def _behaviours(
    found: Solution | Subsets, labels: Iterable[str], tree: Sequences, lettering: Lettering
) -> Iterator[Entry]:
    """Many mixed strategies amount to the same moves, which are shown once."""
    items: Iterable[Equilibrium | NashSubset] = found
    first_with: dict[str, str] = {}
    for item, label in zip(items, labels, strict=False):
        places = list(tree.behaviour(pair_of(item)))
        shares = [texts(place.moves.values()) if place.moves else None for place in places]
        if (first := first_with.setdefault(str(shares), label)) != label:
            yield Entry([[label, "", "", f"as in {first}"]])
            continue
        rows, before = list[list[str]](), None
        for player, where, moves, reached in places:
            played = mix_text(list(moves.values()), list(moves), lettering) if moves else ""
            who = name(names_of(found).players[player]) * (player != before)
            played = played if reached else f"{played} (never reached)".lstrip()
            rows.append([label * (not rows), who, name(where), played])
            before = player
        yield Entry(rows)


KINDS = {
    Solution: Kind(solution_document, lambda a, s: solution_json(a, s.decimals, s.tree)),
    Subsets: Kind(subsets_document, lambda a, s: subsets_json(a, s.decimals, s.indices, s.tree)),
}
