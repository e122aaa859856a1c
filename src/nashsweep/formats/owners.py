"""Whose payoffs a heading stands over."""

import re
from collections.abc import Callable, Sequence

from nashsweep.errors import InputError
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
    r"\b(?:player ?(?:[12]|ii?)|(?:row|column|first|second) player)\b", re.IGNORECASE
)
PAYOFF_WORDS = frozenset("payoff payoffs utility utilities profit profits gets gains".split())
_COMMON = PAYOFF_WORDS | set(
    "player strategy strategies action actions move choice type theta θ of for to the".split()
)


def side_of(label: str) -> int | None:
    """The player that a label such as "B" or "payoff 1" plainly stands for."""
    return next((side for side, form in enumerate(_SIDES) if form.fullmatch(label[:60])), None)


def mentioned_side(heading: str) -> int | None:
    """The same, or the one player that it names among other words."""
    if (side := side_of(heading)) is not None:
        return side
    mentions = {side_of(words) for words in _PLAYER.findall(heading)}
    return mentions.pop() if len(mentions) == 1 else None


def are_swapped(sides: Sequence[int | None]) -> bool:
    return list(sides) in ([1, 0], [1, None], [None, 0])


def words_of(heading: str) -> set[str]:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|['’]s\b", " ", heading[:200])
    words = re.findall(r"[^\W\d_]++|[0-9]++", apart.casefold())
    return {"column" if word == "col" else word for word in words}


def own_words(headings: Sequence[str]) -> list[set[str]]:
    """Of each, those that tell it from the other."""
    words = [words_of(heading) - _COMMON for heading in headings]
    return [each - set.intersection(*words) for each in words] if words[1:] else words


def named_owners(headings: Sequence[str], players: Sequence[str]) -> list[int | None]:
    """For each heading the player whose name is in it, whole or in part, if just one's is."""

    def shortened(name: str, word: str) -> bool:
        return min(len(name), len(word)) > 2 and (name in word or name.startswith(word))

    for matches in (str.__eq__, shortened):
        found = _matched([words_of(heading) - _COMMON for heading in headings], players, matches)
        if any(found):
            return [each.pop() if len(each) == 1 else None for each in found]
    return [None] * len(headings)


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
    owners = named_owners(headings, players)
    is_unclear = (
        len(headings) == 2
        and owners[0] == owners[1]
        and any(_matched(list(map(words_of, headings)), players, str.__eq__))
    )
    if owners.count(None) == len(owners):
        marks = [" ".join(words - {"a", "b", "i"}) for words in own_words(headings)]
        sides = zip(map(mentioned_side, headings), map(side_of, marks), strict=True)
        owners = [mark if side is None else side for side, mark in sides]
        initials = _matched(own_words(headings), players, lambda name, word: name[0] == word)
        if initials in ([{0}, {1}], [{1}, {0}]):
            by_initials: list[int | None] = [each.pop() for each in initials]
            is_unclear |= None not in owners and owners != by_initials
            owners = by_initials
        is_unclear |= len(headings) == 2 and owners[0] == owners[1] is not None
    if is_unclear:
        raise unclear_owners(headings, place)
    return owners


def unclear_owners(headings: Sequence[str], place: str) -> InputError:
    return InputError(
        f"{excerpt(headings[0])} and {excerpt(headings[1])} do not show whose payoff is whose",
        "head the two columns with the players' names, or 'row payoff' and 'column payoff'",
        code="ambiguous",
        place=place,
    )
