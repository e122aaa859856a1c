"""A tree read as a signalling game: the sender's types, and where the receiver hears a message.

An information set with one move is no choice, and one that chance rules out is left out.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property

from nashsweep.answers.play import Place, Places, grouped
from nashsweep.errors import UnsupportedError
from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import ratio
from nashsweep.messages import Option
from nashsweep.numerals.text import excerpt
from nashsweep.timing import CheckTime, no_limit

Table = dict[int, dict[int, Fraction]]  # by the sender's and the receiver's choice, or START


class SignallingForm:
    def __init__(self, places: Places, sender: int) -> None:
        self.places, self.sender = places, sender
        self.check_time: CheckTime = no_limit  # that of the work at hand
        choosing = [place for place in places.all if len(place.moves) > 1 and place.approaches]
        self.types = [place for place in choosing if place.player == sender]
        self._replying = [place for place in choosing if place.player != sender]
        self._last_choice = [{START: START}, {START: START}]  # by player and last move
        for place in places.all:
            (before, moves), last = place.equation, self._last_choice[place.player]
            last |= {i: i if len(moves) > 1 else last[before] for i in moves}

    def type_of(self, move: int) -> Place:
        return self.places.by_move[self.sender, move]

    def _after(self, place: Place) -> set[int]:
        """The opponent's choices that can lead there."""
        return {self._last_choice[1 - place.player][i] for i in place.approaches}

    @property
    def has_the_order(self) -> bool:
        """Whether the sender chooses once, and then the receiver does, knowing that choice."""
        choosing = self.types + self._replying
        heard = (self._after(place) - {START} for place in self._replying)
        return (
            bool(self.places.of(self.sender))
            and all(self._last_choice[p.player][p.equation.before] == START for p in choosing)
            and all(self._after(place) == {START} for place in self.types)
            and all(len(set(map(self.type_of, moves))) == len(moves) for moves in heard)
        )

    def heard(self, place: Place) -> dict[int, Fraction]:
        """The belief at a set of the receiver, if all choices that lead there are surely made."""
        shares, total = defaultdict[int, Fraction](Fraction), sum(place.reach.values())
        for move in sorted(place.approaches):
            shares[self._last_choice[self.sender][move]] += place.reach[move] / total
        return dict(sorted(shares.items()))

    def by_type(self, place: Place) -> dict[str, dict[int, Fraction]]:
        """The reach of a set of the receiver, if each type there has a set that names it."""
        parts, last = defaultdict[str, dict[int, Fraction]](dict), self._last_choice[self.sender]
        if place.player != self.sender and START not in place.approaches:
            for move, i in sorted(
                (i if last[i] == START else last[i], i) for i in place.approaches
            ):
                parts[self.type_of(move).name][i] = place.reach[i]
        return parts

    def correlated(self) -> tuple[Place, Place] | None:
        """Two sets at which the receiver hears one message, but has different priors."""
        first: dict[int, tuple[Place, dict[int, Fraction]]] = {}
        for place in self._replying:
            for move in (heard := self.heard(place)):
                other, prior = first.setdefault(move, (place, heard))
                if move != START and prior != heard:
                    return other, place
        return None

    def messages(self) -> list[list[Place]]:
        """Those that may stay unsent, each with a set for each of the receiver's types."""
        avoidable = (place for place in self._replying if START not in self._after(place))
        return grouped(avoidable, lambda place: frozenset(self._after(place)))

    def earnings(self, player: int) -> Table:
        """The payoffs, times their chance."""
        table: Table = defaultdict(lambda: defaultdict(Fraction))
        form, order = self.places.form, -1 if self.sender else 1
        for sequences, payoffs in form.entries.items():
            lasts = zip(self._last_choice, sequences, strict=True)
            move, reply = [last[sequence - 1] for last, sequence in lasts][::order]
            table[move][reply] += ratio(payoffs[player], form.denominator)
        return table

    @cached_property
    def pays(self) -> Table:
        """What each move pays its type, as a function of the receiver's plan."""
        table, pays = self.earnings(self.sender), {}
        for place in self.types:
            chance = sum(place.reach.values())
            for move in place.equation.moves:
                pays[move] = {reply: payoff / chance for reply, payoff in table[move].items()}
        return pays


def sender_of(places: Places) -> int | None:
    """The player who sends the message, if this is a signalling game."""
    forms = (SignallingForm(places, sender) for sender in (0, 1))
    return next((f.sender for f in forms if f.has_the_order and not f.correlated()), None)


def not_signalling(places: Places, refinement: str) -> UnsupportedError:
    name = "D1" if refinement == "d1" else "the intuitive criterion"
    other = Option("refine", "sequential")
    for form in (SignallingForm(places, sender) for sender in (0, 1)):
        if form.has_the_order and (sets := form.correlated()):
            return UnsupportedError(
                f"{name} needs the receiver's type to be independent of the sender's. Here they "
                "are correlated: one message leads to information sets {one} and {two}, at which "
                "the receiver has different priors. If that is only rounding, give fractions.",
                "{other} takes any tree",
                one=excerpt(sets[0].name, 80),
                two=excerpt(sets[1].name, 80),
                other=other,
            )
    return UnsupportedError(
        f"{name} is offered only for signalling games, in which one player learns a type and sends "
        "a message, and the other sees that and replies.",
        "{other} takes this tree",
        other=other,
    )
