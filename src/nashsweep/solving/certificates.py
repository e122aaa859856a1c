"""Certificates as files: writing one, and handing one to the checker."""

import gzip
import os
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from flint import fmpq

from nashsweep.answers.shown import Shown
from nashsweep.answers.solution import Solution, pair_of
from nashsweep.answers.stored.solutions import stored_game, supports_record
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.checker import check, check_tree, is_about_a_tree
from nashsweep.checker import game as checker
from nashsweep.checker.reading import MOST_BYTES, Malformed
from nashsweep.checker.tree import Node
from nashsweep.engines.lowrank.boxes import LEVELS, Boxes
from nashsweep.engines.parametric.claims import BoxClaim
from nashsweep.errors import InputError, blaming
from nashsweep.exact.arrays import matmul, subtract
from nashsweep.exact.constraints import Constraints
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.files import PathLike, as_path, whole_file, write_lines
from nashsweep.formats.decoding import decode, load, shown, unpacked
from nashsweep.formats.documents import document, parse_json, texts
from nashsweep.formats.matrices import entry_texts
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, as_game, noise_of, payoffs_of
from nashsweep.games.leeway import distance
from nashsweep.games.perturbation import Perturbation, combined, moved_by, nearby_sentences
from nashsweep.games.rank import FactoredGame
from nashsweep.games.ties import meant_game
from nashsweep.games.tree import Tree, nodes_of, sequence_form_of
from nashsweep.games.tree_nodes import CHANCE, END, TreeNodes
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import exact_text
from nashsweep.solving.planning.proof import Proof, SearchProof
from nashsweep.solving.reductions.chain import Chain
from nashsweep.solving.reductions.presolve import removals_of
from nashsweep.solving.runs.claim_records import Record, mixture_record, part_record

VERSION = 4


@dataclass(frozen=True)
class Verdict(Shown):
    """It is true only if the list is proved to be right and complete."""

    valid: bool  # every claim that the certificate makes holds
    complete: bool  # and it proves that nothing is missing
    message: str
    perturbation: Perturbation | None = None  # set if it is about the game less its rounding noise

    def __bool__(self) -> bool:
        return self.complete


def verify_reading(read: Callable[[bool], Game | Tree], certificate: PathLike) -> Verdict:
    """`read` gives the game, and is told whether the certificate needs it as a tree."""
    with _refusing(certificate):
        # Some keys are the names of moves, in which case matters.
        fields = parse_json(decode(unpacked(load(certificate))), exact_keys=True)
    game = read(of_tree := is_about_a_tree(fields))
    if of_tree and isinstance(game, Tree):
        nodes = _plain_nodes(nodes_of(game))
        with _refusing(certificate):
            return _verdict(check_tree(nodes, fields), nodes_of(game).noise)
    payoffs, noise = payoffs_of(game := as_game(game)), noise_of(game)
    with _refusing(certificate):
        if isinstance(fields, dict) and "A" in fields:
            given, payoffs = payoffs, stored_game(fields, "AB")
            if payoffs != (meant_game(given, None) or given):
                cause = "the certificate's payoffs are not the game's without its rounding noise"
                return Verdict(False, False, f"Not verified: {cause}.")
            noise = combined(noise, moved_by(distance(given, payoffs)))
        A, B = payoffs
        own = A.numerators.tolist(), B.numerators.T.tolist()
        return _verdict(check(checker.Game(own, (A.denominator, B.denominator)), fields), noise)


def _verdict(found: tuple[bool, bool, str], noise: Perturbation | None) -> Verdict:
    valid, complete, message = found
    return Verdict(valid, complete, " ".join([message, *nearby_sentences(noise)]), noise)


@contextmanager
def _refusing(certificate: PathLike) -> Iterator[None]:
    with blaming(shown(certificate)):
        try:
            yield
        except Malformed as fault:
            raise InputError(str(fault)) from None
        except MemoryError:
            raise InputError("there is not enough memory to check it") from None


def _plain_nodes(tree: TreeNodes) -> Iterator[Node]:
    """Only what a tree's file says, and nothing that the solver works out from that."""

    def exact(values: Iterable[Fraction]) -> list[fmpq]:
        return [fmpq(*value.as_integer_ratio()) for value in values]

    for node in tree.nodes:
        name, moves, probabilities = ("", (), ()) if node.player == END else tree.set_at(node)
        player = node.player if node.player < CHANCE else None
        yield Node(exact(node.payoffs), player, name, moves, exact(probabilities))


def check_destination(path: PathLike, checkpoint: PathLike | None) -> None:
    """Before a long run. A resumed run writes again, so a certificate may replace a certificate."""
    target = as_path(path, "certificate").resolve()
    if checkpoint is not None and Path(checkpoint).resolve() == target:
        raise InputError("the certificate and the checkpoint need different files")
    with blaming(str(path)):
        if not os.access(target.parent, os.W_OK):
            raise InputError("cannot write there: the folder is missing or protected")
        if target.exists():
            with target.open("rb") as file:
                start = file.read(4096) if target.is_file() else b"?"
            with suppress(zlib.error):
                start = zlib.decompressobj(wbits=31).decompress(start, 100) or start
            if start and b'"nashsweep-certificate"' not in start[:100]:
                raise InputError("already exists, and is no certificate; choose another name")


class _Points:
    """Each mixed strategy or plan gets a number when it is first met, and is written once."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[Mixture, int], int] = {}

    def number(self, point: Mixture, unit: int | None = None) -> int:
        return self._numbers.setdefault((point, unit or point.total), len(self._numbers) + 1)

    def pair(self, pair: Pair, units: Iterable[int | None] = (None, None)) -> Record:
        return dict(zip("xy", map(self.number, pair, units), strict=True))

    def records(self) -> Iterator[Record]:
        for point, unit in self._numbers:
            yield mixture_record(point) | {"denominator": exact_text(unit)}


def write_certificate(
    path: PathLike,
    game: Game,
    answer: Solution | Subsets,
    proof: Proof | None,
    nearby: Bimatrix | None = None,
) -> bool:
    """Without a proof, only what is listed is certified. False if it is too long to verify."""
    fields: Record = {"shape": game.shape}
    if nearby:
        fields |= {"A": entry_texts(nearby.A), "B": entry_texts(nearby.B)}
    points = _Points()
    subsets: Sequence[NashSubset] = answer if isinstance(answer, Subsets) else ()
    if isinstance(answer, Solution):
        subsets = answer.subsets if proof else ()
        fields |= {"filter": answer.filter} if answer.filter else {}
        fields["equilibria"] = (
            points.pair(pair_of(e)) | {"payoffs": texts(e.payoffs)} for e in answer
        )
    fields["subsets"] = (supports_record(each) | points.pair(pair_of(each)) for each in subsets)
    fields |= _proof_fields(proof, points) if proof else {"transformation": None, "proof": None}
    return _write(path, fields, points)


def write_tree_certificate(
    path: PathLike,
    tree: Tree,
    subsets: Sequence[tuple[Pair, Record]],
    steps: str | None,
    complete: bool,
    claims: Record,
) -> bool:
    """Each subset is an inner pair and its record, in exact numbers. False if it is too long.

    A complete answer without `steps` is that of a constant-sum tree. Its one pair must use every
    move that lies on a best response. `claims` has the filter, and what is shown in its place.
    """
    form, points = sequence_form_of(tree), _Points()
    proof = (
        {"kind": "constant-sum"} if steps is None else {"kind": "search", "steps": steps.strip()}
    )
    records = (
        record | points.pair(pair, map(Constraints.unit, form.constraints, pair))
        for pair, record in subsets
    )
    fields: Record = {"game": "tree", "shape": form.sizes}
    fields |= {key: claim for key, claim in claims.items() if claim}
    fields["subsets"] = records
    return _write(path, fields | {"proof": proof if complete else None}, points)


def _write(path: PathLike, fields: Record, points: _Points) -> bool:
    """The points come last, since writing the other fields collects them."""
    fields = {"version": VERSION} | fields | {"points": points.records()}
    with whole_file(path, overwrite=True) as file:
        packed = os.fspath(path).lower().endswith(".gz")
        with gzip.GzipFile("", "wb", 1, file, mtime=0) if packed else nullcontext(file) as target:
            write_lines(target, document("certificate", fields))
            return target.tell() <= MOST_BYTES


def _proof_fields(proof: Proof, points: _Points) -> Record:
    chain, form, parts, trees = proof

    def write(player: int, mixture: Mixture) -> Record:
        """In the game's own numbering, so that it can be an equilibrium's point too."""
        support = [chain.classes[player][i][0] for i in mixture.support]
        return {"point": points.number(mixture._replace(support=tuple(support)))}

    dominated = [
        {"player": player + 1, "strategy": strategy + 1, "point": points.number(by)}
        for player, strategy, by in removals_of(chain)
    ]
    fields: Record = {
        "presolve": {"dominated": dominated, "duplicates": list(_duplicates(chain))},
        "transformation": form and _transformation(chain.game, form),
    }
    if form and isinstance(parts[0], BoxClaim):
        tree, depth = Boxes(form), max(len(p.path) for p in parts if isinstance(p, BoxClaim))
        low, high = ([str(fmpq(value, 1 << LEVELS)) for value in end] for end in tree.root[1:])
        fields["box"] = {"low": low, "high": high, "axes": [tree.axis(d) + 1 for d in range(depth)]}
    claims = (part_record(part, write) for part in parts)
    return fields | {"trees": map(_search_record, trees), "proof": claims}


def _search_record(search: SearchProof) -> Record:
    out, tight = ([label + 1 for label in labels] for labels in search[:2])
    return {"out": out, "tight": tight, "steps": search.steps}


def _duplicates(chain: Chain) -> Iterator[Record]:
    for player, classes in enumerate(chain.classes, 1):
        for first, *others in classes:
            yield from ({"player": player, "strategy": i + 1, "of": first + 1} for i in others)


def _transformation(game: Bimatrix, form: FactoredGame) -> dict[str, list[str]]:
    first, second = form.scales
    top = RationalMatrix(form.A[:1])
    left = RationalMatrix(subtract(matmul(form.b, form.c[:1].T), form.A[:, :1]))
    vectors = {
        "column_shifts": top - game.A.select(slice(1)).times(first),
        "row_shifts": left - game.B.select((..., slice(1))).times(second),
        "b": RationalMatrix(form.b),
        "c": RationalMatrix(form.c),
    }
    return {"scales": texts(form.scales)} | {
        key: texts(v.to_fractions().ravel().tolist()) for key, v in vectors.items()
    }
