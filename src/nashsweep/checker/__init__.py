"""Check a certificate. This folder stands alone; docs/certificates.md gives its files' order."""

from collections.abc import Callable, Iterable
from typing import Any

from .boxes import check_boxes
from .form import Form, Mix, Points
from .game import Game
from .listing import Equilibria, Index, Listing
from .presolve import presolved
from .reading import Malformed, Refuted, each, field, require
from .search import Searches
from .sweep import Parametric, check_sweep
from .tree import Node, Tree
from .trembles import check_trembles

# Whether all claims hold, whether they prove the list complete, and that in words.
Verdict = tuple[bool, bool, str]


def is_about_a_tree(fields: Any) -> bool:
    return isinstance(fields, dict) and fields.get("game") == "tree"


def check(game: Game, fields: Any) -> Verdict:
    return _verdict(fields, lambda version: _check_matrix(game, fields, version))


def check_tree(nodes: Iterable[Node], fields: Any) -> Verdict:
    return _verdict(fields, lambda _: _check_tree(Tree(nodes), fields))


def _verdict(fields: Any, check_claims: Callable[[int], None]) -> Verdict:
    named = isinstance(fields, dict) and fields.get("format") == "nashsweep-certificate"
    require(named, 'this is no certificate: "format" should be "nashsweep-certificate"', Malformed)
    version, of_tree = str(fields.get("version")).removesuffix(".0"), is_about_a_tree(fields)
    known = version in ("3", "4") or (version in ("1", "2") and not of_tree)
    require(known, f"its version is {version!r:.20}; 1 to 4 are read", Malformed)
    try:
        check_claims(int(version))
    except Refuted as failure:
        return False, False, f"Not verified: {failure}."
    listed, proved = "equilibria" in fields and not of_tree, _has_proof(fields)
    one = (count := len(fields["equilibria" if listed else "subsets"])) == 1
    what = f"{count:,} {'maximal ' * proved}Nash subset{'' if one else 's'}"
    what = f"{count:,} extreme equilibri{'um' if one else 'a'}" if listed else what
    if proved:
        return True, True, f"Verified: the game has exactly {what}, as listed."
    gap = f", or fits its filter {fields['filter']!r:.60}" if "filter" in fields else ""
    if of_tree and fields.get("sequential"):
        what = f"{count:,} sequential equilibri{'um' if one else 'a'}, one for each listed set"
        what += " and with the given moves" * any(fields.get("given", ()))
        gap += ". Nor is the rest of each set checked"
    return True, False, f"Verified {what}, but NOT that the list is complete{gap}."


def _has_proof(fields: Any) -> bool:
    return fields.get("proof", []) is not None


def _listing(form: Form, fields: Any, version: int, other: str) -> Listing:
    require(field(fields, "shape") == form.sizes, f"the certificate is not for a {other}")
    points = Points(form, field(fields, "points") if version > 2 else None)
    return Listing(form, points, field(fields, "subsets") if version > 1 else [])


def _check_tree(tree: Tree, fields: Any) -> None:
    listing = _listing(tree, fields, 3, "tree with {} and {} moves".format(*tree.sizes))
    if fields.get("sequential"):
        given = field(fields, "given", list, 2) if "given" in fields else []
        listed = zip(fields["subsets"], listing.subsets, strict=True)
        each("subset", listed, lambda item: check_trembles(tree, given, *item))
    if not _has_proof(fields):
        return
    kind = field(proof := field(fields, "proof", dict), "kind", str)
    require(kind in ("search", "constant-sum"), '"kind" is not known', Malformed)
    if kind == "search":
        searches = Searches(tree, Index(listing.played(), sum(tree.sizes)))
        each("search", [proof | {"out": [], "tight": []}], searches.check)
    else:
        require(len(tree.totals) == 1, "the payoffs do not have a constant sum")
        whole = listing.subsets and listing.played() == listing.tight()
        require(whole, "no subset's point uses every move that lies on a best response")
    listing.check_maximal()


def _check_matrix(game: Game, fields: Any, version: int) -> None:
    listing = _listing(game, fields, version, "{}×{} game".format(*game.sizes))
    listed = version == 1 or "equilibria" in fields
    equilibria = Equilibria(game, listing, field(fields, "equilibria") if listed else [])
    if _has_proof(fields) and version == 1:
        _check_version_1(equilibria, fields)
    elif _has_proof(fields):
        _check_cover(game, listing, fields, version)
        listing.check_maximal()
        each("subset", listing.subsets if listed else [], equilibria.check_vertices)


def _check_version_1(equilibria: Equilibria, fields: Any) -> None:
    game, record = equilibria.game, field(fields, "transformation", dict)

    def settle(y: Mix, _: object) -> None:
        for x in game.vertices(0, game.replies(y)[0], y.support):
            equilibria.check_listed([x], game.vertices(1, game.replies(x)[0], x.support))

    check_sweep(Parametric(game, Points(game, None).mix, record, 1), field(fields, "proof"), settle)


def _check_cover(whole: Game, listing: Listing, fields: Any, version: int) -> None:
    """That every equilibrium lies in a listed subset."""
    game, index, read = presolved(whole, listing, field(fields, "presolve", dict))
    read = read if version > 2 else Points(game, None).mix  # version 2 numbered them afresh
    trees = Searches(game, index)
    claims, record = field(fields, "proof"), fields.get("transformation")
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
        form = Parametric(game, read, record, len(field(record, "b")) // game.sizes[0])
        check_boxes(form, fields["box"], claims, settle)
    else:
        check_sweep(Parametric(game, read, record, 1), claims, settle)
