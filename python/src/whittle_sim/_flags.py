"""Turns keywords into flags' texts, and arrays and tables into files. Java checks them all."""

import csv
import io
import math
import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._policies import Policy


class Arm(Mapping[str, NDArray[Any]]):
    """An arm of your own, by the keys of an arm file, which are checked when it is used.

    Give P0 and P1, the transition matrices when idle and when served, or P for both. Give the
    rewards R0 and R1, or R; or the costs C0 and C1, or C. RT, CT, axes, title and states are
    optional.
    """

    def __init__(self, **keys: ArrayLike) -> None:
        self._arrays = {key: _array(key, value).copy() for key, value in keys.items()}

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self._arrays[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"Arm({', '.join(f'{key}={value!r}' for key, value in self.items())})"


class Columns(Protocol):
    """A data frame, or a mapping from names to arrays."""

    def keys(self) -> Iterable[Any]: ...
    def __getitem__(self, name: Any, /) -> Any: ...


Path: TypeAlias = str | os.PathLike[str]
Scalar: TypeAlias = Path | float | Decimal | np.number[Any]
Setting: TypeAlias = Scalar | Sequence[Scalar] | NDArray[Any]
Policies: TypeAlias = str | Callable[..., Any] | Sequence[str | Callable[..., Any]]
Arms: TypeAlias = Path | Mapping[str, Any] | Sequence[Path | Mapping[str, Any]]
Population: TypeAlias = Path | Columns


class Flags:
    """A call's keywords, as Java takes them."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        self.parts: dict[str, list[str]] = {}
        self.files: dict[str, bytes] = {}
        self.policies: list[Policy] = []
        for name, given in keywords.items():
            if given is None:
                continue
            if name == "population" and not isinstance(given, str | os.PathLike):
                self.parts[name] = [self._file(name, _population(given))]
            elif _is_list(given):
                self.parts[name] = [
                    self._part(name, f"{name}[{place}]", each) for place, each in enumerate(given)
                ]
                if not self.parts[name]:
                    raise InputError(f"{name}: the list is empty; give a value, or leave it out")
            else:
                self.parts[name] = [self._part(name, name, given)]

    def _part(self, name: str, place: str, given: Any) -> str:
        if name == "arm" and isinstance(given, Mapping):
            return self._file(place, _npz(place, given))
        if name == "policy" and callable(given):
            self.policies.append(Policy(given, self.policies))
            return self.policies[-1].word
        return _text(place, given)

    def _file(self, name: str, content: bytes) -> str:
        self.files[name] = content
        return name


def _is_list(given: Any) -> bool:
    if hasattr(given, "ndim"):
        return bool(given.ndim == 1)
    return isinstance(given, Sequence | Iterator) and not isinstance(given, str | bytes)


def _text(place: str, given: Any) -> str:
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given[()]
    if isinstance(given, bool | np.bool_):
        return "true" if given else "false"
    if isinstance(given, str | os.PathLike):
        return os.fsdecode(given)
    if isinstance(given, int | np.number | Decimal):
        return str(given)
    if isinstance(given, numbers.Real):
        return repr(float(given))
    shape = f" of shape {given.shape}" if hasattr(given, "shape") else ""
    hint = "; an arm is a ws.Arm" if place.startswith("arm") else ""
    raise InputError(
        f"{place}: type {type(given).__name__}{shape} is not allowed; "
        f"give a number, a text or a flat list of them{hint}"
    )


def _array(place: str, given: Any) -> NDArray[Any]:
    try:
        array = np.asarray(given.toarray() if hasattr(given, "toarray") else given)
        if array.dtype.kind in "OT":
            texts = all(isinstance(each, str) for each in array.flat)
            array = np.array(array.tolist(), str if texts else float)
    except (TypeError, ValueError):
        raise InputError(f"{place}: give an array of numbers, with rows of one length") from None
    return array


def _npz(place: str, given: Columns) -> bytes:
    arrays: Any = {str(key): _array(f"{place}: {key}", given[key]) for key in given.keys()}  # noqa: SIM118
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


def _population(given: Any) -> bytes:
    """Returns arrays as an .npz file, and columns as a CSV file, with a header in line 1."""
    if not hasattr(given, "keys"):
        raise InputError(
            f"population: type {type(given).__name__} is not allowed; "
            "give a data frame, a dict of columns or of arrays, or a file's name"
        )
    if getattr(getattr(given, "index", None), "name", None) == "id" and "id" not in given:
        given = given.reset_index()
    names = list(given.keys())
    if not hasattr(given, "columns") and any(str(name).upper() in ("P", "P0") for name in names):
        return _npz("population", given)
    columns = [_cells(name, given[name]) for name in names]
    if len({len(column) for column in columns}) > 1:
        lengths = ", ".join(f"{name} {len(given[name])}" for name in names)
        raise InputError(f"population: the columns' lengths differ: {lengths}")
    file = io.StringIO()
    csv.writer(file, quoting=csv.QUOTE_ALL).writerows([names, *zip(*columns, strict=True)])
    return file.getvalue().encode(errors="replace")


def _cells(name: Any, column: Any) -> list[str]:
    place = f"population: {name}"
    if not _is_list(column) or isinstance(column, Iterator):
        raise InputError(f"{place}: give one column, with a value for each user")
    if hasattr(column, "to_numpy"):
        column = column.to_numpy()
    return ["" if _is_missing(cell) else _cell(cell) for cell in column]


def _cell(cell: Any) -> str:
    """Any value will do, since a column that Java does not know is passed over."""
    return str(cell).lower() if isinstance(cell, bool | np.bool_) else str(cell)


def _is_missing(cell: Any) -> bool:
    if isinstance(cell, float | np.floating):
        return math.isnan(cell)
    return cell is None or type(cell).__name__ == "NAType"
