"""What all shapes share: their identity, and the way from a method to its ufunc."""

from enum import IntEnum
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from p2e import _native

#: A float for numbers. Otherwise an array of float64, masked or labelled as the input is.
Result: TypeAlias = Any
Three: TypeAlias = tuple[Result, Result, Result]
Four: TypeAlias = tuple[Result, Result, Result, Result]
Five: TypeAlias = tuple[Result, Result, Result, Result, Result]
Out: TypeAlias = NDArray[Any] | tuple[NDArray[Any] | None, ...] | None

#: The constructors, in the order of `shape.rs`.
Kind = IntEnum("Kind", "WGS84 NAME AXES FLATTENING INVERSE TRIAXIAL ELLIPSE PLACED", start=0)


class Shape:
    __slots__ = ("_axes", "_numbers", "_recipe")
    _axes: tuple[float, ...]
    _numbers: tuple[float, ...]
    #: The public call that makes this shape again: its owner, its name and its arguments.
    _recipe: tuple[Any, str, tuple[Any, ...]]

    def __init__(self, *_: object) -> None:
        raise TypeError("make a shape with a constructor such as from_axes, or use p2e.WGS84")

    @classmethod
    def _new(cls, kind: Kind, constructor: str, *arguments: float) -> Self:
        shape, numbers = cls.__new__(cls), (kind, *arguments, 0, 0, 0, 0, 0)[:6]
        if any(np.iscomplexobj(number) for number in numbers):
            raise TypeError(f"a shape takes real numbers, not {arguments}")
        shape._axes, shape._numbers = tuple(_native.axes(numbers)), tuple(map(float, numbers))
        shape._recipe = cls, constructor, shape._numbers[1 : len(arguments) + 1]
        return shape

    def _call(
        self, name: str, values: tuple[ArrayLike, ...], out: Out, radians: bool = False
    ) -> Any:
        numbers = (*self._numbers[:-1], 1.0) if radians else self._numbers
        if out is None and all(isinstance(value, (float, int)) for value in values):
            results = _native.one(name, values, numbers)
            return tuple(results) if len(results) > 1 else results[0]
        # A pandas Index has no labels to keep, and fails on more than two results.
        values = tuple(np.asarray(x) if hasattr(x, "get_indexer") else x for x in values)
        # A cast can overflow, as from a long double.
        with np.errstate(all="ignore"):
            ufunc, keys = getattr(_native, name), {} if out is None else {"out": out}
            return ufunc(*values, *numbers, dtype=np.float64, **keys)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Shape):
            return NotImplemented
        return self is other or _native.are_equal(self._numbers, other._numbers)

    def __hash__(self) -> int:
        return hash(self._axes)

    def __repr__(self) -> str:
        owner, name, arguments = self._recipe
        start = f"p2e.{owner.__name__}" if isinstance(owner, type) else repr(owner)
        return f"{start}.{name}({', '.join(map(repr, arguments))})"

    def __reduce__(self) -> str | tuple[Any, ...]:
        owner, name, arguments = self._recipe
        return getattr(owner, name), arguments
