"""A document in a notebook. All its cells and sentences are text, never markup."""

import html
from collections.abc import Iterable, Iterator
from itertools import islice

from nashsweep.games.display import printable
from nashsweep.present.document import (
    Block,
    Document,
    Equations,
    Heading,
    Notes,
    Paragraph,
    Table,
    plain,
    worded,
)

NOTEBOOK_ENTRIES = 100
_LEFT = ' style="text-align: left"'


def as_html(document: Document) -> str:
    blocks = Notes([document.heading] * bool(document.heading)), document.opening, *document.blocks
    body = "".join(part for block in blocks for part in _parts(block))
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _elements(tag: str, texts: Iterable[str], attributes: str = "") -> str:
    # An element of its own for each dollar sign keeps MathJax from pairing them.
    safe = (html.escape(printable(plain(text))).replace("$", "<span>$</span>") for text in texts)
    return "".join(f"<{tag}{attributes}>{text}</{tag}>" for text in safe)


def _parts(block: Block) -> Iterator[str]:
    match block:
        case Table():
            yield from _table(block)
        case Notes(sentences):
            yield _elements("p", (worded(sentence, "python") for sentence in sentences))
        case Heading(text):
            yield _elements("h4", [text])
        case Paragraph(text):
            yield _elements("p", [text])
        case Equations(lines):
            items = (f"{label}: " * bool(label) + text for label, text in lines)
            yield f"<ul>{_elements('li', items)}</ul>"


def _table(table: Table) -> Iterator[str]:
    if not (entries := list(islice(table.entries, NOTEBOOK_ENTRIES + 1))):
        return
    yield _elements("p", filter(None, [table.caption]))
    yield "<table><thead>"
    if any(heading for heading, _ in table.groups):
        above = (_elements("th", [text], f' colspan="{n}"{_LEFT}') for text, n in table.groups)
        yield f"<tr>{''.join(above)}</tr>"
    yield f"<tr>{_elements('th', table.header, _LEFT)}</tr></thead><tbody>"
    for rows, _, remark in entries[:NOTEBOOK_ENTRIES]:
        yield from (f"<tr>{_elements('td', row, _LEFT)}</tr>" for row in rows)
        if remark:
            wide = f' colspan="{len(rows[0])}"{_LEFT}'
            yield f"<tr>{_elements('td', [remark], wide)}</tr>"
    yield "</tbody></table>"
    if len(entries) > NOTEBOOK_ENTRIES:
        yield _elements("p", [f"The first {NOTEBOOK_ENTRIES} are shown."])
