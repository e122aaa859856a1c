"""Gambit's saved games: an .efg or .nfg file inside XML, beside colours and stored analyses."""

import html
import re

from nashsweep.errors import InputError

# Gambit writes the game without escaping & and <, so an XML parser would refuse some of its files.
_OPENING = re.compile(r"<!--.*?(?:-->|\Z)|<([en]fg)file\s*+>", re.DOTALL)
_ESCAPE = re.compile(r"&(?:amp|lt|gt|apos|quot|#[0-9]{1,7}|#x[0-9a-fA-F]{1,6});")


def embedded_game(text: str) -> tuple[str, str]:
    """The game's text, on the lines where it stood, and its format."""
    openings = [found for found in _OPENING.finditer(text) if found[1]]
    if len(openings) != 1:
        raise InputError(
            f"a .gbt file needs one <efgfile> or <nfgfile>, but this has {len(openings)}"
        )
    start, style = openings[0].end(), openings[0][1]
    margin = "\n" * text.count("\n", 0, start)
    if (end := text.find(f"</{style}file", start)) < 0:
        raise InputError(f"line {len(margin) + 1}: <{style}file> is never closed")
    game = text[start:end]
    if game.lstrip().startswith("<![CDATA["):
        return margin + game.replace("<![CDATA[", "", 1).rstrip().removesuffix("]]>"), style
    if '"' in game:  # then an escaped quotation mark is part of a name
        game = game.replace("&quot;", '\\"')
    return margin + _ESCAPE.sub(lambda found: html.unescape(found[0]), game), style
