"""How kernels are compiled.

No kernel allocates, so Numba need not count references. Only guesses may reorder sums; the rest
give the same results on every machine.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import overload, register_jitable

from nashsweep.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_GUESSING = _OPTIONS | {"fastmath": {"contract", "reassoc"}}


def inner(function: Function) -> Function:
    """For a function that only other kernels call."""
    # Unlike `njit`, this compiles once for all the constants that callers pass.
    return register_jitable(no_cpython_wrapper=True, **_OPTIONS)(function)


def pasted(function: Function) -> Function:
    """For a short step in a hot loop, where passing its arrays would cost more than its work."""
    return register_jitable(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def inlined(function: Function) -> Function:
    """For a function with one caller. Each level of calls would optimise all below it again."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


def in_place_of(original: Function, same_bits: bool = False) -> Callable[[Function], Function]:
    """For a loop that kernels run where they call a function written with NumPy."""

    def register(loop: Function) -> Function:
        options: Any = (_OPTIONS if same_bits else _GUESSING) | {"no_cpython_wrapper": True}
        overload(original, jit_options=options, strict=False)(lambda *_: loop)
        return loop

    return register


def entry(function: Function, options: dict[str, Any] = _OPTIONS) -> Function:
    """For a kernel that Python calls, through `loading`. It must not return None."""
    compiled: Any = njit(nogil=True, **options)(function)
    compiled._cache = KernelCache(function.__name__)
    return cast(Function, compiled)


def guessing_entry(function: Function) -> Function:
    return entry(function, _GUESSING)
