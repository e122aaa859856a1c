"""The process that compiles one kernel into the cache. It may outlive the run that asked.

It is run by its path, so that it has imported next to nothing while it waits for another.
"""

import importlib
import pickle
import sys

from filelock import FileLock


def main() -> None:
    sys.path[:], folder, module, function, signature = pickle.load(sys.stdin.buffer)
    with FileLock(folder / f"{module}.lock"):
        from nashsweep.kernels import cache

        cache.compiles_here, cache.folder = True, lambda: folder  # type: ignore[assignment]
        kernel = getattr(importlib.import_module(f"nashsweep.kernels.{module}"), function)
        kernel.compile(pickle.loads(signature))


if __name__ == "__main__":
    main()
