"""Check a certificate."""

from typing import Any

from nashsweep.files import PathLike
from nashsweep.games.game import as_game
from nashsweep.questions.trees import as_tree
from nashsweep.solving.certificates import Verdict, verify_reading


def verify(game: Any, certificate: PathLike) -> Verdict:
    """Check, exactly, that a certificate lists all equilibria of the game or tree and no more.

    A false claim gives a false verdict. A file that is no certificate raises InputError.
    """
    return verify_reading(
        lambda of_tree: as_tree(game) if of_tree else as_game(game),
        certificate,
    )
