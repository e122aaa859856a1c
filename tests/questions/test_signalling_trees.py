"""Signalling games with a type of the receiver's, forced moves, and sets whose payoffs vary."""

import itertools
import math
import random
from fractions import Fraction as F

import pytest
from refinement_oracle import SignallingGame
from sequential_oracle import cells, difference, flaw

import nashsweep
from nashsweep import Tree, UnsupportedError
from nashsweep.answers.outcomes import leaf_of
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.tree import sequence_form_of
from nashsweep.timing import no_limit

REFINEMENTS = "sequential", "intuitive", "d1"
# t, k: the sender's and the receiver's type. j: both. m, r: message and reply. S, R: forced moves.
ORDERS = "tkmr ktmr tmkr jmr RtSkRmSRrSR SjmRr".split()


class Model:
    def __init__(self, seed, sizes=((2, 2, 2, 2), (3, 2, 2, 2), (2, 1, 2, 3), (3, 1, 3, 3))):
        rng = random.Random(seed)
        self.types, self.kinds, self.messages, self.replies = map(range, rng.choice(sizes))
        mine, theirs, flat = rng.choice([3, 9]), rng.choice([1, 3]), rng.random() < 0.6
        # If all replies to the first message tie, the payoffs vary within a set.
        self.payoffs = {
            (t, k, m, r): (rng.randint(0, mine), rng.randint(0, theirs) * (m or not flat))
            for t, k, m, r in itertools.product(self.types, self.kinds, self.messages, self.replies)
        }
        self.prior = {
            step: {each: F(2 * (each + 1), len(own) * (len(own) + 1)) for each in own}
            for step, own in (("t", self.types), ("k", self.kinds))
        }
        pairs = itertools.product(self.prior["t"].items(), self.prior["k"].items())
        self.prior["j"] = {f"{t}{k}": p * q for (t, p), (k, q) in pairs}
        self.plans = list(itertools.product(self.replies, repeat=len(self.kinds)))

    def tree(self, order):
        def turn(history):
            known = dict(zip(order, history, strict=False))
            known |= zip("tk", map(int, known.get("j", "")), strict=False)
            if len(history) == len(order):
                return self.payoffs[tuple(known[step] for step in "tkmr")]
            if (step := order[len(history)]) in "tkj":
                return Tree.chance(self.prior[step])
            player = int(step in "rR")
            knows = " ".join(str(known[each]) for each in ("tm", "mkr")[player] if each in known)
            if step in "SR":
                return Tree.move(player, ["wait"], knows=f"{knows} at {len(history)}")
            return Tree.move(player, self.replies if player else self.messages, knows=knows)

        return Tree.from_function(turn)

    def oracle(self):
        """The receiver has no type, but picks a reply for each at once."""

        def paid(t, m, plan):
            each = [(q, self.payoffs[t, k, m, plan[k]]) for k, q in self.prior["k"].items()]
            return [sum(q * pair[player] for q, pair in each) for player in (0, 1)]

        return SignallingGame(
            [[[paid(t, m, plan) for plan in self.plans] for m in self.messages] for t in self.types]
        )

    def play(self, behaviour):
        """As the oracle has it."""
        mixes = {(p, name): list(moves.values()) for p, name, moves, _ in behaviour if moves}
        return mixes | {
            (1, str(m)): [
                math.prod(mixes[1, f"{m} {k}"][r] for k, r in enumerate(plan))
                for plan in self.plans
            ]
            for m in self.messages
        }


def some_pairs(subset, rng):
    """Corners, and points between."""
    faces = leaf_of(subset).faces
    corners = [list(itertools.islice(face.vertices(no_limit), 30)) for face in faces]
    for share in map(F, (0, 0, 0, "1/20", "1/3", "1/2")):
        yield tuple(
            face.polyhedron.own.between(rng.choice(own), rng.choice(own), share)
            for face, own in zip(faces, corners, strict=True)
        )


def has(subset, pair):
    faces = leaf_of(subset).faces
    others = Leaf.alone([face.polyhedron for face in faces], pair).faces
    return all(
        {*other.point.support} <= {*face.point.support} and {*face.replies} <= {*other.replies}
        for face, other in zip(faces, others, strict=True)
    )


def compare(seed, refine):
    """Whether some set was cut."""
    model, rng = Model(seed), random.Random(seed)
    tree, game = model.tree(ORDERS[seed % len(ORDERS)]), model.oracle()
    form, found, fails = sequence_form_of(tree), nashsweep.outcomes(tree, refine), False
    for subset in [*nashsweep.outcomes(tree), *found]:
        for pair in some_pairs(subset, rng):
            play = model.play(form.behaviour(pair))
            passes = game.passes(play, refine)
            assert passes == any(has(each, pair) for each in found)
            fails |= not passes and game.has_sequential_outcome(play)
    assert [flaw(tree, subset) for subset in found] == [None] * len(found)
    assert found.rejected or not fails
    for play in (model.play(each.behaviour) for each in found.rejected):
        assert game.has_sequential_outcome(play) and not game.passes(play, refine)
    return any(face.polyhedron.cuts for each in found for face in leaf_of(each).faces)


@pytest.mark.parametrize("refine", REFINEMENTS)
def test_against_the_definitions(refine):
    assert sum(compare(seed, refine) for seed in range(24)) > 1


@pytest.mark.parametrize("seed", range(6))
def test_the_receivers_types_share_one_belief(seed):
    tree = Model(seed, [(2, 2, 2, 2)]).tree(ORDERS[seed])
    assert difference(tree, nashsweep.outcomes(tree, "sequential"), cells(tree)) is None


def beer_quiche(prior, messages=lambda _: ["beer", "quiche"], replies=lambda _: ["duel", "walk"]):
    """The receiver is bold or shy, and a shy one gets less from a duel."""

    def turn(history):
        if not history:
            return Tree.chance(prior)
        (sender, receiver), *moves = history[0].split(), *history[1:]
        if not moves:
            return Tree.move(0, messages(sender), knows=sender)
        if len(moves) == 1:
            return Tree.move(1, replies(moves[0]), knows=f"{receiver} {moves[0]}")
        strong, duel = sender == "strong", moves[1] == "duel"
        liked = moves[0] == ("beer" if strong else "quiche")
        return liked + 2 * (not duel), (strong != duel) - F(duel * (receiver == "shy"), 2)

    return Tree.from_function(turn)


PRIOR = {"strong bold": 9, "strong shy": 9, "weak bold": 1, "weak shy": 1}


def test_a_correlated_type_is_refused():
    with pytest.raises(UnsupportedError, match=r"correlated.*bold beer.*sequential.*any tree"):
        nashsweep.outcomes(beer_quiche(PRIOR | {"weak shy": 2}), "d1")


@pytest.mark.parametrize("refine", ["intuitive", "d1"])
def test_a_type_with_one_message_and_a_message_with_one_reply(refine):
    def messages(sender):
        return ["tea"] if sender == "odd" else ["beer", "quiche", "tea", "water"]

    def replies(message):
        return ["duel"] if message == "water" else ["duel", "walk"]

    tree = beer_quiche(PRIOR | {"odd bold": 1, "odd shy": 1}, messages, replies)
    found = nashsweep.outcomes(tree, refine)
    assert found[0].play[0].moves["beer"] == found[0].play[1].moves["beer"] == (1, 1)
    assert not any(subset.play[0].moves["quiche"][1] for subset in found)
    assert {b.information_set: b.probabilities for b in found[0].beliefs}["shy tea"]["odd"] == 1
    assert {each.message for each in found.rejected} == {"beer"}


@pytest.mark.parametrize("refine", REFINEMENTS)
def test_types_of_probability_zero_are_left_out(refine):
    def payoffs(prior):
        found = nashsweep.outcomes(tree := beer_quiche(prior), refine)
        assert not any(flaw(tree, subset) for subset in found)
        return sorted(subset.payoff_ranges for subset in found)

    assert payoffs({"odd bold": 0} | PRIOR | {"weak lazy": 0}) == payoffs(PRIOR)


def test_one_equilibrium_is_looked_for_beyond_the_first_nash_equilibrium():
    for seed in range(30):
        model = Model(seed)
        (found,) = nashsweep.outcomes(model.tree("jmr"), "d1", one=True)
        assert model.oracle().passes(model.play(found.behaviour), "d1")
