"""A leader's commitment, with the follower's reply."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property

from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Profile
from nashsweep.exact.mixture import Pair
from nashsweep.games.game import Names
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.tree_nodes import Payoffs


class Commitment(Profile):
    """x is the row player's strategy and y the column player's, whoever leads.

    The follower picks the best reply that the leader likes most. `worst_case` is the leader's
    payoff if the follower picks the one that the leader likes least.
    """

    def __init__(self, pair: Pair, names: Names, payoffs: Payoffs, worst_case: Fraction) -> None:
        super().__init__(pair, (len(names.rows), len(names.columns)))
        self._names, self.payoffs, self.worst_case = names, payoffs, worst_case


class Stackelberg(Commitment, Shown):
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
