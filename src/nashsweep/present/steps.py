"""A worked solution as text."""

import textwrap
from collections.abc import Iterator

from nashsweep.games.display import Lettering
from nashsweep.present.step_sections import Block, Equations, Table, sections_of
from nashsweep.present.table import WIDTH, aligned, heading
from nashsweep.questions.explain.steps import Steps

_GLUE = "\0"  # for a space in a formula, where a line must not break; no printed name has it


def steps_text(steps: Steps, origin: str) -> Iterator[str]:
    yield heading(steps.names, origin)
    lettering = Lettering(typeset=lambda formula: formula.replace(" ", _GLUE))
    for title, blocks in sections_of(steps, lettering):
        yield from ("", title, "-" * len(title))
        for before, block in zip([None, *blocks], blocks, strict=False):
            yield from [""] * (before is not None and not isinstance(block, Equations))
            yield from (line.replace(_GLUE, " ") for line in _lines(block))


def _lines(block: Block) -> list[str]:
    if isinstance(block, Table):
        rows = [[cell.replace(_GLUE, " ") for cell in row] for row in block.rows]
        return aligned([[first, "|", *others] for first, *others in rows])
    if isinstance(block, Equations):
        rows = [[f"{label}:"] * bool(label) + [formula] for label, formula in block.lines]
        return [f"    {line}" for line in aligned(rows)]
    return textwrap.wrap(block, WIDTH, break_on_hyphens=False, break_long_words=False)
