"""A leader's commitment, with the follower's reply."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from nashsweep.answers.solution import Profile
from nashsweep.answers.stated import NOT_QUICK, Stated
from nashsweep.exact.mixture import Pair
from nashsweep.games.display import NOT_PROVED_BEST, Lettering, mix_text
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation, nearby_sentences
from nashsweep.games.tree_nodes import Payoffs


class Commitment(Profile):
    """x is the row player's strategy and y the column player's, whoever leads.

    The follower picks the best reply that the leader likes most. `worst_case` is the leader's
    payoff if the follower picks the one that the leader likes least.
    """

    def __init__(self, pair: Pair, names: Names, payoffs: Payoffs, worst_case: Fraction) -> None:
        super().__init__(pair, (len(names.rows), len(names.columns)))
        self._names, self.payoffs, self.worst_case = names, payoffs, worst_case


class Stackelberg(Commitment, Stated):
    """The best commitment to a mixed strategy. `pure` is the best one to a pure strategy."""

    def __init__(
        self,
        mixed: Commitment,
        pure: Commitment,
        leader: int,
        complete: bool,
        best_nash: Callable[[], Payoffs | None],
        perturbation: Perturbation | None,
        notes: Sequence[str],
    ) -> None:
        super().__init__(mixed._pair, mixed._names, mixed.payoffs, mixed.worst_case)
        self.pure, self.leader, self.complete, self._best_nash = pure, leader, complete, best_nash
        self.perturbation = pure.perturbation = perturbation
        self.notes = tuple(notes)

    @cached_property
    def best_nash(self) -> Payoffs | None:
        """The payoffs of the Nash equilibrium that is best for the leader, if quickly found."""
        return self._best_nash()

    def _rows(self, lettering: Lettering) -> Iterator[list[str]]:
        order = self.leader, 1 - self.leader
        leader, follower = (lettering.name(self._names.players[p]) for p in order)
        labels = f"{leader} plays", f"{follower} replies", f"{leader} earns", "or at worst"
        columns = [["Commitment", *labels, f"{follower} earns"]]
        for label, each in (("Pure", self.pure), ("Mixed", self)):
            numbers = each.payoffs[order[0]], each.worst_case, each.payoffs[order[1]]
            plays = (mix_text(each[p], self._names[2 + p], lettering) for p in order)
            columns.append([label, *plays, *map(lettering.number, numbers)])
        yield from map(list, zip(*columns, strict=True))

    def _sentences(self, lettering: Lettering) -> Iterator[str]:
        leader, follower = (
            lettering.name(self._names.players[p]) for p in (self.leader, 1 - self.leader)
        )
        own, number = self.payoffs[self.leader], lettering.number
        yield (
            f"{leader} commits first. {follower} sees that, plays a best reply, and breaks ties in "
            f"the leader's favour. If ties went against the leader, {leader} would earn "
            f"{number(self.worst_case) if self.worst_case != own else 'the same'}."
        )
        yield from nearby_sentences(self.perturbation)
        if self.best_nash is None:
            yield NOT_QUICK
        else:
            nash = number(self.best_nash[self.leader])
            yield f"Without commitment, the best Nash equilibrium for {leader} earns {nash}."
        yield (
            "No commitment earns the leader more."
            if self.complete
            else f"It was stopped before the end. {NOT_PROVED_BEST}"
        )
