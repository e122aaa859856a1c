"""What a check of a tree says about beliefs."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.answers.stored.behaviour import belief_records
from nashsweep.answers.stored.outcomes import tremble_records
from nashsweep.games.display import mix_text
from nashsweep.numerals.text import exact_text
from nashsweep.present.document import marked, name, some
from nashsweep.present.outcome_rows import in_time
from nashsweep.questions.refinements.assessment import Flaw
from nashsweep.questions.refinements.observed_moves import hidden_subgames
from nashsweep.questions.tree_check import TreeCheck, assessed, checked_tree
from nashsweep.timing import Deadline

_LETTERING = marked()


def _is_decided(result: TreeCheck, limit: Deadline) -> bool:
    return in_time(lambda: assessed(result).verdict(limit), None) is not None


def assessment_texts(result: TreeCheck, limit: Deadline) -> Iterator[str]:
    """Nothing, if no beliefs are given and subgame perfection says it all."""
    subject = assessed(result)
    if not (subject.has_beliefs or hidden_subgames(subject.places)):
        return
    opening = "With these beliefs it" if subject.has_beliefs else "It"
    if any(result.left_out) and result:
        yield "Whether it is sequential or perfect Bayesian is not decided, for the same reason."
    elif not _is_decided(result, limit):
        yield "Whether it is sequential could not be decided in time."
    elif result.is_sequential:
        yield f"{opening} is a sequential equilibrium, and so a weak perfect Bayesian one."
        found = [
            f"at {name(b.information_set)}, {_belief(b.probabilities)}" for b in result.beliefs
        ]
        yield from [f"Consistent beliefs that support it: {_listed(found)}."] * bool(found)
    else:
        cause = f": {_cause(result, result.flaw)}" if result.flaw else ""
        if result.is_perfect_bayesian:
            yield f"{opening} is a weak perfect Bayesian equilibrium, but not sequential{cause}."
        elif subject.has_beliefs:
            yield f"{opening} is neither weak perfect Bayesian nor sequential{cause}."
        else:
            yield f"No beliefs make it weak perfect Bayesian, or sequential{cause}."


def _listed(items: Sequence[str], most: int = 12) -> str:
    return "; ".join(items[:most]) + f"; and {len(items) - most:,} more" * (len(items) > most)


def _belief(shares: Mapping[str, Fraction]) -> str:
    is_sure = sum(map(bool, shares.values())) == 1
    return "surely " * is_sure + mix_text(list(shares.values()), list(shares), _LETTERING)


def _cause(result: TreeCheck, flaw: Flaw) -> str:
    who, at = name(checked_tree(result).player_names[flaw.player]), name(flaw.information_set)
    joint, others = " or " if flaw.kind == "no belief" else " and ", list(map(name, flaw.others))
    moves = some([f"{joint.join(map(name, m))} at {name(k)}" for k, m in flaw.moves.items()])
    believing = f", believing {_belief(flaw.belief)}," if flaw.belief else ""
    beside = f", together with what is believed at {some(others)}" * bool(others)
    return {
        "bayes": f"{who}'s information set {at} is on the path, and there Bayes' rule gives "
        + _belief(flaw.belief or {"": Fraction(1)}),
        "gain": f"at information set {at}, {who}{believing} gains "
        f"{_LETTERING.number(flaw.gain or Fraction(0))} by playing {moves}",
        "no belief": f"at information set {at}, whatever {who} believes, {moves} does better",
        "inconsistent": f"no trembles lead to {who}'s belief at information set {at}{beside}",
        "unsupported": f"no beliefs that trembles lead to make it best for {who} to play "
        + moves
        + beside,
    }[flaw.kind]


def assessment_fields(result: TreeCheck, limit: Deadline) -> dict[str, Any]:
    if not _is_decided(result, limit):
        return dict.fromkeys(["is_sequential", "is_perfect_bayesian", "flaw"])
    record = None
    if flaw := result.flaw:
        belief = {node: exact_text(p) for node, p in (flaw.belief or {}).items()} or None
        gain = flaw.gain and exact_text(flaw.gain)
        record = flaw._asdict() | {"player": flaw.player + 1, "gain": gain, "belief": belief}
    return {
        "is_sequential": result.is_sequential,
        "is_perfect_bayesian": result.is_perfect_bayesian,
        "flaw": record,
        "beliefs": belief_records(result.beliefs),
        "trembles": tremble_records(result.trembles),
    }
