"""NumPy's .npy and .npz files. Pickles are never loaded."""

from io import BytesIO
from math import prod
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from nashsweep.errors import InputError, blaming
from nashsweep.formats.owners import side_of
from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.games.foreign import stack_layout
from nashsweep.numerals.entries import exact_matrix
from nashsweep.numerals.text import excerpt


def _array(data: bytes) -> NDArray[Any]:
    file = BytesIO(data)
    try:
        old = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            raise InputError(
                "the array holds pickled objects, which are never loaded; save numbers"
            )
        if not 0 < prod(shape) * dtype.itemsize <= len(data) - file.tell():
            raise InputError(f"the header's shape {shape} is empty, or larger than the file")
        return npy.read_array(BytesIO(data), allow_pickle=False)
    except InputError:
        raise
    except (ValueError, SyntaxError, TypeError, TokenError, RecursionError, OverflowError):
        raise InputError("this is not a sound .npy array") from None


def _matrices(array: NDArray[Any], options: Options) -> list[NDArray[Any]]:
    if array.ndim != 3:
        return [array]
    in_blocks = stack_layout(array.shape, options.layout) == "blocks"
    return list(array if in_blocks else np.moveaxis(array, 2, 0))


def _contents(
    matrices: list[NDArray[Any]], names: dict[str, list[str]], options: Options
) -> Contents:
    rows, columns = names.get("row_names"), names.get("column_names")
    players = [*names.get("player_names", []), "", ""]
    parts = [
        Part(exact_matrix(M, name, options.exact_floats), rows, columns, player)
        for M, name, player in zip(matrices, "AB", players, strict=False)
    ]
    return Contents(parts, "NumPy arrays")


def read_npy(data: bytes, options: Options) -> Contents:
    return _contents(_matrices(_array(data), options), {}, options)


def read_npz(members: dict[str, bytes], options: Options) -> Contents:
    arrays = {}
    for member, data in members.items():
        with blaming(excerpt(member)):
            arrays[member.removesuffix(".npy")] = _array(data)
    names = {
        key.lower(): list(map(str, arrays.pop(key).ravel()))
        for key in list(arrays)
        if key.lower() in ("row_names", "column_names", "player_names")
    }
    keys = [key for key in arrays if arrays[key].ndim >= 2]
    marked = sorted((side, key) for key in keys if (side := side_of(key)) is not None)
    if [side for side, _ in marked] == [0, 1]:
        keys = [key for _, key in marked]
    elif len(keys) != 1 and keys != ["arr_0", "arr_1"]:
        raise InputError(f"expected matrices named A and B, found {excerpt(', '.join(keys), 80)}")
    matrices = (
        [arrays[key] for key in keys] if len(keys) == 2 else _matrices(arrays[keys[0]], options)
    )
    return _contents(matrices, names, options)
