"""An answer that is one table and a few sentences, on a terminal, in LaTeX and in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from nashsweep.games.display import PLAIN, Lettering, html_table
from nashsweep.games.game import Names

NOT_QUICK = "The best Nash equilibrium was not quick to find, so it is not compared."


class Stated(ABC):
    _names: Names

    @abstractmethod
    def _rows(self, lettering: Lettering) -> Iterator[list[str]]:
        """The header comes first."""

    @abstractmethod
    def _sentences(self, lettering: Lettering) -> Iterator[str]: ...

    def _repr_html_(self) -> str:
        header, *rows = self._rows(PLAIN)
        return html_table(header, rows, self._sentences(PLAIN))


def statement_of(answer: Stated, lettering: Lettering) -> tuple[list[list[str]], list[str]]:
    return list(answer._rows(lettering)), list(answer._sentences(lettering))
