"""Sequential equilibria by their definition, by brute force, and by Gambit's logit path.

Of nashsweep it uses only a tree's plain nodes. A *set* here is a player and an information set's
name. A *sequence* is a set and a move's number, or () before the player has moved.
"""

import itertools
import random
from collections import defaultdict
from fractions import Fraction
from functools import cache

from flint import fmpq
from refinement_oracle import sets_in
from tree_oracle import random_tree

from nashsweep.games.tree import nodes_of
from nashsweep.games.tree_nodes import CHANCE, END

_MOVERS = "01 001 010 011 0101 0110 0010 201 210 2010 2011 0201 0210 021 0120 20101".split()
_TIED_MOVERS = (
    "201 2010 2011 0201 0210 021 010 0101 1010 0011 0110 001 0010 20101 2001 20011 01010 02010"
).split()


def hidden_tree(seed, most=2500):
    """Nested as in tree_oracle, with hidden moves, and at most so many profiles of supports."""
    rng = random.Random(seed)
    while True:
        tree = _staged(rng) if seed % 4 else random_tree(rng.random(), spread=rng.choice([1, 2]))
        sets, profiles = sets_in(tree), 1
        for _, width in sets.values():
            profiles *= 2**width - 1
        hidden = any(count > 1 and width > 1 for count, width in sets.values())
        if hidden and len({player for player, _ in sets}) == 2 and 20 < profiles <= most:
            return tree


def _staged(rng):
    """A player sees some moves and not others, and many moves end the game, at a fair payoff."""
    movers, spread, swap = rng.choice(_MOVERS), rng.choice([1, 1, 2, 2, 3, 6]), rng.randrange(2)
    exits = defaultdict(lambda: rng.random() < 0.5)
    widths = {}
    signals = defaultdict(lambda: rng.choice(["000", "000", "012", "001", "010"]))

    def grow(depth, known):
        if depth == len(movers):
            return "end", "", (rng.randint(-spread, spread), rng.randint(-spread, spread)), []
        mover = int(movers[depth])
        player = mover if mover == 2 else mover ^ swap
        name = depth if mover == 2 else f"{depth}-{known[player]}"
        children = []
        width = widths.setdefault(name, 2 + (rng.random() < (0.6 if exits[name] else 0.2)))
        for move in range(2 if mover == 2 else width):
            if mover != 2 and not move and exits[name]:
                children.append(("end", "", (rng.randint(0, spread), rng.randint(0, spread)), []))
                continue
            seen = (str(move) if p == player else signals[depth, p][move] for p in (0, 1))
            children.append(grow(depth + 1, [a + b for a, b in zip(known, seen, strict=True)]))
        if mover != 2:
            return player, name, (0, 0), children
        share = Fraction(rng.choice([0, 1, 1, 2, 3, 3, 3, 4, 5, 5]), 6)
        return "chance", (share, 1 - share), (0, 0), children

    return grow(0, ["", ""])


def tied_tree(seed):
    """Its exits tie, so that many of its outcomes are continua that beliefs cut short."""
    rng, widths = random.Random(seed), {}
    movers, spread, swap = rng.choice(_TIED_MOVERS), rng.choice([1, 2, 3, 4]), rng.randrange(2)
    leaving, zero = rng.choice([0.5, 0.8]), rng.choice([0, 0.3, 0.6])
    exits = defaultdict(lambda: rng.choice([0, 1, 1, 2]) if rng.random() < leaving else 0)
    signals = defaultdict(lambda: rng.choice(["000", "000", "000", "012", "001", "010"]))
    shares = defaultdict(lambda: Fraction(rng.choice([1, 2, 3, 3, 4]), 6))
    zeros = [0.7 if rng.random() < 0.25 else zero for _ in range(2)]

    def end(leaver=None):
        paid = [0 if rng.random() < each else rng.randint(-spread, spread) for each in zeros]
        return "end", "", [paid[p] * (p != leaver) for p in (0, 1)], []

    def grow(depth, known):
        if depth == len(movers):
            return end()
        mover, width, children = int(movers[depth]), 2, []
        player = mover if mover == 2 else mover ^ swap
        if mover != 2:
            name = f"{depth}-{known[player]}"
            width = widths.setdefault(name, 2 + (rng.random() < (0.6 if exits[name] else 0.25)))
        for move in range(width):
            if mover != 2 and move < min(exits[name], width - 1) and depth < len(movers) - 1:
                children.append(end(player))
                continue
            seen = (str(move) if p == player else signals[depth, p][move] for p in (0, 1))
            children.append(grow(depth + 1, [a + b for a, b in zip(known, seen, strict=True)]))
        if mover != 2:
            return player, name, (0, 0), children
        return "chance", (shares[depth], 1 - shares[depth]), (0, 0), children

    return grow(0, ["", ""])


class Plain:
    """A tree's nodes by their numbers."""

    def __init__(self, tree):
        self.data = data = nodes_of(tree)
        self.nodes, self.children = data.nodes, defaultdict(list)
        self.members, self.moves, self.before = defaultdict(list), {}, {}
        self.paid, self.last, self.set = [], [], []
        for index, node in enumerate(data.nodes):
            paid, last = ((0, 0), [(), ()]) if not index else self._above(index)
            self.paid.append([a + b for a, b in zip(paid, node.payoffs, strict=True)])
            self.last.append(last)
            self.set.append(key := node.player < CHANCE and (node.player, data.set_at(node).name))
            if key:
                self.moves[key], self.before[key] = data.set_at(node).moves, last[node.player]
                self.members[key] += [index] * bool(node.chance)

    def _above(self, index):
        parent, move, *_ = self.nodes[index]
        self.children[parent].append(index)
        last = list(self.last[parent])
        if key := self.set[parent]:
            last[key[0]] = key, move
        return self.paid[parent], last

    def shares(self, index, play):
        key = self.set[index]
        return play[key] if key else self.data.set_at(self.nodes[index]).probabilities

    def reached(self, play, start=0):
        """Each node that is, with its probability."""
        found, waiting = {}, [(start, Fraction(1))]
        while waiting:
            index, share = waiting.pop()
            found[index] = share
            if self.nodes[index].player != END:
                after = zip(self.children[index], self.shares(index, play), strict=True)
                waiting += [(child, share * p) for child, p in after if p]
        return found

    def worth(self, play, player, start=0):
        ends = self.reached(play, start).items()
        return sum(p * self.paid[i][player] for i, p in ends if self.nodes[i].player == END)

    def most(self, play, player, weights):
        """What the player can get from these nodes, by any moves there and later."""
        total, waiting, choices = 0, list(weights.items()), defaultdict(dict)
        while waiting:
            index, weight = waiting.pop()
            if self.nodes[index].player == END:
                total += weight * self.paid[index][player]
            elif self.nodes[index].player == player:
                choices[self.set[index]][index] = weight
            else:
                after = zip(self.children[index], self.shares(index, play), strict=True)
                waiting += [(child, weight * p) for child, p in after if p]
        return total + sum(
            max(
                self.most(play, player, {self.children[i][move]: w for i, w in nodes.items()})
                for move in range(len(self.moves[key]))
            )
            for key, nodes in choices.items()
        )

    def beliefs(self, trembles):
        """The limits by Bayes' rule, if each move has a weight of c·ε^k, with both players'."""
        terms = [(0, Fraction(1))]
        for parent, move, *_ in self.nodes[1:]:
            key = self.set[parent]
            k, c = trembles[key][move] if key else (0, self.shares(parent, {})[move])
            terms.append((terms[parent][0] + k, terms[parent][1] * c))
        found = {}
        for key, nodes in self.members.items():
            least = min((terms[i][0] for i in nodes), default=0)
            leading = {i: terms[i][1] * (terms[i][0] == least) for i in nodes}
            found[key] = {i: c / sum(leading.values()) for i, c in leading.items()}
        return found

    def flaw(self, trembles):
        """Why these are not the trembles of a sequential equilibrium, or None."""
        play = {key: [c * (k == 0) for k, c in moves] for key, moves in trembles.items()}
        for key, moves in trembles.items():
            if sum(play[key]) != 1 or any(k < 0 or c <= 0 for k, c in moves):
                return f"at {key}, these are no trembles"
        for key, belief in self.beliefs(trembles).items():
            got = sum(p * self.worth(play, key[0], i) for i, p in belief.items() if p)
            if self.most(play, key[0], belief) > got:
                return f"at {key}, the player can do better"
        return None


def play_of(subset):
    return {(b.player, b.information_set): list(b.moves.values()) for b in subset.behaviour}


def flaw(tree, subset):
    """Why a listed behaviour, with its trembles and beliefs, fails Kreps and Wilson's test."""
    plain = Plain(tree)
    trembles = {(p, name): list(moves.values()) for p, name, moves in subset.trembles}
    if {(p, name): tuple(moves) for p, name, moves in subset.trembles} != plain.moves:
        return "the trembles are not those of the tree's moves"
    if {key: [c * (k == 0) for k, c in each] for key, each in trembles.items()} != play_of(subset):
        return "the trembles do not tend to the behaviour"
    listed = {(b.player, b.information_set): b.nodes for b in subset.beliefs}
    for key, belief in plain.beliefs(trembles).items():
        true = {plain.data.history(i): p for i, p in belief.items() if p}
        stated = {history: p for history, p in (listed.get(key) or {}).items() if p}
        if (stated or len(belief) > 1) and stated != true:
            return f"at {key}, the belief is {true}, not {stated}"
    return plain.flaw(trembles)


def is_sequential(tree, subset):
    return flaw(tree, subset) is None


def highest(objective, rows, unknowns):
    """A best point, by Bland's rule, of those ≥ 0 at which each row is ≥ 0. None if there is none.

    The constant of a row has the key 1.
    """
    size, exact = len(unknowns), lambda value: fmpq(*Fraction(value).as_integer_ratio())
    table = [[*(exact(row.get(u, 0)) for u in unknowns), 1, exact(row.get(1, 0))] for row in rows]
    goals = [[*(exact(objective.get(u, 0)) for u in unknowns), 0, 0], [*[0] * size, -1, 0]]
    table = [list(map(fmpq, line)) for line in table + goals]
    free, basic = [*range(size), -1], list(range(size, size + len(rows)))  # -1 is artificial

    def pivot(r, s):
        line, entry = table[r], table[r][s]
        line[s] = fmpq(-1)
        line[:] = [-value / entry for value in line]
        for other in table:
            if other is not line and (factor := other[s]):
                other[s] = 0
                other[:] = [a + factor * b for a, b in zip(other, line, strict=True)]
        free[s], basic[r] = basic[r], free[s]

    def climb(goal):
        while gains := [s for s in range(size + 1) if goal[s] > 0 and free[s] >= 0]:
            s = min(gains, key=free.__getitem__)
            bounds = (r for r in range(len(rows)) if table[r][s] < 0)
            pivot(min(bounds, key=lambda r: (table[r][-1] / -table[r][s], basic[r])), s)

    if rows and table[worst := min(range(len(rows)), key=lambda r: table[r][-1])][-1] < 0:
        pivot(worst, size)
        climb(table[-1])
        if table[-1][-1] < 0:
            return None
        assert -1 in free  # it has the least number, so it leaves as soon as it can
    climb(table[-2])
    values = {b: Fraction(int(line[-1].p), int(line[-1].q)) for b, line in zip(basic, table)}  # noqa: B905
    return {u: values.get(k, Fraction(0)) for k, u in enumerate(unknowns)}


def _value(form, point):
    return sum(c * point[u] for u, c in form.items() if u in point)


def _both_ways(form):
    return [form, {u: -c for u, c in form.items()}]


@cache
def _positive_point(rows, unknowns):
    rows = list(map(dict, rows))
    if any(max(row.values()) <= 0 for row in rows):
        return None
    point = highest({}, [row | {1: sum(row.values())} for row in rows], unknowns)
    return point and {u: value + 1 for u, value in point.items()}


class Side:
    """One player's weights, under which the opponent's moves in a profile of supports are best.

    A *block* has the sequences whose last move outside the supports is the same. A *level* has the
    blocks that vanish equally fast. Every order of the blocks is tried.
    """

    def __init__(self, plain, player, supports):
        self.plain, self.player, self.supports = plain, player, supports
        self.block, self.flows = {(): ()}, defaultdict(list)
        for key, before in plain.before.items():
            for move in range(len(plain.moves[key])) if key[0] == player else ():
                self.block[key, move] = self.block[before] if move in supports[key] else (key, move)
            if key[0] == player:
                flow = {before: -1} | {(key, move): 1 for move in supports[key]}
                self.flows[self.block[before]] += _both_ways(flow)
        self.blocks = list(dict.fromkeys(self.block.values()))
        self.first = self.level(frozenset(), frozenset([()]))
        self.completion = cache(self._completion)

    def earnings(self, starts):
        """The opponent's, by its first moves in the supports."""
        plain, form, waiting = self.plain, defaultdict(Fraction), list(starts)
        while waiting:
            node, key = plain.nodes[index := waiting.pop()], plain.set[index]
            if node.player == END:
                gain = node.chance * plain.paid[index][1 - self.player]
                form[plain.last[index][self.player]] += gain
            moves = self.supports[key] if key else range(len(plain.children[index]))
            moves = moves[:1] if key and key[0] != self.player else moves
            waiting += [plain.children[index][move] for move in moves]
        return form

    def leading(self, key, placed, level):
        """The nodes of the opponent's set that have a positive belief, if this level gives it."""
        blocks = {i: self.block[self.plain.last[i][self.player]] for i in self.plain.members[key]}
        return [i for i in blocks if blocks[i] in level and placed.isdisjoint(blocks.values())]

    def level(self, placed, level):
        """Its rows and its unknowns."""
        plain, rows = self.plain, [row for b in self.blocks if b in level for row in self.flows[b]]
        for key, moves in plain.moves.items():
            if key[0] != self.player and (nodes := self.leading(key, placed, level)):
                each = [
                    self.earnings(plain.children[i][m] for i in nodes) for m in range(len(moves))
                ]
                for good, other in itertools.product(self.supports[key], each):
                    rows.append({u: each[good][u] - other[u] for u in {*each[good], *other}})
        rows = [kept for row in rows if (kept := {u: c for u, c in row.items() if c})]
        return rows, tuple(u for u, block in self.block.items() if block in level)

    def point(self, rows, unknowns):
        return _positive_point(frozenset(frozenset(row.items()) for row in rows), unknowns)

    def next_levels(self, placed):
        ready = [b for b in self.blocks if b not in placed]
        ready = [b for b in ready if self.block[self.plain.before[b[0]]] in placed]
        for size in range(1, len(ready) + 1) if placed else ():
            for level in map(frozenset, itertools.combinations(ready, size)):
                if point := self.point(*self.level(placed, level)):
                    yield level, point

    def _completion(self, placed):
        if len(placed) == len(self.blocks):
            return []
        for level, point in self.next_levels(placed):
            if (rest := self.completion(placed | level)) is not None:
                return [point, *rest]
        return None

    def trembles(self):
        """None if no order of the blocks will do."""
        if (rest := self.completion(frozenset([()]))) is None:
            return None
        levels, found = [self.point(*self.first), *rest], defaultdict(list)
        terms = {u: (k, c) for k, point in enumerate(levels) for u, c in point.items()}
        for key, move in list(self.block)[1:]:
            (k, c), (j, d) = terms[key, move], terms[self.plain.before[key]]
            found[key].append((k - j, c / d))
        return found

    def span(self, above, below, rows, unknowns):
        """Of a ratio, over the closure."""
        rows = [*rows, *_both_ways(below | {1: -1})]
        ends = [_value(above, highest(goal, rows, unknowns)) for goal in _both_ways(above)]
        return ends[1], ends[0]

    def belief_spans(self, key, first):
        """Of the opponent's belief in the set's first node, with these rows for the first level."""
        start = frozenset([()])
        options, seen, waiting = [(frozenset(), start, first)], {start}, [start]
        while waiting:
            for level, _ in self.next_levels(placed := waiting.pop()):
                if self.completion(after := placed | level) is not None:
                    options.append((placed, level, self.level(placed, level)))
                    waiting += {after} - seen
                    seen.add(after)
        for placed, level, system in options:
            above, below = defaultdict(Fraction), defaultdict(Fraction)
            for index in self.leading(key, placed, level):
                sequence, chance = (
                    self.plain.last[index][self.player],
                    self.plain.nodes[index].chance,
                )
                below[sequence] += chance
                above[sequence] += chance * (index == self.plain.members[key][0])
            if below:
                yield self.span(above, below, *system)


class Cell:
    """The sequential equilibria with one profile of supports."""

    def __init__(self, plain, sides, trembles):
        self.plain, self.sides = plain, sides
        self.play = {key: [c * (k == 0) for k, c in moves] for key, moves in trembles.items()}
        self.nodes = frozenset(plain.reached(self.play))
        self.path = [key for key, nodes in plain.members.items() if self.nodes.intersection(nodes)]

    def ranges(self):
        """Of each player's payoff, and of each move on the path."""
        found = {1 - s.player: s.span(s.earnings([0]), {(): 1}, *s.first) for s in self.sides}
        for key in self.path:
            side, before = self.sides[key[0]], {self.plain.before[key]: 1}
            for move in range(len(self.plain.moves[key])):
                found[key, move] = side.span({(key, move): 1}, before, *side.first)
        return found

    def corner(self, rng):
        """The play at a vertex of its closure, which is sequential too."""
        play = dict(self.play)
        for side in self.sides:
            rows, unknowns = side.first
            rows = [*rows, *_both_ways({(): 1, 1: -1})]
            point = highest({u: rng.randint(-9, 9) for u in unknowns}, rows, unknowns)
            for key, before in self.plain.before.items():
                if key[0] == side.player and point.get(before):
                    moves = range(len(self.plain.moves[key]))
                    play[key] = [point.get((key, move), 0) / point[before] for move in moves]
        return play

    def systems_with(self, play):
        """Each player's first level, held to this outcome. None if no equilibrium here has it."""
        if self.nodes != self.plain.reached(play).keys():
            return None
        systems = []
        for side in self.sides:
            rows = list(side.first[0])
            for key in (key for key in self.path if key[0] == side.player):
                for move in side.supports[key]:
                    rows += _both_ways({(key, move): 1, self.plain.before[key]: -play[key][move]})
            systems.append((rows, side.first[1]))
        return systems if all(side.point(*each) for each in systems) else None


def cells(tree, given=({}, {})):
    """All of them. Each is tested against the definition."""
    plain, found = Plain(tree), []
    choices = [
        [(moves.index(given[player][name]),)]
        if name in given[player]
        else [
            s for n in range(len(moves)) for s in itertools.combinations(range(len(moves)), n + 1)
        ]
        for (player, name), moves in plain.moves.items()
    ]
    for each in itertools.product(*choices):
        supports, sides = dict(zip(plain.moves, each, strict=True)), []
        for player in (0, 1):
            if not (side := Side(plain, player, supports)).point(*side.first):
                break
            sides.append(side)
        if len(sides) == 2 and None not in (halves := [side.trembles() for side in sides]):
            trembles = halves[0] | halves[1]
            assert not plain.flaw(trembles)
            found.append(Cell(plain, sides, trembles))
    _positive_point.cache_clear()
    return found


def merged(spans):
    found = []
    for low, high in sorted(spans):
        if found and low <= found[-1][1]:
            low, high = found[-1][0], max(high, found.pop()[1])
        found.append((low, high))
    return found


def belief_ranges(all_cells, play, key):
    """All beliefs in the set's first node that go with the outcome of this play."""
    other = 1 - key[0]
    held = ((cell, cell.systems_with(play)) for cell in all_cells)
    spans = (cell.sides[other].belief_spans(key, each[other]) for cell, each in held if each)
    return merged(itertools.chain.from_iterable(spans))


def listed_ranges(subset):
    found = dict(enumerate(subset.payoff_ranges))
    for player, name, reached, moves, *_ in subset.play:
        found |= {((player, name), k): ends for k, ends in enumerate(moves.values()) if reached}
    return found


def holds(plain, ranges, play, slack=0):
    """Whether the payoffs of this play, and its moves on the path, are within the ranges."""
    values = {player: plain.worth(play, player) for player in (0, 1)}
    for index, share in plain.reached(play).items():
        if (key := plain.set[index]) and share > slack:
            values |= {(key, move): p for move, p in enumerate(play[key])}
    return all(
        key in ranges and ranges[key][0] - slack <= value <= ranges[key][1] + slack
        for key, value in values.items()
    )


def difference(tree, found, all_cells):
    """How a list of outcomes differs from the cells, or None.

    Each range of a listed set must be covered by the cells on its path, and the other way round.
    """
    plain, rng = Plain(tree), random.Random(0)
    listed = [(frozenset(plain.reached(play_of(s))), listed_ranges(s)) for s in found]
    true = [(cell.nodes, cell.ranges()) for cell in all_cells]
    for own, others, fits, fault in (
        (listed, true, frozenset.issuperset, "is not sequential"),
        (true, listed, frozenset.issubset, "is missing"),
    ):
        for nodes, ranges in own:
            near = [each for path, each in others if fits(nodes, path)]
            for key, (low, high) in ranges.items():
                spans = merged(each[key] for each in near if key in each)
                if not any(a <= low and high <= b for a, b in spans):
                    return f"some of {low} to {high} for {key} {fault}, in {ranges}"
    for cell in all_cells:
        for play in (cell.play, cell.corner(rng), cell.corner(rng)):
            if not any(holds(plain, ranges, play) for _, ranges in listed):
                return f"{play} is missing"
    return None


def logit_play(tree, path):
    """At the end of the logit path of the tree in this file, in floats. None if it is lost."""
    import pygambit

    game = pygambit.read_efg(str(path))
    ends = (pygambit.nash.logit_solve(game, maxregret=e).equilibrium for e in (1e-9, 1e-7, 1e-5))
    profile = next((end for end in ends if end is not None), None)
    return profile and {
        (player, name): [float(mix[move]) for move in moves]
        for player, behaviour in enumerate(profile)
        for (name, moves), (_, mix) in zip(
            tree.information_sets[player].items(), behaviour, strict=True
        )
    }
