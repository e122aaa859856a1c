"""The equilibrium of most entropy, with the ratings that it gives."""

from collections.abc import Iterator
from fractions import Fraction

from nashsweep.answers.answer import Facts
from nashsweep.answers.max_entropy import MOST_ENTROPY, MaxEntropy
from nashsweep.answers.solution import pair_of
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import fraction
from nashsweep.games.game import (
    Game,
    MatrixLike,
    as_game,
    meant_twin,
    names_of,
    noise_of,
    notes_of,
    payoffs_of,
)
from nashsweep.games.losses import assess
from nashsweep.games.perturbation import Perturbation, combined
from nashsweep.questions.shared.asking import NO_EQUILIBRIUM, ask_for_best
from nashsweep.questions.shared.tables import TableSets
from nashsweep.solving.reductions.chain import shared
from nashsweep.solving.reductions.presolve import Duplicates
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Report, RunOptions
from nashsweep.timing import Deadline, Stop
from nashsweep.tuning import TUNING


def max_entropy(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, timeout: float | None = None
) -> MaxEntropy:
    """An exact equilibrium whose two entropies sum to within 10⁻⁹ of the most, by a proved bound.

    Identical strategies get identical probabilities. Where the optimum is a short fraction, that
    is the answer. If time runs out, this warns and gives the best so far, whose `complete` is
    false, or raises NashsweepError without any.
    """
    return ask_for_best(MaxEntropyQuestion(as_game(A, B)), RunOptions(timeout=timeout))


class MaxEntropyQuestion(TableSets[MaxEntropy]):
    """It looks in each Nash subset of the game in which identical strategies are merged."""

    def __init__(self, game: Game) -> None:
        self._whole = meant_twin(game)  # first, since noise hides identical strategies
        self._clones = Duplicates.of(payoffs_of(self._whole))
        super().__init__(Game(*self._clones.apply(payoffs_of(self._whole))), Request())
        self.perturbation = noise_of(self._whole)

    def answer(self, report: Report, deadline: Deadline) -> MaxEntropy:
        from nashsweep.questions.methods.entropy import better_spreads  # late: seldom needed

        sooner = deadline.within(deadline.left - TUNING.assembly_seconds / 2)
        inner = [pair_of(subset) for group in self._groups(report, sooner) for subset in group]
        if not inner:
            raise Stop(f"{report.stop_note} {NO_EQUILIBRIUM}")
        pair, game = inner[0], self._whole
        try:
            for better in better_spreads(self.solved, inner, self._clones, deadline):
                pair = better
        except Stop as stop:
            report.stopped_by(stop)
        x, y = map(shared, pair, self._clones)
        moved = None
        if self._nearby:
            moved = Perturbation(self._nearby.distance, assess(payoffs_of(game), (x, y)).loss)
        notes = (*notes_of(game), *filter(None, [report.stop_note]))
        moved = combined(noise_of(game), moved)
        facts = Facts(names_of(game), report.method, report.complete, notes, moved, MOST_ENTROPY)
        return MaxEntropy((x, y), list(self._ratings(pair)), facts)

    def _ratings(self, pair: Pair) -> Iterator[tuple[Fraction, ...]]:
        sides = self.solved.A.transposed(), self.solved.B
        for M, opponent, groups in zip(sides, pair[::-1], self._clones, strict=True):
            earned, unit = opponent.times(M.numerators), opponent.total * M.denominator
            each = {i: e for e, group in zip(earned, groups, strict=True) for i in group}
            yield tuple(fraction(each[i], unit) for i in sorted(each))
