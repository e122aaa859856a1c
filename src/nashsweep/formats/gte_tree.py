"""Game Theory Explorer's trees: nested nodes, each of which names the move that leads to it."""

from typing import Any
from xml.etree.ElementTree import Element

from nashsweep.errors import InputError
from nashsweep.formats.owners import side_of
from nashsweep.formats.parts import Options
from nashsweep.formats.xml_elements import error_at, line_of
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import NO_PAYOFFS, Payoffs
from nashsweep.messages import Message
from nashsweep.numerals.text import excerpt
from nashsweep.numerals.words import as_printed

_CHANCE = "chance"  # as a player, who may also be left out


def tree_players(form: Element, listed: list[str]) -> list[str]:
    """Old files do not list them. Then the first to appear is player 1, unless the names tell."""
    if not listed:
        named = (each.get("player", _CHANCE) for each in form.iter())
        listed = [name for name in dict.fromkeys(named) if name != _CHANCE]
        listed = listed[:: -1 if list(map(side_of, listed)) == [1, 0] else 1]
    if len(listed) != 2:
        raise InputError(f"nashsweep solves two-player games; this has {len(listed)}")
    if listed[0] == listed[1] != "":
        raise InputError(f"both players are named {excerpt(listed[0])}, so their moves are mixed")
    return listed


class GteTree:
    def __init__(self, form: Element, players: list[str], options: Options) -> None:
        self._form, self._options = form, options
        self._sides = {"1": 0, "2": 1} | {name: side for side, name in enumerate(players) if name}
        self._builder = TreeBuilder("line {}".format, options.assume)
        self._outcomes: dict[str, Payoffs] = {}
        self._lone_names: set[tuple[int, str]] = set()
        self._owners: dict[str, int] = {}  # one node of a set may name the player for all
        for node in form.iter("node"):
            side, label = self._side(node), node.get("iset")
            if side is not None and label and self._owners.setdefault(label, side) != side:
                raise error_at(node, f"both players move in the information set {excerpt(label)}")

    def read(self) -> TreeBuilder:
        waiting, unpaid = _children(self._form), []
        if len(waiting) != 1:
            raise error_at(self._form, f"a tree needs one root, but this has {len(waiting)}")
        while waiting:
            node = waiting.pop()
            children, payoffs = _children(node), self._payoffs(node)
            if children:
                self._branch(node, children, payoffs or NO_PAYOFFS)
            else:
                self._builder.end(payoffs or NO_PAYOFFS)
                unpaid += [node] * (payoffs is None)
            waiting += reversed(children)
        if unpaid:
            text = f"An end of the tree with no payoffs pays 0, first at line {line_of(unpaid[0])}."
            self._options.assume(Message(text, code="pays-zero"))
        return self._builder

    def _side(self, element: Element) -> int | None:
        """None for chance."""
        name = element.get("player", "").strip()
        if name not in self._sides and name.lower() not in ("", _CHANCE):
            raise error_at(element, f"{excerpt(name)} is not one of the two players")
        return self._sides.get(name)

    def _branch(self, node: Element, children: list[Element], payoffs: Payoffs) -> None:
        label, name = node.get("iset") or None, node.get("isetName", "")
        side = self._owners.get(label or "", self._side(node))
        for child in children:
            if side is None and "prob" not in child.attrib:
                raise error_at(child, "the node above has no player, so this move needs a prob")
            if side is not None and "prob" in child.attrib:
                raise error_at(child, "this move has a prob, but a player makes it, not chance")
        moves = [child.get("move", "").strip() for child in children]
        if side is None:
            shares = [self._number(child, child.attrib["prob"]) for child in children]
            decimals = any("." in child.attrib["prob"] for child in children)
            self._builder.chance(line_of(node), moves, shares, decimals, payoffs)
            return
        if name and not label:
            if (side, name) in self._lone_names:
                cause = f"two nodes have the isetName {excerpt(name)}, but no iset; add one to each"
                raise error_at(node, cause)
            self._lone_names.add((side, name))
        self._builder.decision(line_of(node), side, label, name, moves, payoffs)

    def _payoffs(self, node: Element) -> Payoffs | None:
        given, number = node.findall("payoff"), node.get("outcomeId")
        if not given:
            return self._outcomes.get(number or "")
        values = {self._side(p): self._number(p, p.get("value", p.text or "")) for p in given}
        if len(given) != 2 or set(values) != {0, 1}:
            raise error_at(node, "expected one <payoff> for each of the two players")
        if number:
            self._outcomes[number] = values[0], values[1]
        return values[0], values[1]

    def _number(self, element: Element, text: str) -> Any:
        try:
            value = self._options.symbols.read(text, lambda: f"line {line_of(element)}")
        except ValueError as cause:
            raise error_at(element, str(cause)) from None
        return value if self._options.exact_floats else as_printed(text.strip(), value)


def _children(parent: Element) -> list[Element]:
    for child in parent:
        if child.tag not in ("node", "outcome", "payoff"):
            cause = f"expected <node>, <outcome> or <payoff>, found {excerpt(child.tag)}"
            raise error_at(child, cause)
    return [child for child in parent if child.tag != "payoff"]
