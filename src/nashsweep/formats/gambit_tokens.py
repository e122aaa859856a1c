"""The words, quoted texts and braces of Gambit's files."""

import re
from collections.abc import Iterator
from typing import Any

from nashsweep.formats.source import Source
from nashsweep.numerals.text import excerpt

_TOKEN = re.compile(r'[\s,]*+("(?:[^"\\]++|\\.)*+"|[{}"]|[^\s{}",]*+)', re.DOTALL)
_ESCAPE = re.compile(r'\\(["\\])')


class Tokens:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.seek(0)

    def seek(self, offset: int) -> None:
        match = _TOKEN.match(self.source.text, offset)
        assert match  # the pattern also matches nothing, at the end
        self.next, self.offset = match[1], match.start(1)

    def take(self) -> str:
        token = self.next
        self.seek(self.offset + len(token))
        return token

    def expect(self, found: bool, what: str) -> str:
        if self.next == '"':
            raise self.source.error(self.offset, "this quotation mark is never closed")
        if not found:
            seen = excerpt(self.next) if self.next else "the end of the file"
            raise self.source.error(self.offset, f"expected {what}, found {seen}")
        return self.take()

    def text(self, what: str) -> str:
        return _ESCAPE.sub(r"\1", self.expect(self.next.startswith('"'), f"{what} in quotes")[1:-1])

    def braces(self, what: str) -> Iterator[None]:
        """Loop over the items between a pair of braces."""
        self.expect(self.next == "{", f"'{{' before {what}")
        while self.next not in ("}", ""):
            yield
        self.expect(self.next == "}", f"'}}' after {what}")

    def value(self) -> Any:
        """A formula with spaces in it stands in quotes."""
        offset, word = self.offset, self.expect(self.next not in ("", "}"), "a number")
        quoted = word[0] == '"' and self.source.symbols.is_for(word[1:-1])
        return self.source.value(word[1:-1] if quoted else word, offset)

    def prologue(self, kind: str, version: int) -> tuple[str, list[str]]:
        """The title and the two players."""
        self.expect(self.next.upper() == kind, f"'{kind}'")
        self.expect(self.next == str(version), f"the format version {version}")
        self.expect(self.next.upper() in ("R", "D"), "'R' or 'D'")
        title, offset = self.text("the title"), self.offset
        players = [self.text("a player's name") for _ in self.braces("the players")]
        if len(players) != 2:
            cause = f"nashsweep solves two-player games; this has {len(players)}"
            raise self.source.error(offset, cause)
        return title, players
