"""Each kind of answer, with its document."""

from typing import Any

from nashsweep.present.as_html import NOTEBOOK_ENTRIES, as_html
from nashsweep.present.as_text import as_text
from nashsweep.present.outcomes import outcomes_document
from nashsweep.tuning import TUNING

_NOTEBOOK_SECONDS = 3


def shown(answer: Any, style: str) -> str:
    if style == "html":
        return as_html(
            outcomes_document(answer, None, _NOTEBOOK_SECONDS, None, NOTEBOOK_ENTRIES + 1)
        )
    return "\n".join(as_text(outcomes_document(answer, None, TUNING.ranges_seconds), "python"))
