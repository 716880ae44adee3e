"""Arguments as arrays, with errors that name the argument."""

import warnings
from collections.abc import Sized
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isomarch.errors import InputError, IsomarchWarning

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


def require(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name}: it must be a {kind.__name__}, and is a {type(value).__name__}")


def precision(lengths: ArrayLike) -> float:
    """The relative uncertainty that their type leaves: none for f64, and otherwise a few units in the last place."""
    kind = getattr(lengths, "dtype", None)
    if kind not in (np.float32, np.float16):
        return 0.0
    tolerance = 2 * float(np.finfo(kind).eps)
    warning = f"The lengths are {kind}, so their tolerance is taken as {tolerance:.0e}. `tolerance` sets another."
    warnings.warn(warning, IsomarchWarning, stacklevel=3)
    return tolerance


def floats(name: str, values: ArrayLike, axes: int) -> Floats:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as why:
        raise InputError(f"{name}: it is not an array of numbers ({why})") from None
    if array.ndim != axes:
        raise InputError(f"{name}: it has {array.ndim} axes, and needs {axes}")
    return array


def vertex_rows(name: str, values: ArrayLike | None, width: int) -> NDArray[np.uintp]:
    """Rows of vertex numbers. They may be floats, as they are in an array that also holds lengths."""
    if values is None or (isinstance(values, Sized) and len(values) == 0):
        return np.zeros((0, width), dtype=np.uintp)
    array = floats(name, values, 2)
    if array.shape[1] != width:
        raise InputError(f"{name}: it has {array.shape[1]} columns, and needs {width}")
    is_whole = (array == np.floor(array)) & (array >= 0) & (array < 2**32)
    if not is_whole.all():
        row, column = np.argwhere(~is_whole)[0]
        raise InputError(f"{name}[{row}]: {array[row, column]:g} is not a vertex number")
    return array.astype(np.uintp)


def read_only(array: Floats) -> Floats:
    """Writing to it would change nothing but the array, so that is made an error."""
    array.flags.writeable = False
    return array


def duration(seconds: float | None) -> float | None:
    if seconds is not None and not seconds >= 0:
        raise InputError(f"seconds: {seconds} is not a time")
    return seconds
