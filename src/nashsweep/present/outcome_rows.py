"""A set of a tree's equilibria as the rows of a table: one of them, and how far it can vary."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import groupby, islice
from string import ascii_uppercase
from typing import TypeVar

from nashsweep.answers.outcomes import TreeSubset, play_of
from nashsweep.answers.play import (
    Place,
    Places,
    PlayInLeaf,
    RefinedPlay,
    has_one_outcome,
    moves_at,
    tied_groups,
)
from nashsweep.answers.strategy_sets import Range, hull
from nashsweep.games.display import Lettering, mix_text
from nashsweep.messages import Message, Phrase
from nashsweep.timing import Deadline, Stop

MOST_PARTS = 6  # subsets of a component, that are looked at one by one
_MOST_RANGES, _MOST_LOOKED_AT, _MOST_LINES = 4, 60, 8  # of a player's sets off the path
_MOST_BELIEFS, _SHORTEST_RUN = 6, 5
_WHOLE = re.compile("0|[1-9][0-9]{0,8}")
_ANY = Fraction(0), Fraction(1)
_OFF, _VARIES = "off the path: ", "varies"

Line = list[str]  # an information set, a payoff, and the play
Value = TypeVar("Value")


def _missing(text: str, way: str, code: str = "left-out") -> Message:
    return Message(text, "{way}", code=code, way=Phrase(way, way))


REMARKS = {
    "free": "Each entry shows one equilibrium, and in brackets the ranges of its moves. A free "
    "range goes with any choice in the others. Payoffs that vary follow from the moves.",
    "tied": "Ranges with the same letter depend on each other: not every choice within them is an "
    "equilibrium.",
    "?": "Whether the ranges marked ? depend on each other is NOT decided.",
    "any": "At an information set that is not listed, any move will do.",
    "one way": "Off the path, one way is shown to keep each outcome standing.",
    "others": "Where an entry covers several outcomes, the others may need other play and beliefs.",
    "long": _missing(
        "Where play off the path is long to state, it is left out.",
        "In Python, a subset's .example has it.",
    ),
    "beliefs": _missing(
        f"Beliefs about more than {_MOST_BELIEFS} cases are left out.", "Python's .play has them."
    ),
    "late": _missing(
        f'There was no time for the ranges marked "{_VARIES}".',
        "A longer --timeout, or Python's .play, gives them.",
        "time-limit",
    ),
}


def in_time(work: Callable[[], Value], otherwise: Value) -> Value:
    try:
        return work()
    except Stop:
        return otherwise


class OutcomeRows:
    """Once `check_time` raises Stop, it shows an equilibrium without the ranges."""

    def __init__(
        self, places: Places, subsets: Sequence[TreeSubset], words: Lettering, check_time: Deadline
    ) -> None:
        self._places, self._subsets, self._lettering = places, subsets, words
        self._leaves, self._check_time = list(map(play_of, subsets)), check_time
        self._refined = first if isinstance(first := self._leaves[0], RefinedPlay) else None
        self._moves = cache(self._find_moves)
        self.remarks = set[str]()  # those that its rows need

    @cached_property
    def example(self) -> PlayInLeaf:
        def of(leaf: PlayInLeaf) -> PlayInLeaf:
            return in_time(lambda: leaf.example(self._places, self._check_time), leaf)

        examples = map(of, self._leaves[: 1 if self._refined else MOST_PARTS])
        return min(examples, key=lambda each: sum(map(each.mixes_at, self._places.all)))

    def rows(self, is_whole: bool) -> Iterator[list[str]]:
        """A player's name starts that player's rows. Only a whole set has ranges off the path."""
        lettering, on_path, off_path = self._lettering, *self._sets()
        ranged = [self._ranged(off) if is_whole and not self._refined else None for off in off_path]
        ties = self._ties([place for each in (*on_path, *ranged) for place in each or ()])
        for player, name in enumerate(self._places.form.tree.players):
            listed = self._listed(ranged[player], ties)
            shown = on_path[player] + (listed or [])
            lines = _in_runs(shown, [self._line(p, ties.get(p, "free")) for p in shown])
            lines += self._one_way(off_path[player]) if listed is None else []
            if len(lines) != 1 or lines[0][1]:
                lines.insert(0, ["", "", ""])
            lines[0][1] = lettering.span(hull(each.payoff_ranges[player] for each in self._subsets))
            yield from ([lettering.name(name) * (k == 0), *line] for k, line in enumerate(lines))

    def _sets(self) -> tuple[list[list[Place]], list[list[Place]]]:
        """By player, those with a choice that some equilibrium reaches, and the others."""
        on_path, off_path = [list[Place](), []], [list[Place](), []]
        for place in (place for place in self._places.all if len(place.moves) > 1):
            is_reached = any(leaf.reaches(place) for leaf in self._leaves)
            (on_path if is_reached else off_path)[place.player].append(place)
        return on_path, off_path

    def _ranged(self, off_path: Sequence[Place]) -> list[Place] | None:
        """The sets that own moves can lead to, if their ranges are short to state."""
        places = [p for p in off_path if any(leaf.allows(p) for leaf in self._leaves)]
        too_many = islice(filter(self._is_bounded, places), _MOST_RANGES, None)
        return None if len(places) > _MOST_LOOKED_AT or any(too_many) else places

    def _listed(self, ranged: Sequence[Place] | None, ties: Container[Place]) -> list[Place] | None:
        """Those at which not just any move will do, and those on the way to them."""
        ways = {q for p in ranged or () if p in ties or self._is_bounded(p) for q in p.way}
        if ranged is None or len(listed := [p for p in ranged if p in ways]) > _MOST_LINES:
            return None
        self.remarks.update(["any"] * (len(listed) < len(ranged)))
        return listed

    def _find_moves(self, place: Place) -> dict[str, Range]:
        """Their ranges, or nothing if there is no time."""
        return in_time(lambda: moves_at(place, self._leaves, self._check_time), {})

    def _is_bounded(self, place: Place) -> bool:
        return set(self._moves(place).values()) != {_ANY}

    def _varies(self, place: Place) -> bool:
        return any(low < high for low, high in self._moves(place).values())

    def _ties(self, places: Sequence[Place]) -> dict[Place, str]:
        limit = self._check_time.within(self._check_time.left / 3)  # the ranges matter more
        groups = in_time(lambda: tied_groups(places, self._leaves, limit), None)
        if groups is None:
            return dict.fromkeys(places, "?")
        # The letters follow the rows, and come last to a group that shows no range.
        groups.sort(key=lambda g: min((not self._varies(p), p.player, p.where) for p in g))
        letters = (ascii_uppercase[k % 26] * (1 + k // 26) for k in range(len(groups)))
        return {p: f"tied {k}" for k, group in zip(letters, groups, strict=True) for p in group}

    def _line(self, place: Place, tie: str) -> Line:
        is_reached, shown, payoff = self.example.reaches(place), self._shown(place), ""
        plays = _OFF * (not is_reached) + shown if shown else "not reached"
        plays += self._range(place, tie, shown)
        if is_reached and place.learns:
            plays += self._believes(self.example.inner_beliefs(place))
        if place in self._places.types:
            payoffs = (leaf.payoff(place, self._check_time) for leaf in self._leaves)
            payoff = in_time(lambda: self._lettering.span(hull(payoffs)), _VARIES)
            self.remarks.update(["late"] * (payoff == _VARIES))
        return [self._lettering.name(place.name), payoff, plays]

    def _shown(self, place: Place) -> str:
        """The example's play. Nothing, if its player's own moves rule the set out."""
        if self._refined:
            mix = self._refined.mixes[place.player, place.where]
        elif self.example.allows(place):
            mix = self.example.inner_moves(place)
        else:
            return ""
        return mix_text(mix, place.moves, self._lettering)

    def _range(self, place: Place, tie: str, shown: str) -> str:
        if len(self._leaves) == 1 and shown and self._leaves[0].has_fixed_moves(place):
            return ""
        if not self._moves(place):
            self.remarks.add("late")
            return f" [{_VARIES}]"
        reached = {leaf.reaches(place) for leaf in self._leaves if leaf.allows(place)}
        words = _range_words(self._moves(place), self._lettering, as_threat=not any(reached))
        if not self._varies(place):
            return "" if words == shown else f"; if reached, {words}"
        self.remarks.update(["free", tie.split()[0]])
        return f" [{'if reached, ' * (len(reached) > 1 and tie != 'free')}{words}; {tie}]"

    def _one_way(self, off_path: Sequence[Place]) -> list[Line]:
        """The example's play off the path, or at least where one player alone can lead."""

        def lines_at(places: Iterator[Place]) -> list[Line]:
            name = self._lettering.name
            return [[name(p.name), "", _OFF + self._shown(p) + self._support(p)] for p in places]

        lines = lines_at(p for p in off_path if self._refined or self.example.allows(p))
        for usual, count in Counter(line[2] for line in lines).most_common(1):
            if count >= _SHORTEST_RUN:
                lines = [*(line for line in lines if line[2] != usual), ["elsewhere", "", usual]]
        if len(lines) > _MOST_LINES:
            self.remarks.add("long")
            near = lines_at(filter(self._refined.is_near, off_path)) if self._refined else lines
            lines = [*near * (len(near) <= _MOST_LINES), ["elsewhere", "", _OFF + "left out"]]
        if any(line[2] != _OFF + "left out" for line in lines):
            self.remarks.update(["one way"] + ["others"] * (not self._has_one_outcome))
        return lines

    @cached_property
    def _has_one_outcome(self) -> bool:
        return has_one_outcome(self._places, self._leaves)

    def _support(self, place: Place) -> str:
        """The beliefs off the path, in a sequential equilibrium."""
        belief = self._refined and self._refined.supporting.get((place.player, place.name))
        if not (belief and place.learns):
            return ""
        first = self._lettering.name(next(iter(belief.probabilities)))
        spans = " or ".join(map(self._lettering.span, belief.ranges or ()))
        needs = f" ({'the' if self._has_one_outcome else 'this'} outcome needs {first}: {spans})"
        return self._believes(belief.probabilities) + needs * bool(spans)

    def _believes(self, shares: Mapping[str, Fraction]) -> str:
        if (count := sum(map(bool, shares.values()))) > _MOST_BELIEFS:
            self.remarks.add("beliefs")
            return ""
        text = mix_text(list(shares.values()), list(shares), self._lettering)
        return f"; believes {'surely ' * (count == 1)}{text}"


def _range_words(moves: Mapping[str, Range], lettering: Lettering, as_threat: bool) -> str:
    used = {lettering.name(move): ends for move, ends in moves.items() if ends[1]}
    if len(used) == 1 or set(used.values()) == {_ANY}:
        return "any of " * (len(used) > 1) + ", ".join(used)
    named, rest = used, ""
    if len(used) == 2 and any(low < high for low, high in used.values()):
        move, other = sorted(used, key=used.__getitem__, reverse=as_threat)
        named, rest = {move: used[move]}, f", else {other}" * (len(moves) > 2)
    elif len(used) == len(moves) and list(used.values()).count(_ANY) > 1:
        named, rest = {m: ends for m, ends in used.items() if ends != _ANY}, ", else any other"
    return ", ".join(f"{move}: {lettering.span(ends)}" for move, ends in named.items()) + rest


def _in_runs(places: Sequence[Place], lines: Sequence[Line]) -> list[Line]:
    """Sets that are named by a run of whole numbers share a line, if they are played alike."""

    def run(k: int) -> object:
        name, is_fixed = places[k].name, "[" not in lines[k][2]
        return (int(name) - k, lines[k][1:]) if is_fixed and _WHOLE.fullmatch(name) else k

    joined = []
    for _, each in groupby(range(len(lines)), run):
        alike = [lines[k] for k in each]
        span = [f"{alike[0][0]} to {alike[-1][0]}", *alike[0][1:]]
        joined += alike if len(alike) < _SHORTEST_RUN else [span]
    return joined
