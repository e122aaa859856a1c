"""Each kind of answer with its document and its JSON, and so in every format."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.outcomes import Outcomes
from nashsweep.answers.regimes import Regimes
from nashsweep.answers.solution import Solution
from nashsweep.answers.stored.concepts import concept_json
from nashsweep.answers.stored.outcomes import outcomes_json
from nashsweep.answers.stored.regimes import regimes_json
from nashsweep.answers.stored.solutions import solution_json, subsets_json
from nashsweep.answers.subsets import Subsets
from nashsweep.present import checks, concepts, equilibria, explanations, facts
from nashsweep.present.as_text import as_text
from nashsweep.present.document import Document, Showing
from nashsweep.present.induction import induction_document
from nashsweep.present.outcomes import outcomes_document
from nashsweep.questions.approximation import Approximation
from nashsweep.questions.check import Check
from nashsweep.questions.correlated_check import CorrelatedCheck
from nashsweep.questions.dominance import Undominated
from nashsweep.questions.explain.path_graph import PathGraph
from nashsweep.questions.induction import Induction
from nashsweep.questions.info import Info
from nashsweep.questions.trace import Trace
from nashsweep.questions.tree_check import TreeCheck
from nashsweep.solving.certificates import Verdict

_NOTEBOOK_SECONDS = 3


class _Kind(NamedTuple):
    document: Callable[[Any, Showing], Document]
    json: Callable[[Any, Showing], Iterable[str]] | None = None


def _concept_json(found: Any, showing: Showing) -> Iterable[str]:
    return concept_json(found, showing.decimals)


_KINDS: dict[type, _Kind] = {
    Solution: _Kind(
        equilibria.solution_document, lambda a, s: solution_json(a, s.decimals, s.tree)
    ),
    Subsets: _Kind(
        equilibria.subsets_document, lambda a, s: subsets_json(a, s.decimals, s.indices, s.tree)
    ),
    Outcomes: _Kind(outcomes_document, lambda a, s: outcomes_json(a, s.decimals, s.indices)),
    Correlated: _Kind(concepts.correlated_document, _concept_json),
    Stackelberg: _Kind(concepts.stackelberg_document, _concept_json),
    MaxEntropy: _Kind(concepts.entropy_document, _concept_json),
    Check: _Kind(checks.check_document, checks.check_json),
    TreeCheck: _Kind(checks.tree_check_document, checks.tree_check_json),
    CorrelatedCheck: _Kind(checks.advice_document, checks.advice_json),
    Verdict: _Kind(checks.verdict_document),
    Info: _Kind(facts.info_document, facts.info_json),
    facts.TestedInfo: _Kind(facts.info_document, facts.info_json),
    Approximation: _Kind(facts.approximation_document, facts.approximation_json),
    Undominated: _Kind(facts.dominance_document, facts.dominance_json),
    Trace: _Kind(explanations.trace_document, explanations.trace_json),
    PathGraph: _Kind(explanations.graph_document, explanations.graph_json),
    explanations.Path: _Kind(explanations.path_document, explanations.path_json),
    explanations.Polyhedra: _Kind(explanations.polyhedra_document, explanations.polyhedra_json),
    Induction: _Kind(induction_document),
}


def _kind(answer: object) -> _Kind:
    if type(answer) in _KINDS:
        return _KINDS[type(answer)]
    if isinstance(answer, Regimes):
        from nashsweep.present.regimes import regimes_document  # late: others need none of it

        return _Kind(regimes_document, lambda found, _: regimes_json(found))
    from nashsweep.present.steps import steps_document  # late, likewise
    from nashsweep.present.steps_json import steps_json

    return _Kind(steps_document, lambda steps, _: steps_json(steps))


def formats_of(answer: object) -> tuple[str, ...]:
    return "table", *["json"] * bool(_kind(answer).json), "latex"


def document_of(answer: object, showing: Showing) -> Document:
    document = _kind(answer).document(answer, showing)
    if showing.then is None:
        return document
    further = _kind(showing.then).document(showing.then, showing)
    return document._replace(blocks=[*document.blocks, *further.blocks])


def answer_lines(answer: object, showing: Showing) -> Iterable[str]:
    """As the command writes them."""
    if showing.style == "json" and (json := _kind(answer).json):
        return json(answer, showing)
    if showing.style == "latex":
        from nashsweep.present.as_latex import as_latex  # late: start-up should not wait for it

        return as_latex(document_of(answer, showing))
    return as_text(document_of(answer, showing))


def shown(answer: object, style: str) -> str:
    """In Python, as a "table" or as "html"."""
    if style == "table":
        return "\n".join(as_text(document_of(answer, Showing()), "python"))
    from nashsweep.present.as_html import NOTEBOOK_ENTRIES, as_html  # late, likewise

    showing = Showing(style=style, seconds=_NOTEBOOK_SECONDS, most=NOTEBOOK_ENTRIES + 1)
    return as_html(document_of(answer, showing))
