"""Reaching Python's functions and tables for a wind, current or depth that varies, from code that is cached."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _call_field(typing_context: Any, address: Any, t: Any, north: Any, east: Any, answer: Any) -> Any:
    """Call the C function `void field(double t, double north, double east, double *answer)` at an address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        data = context.make_array(signature.args[4])(context, builder, arguments[4]).data
        kind = ir.FunctionType(ir.VoidType(), [double, double, double, data.type])
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), [*arguments[1:4], data])
        return context.get_dummy_value()

    return types.void(types.uintp, types.float64, types.float64, types.float64, answer), generate


def _number_at(typing_context: Any, address: Any) -> Any:
    """The double at an address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(builder.inttoptr(arguments[0], ir.DoubleType().as_pointer()))

    return types.float64(types.uintp), generate


call_field: Any = intrinsic(_call_field)
number_at: Any = intrinsic(_number_at)
