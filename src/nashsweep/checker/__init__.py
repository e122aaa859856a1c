"""Check a certificate. This folder stands alone; docs/certificates.md gives its files' order."""

from typing import Any

from .boxes import check_boxes
from .game import Game, Mix
from .listing import Listing
from .presolve import presolved
from .reading import Malformed, Refuted, each, field, require
from .search import Searches
from .sweep import Parametric, check_sweep


def check(game: Game, fields: Any) -> tuple[bool, bool, str]:
    """Whether all its claims hold, whether they prove the list complete, and that in words."""
    named = isinstance(fields, dict) and fields.get("format") == "nashsweep-certificate"
    require(named, 'this is no certificate: "format" should be "nashsweep-certificate"', Malformed)
    version = str(fields.get("version")).removesuffix(".0")
    require(version in ("1", "2"), f"its version is {version!r:.20}; 1 and 2 are read", Malformed)
    listed, proved = version == "1" or "equilibria" in fields, fields.get("proof", []) is not None
    try:
        m, n = game.sizes
        require(field(fields, "shape") == [m, n], f"the certificate is not for a {m}×{n} game")
        subsets = field(fields, "subsets") if version == "2" else []
        listing = Listing(game, field(fields, "equilibria") if listed else [], subsets)
        if proved:
            (_check_version_1 if version == "1" else _check_version_2)(listing, fields)
    except Refuted as failure:
        return False, False, f"Not verified: {failure}."
    one = (count := len(listing.equilibria if listed else subsets)) == 1
    what = f"{count:,} {'maximal ' * proved}Nash subset{'' if one else 's'}"
    what = f"{count:,} extreme equilibri{'um' if one else 'a'}" if listed else what
    if proved:
        return True, True, f"Verified: the game has exactly {what}, as listed."
    gap = f", or fits its filter {fields['filter']!r:.60}" if "filter" in fields else ""
    return True, False, f"Verified {what}, but NOT that the list is complete{gap}."


def _check_version_1(listing: Listing, fields: Any) -> None:
    game, record = listing.game, field(fields, "transformation", dict)

    def settle(y: Mix, _: object) -> None:
        for x in game.vertices(0, game.replies(y)[0], y.support):
            listing.check_listed([x], game.vertices(1, game.replies(x)[0], x.support))

    check_sweep(Parametric(game, record, 1), field(fields, "proof"), settle)


def _check_version_2(listing: Listing, fields: Any) -> None:
    game, index = presolved(listing, field(fields, "presolve", dict))
    trees, claims, record = (
        Searches(game, index),
        field(fields, "proof"),
        fields.get("transformation"),
    )
    each("tree", field(fields, "trees"), trees.check)

    def settle(y: Mix, cases: list[tuple[int, int]]) -> None:
        rows, columns, bits = game.replies(y)[0], y.support, game.bits
        nodes = [(alive | bits(0, rows), tight | bits(1, columns)) for alive, tight in cases]
        if len(game.solutions(0, rows, columns)) <= 1:
            xs = game.vertices(0, rows, columns)
            sets = [bits(0, x.support) | bits(1, game.replies(x)[0]) for x in xs]
            nodes = list(zip(sets, sets, strict=True))
        done = all(trees.settles(*node) for node in nodes)
        require(done, "shows that the list lacks an equilibrium, or the proof a tree")

    if record is None:
        require(not claims and trees.settles(sum(game.sides), 0), "no tree starts without facts")
    elif "box" in fields:
        form = Parametric(game, record, len(field(record, "b")) // game.sizes[0])
        check_boxes(form, fields["box"], claims, settle)
    else:
        check_sweep(Parametric(game, record, 1), claims, settle)
    listing.check_maximal()
    if "equilibria" in fields:
        each("subset", listing.subsets, listing.check_vertices)
