"""The best strategy for a leader to commit to."""

from collections.abc import Iterator
from itertools import chain

from nashsweep.answers.commitment import Commitment, Stackelberg
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import fraction
from nashsweep.games.game import Game, MatrixLike, as_game, names_of, noise_of, notes_of, payoffs_of
from nashsweep.games.losses import assess
from nashsweep.questions.shared.asking import ask_for_best
from nashsweep.questions.shared.beside_nash import BesideNash
from nashsweep.solving.runs.question import Report, RunOptions
from nashsweep.timing import CheckTime, Deadline


def stackelberg(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    leader: int | str = 0,
    timeout: float | None = None,
) -> Stackelberg:
    """The best mixed strategy for the leader to commit to, exactly.

    `leader` is 0 or "row", or else 1 or "column". The follower breaks ties in the leader's favour.
    If time runs out, this warns and gives the best commitment so far, whose `complete` is false.
    """
    return ask_for_best(StackelbergQuestion(as_game(A, B), leader), RunOptions(timeout=timeout))


class StackelbergQuestion(BesideNash[Commitment, Stackelberg]):
    def __init__(self, game: Game, leader: object) -> None:
        if leader not in (0, 1, "row", "column"):
            raise InputError(
                f"leader must be 0 for the row player or 1 for the other, not {leader!r}"
            )
        self.game, self._side = game, int(leader in (1, "column"))

    def compute(self, check_time: CheckTime) -> Iterator[Commitment]:
        """The first is the best pure one, which no limit can prevent."""
        from nashsweep.questions.methods.commitment import best_pure, better_leads  # late: rare

        payoffs, side = payoffs_of(self.game), self._side
        own, other = (payoffs.B.transposed(), payoffs.A.transposed()) if side else payoffs
        pure = best_pure(own.numerators, other.numerators)
        for lead in chain([pure], better_leads(own.numerators, other.numerators, pure, check_time)):
            strategy, reply = lead.strategy, Mixture((lead.reply,), (1,))
            pair = (reply, strategy) if side else (strategy, reply)
            worst = strategy.times(own.numerators)[lead.worst_reply]
            worst_case = fraction(worst, strategy.total * own.denominator)
            yield Commitment(pair, names_of(self.game), assess(payoffs, pair).payoffs, worst_case)

    def answer(self, report: Report, deadline: Deadline) -> Stackelberg:
        game, side, pure, mixed = self.game, self._side, self.found[0], self.found[-1]
        nash = self._best_nash((1 - side, side))
        return Stackelberg(mixed, pure, side, report.complete, nash, noise_of(game), notes_of(game))
