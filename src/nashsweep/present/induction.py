"""Backward induction in sentences, as `--steps` prints it."""

from collections.abc import Iterator, Sequence

from nashsweep.games.display import Lettering, history_text
from nashsweep.games.perturbation import nearby_sentences
from nashsweep.games.tree import Tree, nodes_of
from nashsweep.games.tree_nodes import Payoffs
from nashsweep.present.document import Document, Kind, Notes, Showing, marked, name
from nashsweep.present.outcomes import tree_document
from nashsweep.questions.induction import Induction, InductionStep

_MOST_STEPS, _FIRST_STEPS, _LAST_STEPS = 60, 15, 25
_MOST_MOVES = 8
_LISTS_ALL = "nashsweep outcomes --refine subgame-perfect lists all."


def induction_document(steps: Induction, showing: Showing) -> Document:
    words = _Words(steps.tree, marked(showing.decimals))
    if not steps:
        payoffs = words.pair(nodes_of(steps.tree).nodes[0].payoffs)
        return tree_document(steps.tree, [Notes([f"Nobody moves. The payoffs are {payoffs}."])])
    first, second = map(name, steps.tree.player_names)
    start = f"Backward induction, from the last moves to the first. Pairs are ({first}, {second})."
    numbered = list(enumerate(steps, 1))
    if is_long := len(steps) > _MOST_STEPS:
        del numbered[_FIRST_STEPS:-_LAST_STEPS]
    texts = [f"{number:,}. {words.step(step)}" for number, step in numbered]
    if is_long:
        gap = f"{_FIRST_STEPS + 1} to {len(steps) - _LAST_STEPS:,}"
        texts.insert(-_LAST_STEPS, f"… Steps {gap} are left out. backward_induction gives all.")
    end = *nearby_sentences(steps[0].perturbation), " ".join(words.result(steps)), _ties_text(steps)
    return tree_document(steps.tree, [Notes([start]), Notes(texts), Notes(end, verdict=-2)])


def _joined(items: Sequence[str]) -> str:
    if len(items) > _MOST_MOVES:
        items = [*items[: _MOST_MOVES - 2], f"{len(items) - _MOST_MOVES + 2:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _name(move: str) -> str:
    return history_text([move])


def _tie_matters(step: InductionStep) -> bool:
    return any(step.options[move] != step.payoffs for move in step.best)


class _Words:
    def __init__(self, tree: Tree, lettering: Lettering) -> None:
        self._players, self._number = list(map(name, tree.player_names)), lettering.number

    def pair(self, payoffs: Payoffs) -> str:
        return "({}, {})".format(*map(self._number, payoffs))

    def step(self, step: InductionStep) -> str:
        history = step.history
        place = f"After {history_text(history)}" if history else "At the start"
        subject = "this point" if history[1:] else history_text(history) or "the game"
        worth = f"So {subject} is worth {self.pair(step.payoffs)}"
        if step.player is not None:
            return f"{place}, {self._decision(step, step.player)} {worth}."
        draws = [
            f"{_name(move)} with probability {self._number(p)} for {self.pair(step.options[move])}"
            for move, p in step.probabilities.items()
        ]
        return f"{place}, chance draws {_joined(draws)}. {worth} on average."

    def _decision(self, step: InductionStep, player: int) -> str:
        who, choice, moves = self._players[player], _name(step.best[0]), list(step.options)
        if len(moves) == 1:
            return f"{who} can only play {choice}."
        if len(moves) > _MOST_MOVES:  # then the best are shown
            moves.sort(key=lambda move: -step.options[move][player])
        each = [f"{_name(move)} ({self._number(step.options[move][player])})" for move in moves]
        compares = f"{who} compares {_joined(each)}"
        if len(step.best) == 1:
            return f"{compares}, and picks {choice}."
        effect = "which give the same payoffs"
        if _tie_matters(step):
            others = [self._number(step.options[move][1 - player]) for move in step.best]
            effect = f"which give {self._players[1 - player]} {_joined(others)}"
        tied = _joined(list(map(_name, step.best)))
        return f"{compares}, and is indifferent between {tied}, {effect}. We follow {choice}."

    def result(self, steps: Sequence[InductionStep]) -> Iterator[str]:
        path, payoffs = list[str](), self.pair(steps[-1].payoffs)
        for step in (each for each in reversed(steps) if each.reached):
            if step.choice is None:
                if path:
                    yield f"Play begins with {history_text(path)}, and then depends on chance."
                yield f"The expected payoffs are {payoffs}."
                return
            path.append(step.choice)
        yield f"The path of play is {history_text(path)}, and the payoffs are {payoffs}."


def _ties_text(steps: Sequence[InductionStep]) -> str:
    """A tie off the path need not change the outcome, so it only may."""
    if not (ties := [step for step in steps if len(step.best) > 1]):
        return "There are no ties, so this is the only subgame perfect equilibrium."
    lead, on_path = "At each tie this follows the first best move.", [s for s in ties if s.reached]
    if not any(map(_tie_matters, ties)):
        same = "No tie changes a payoff, so all subgame perfect equilibria have these payoffs"
        return f"{lead} {same}" + (
            f", but their paths differ: {_LISTS_ALL}" if on_path else " and this outcome."
        )
    if on_path:
        return f"{lead} Ties give several subgame perfect outcomes, and this is one: {_LISTS_ALL}"
    return (
        f"{lead} A tie off the path changes what a player gets there, so there may be other "
        f"subgame perfect outcomes: {_LISTS_ALL}"
    )


KINDS = {Induction: Kind(induction_document)}
