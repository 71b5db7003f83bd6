"""A bundle of arrays and numbers that a kernel receives as one pointer.

numba passes a tuple of arrays as seven words for each, through every call. For the timing's dozen arrays that
doubled the time to compile and slowed the searches. Inside a kernel a pack's arrays offer only `len(a)` and
`a[i]` or `a[i, j]`, with no negative index; its numbers are read-only. `NUMBA_BOUNDSCHECK=1` checks the indexes.
"""

import operator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, typing
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import NativeValue, lower_builtin, lower_getattr_generic, models, register_model, unbox

_WORD = ir.IntType(64)
_WORDS = 5  # in the header for each field: an array's address and up to four dimensions, or a number


@dataclass(frozen=True, eq=False)
class Pack:
    """Subclasses are frozen dataclasses of contiguous arrays, numbers and other packs."""

    @cached_property
    def _header(self) -> np.ndarray:
        header = np.zeros((len(fields(self)), _WORDS), np.int64)
        for row, field in zip(header, fields(self), strict=True):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                assert value.flags.c_contiguous, field.name
                row[: 1 + value.ndim] = value.__array_interface__["data"][0], *value.shape
            elif isinstance(value, Pack):
                row[0] = value._address
            else:
                row.view(np.float64 if field.type is float else np.int64)[0] = value
        return header

    @cached_property
    def _address(self) -> int:
        return self._header.__array_interface__["data"][0]

    @cached_property
    def _numba_type_(self) -> "_PackType":
        numbers = {float: types.float64, int: types.int64, bool: types.boolean}
        members = {}
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                members[field.name] = _ArrayType(_element(value.dtype), value.ndim)
            else:
                members[field.name] = value._numba_type_ if isinstance(value, Pack) else numbers[field.type]  # type: ignore[index]
        return _PackType(type(self).__name__, members)


_elements: dict[np.dtype, Any] = {}


def _element(dtype: np.dtype) -> Any:
    if dtype not in _elements:
        _elements[dtype] = numba.from_dtype(dtype)
    return _elements[dtype]


class _PackType(types.Type):
    def __init__(self, name: str, members: dict[str, Any]) -> None:
        self.members = members
        super().__init__(name)

    @property
    def key(self) -> Any:
        return self.name, tuple(self.members.items())


class _ArrayType(types.Type):
    def __init__(self, element: Any, ndim: int) -> None:
        self.element, self.ndim = element, ndim
        super().__init__(f"packed({element}, {ndim})")

    @property
    def key(self) -> Any:
        return self.element, self.ndim


@register_model(_PackType)
@register_model(_ArrayType)
class _HeaderPointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(_PackType)
def _unbox(kind: Any, value: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(value, "_address")
    pointer = c.builder.inttoptr(c.pyapi.long_as_longlong(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer, is_error=c.pyapi.c_api_error())


@infer_getattr
class _Members(AttributeTemplate):
    key = _PackType

    def generic_resolve(self, pack: _PackType, name: str) -> Any:
        return pack.members.get(name)


def _word(builder: Any, header: Any, index: int) -> Any:
    word = builder.load(builder.gep(header, [_WORD(index)]))
    word.set_metadata("invariant.load", builder.module.add_metadata([]))  # so that it can stay in a register
    return word


@lower_getattr_generic(_PackType)
def _member(context: Any, builder: Any, pack: _PackType, header: Any, name: str) -> Any:
    kind, index = pack.members[name], list(pack.members).index(name) * _WORDS
    if isinstance(kind, _ArrayType):
        return builder.gep(header, [_WORD(index)])
    word = _word(builder, header, index)
    if isinstance(kind, _PackType):
        return builder.inttoptr(word, _WORD.as_pointer())
    return (
        builder.bitcast(word, ir.DoubleType())
        if kind == types.float64
        else context.cast(builder, word, types.int64, kind)
    )


def _pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (array, kind), (header, index) = signature.args[:2], arguments[:2]
    indexes = zip(cgutils.unpack_tuple(builder, index), kind, strict=True) if array.ndim > 1 else [(index, kind)]
    flat = None
    for axis, (value, value_kind) in enumerate(indexes):
        position, size = context.cast(builder, value, value_kind, types.int64), _word(builder, header, 1 + axis)
        if numba.config.BOUNDSCHECK:
            with builder.if_then(builder.icmp_unsigned(">=", position, size), likely=False):
                context.call_conv.return_user_exc(
                    builder, IndexError, (f"out of bounds in {builder.function.name[:60]}",)
                )
        flat = position if flat is None else builder.add(builder.mul(flat, size), position)
    first = builder.inttoptr(_word(builder, header, 0), context.get_data_type(array.element).as_pointer())
    return builder.gep(first, [flat], inbounds=True)


@infer_global(operator.getitem)
class _Get(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return typing.signature(arguments[0].element, *arguments) if isinstance(arguments[0], _ArrayType) else None


@lower_builtin(operator.getitem, _ArrayType, types.Any)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, _pointer(context, builder, signature, arguments))


@infer_global(operator.setitem)
class _Set(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return types.none(*arguments[:2], arguments[0].element) if isinstance(arguments[0], _ArrayType) else None


@lower_builtin(operator.setitem, _ArrayType, types.Any, types.Any)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    context.pack_value(builder, signature.args[2], arguments[2], _pointer(context, builder, signature, arguments))
    return context.get_dummy_value()


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return types.int64(*arguments) if isinstance(arguments[0], _ArrayType) else None


@lower_builtin(len, _ArrayType)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _word(builder, arguments[0], 1)
