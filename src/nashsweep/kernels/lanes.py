"""Four floats that one instruction works on. Only kernels can call these functions.

A dictionary's column is too short for the loops that the compiler makes by itself. Each lane is
rounded as a single float is, so the results are the same on a machine without such instructions.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.extending import intrinsic, models, register_model

from nashsweep.kernels.state import LANES

_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


_LANES = _Lanes()
_intrinsic: Callable[[Any], Any] = intrinsic  # callers leave out the first argument


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    return builder.bitcast(builder.gep(array.data, [values[1]]), _VECTOR.as_pointer())


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, LANES), order))


@_intrinsic
def load(_: Any, array: Any, at: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return _LANES(array, types.intp), emit


@_intrinsic
def store(_: Any, array: Any, at: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return types.none(array, types.intp, lanes), emit


@_intrinsic
def spread(_: Any, value: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), values[0], _INDEX(0))
        return _shuffled(builder, first, [0] * LANES)

    return _LANES(types.float64), emit


@_intrinsic
def counting(_: Any) -> Any:
    """0, 1, 2, 3."""
    return _LANES(), lambda *_: ir.Constant(_VECTOR, list(map(float, range(LANES))))


def _arithmetic(instruction: str) -> Any:
    def operation(_: Any, left: Any, right: Any) -> Any:
        return _LANES(left, right), lambda _, builder, __, v: getattr(builder, instruction)(*v)

    return intrinsic(operation)


plus, times, over = map(_arithmetic, ("fadd", "fmul", "fdiv"))


@_intrinsic
def if_less(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *values[:2]), *values[2:])

    return _LANES(left, right, then, otherwise), emit


@_intrinsic
def least(_: Any, lanes: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        vector = values[0]
        for order in [2, 3, 0, 1], [1, 0, 3, 2]:
            other = _shuffled(builder, vector, order)
            vector = builder.select(builder.fcmp_ordered("<", other, vector), other, vector)
        return builder.extract_element(vector, _INDEX(0))

    return types.float64(lanes), emit
