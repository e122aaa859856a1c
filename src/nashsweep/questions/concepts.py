"""Other answers than the list of equilibria: correlated, Stackelberg, and most entropy."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from nashsweep.answers.answer import facts_of
from nashsweep.answers.commitment import Commitment, Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MOST_ENTROPY, MaxEntropy
from nashsweep.answers.solution import pair_of
from nashsweep.answers.subsets import solved_game
from nashsweep.errors import InputError, NashsweepError, warn
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import fraction
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import NOT_PROVED_BEST
from nashsweep.games.game import (
    Game,
    MatrixLike,
    Number,
    as_game,
    names_of,
    noise_of,
    notes_of,
    payoffs_of,
)
from nashsweep.games.labelled import by_labels
from nashsweep.games.losses import assess
from nashsweep.games.noise import without_noise
from nashsweep.games.perturbation import combined
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.questions.asking import checked_request, checked_weights
from nashsweep.questions.table_questions import EquilibriaQuestion, SubsetsQuestion
from nashsweep.solving.reductions.presolve import Duplicates
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.tuning import TUNING

if TYPE_CHECKING:
    from nashsweep.questions.methods.commitment import Lead


class OutOfTime(NashsweepError):
    """The time limit came before any answer."""


def correlated(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    weights: Iterable[Number] = (1, 1),
    coarse: bool = False,
    timeout: float | None = None,
) -> Correlated:
    """The correlated equilibrium with the largest weighted sum of the two payoffs, exactly.

    In a `coarse` one, a player decides whether to follow the advice before hearing it.
    It raises NashsweepError if there is no answer within `timeout` seconds.
    """
    return best_correlated(as_game(A, B), weights, coarse, RunOptions(timeout=timeout))


def best_correlated(game: Game, weights: object, coarse: bool, limits: RunOptions) -> Correlated:
    from nashsweep.questions.methods.correlated import (  # late: seldom needed
        Polytope,
        payoffs_under,
    )

    aim = checked_weights(by_labels(weights, "weights", game.player_names))
    payoffs = payoffs_of(game := without_noise(game, limits.tell))
    try:
        cells = Polytope(payoffs, coarse, limits.check_time).best(aim)
    except TimeoutError:
        raise OutOfTime(
            f"{limits.stop_note} No correlated equilibrium was found by then."
        ) from None
    nash = partial(_quick_best, payoffs, aim, limits.deadline - TUNING.clock())
    earned = payoffs_under(payoffs, cells)
    return Correlated(
        cells, names_of(game), earned, aim, bool(coarse), nash, noise_of(game), notes_of(game)
    )


def _quick_best(game: Bimatrix, weights: Iterable[Number], seconds: float) -> Payoffs | None:
    if seconds <= 0:
        return None
    limits = RunOptions(timeout=min(seconds, TUNING.comparison_seconds), tell=lambda _: None)
    found = ask(EquilibriaQuestion(Game(*game), checked_request("auto", 0, None, weights)), limits)
    return found[0].payoffs if found.complete else None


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
    found = best_commitment(as_game(A, B), leader, limits := RunOptions(timeout=timeout))
    if not found.complete:
        warn(f"{limits.stop_note} {NOT_PROVED_BEST}")
    return found


def best_commitment(game: Game, leader: object, limits: RunOptions) -> Stackelberg:
    from nashsweep.questions.methods.commitment import (  # late: seldom needed
        best_pure,
        better_leads,
    )

    if leader not in (0, 1, "row", "column"):
        raise InputError(f"leader must be 0 for the row player or 1 for the other, not {leader!r}")
    side, game = int(leader in (1, "column")), without_noise(game, limits.tell)
    payoffs = payoffs_of(game)
    own, other = (payoffs.B.transposed(), payoffs.A.transposed()) if side else payoffs

    def commitment(lead: "Lead") -> Commitment:
        strategy, reply = lead.strategy, Mixture((lead.reply,), (1,))
        pair = (reply, strategy) if side else (strategy, reply)
        worst = strategy.times(own.numerators)[lead.worst_reply]
        worst_case = fraction(worst, strategy.total * own.denominator)
        return Commitment(pair, names_of(game), assess(payoffs, pair).payoffs, worst_case)

    leads, complete = [best_pure(own.numerators, other.numerators)], False
    with suppress(TimeoutError):
        for lead in better_leads(own.numerators, other.numerators, leads[0], limits.check_time):
            leads.append(lead)  # one by one, so that a stop keeps them
        complete = True
    nash = partial(_quick_best, payoffs, (1 - side, side), limits.deadline - TUNING.clock())
    mixed, pure = commitment(leads[-1]), commitment(leads[0])
    return Stackelberg(mixed, pure, side, complete, nash, noise_of(game), notes_of(game))


def max_entropy(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, timeout: float | None = None
) -> MaxEntropy:
    """An exact equilibrium whose two entropies sum to within 10⁻⁹ of the most, by a proved bound.

    Identical strategies get identical probabilities. Where the optimum is a short fraction, that
    is the answer. If time runs out, this warns and gives the best so far, whose `complete` is
    false, or raises NashsweepError without any.
    """
    found = entropy_answer(as_game(A, B), limits := RunOptions(timeout=timeout))
    if not found.complete:
        warn(f"{limits.stop_note} {NOT_PROVED_BEST}")
    return found


def entropy_answer(game: Game, limits: RunOptions) -> MaxEntropy:
    from nashsweep.questions.methods.entropy import better_spreads  # late: seldom needed

    game = without_noise(game, limits.tell)  # first, since noise hides identical strategies
    clones = Duplicates.of(given := payoffs_of(game))
    sets = ask(SubsetsQuestion(Game(*clones.apply(given)), Request()), limits)
    limits.deadline = max(limits.deadline, TUNING.clock() + TUNING.assembly_seconds)
    solved, pairs, complete = solved_game(sets), list(map(pair_of, sets[:1])), False
    with suppress(TimeoutError):
        assert solved
        for pair in better_spreads(solved, map(pair_of, sets), clones, limits.check_time):
            pairs.append(pair)  # one by one, so that a stop keeps them
        complete = sets.complete
    if not (pairs and solved):
        raise OutOfTime(f"{limits.stop_note} No equilibrium was found by then.")
    x, y = (_shared(own, groups) for own, groups in zip(pairs[-1], clones, strict=True))
    ratings = []
    for M, opponent, groups in zip(
        (solved.A.transposed(), solved.B), pairs[-1][::-1], clones, strict=True
    ):
        earned, unit = opponent.times(M.numerators), opponent.total * M.denominator
        each = {
            i: fraction(e, unit) for e, group in zip(earned, groups, strict=True) for i in group
        }
        ratings.append(tuple(each[i] for i in sorted(each)))
    moved = sets.perturbation and sets.perturbation._replace(loss=assess(given, (x, y)).loss)
    notes = (*notes_of(game), *[limits.stop_note] * (not complete))
    facts = facts_of(sets)._replace(
        names=names_of(game),
        complete=complete,
        notes=notes,
        perturbation=combined(noise_of(game), moved),
        filter=MOST_ENTROPY,
        indexer=None,
    )
    return MaxEntropy((x, y), ratings, facts)


def _shared(merged: Mixture, groups: Sequence[Sequence[int]]) -> Mixture:
    """Each weight is split evenly among the copies."""
    return Mixture.of_fractions(
        {i: Fraction(w, len(groups[k])) for k, w in zip(*merged, strict=True) for i in groups[k]}
    )
