"""The arrays of a search, and what their entries mean. This file needs no Numba.

A *side* is one player's polyhedron. Its variables are that player's probabilities, and then the
opponent's regrets. Side 0's come first, then side 1's. A variable's *partner* is the regret of the
strategy whose probability it is, or the reverse: at an equilibrium one of the two is zero.
In a tree, read moves for strategies, and the weights of a plan for probabilities.
"""

from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# Flags of a variable. The first two are proved facts; the others only steer.
ZERO, NONZERO = 1, 2
REMOVED = 4  # from the dictionary: as a zero, or as a bound that cannot be reached
PARKED = 8  # removed while it was nonbasic
FACET = 16  # seen zero at a vertex without ties
PASSED = 32  # seen zero while all that is NONZERO was positive
POSITIVE = 64  # seen so
CHOSEN = 128  # zero by a split
ALL_FLAGS = 255

# Entries of `Stack.control`.
TOP, WORK, PAUSE_AT, WRITTEN, STALLED, ASKED_ROW, ASKED_FOR, ASKED_AIM, CURSOR, ASKING, UNPAIRED = (
    range(11)
)

# Why the kernel returns.
GO_ON, DONE, PAUSED, LEAF, NEEDS_PROOF, HARD, FULL, CLOSED, BRANCHING = range(9)
# Values of ASKING: whether Python wants to see each node before it is split.
NEVER, BEFORE_EACH, ASKED = range(3)
# What a proof is for: to close the node, to close it if a variable is zero, to show one zero.
CLOSING, PROBING, VANISHING = range(3)

TIGHT_SHARE = 0.2  # of a node's work that lies in its tight half, as in random games
LEAF_WASTE = 10  # where another node counts 1
PLAYERS_LEAN = 10  # the weight of a player's average move, beside that of the move itself

# Columns of `Payoffs.sets`: the variable of the move before or −1, the span of the set's own, and
# that of its approaches, which starts at −1 if the opponent need not move to get there.
BEFORE, FIRST_MOVE, END_MOVE, FIRST_APPROACH, END_APPROACH = range(5)

# Columns of `Stack.seen`, over the vertices visited on a node's face.
TOTAL, SQUARES, LEAST = range(3)

LANES = 4  # a dictionary's columns are filled up with zeros to a multiple of this
LIMB_BITS = 30
MOST_WEIGHT = 2**31 - 1  # of all of a deviation's weights together, so that no sum overflows


class Payoffs(NamedTuple):
    """For each side the opponent's payoffs, one opposing strategy after the other."""

    sizes: Array  # [side]: the number of its own strategies
    partners: Array
    limbs: Array  # [side, limb, cell]: exactly, from the lowest limb; only the last has a sign
    tied: Array  # [side]: whether own strategies often meet equal payoffs, in a matrix
    orders: Array  # [side, cell]: if tied, a payoff's exact place among those of its own strategy
    lots: Array  # [side, own strategy]: its place in a shuffled order
    drawn: Array  # [side, place]: the reverse
    heights: Array  # [side]: the length of a column of its dictionaries
    sets: Array  # [set]: an information set, as in the columns below, with those before it earlier
    first_sets: Array  # [side], and the end
    approaches: Array  # the opponent's moves that can lead to a set, set after set
    ranks: Array  # [variable]: a move of a lower rank is split on first


class Stack(NamedTuple):
    """The waiting nodes, by level, and room to work."""

    tables: Array  # [level, side, cell]: the values, then a column for each nonbasic variable
    basic: Array  # [level, side, row]
    nonbasic: Array  # [level, side, column], from 1: the free ones, then the regrets fixed at zero
    counts: Array  # [level, side]: of the rows, the free columns and all columns
    flags: Array  # [level, variable]
    seen: Array  # [level, variable]
    shares: Array  # [level]
    control: Array
    trial: Array  # flags, under an assumption
    guess: Array  # a deviation in floats
    weights: Array  # a deviation in integers
    gains: Array  # its product with the payoffs
    rests: Array
    totals: Array  # [move, limb]: in a tree, a move's gain with the least gains after it
    queue: Array
    probes: Array  # the variables that wait for one
    obstacles: Array  # [side, pair]: an own strategy against which the pair's deviation loses
    survived: Array  # [variable]: at this node, how often it was among the last that a chain left
    leans: Array  # [variable]: the waste of splits on this probability, less that on its regret
    dimensions: Array  # [side]: of the faces of the last leaves, on average
    settled: Array  # [opposing strategy]: whether it pays as a tight one, against all not out
    text: Array  # the proof, as bytes; empty if none is kept
