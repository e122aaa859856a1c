"""GameTracer's format: the number of players, their numbers of actions, then all payoffs."""

import re

from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.formats.source import Source
from nashsweep.numerals.text import excerpt

_HEADER = re.compile(r"\s*(\S*)\s*(\S*)\s*(\S*)")


def read_gam(text: str, options: Options) -> Contents:
    source, header = Source(text, options.symbols), _HEADER.match(text)
    assert header  # every part of the pattern may be empty
    if header[1] != "2":
        cause = f"nashsweep solves two-player games; this has {excerpt(header[1])} players"
        raise source.error(header.start(1), cause)
    m, n = (source.strategy_count(header[part], header.start(part)) for part in (2, 3))
    payoffs = source.payoffs(header.end(), m, n, not options.exact_floats).reshaped(2, n, m)
    # One player after the other, with the first player's action changing fastest.
    return Contents([Part(payoffs.select(side).transposed()) for side in (0, 1)], "GameTracer")
