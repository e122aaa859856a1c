"""Why the intuitive criterion or D1 rejects an equilibrium, in words."""

from collections.abc import Callable, Iterator

from nashsweep.answers.outcomes import D1Rejection, Outcomes, Rejection
from nashsweep.answers.play import grouped
from nashsweep.games.display import Lettering, mix_text

_STRIKING_OUT = (
    "A type is struck out in favour of one that would gain by the message whenever the first would "
    "gain or break even."
)


def rejection_texts(found: Outcomes, lettering: Lettering) -> Iterator[str]:
    name = lettering.name
    for each in found.rejected:
        plays = "; ".join(
            f"at {name(where)}, {mix_text(list(moves.values()), list(moves), lettering)}"
            for _, where, moves, reached in each.behaviour
            if moves and reached and len(moves) > 1
        )
        reason = (
            _unintuitive(each, name) if isinstance(each, Rejection) else _against_d1(each, name)
        )
        yield (
            f"Rejected{', as part of a set' * each.partly}, with payoffs "
            f"{' and '.join(map(lettering.number, each.payoffs))}: {plays}. {reason}"
        )
    if found.rejected and found.refinement == "d1":
        yield _STRIKING_OUT


def _unintuitive(rejection: Rejection, name: Callable[[str], str]) -> str:
    gainer, tempted = name(rejection.type), " or ".join(map(name, rejection.tempted))
    return (
        f"Type {gainer} would send {name(rejection.message)}: only {tempted} could gain or break "
        f"even by that, and every best reply to such a belief pays {gainer} more."
    )


def _against_d1(rejection: D1Rejection, name: Callable[[str], str]) -> str:
    by, message = rejection.struck_out, name(rejection.message)
    struck = ", and ".join(
        f"{' and '.join(map(name, types))} in favour of {name(by[types[0]])}"
        for types in grouped(by, by.get)
    )
    belief = "belief on " + " or ".join(map(name, rejection.left))
    if not (gainers := " or ".join(map(name, rejection.gainers))):
        return f"After {message}, D1 strikes out {struck}, and the given reply fits no {belief}."
    return (
        f"Type {gainers} would send {message}: D1 strikes out {struck}, and under every best reply "
        f"to a {belief}, type {gainers} gains."
    )
