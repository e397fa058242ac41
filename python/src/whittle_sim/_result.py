"""A command's result."""

import functools
import json
import keyword
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError, extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_OF_ESTIMATES = ("mean", "stderr", "low", "high")


class Record:
    """JSON fields, as attributes or by name in brackets. `class` is `class_`.

    Lists of numbers are NumPy arrays. A null is NaN there and in an estimate, and None elsewhere.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getitem__(self, name: str) -> Any:
        value = self._fields[name]
        if value is None and name in _OF_ESTIMATES and "stderr" in self._fields:
            return math.nan
        return _converted(value)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        field = name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name
        if field not in self._fields:
            raise AttributeError(f"no field {name!r} here; there are {', '.join(self._fields)}")
        value = self.__dict__[name] = self[field]
        return value

    def __contains__(self, name: str) -> bool:
        return name in self._fields

    def __iter__(self) -> Any:
        return iter(self._fields)

    def __dir__(self) -> list[str]:
        names = (name + "_" * keyword.iskeyword(name) for name in self._fields)
        return sorted({*super().__dir__(), *names})

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={self[name]!r}' for name in self._fields)})"

    def to_dict(self) -> dict[str, Any]:
        """Returns the fields as plain JSON values."""
        return dict(json.loads(json.dumps(self._fields)))


def _converted(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    if not isinstance(value, list):
        return value
    kinds = set(map(type, value))
    if kinds and kinds <= {int, float, type(None)}:
        return np.array(value, np.int64 if kinds == {int} else np.float64)
    return [_converted(each) for each in value]


class Result(Record):
    """What a command found. It prints as the command's table, and has its JSON fields.

    Attributes:
        held: False where the command would exit with code 1, as when a validation did not hold.
    """

    def __init__(
        self, text: str, fields: bytearray, rows: bytearray, charts: bytearray, held: bool
    ) -> None:
        self.held = held
        self._text = text
        self._json = fields
        self._rows = rows
        self._charts = charts

    @functools.cached_property
    def _fields(self) -> dict[str, Any]:  # type: ignore[override]
        return dict(json.loads(self._json))

    def __repr__(self) -> str:
        return self._text.removesuffix("\n")

    def to_pandas(self) -> "DataFrame":
        """Returns the rows and columns of the command's CSV."""
        with extra("pandas"):
            import pandas
        table = json.loads(self._rows)
        rows = [[math.nan if cell is None else cell for cell in row] for row in table["data"]]
        return pandas.DataFrame(rows, columns=table["columns"])

    @property
    def plots(self) -> list[str]:
        """The names that `plot` takes."""
        return [chart["name"] for chart in json.loads(self._charts)]

    def plot(self, name: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draws one of `plots`, by default the first, on your axes or on a column-wide figure."""
        charts = [chart for chart in json.loads(self._charts) if name in (None, chart["name"])]
        if not charts:
            others = f"use one of {', '.join(self.plots)}" if self.plots else "see to_pandas()"
            raise InputError(
                f"this result has nothing to plot{f' as {name}' * bool(name)}; {others}"
            )
        with extra("plot"):
            from ._plot import draw
        return draw(charts[0], ax)
