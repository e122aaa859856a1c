"""Short ways to the equilibria of a tree that make no barred move. There may be none."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from itertools import islice

from nashsweep.engines.constant_sum import optimal_plans
from nashsweep.engines.paths.double_oracle import solved_on
from nashsweep.engines.paths.lemke import lemke_equilibrium
from nashsweep.engines.protocol import Engine, in_this_process, pair_in
from nashsweep.engines.turns import Contestant, finished, in_turns
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.solving.pausing import pausable
from nashsweep.timing import CheckTime


def _allowed(form: SequenceForm) -> list[list[int]]:
    sides = zip(form.constraints, form.barred, strict=True)
    return [own.usable(set(range(own.size)) - barred) for own, barred in sides]


def forced_plan(form: SequenceForm) -> tuple[int, Mixture] | None:
    """A player who is left a single plan, with that plan."""
    for player, moves in enumerate(_allowed(form)):
        if form.barred[player] and moves == form.constraints[player].pure_plan(set(moves)):
            return player, Mixture.of((i, 1) for i in moves)
    return None


def subset_with(
    form: SequenceForm, player: int, plan: Mixture, check_time: CheckTime
) -> Leaf | None:
    """All equilibria in which the player has this plan."""
    own, other = Face(form.polyhedra[player], plan, []), form.polyhedra[1 - player]
    rows = other.own.usable(set(own.replies) - form.barred[1 - player])
    if not (face := rows and other.face(rows, plan.support, check_time)):
        return None
    return Leaf((face, own) if player else (own, face))


def optimal_within(form: SequenceForm, whole: Leaf, check_time: CheckTime) -> Leaf | None:
    """Of a constant-sum tree, from all its equilibria.

    A player's allowed optimal plans, if there are any, are those that are optimal once it has only
    their moves. Floats guide that LP, and are much faster than exact pivots in a wide face.
    """
    faces = list(whole.faces)
    for player, (side, barred) in enumerate(zip(form.polyhedra, form.barred, strict=True)):
        support, tight = whole.pair[player].support, whole.pair[1 - player].support
        if barred.isdisjoint(support):
            continue
        if not (rows := side.own.usable(set(support) - barred)):
            return None
        kept = (range(side.other.size), rows) if player else (rows, range(side.other.size))
        pair = solved_on(form.polyhedra, kept, optimal_plans, check_time)
        face = Face(side, pair[player]) if pair else side.face(rows, tight, check_time)
        if not (face and set(tight).issubset(face.replies)):
            return None
        faces[player] = face
    return Leaf(tuple(faces))


def one_allowed(
    form: SequenceForm, searches: Sequence[Engine], check_time: CheckTime
) -> tuple[str, Leaf | None]:
    """With its method. Only a whole search shows that there is none, so the orders take turns."""
    for kept in (_allowed(form), list(map(range, form.sizes))):
        pair = solved_on(form.polyhedra, kept, lemke_equilibrium, check_time)
        if pair and form.allows(pair) and (leaf := Leaf.alone(form.polyhedra, pair)).is_equilibrium:
            return "lemke", leaf
    ways = [Contestant(pausable(partial(_first, each), check_time)) for each in searches]
    pairs = finished(in_turns(ways), check_time)
    return ("first found", Leaf.alone(form.polyhedra, pairs[0])) if pairs else ("search", None)


def _first(search: Engine, check_time: CheckTime) -> list[Pair]:
    with closing(in_this_process(search, check_time)) as steps:
        return list(islice((pair_in(found) for step, _ in steps for found in step.found), 1))
