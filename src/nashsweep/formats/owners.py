"""Whose payoffs a heading stands over."""

import re
from collections.abc import Callable, Sequence

from nashsweep.errors import InputError
from nashsweep.messages import Option
from nashsweep.numerals.text import excerpt

_FILLER = (
    r"(?:payoffs?|utilit(?:y|ies)|matrix|player|of|for|to|the|is|are|['’]s|p|u|[ _:=]"
    r"|[0-9]++ ?[x×] ?[0-9]++)*"
)
_SIDES = [
    re.compile(rf"{_FILLER}(?:{marks}){_FILLER}(?:\((?:{marks})s?{_FILLER}\):?)?", re.IGNORECASE)
    for marks in ("a|1|i|row|first", "b|2|ii|col|column|second")
]
_PLAYER = re.compile(
    r"\b(?:player[ _]?(?:[12]|ii?)|(?:row|column|first|second) player)\b", re.IGNORECASE
)
PAYOFF_WORDS = frozenset("payoff payoffs utility utilities profit profits gets gains".split())
_COMMON = PAYOFF_WORDS | set(
    "player strategy strategies action actions move choice type theta θ of for to the".split()
)


def side_of(label: str) -> int | None:
    """The player that a label such as "B" or "payoff 1" plainly stands for."""
    return next((side for side, form in enumerate(_SIDES) if form.fullmatch(label[:60])), None)


def _mentioned_side(heading: str) -> int | None:
    mentions = {side_of(words) for words in _PLAYER.findall(heading)}
    return mentions.pop() if len(mentions) == 1 else None


def sides_of(headings: Sequence[str]) -> list[int | None]:
    """A lone A or I may be an initial, so a letter counts only beside its counterpart."""
    if set(plain := list(map(side_of, headings))) == {0, 1}:
        return plain
    axes = _matched(own_words(headings), ["row rows", "column columns"], str.__eq__)
    if axes in ([{0}, {1}], [{1}, {0}]):
        return [each.pop() for each in axes]
    return list(map(_mentioned_side, headings))


def are_swapped(sides: Sequence[int | None]) -> bool:
    return list(sides) in ([1, 0], [1, None], [None, 0])


def check_numbering(headings: Sequence[str], layout: str | None, place: str = "") -> None:
    """Of two matrices whose owners are not known otherwise."""
    if not layout and own_words(headings) == [{"2"}, {"1"}]:
        raise InputError(
            "{first} comes before {second}, so either may be the row player's",
            "put the row player's first. If it is, say so with {layout}",
            code="ambiguous",
            place=place,
            first=excerpt(headings[0]),
            second=excerpt(headings[1]),
            layout=Option("layout", "blocks"),
        )


def words_of(heading: str) -> set[str]:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|['’]s\b", " ", heading[:200])
    words = re.findall(r"[^\W\d_]++|[0-9]++", apart.casefold())
    return {"column" if word == "col" else word for word in words}


def own_words(headings: Sequence[str]) -> list[set[str]]:
    """Of each, those that tell it from the other."""
    words = [words_of(heading) - _COMMON for heading in headings]
    return [each - set.intersection(*words) for each in words] if words[1:] else words


def named_owners(headings: Sequence[str], players: Sequence[str]) -> list[int | None]:
    """For each heading the player that it names.

    If two name one each, part of a name will do. Otherwise it must say nothing else, since
    "After-tax profit" is not the payoff of whoever sets the tax.
    """

    def shortened(name: str, word: str) -> bool:
        return min(len(name), len(word)) > 2 and (name in word or name.startswith(word))

    words = [words_of(heading) - _COMMON for heading in headings]
    for matches in (str.__eq__, shortened):
        if (found := _matched(words, players, matches)) in ([{0}, {1}], [{1}, {0}]):
            return [each.pop() for each in found]
    exact, names = _matched(words, players, str.__eq__), list(map(words_of, players))
    return [
        min(sides) if len(sides) == 1 and own <= names[min(sides)] else None
        for own, sides in zip(words, exact, strict=True)
    ]


def _matched(
    words: list[set[str]], players: Sequence[str], matches: Callable[[str, str], bool]
) -> list[set[int]]:
    names = list(enumerate(own_words(players)))
    return [
        {side for side, own in names if any(matches(n, w) for n in own for w in each)}
        for each in words
    ]


def payoff_owners(headings: Sequence[str], players: Sequence[str], place: str) -> list[int | None]:
    """Of a long table's columns of payoffs, given the headings of its columns of strategies."""
    named = _matched(list(map(words_of, headings)), players, str.__eq__)
    if named[1:] and named[0] == named[1] != set():
        raise unclear_owners(headings, place)
    if set(owners := named_owners(headings, players)) != {None}:
        return owners
    owners, own = sides_of(headings), own_words(headings)
    if own in ([{"1"}, {"2"}], [{"2"}, {"1"}]):
        owners = [int(each.pop()) - 1 for each in own]
    initials = _matched(own, players, lambda name, word: name[0] == word)
    if initials in ([{0}, {1}], [{1}, {0}]):
        by_initials: list[int | None] = [each.pop() for each in initials]
        owners = by_initials if None in owners or owners == by_initials else [0, 0]
    if owners in ([0, 0], [1, 1]):
        raise unclear_owners(headings, place)
    return owners


def unclear_owners(headings: Sequence[str], place: str) -> InputError:
    return InputError(
        f"{excerpt(headings[0])} and {excerpt(headings[1])} do not show whose payoff is whose",
        "head the two columns with the players' names, or 'row payoff' and 'column payoff'",
        code="ambiguous",
        place=place,
    )
