"""Compiled kernels on disk.

Numba's own cache notices a change only in an entry point's file, and trusts a damaged one. Here a
file's name covers every source file of this folder, and its content has a checksum.
"""

import atexit
import hashlib
import os
import pickle
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, serialize

from nashsweep.kernels.loading import NotCompiled

_HERE = Path(__file__).parent
_SOURCES = b"".join(hashlib.sha256(f.read_bytes()).digest() for f in sorted(_HERE.glob("*.py")))
_CODE = hashlib.sha256(_SOURCES).hexdigest()[:24]

compiles_here = False  # otherwise a kernel that is not on disk raises NotCompiled


@cache
def folder() -> Path:
    """Where Numba is told to keep its own, or beside the source, or in the user's cache."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    places = [_HERE / "__pycache__", Path(home, "nashsweep")]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        places.insert(0, Path(chosen, "nashsweep"))
    for place in places:
        with suppress(OSError, RuntimeError):
            place.expanduser().mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=place.expanduser()).close()
            return place.expanduser().resolve()
    passing = tempfile.mkdtemp(prefix="nashsweep-")
    atexit.register(shutil.rmtree, passing, ignore_errors=True)
    return Path(passing)


class KernelCache(caching.NullCache):
    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, signature: Any, codegen: Any) -> Path:
        machine = repr((signature, codegen.magic_tuple(), numba.__version__, sys.version))
        variant = hashlib.sha256(machine.encode()).hexdigest()[:24]
        return folder() / f"{self._name}-{_CODE}-{variant}.kernel"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            data = self._path(sig, target_context.codegen()).read_bytes()
            if data[:32] == hashlib.sha256(data[32:]).digest():
                target_context.refresh()
                result: Any = compiler.CompileResult
                return result._rebuild(target_context, *pickle.loads(data[32:]))
        if not compiles_here:
            raise NotCompiled(pickle.dumps(sig), folder())
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        path, dumps = self._path(sig, cres.codegen), serialize.dumps
        data = dumps(cres._reduce())  # type: ignore[no-untyped-call]
        with suppress(OSError):  # half a file fails its checksum
            path.write_bytes(hashlib.sha256(data).digest() + data)
            # Only beside the source is it sure that no other installation needs the others.
            for old in _HERE.glob("__pycache__/*.kernel"):
                if _CODE not in old.name:
                    old.unlink()
