"""Operations on 64 cells at once. LLVM maps them to whatever vector unit the machine has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

WORD = 64
_INT = ir.IntType(64)
_CELLS = ir.VectorType(ir.IntType(16), WORD)
_intrinsic: Callable[[Callable[..., Any]], Callable[..., int]] = intrinsic


def _operation(emit: Callable[..., Any], *kinds: Any) -> tuple[Any, Callable[..., Any]]:
    """Call `emit` with arrays as pointers to their first cell, and numbers as 64-bit integers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        arguments = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        return emit(builder, *arguments) or _INT(0)

    given = (kind if isinstance(kind, types.Array) else types.int64 for kind in kinds)
    return types.int64(*given), generate


def _at(builder: Any, cells: Any, slot: Any) -> Any:
    return builder.bitcast(builder.gep(cells, [slot]), _CELLS.as_pointer())


def _load(builder: Any, cells: Any, slot: Any) -> Any:
    return builder.load(_at(builder, cells, slot), align=2)


def _splat(builder: Any, number: Any) -> Any:
    first = ir.IntType(32)(0)
    one = builder.insert_element(_CELLS(None), builder.trunc(number, _CELLS.element), first)
    return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), WORD)(None))


def _compare(builder: Any, how: str, left: Any, right: Any) -> Any:
    return builder.bitcast(builder.icmp_signed(how, left, right), _INT)


@_intrinsic
def differing(_: Any, a: Any, a_slot: Any, b: Any, b_slot: Any) -> Any:
    """A bit for each cell that differs."""

    def emit(builder: Any, a: Any, a_slot: Any, b: Any, b_slot: Any) -> Any:
        return _compare(builder, "!=", _load(builder, a, a_slot), _load(builder, b, b_slot))

    return _operation(emit, a, a_slot, b, b_slot)


@_intrinsic
def same_sector(_: Any, a: Any, b: Any, slot: Any) -> Any:
    """A bit for each cell that is equal but for the role."""

    def emit(builder: Any, a: Any, b: Any, slot: Any) -> Any:
        one = _CELLS([1] * WORD)
        left, right = (builder.or_(_load(builder, cells, slot), one) for cells in (a, b))
        return _compare(builder, "==", left, right)

    return _operation(emit, a, b, slot)


@_intrinsic
def working(_: Any, cells: Any, slot: Any) -> Any:
    """A bit for each cell that holds a position."""

    def emit(builder: Any, cells: Any, slot: Any) -> Any:
        return _compare(builder, ">", _load(builder, cells, slot), _CELLS(None))

    return _operation(emit, cells, slot)


@_intrinsic
def exchange(_: Any, a: Any, b: Any, slot: Any, start: Any, end: Any) -> Any:
    """Of the 64 cells from `slot`, swap those from `start` to `end`."""

    def emit(builder: Any, a: Any, b: Any, slot: Any, start: Any, end: Any) -> None:
        lanes = _CELLS(list(range(WORD)))
        inside = builder.and_(
            builder.icmp_signed(">=", lanes, _splat(builder, builder.sub(start, slot))),
            builder.icmp_signed("<", lanes, _splat(builder, builder.sub(end, slot))),
        )
        left, right = _load(builder, a, slot), _load(builder, b, slot)
        builder.store(builder.select(inside, right, left), _at(builder, a, slot), align=2)
        builder.store(builder.select(inside, left, right), _at(builder, b, slot), align=2)

    return _operation(emit, a, b, slot, start, end)


@_intrinsic
def copy_word(_: Any, target: Any, source: Any, slot: Any) -> Any:
    def emit(builder: Any, target: Any, source: Any, slot: Any) -> None:
        builder.store(_load(builder, source, slot), _at(builder, target, slot), align=2)

    return _operation(emit, target, source, slot)


@_intrinsic
def count_bits(_: Any, bits: Any) -> Any:
    return _operation(lambda builder, bits: builder.ctpop(bits), bits)


@_intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The index of the lowest bit that is set, or 64 if there is none."""
    return _operation(lambda builder, bits: builder.cttz(bits, ir.IntType(1)(0)), bits)


@_intrinsic
def without_lowest(_: Any, bits: Any) -> Any:
    # Written here because numba's own signed subtraction may not overflow.
    return _operation(lambda builder, bits: builder.and_(bits, builder.sub(bits, _INT(1))), bits)
