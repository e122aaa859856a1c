"""A component of a tree's equilibria as the rows of a table, in an economist's words."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from string import ascii_lowercase
from typing import NamedTuple

from nashsweep.answers.play import (
    Place,
    Places,
    PlayInLeaf,
    RefinedPlay,
    has_one_outcome,
    hulls,
)
from nashsweep.answers.strategy_sets import Range, hull
from nashsweep.games.display import Lettering, mix_text
from nashsweep.messages import Message, Phrase
from nashsweep.timing import CheckTime, Stop

HEADER = "#", "Player", "At", "Payoff", "Plays"
VARIES = "varies"  # stands where there was no time for a range
_MOST_PARTS = 6  # of a component with several outcomes, that are shown apart
_MOST_OFF_PATH, _MOST_LOOKED_AT = 4, 60  # a player's information sets
_MOST_EXAMPLES = 8
_FREE = Fraction(0), Fraction(1)

Subset = tuple[PlayInLeaf, Sequence[Range]]  # with its payoffs


class Part(NamedTuple):
    """One entry of the table. A row with a player's name starts that player's rows."""

    label: str
    leaves: Sequence[PlayInLeaf]
    rows: list[list[str]]


class OutcomeRows:
    """Once `check_time` raises Stop, ranges give way to examples."""

    def __init__(
        self, places: Places, lettering: Lettering, check_time: CheckTime, one: bool
    ) -> None:
        """With `one`, a subset is just an example, and gives no bounds off the path."""
        self._one = one
        self._places, self._lettering, self._check_time = places, lettering, check_time
        self.ran_out = self.off_path = self.off_path_left_out = self.refined = False
        self._for_one_of_many = False

    def parts(self, label: str, subsets: Sequence[Subset]) -> Iterator[Part]:
        """Of a component."""
        parts: dict[str, list[Subset]] = {"": list(subsets)}
        if 1 < len(subsets) <= _MOST_PARTS:
            parts = {}
            for subset in subsets:
                parts.setdefault(str(self._rows([subset], False)), []).append(subset)
        for letter, part in zip(ascii_lowercase, parts.values(), strict=False):
            alike = len(subsets) <= _MOST_PARTS or not isinstance(part[0][0], RefinedPlay)
            self.off_path_left_out |= not alike
            leaves = [leaf for leaf, _ in part]
            yield Part(label + letter * (len(parts) > 1), leaves, self._rows(part, alike))

    def _rows(self, subsets: Sequence[Subset], off_path: bool) -> list[list[str]]:
        rows, lettering, leaves = [], self._lettering, [leaf for leaf, _ in subsets]
        for player, name in enumerate(self._places.form.tree.players):
            own = [place for place in self._places.all if place.player == player]
            reaching = {p: r for p in own if (r := [leaf for leaf in leaves if leaf.reaches(p)])}
            types = {place for place in reaching if place.is_type}
            lines = [
                self._on_path(place, each, place in types and len(types) > 1, len(leaves))
                for place, each in reaching.items()
            ]
            lines += self._off([p for p in own if p not in reaching], leaves) if off_path else []
            payoff = lettering.span(hull(ranges[player] for _, ranges in subsets))
            if len(lines) != 1:
                lines.insert(0, ["", "", ""])
            lines[0][1] = payoff
            rows += [[lettering.name(name) * (k == 0), *line] for k, line in enumerate(lines)]
        return rows

    def _in_time(self, text: Callable[[], str], otherwise: str = VARIES) -> str:
        try:
            return text()
        except Stop:
            self.ran_out = True
            return otherwise

    def _on_path(
        self, place: Place, leaves: Sequence[PlayInLeaf], is_type: bool, count: int
    ) -> list[str]:
        lettering, check_time = self._lettering, self._check_time
        plays = self._in_time(lambda: self._words(self._moves(place, leaves)), "")
        if not plays:
            example = mix_text(leaves[0].inner_moves(place), place.moves, lettering)
            plays = f"{VARIES}; for example {example}"
        plays += " (if reached)" * (len(leaves) < count)
        if place.learns:
            beliefs = (leaf.beliefs(place, check_time) for leaf in leaves)
            plays += "; believes " + self._in_time(lambda: self._listed(hulls(list(beliefs))))
        payoffs = (leaf.payoff(place, check_time) for leaf in leaves)
        payoff = self._in_time(lambda: lettering.span(hull(payoffs))) if is_type else ""
        return [lettering.name(place.name), payoff, plays]

    def _off(self, places: Sequence[Place], leaves: Sequence[PlayInLeaf]) -> list[list[str]]:
        """Where the moves are not free, if that is short."""
        if isinstance(leaves[0], RefinedPlay):
            return self._example(places, leaves[0], has_one_outcome(self._places, leaves))
        allowing = {p: a for p in places if (a := [leaf for leaf in leaves if leaf.allows(p)])}
        lines = []
        with suppress(Stop):
            for place, each in allowing.items() if len(allowing) <= _MOST_LOOKED_AT else ():
                moves = self._moves(place, each)
                if len(moves) > 1 and any(bounds != _FREE for bounds in moves.values()):
                    words = "off the path: " + self._words(moves, as_threat=True)
                    lines.append([self._lettering.name(place.name), "", words])
                if len(lines) > _MOST_OFF_PATH:
                    break
            if len(allowing) <= _MOST_LOOKED_AT and len(lines) <= _MOST_OFF_PATH:
                self.off_path |= bool(lines)
                return lines
        self.off_path_left_out = True
        return []

    def _example(self, places: Sequence[Place], leaf: RefinedPlay, alone: bool) -> list[list[str]]:
        """One way to play off the path, or at least where one player alone can lead."""
        shown = places if len(places) <= _MOST_EXAMPLES else list(filter(leaf.is_near, places))
        shown = shown if len(shown) <= _MOST_EXAMPLES else []
        self.refined, lines, lettering = True, [], self._lettering
        self.off_path |= bool(shown)
        self._for_one_of_many |= bool(shown) and not alone
        whose = "the outcome" if alone else "one of these outcomes"
        self.off_path_left_out |= len(shown) < len(places)
        for place in shown:
            mix = leaf.mixes[place.player, place.where]
            words = "off the path: " + mix_text(mix, place.moves, lettering)
            belief = leaf.supporting.get((place.player, place.name))
            if belief and place.learns:
                shares = belief.probabilities
                words += "; believes " + self._listed({key: (p, p) for key, p in shares.items()})
                if belief.ranges:
                    spans = " or ".join(map(lettering.span, belief.ranges))
                    words += f" ({whose} needs {lettering.name(next(iter(shares)))}: {spans})"
            lines.append([lettering.name(place.name), "", words])
        return lines

    def _moves(self, place: Place, leaves: Sequence[PlayInLeaf]) -> dict[str, Range]:
        return hulls([leaf.moves(place, self._check_time) for leaf in leaves])

    def _listed(self, shares: Mapping[str, Range]) -> str:
        name, span = self._lettering.name, self._lettering.span
        if len(possible := [key for key, ends in shares.items() if ends[1]]) == 1:
            return f"surely {name(*possible)}"
        return ", ".join(f"{name(key)}: {span(shares[key])}" for key in possible)

    def _words(self, moves: Mapping[str, Range], as_threat: bool = False) -> str:
        name, number = self._lettering.name, self._lettering.number
        used = {move: bounds for move, bounds in moves.items() if bounds[1]}
        if len(used) == 1:
            return name(*used)
        if all(bounds == _FREE for bounds in used.values()):
            return "any of " + ", ".join(map(name, used))
        if as_threat and 2 < len(used) == len(moves) and not any(low for low, _ in used.values()):
            most = ((move, high) for move, (_, high) in used.items() if high < 1)
            return ", ".join(f"{name(move)} with at most {number(high)}" for move, high in most)
        if len(used) > 2 or all(low == high for low, high in used.values()):
            return self._listed(used)
        rare, common = sorted(used, key=lambda move: used[move])
        if as_threat and used[common][1] == 1:
            least = f"{name(common)} with at least {number(used[common][0])}"
            return least + f", else {name(rare)}" * (len(moves) > 2)
        low, high = map(number, used[rare])
        return f"{name(rare)} with any probability from {low} to {high}, else {name(common)}"

    def remarks(self) -> Iterator[str]:
        if self._for_one_of_many:
            yield (
                "Off the path, one way is shown to keep an outcome standing. Where an entry "
                "covers several outcomes, the others may need other play and beliefs."
            )
        elif self.off_path and (self.refined or self._one):
            yield "Off the path, one way is shown to keep each outcome standing."
        elif self.off_path:
            yield (
                "Off the path, an outcome needs play within the bounds shown. Information sets "
                "that are not listed are never reached."
            )
        if self.off_path_left_out:
            where = "--format json has it." if self.refined else "Python's .play has it."
            text = "Where play off the path is long to state, it is left out."
            yield Message(text, "{where}", code="left-out", where=Phrase(where, where))
        if self.ran_out:
            way = "A longer --timeout, or Python's .play, gives them."
            text = f'There was no time for the ranges marked "{VARIES}".'
            yield Message(text, "{way}", code="time-limit", way=Phrase(way, way))
