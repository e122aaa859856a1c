"""Any answer in any format, from its document or its JSON."""

from collections.abc import Iterable
from importlib import import_module

from nashsweep.present.as_text import as_text
from nashsweep.present.document import Document, Kind, Showing

_NOTEBOOK_SECONDS = 3
# Each lists its `KINDS`. They are imported in turn, so that a small game waits for few of them.
_MODULES = """
    equilibria concepts outcomes facts checks explanations induction regimes steps sequential_steps
    cases
""".split()


def _kind(answer: object) -> Kind:
    tables = (import_module(f"nashsweep.present.{name}").KINDS for name in _MODULES)
    kind: Kind = next(kinds[type(answer)] for kinds in tables if type(answer) in kinds)
    return kind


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
