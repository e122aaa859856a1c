"""A reader's advice names the command's options. On the page it names the dialog's controls."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from nashsweep.errors import InputError, NashsweepWarning, warn
from nashsweep.formats.bayesian import KNOWS
from nashsweep.formats.parts import DECIMALS, LAYOUTS, NAMES
from nashsweep.formats.reading import INPUT_FORMATS
from nashsweep.numerals.symbols import MissingValues

# As index.html labels them. The dialog shows its controls if a refusal has these quotation marks.
_CONTROLS = {
    "zero-sum": "Zero-sum",
    "symmetric": "Symmetric",
    "layout": "Layout",
    "names": "Names",
    "decimal": "Decimal mark",
    "input-format": "Format",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "knows": "Who knows the type",
}
_VALUES = "|".join([*LAYOUTS, *NAMES, *DECIMALS, *INPUT_FORMATS, *KNOWS])
_OPTION = re.compile(
    rf"(?<!\S)(add )?--({'|'.join(_CONTROLS)})\b(?: ({_VALUES})(?![\w-]))?(?: \(\w+=\))?"
)
_SET = "give its symbols values with --set (values=)"
_WHERE = " That is under “Open…”, “How to read it”."


def _control(option: re.Match[str]) -> str:
    verb, name, value = option.groups()
    return f"{'tick ' if verb else ''}“{_CONTROLS[name]}{f': {value}' if value else ''}”"


def in_page_words(message: str, where: str = "") -> str:
    """`where` is added if a control is named."""
    worded, count = _OPTION.subn(_control, message.replace(_SET, "type it into its cell"))
    return worded + where * bool(count)


@contextmanager
def advising_the_page() -> Iterator[None]:
    """Rewords the errors and warnings of what is read inside."""
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
    except MissingValues:
        raise
    except InputError as error:
        raise InputError(in_page_words(str(error))) from None
    for warning in caught:
        if issubclass(warning.category, NashsweepWarning):
            warn(in_page_words(str(warning.message), _WHERE))
