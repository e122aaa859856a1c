"""Write a game in each input format, and time reading it."""

import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import nashsweep


def _pairs(path, A, B):
    rows = (",".join(map('"({}, {})"'.format, *row)) for row in zip(A, B, strict=True))
    path.write_text("\n".join(rows))


def _long(path, A, B):
    lines = (f"r{i},c{j},{A[i, j]},{B[i, j]}" for i, j in np.ndindex(A.shape))
    path.write_text("\n".join(lines))


def _gam(path, A, B):
    payoffs = " ".join(map(str, np.ravel([A.T, B.T]).tolist()))
    path.write_text("2\n{} {}\n\n".format(*A.shape) + payoffs)


def _workbook(path, A, B):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, matrix in (("A", A), ("B", B)):
        sheet = book.create_sheet(name)
        for row in matrix.tolist():
            sheet.append(row)
    book.save(path)


def _floats(style, path, A, B):
    with path.open("w") as file:
        for matrix in (A, B):
            np.savetxt(file, matrix * np.pi / 1000, style, ",")
            file.write("\n")


def _own(path, A, B):
    nashsweep.write(nashsweep.Game(A, B), path)


WRITERS = {
    **dict.fromkeys(["nfg", "lrs", "json", "csv", "efg"], _own),
    "pairs.csv": _pairs,
    "long.csv": _long,
    "decimals.csv": partial(_floats, "%.2f"),
    "floats.csv": partial(_floats, "%.18e"),
    "gam": _gam,
    "pasted": lambda path, A, B: path.write_text(f"A = {A.tolist()}\nB = {B.tolist()}"),
    "npz": lambda path, A, B: np.savez(path, A=A, B=B),
    "xlsx": _workbook,
}


class Reader(NamedTuple):
    style: str

    def __call__(self, game):
        folder = tempfile.TemporaryDirectory()
        name = f"game.{self.style}"
        WRITERS[self.style](Path(folder.name, name), game._A.numerators, game._B.numerators)
        return lambda: nashsweep.read(Path(folder.name, name)).shape
