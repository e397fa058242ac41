"""Checks the shape and type of what a user's code returns. Java checks its values."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

_MOST_EXACT = 2**53


def counts_of(given: Any, shape: tuple[int, ...], name: Callable[[], str]) -> NDArray[np.int64]:
    array = numbers_of(given, shape, name)
    if array.dtype.kind == "f":
        wrong = ~((np.abs(array) <= np.float64(_MOST_EXACT)) & (array == np.rint(array)))
        if wrong.any():
            place = np.argwhere(wrong)[0].tolist()
            raise InputError(f"{name()}{place} is {array[tuple(place)]}; give whole numbers")
    return np.ascontiguousarray(array, np.int64)


def numbers_of(given: Any, shape: tuple[int, ...], name: Callable[[], str]) -> NDArray[Any]:
    try:
        array = np.asarray(given)
    except ValueError:
        found = "has rows of several lengths"
    else:
        if array.shape == shape and array.dtype.kind in "biuf":
            return array
        if given is None:
            found = "is None"
        elif array.dtype.kind in "biuf":
            found = f"has shape {array.shape}"
        else:
            found = f"has type {array.dtype if array.ndim else type(given).__name__}"
    raise InputError(f"{name()} {found}; give an array of real numbers of shape {shape}")
