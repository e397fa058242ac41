"""Draws one of Java's charts as a panel for a paper."""

import textwrap
from typing import Any

import matplotlib
import numpy as np
from matplotlib import pyplot, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_COLUMN_INCHES = 3.4
_PANEL_INCHES = 2.3
_LINE_INCHES = 0.16
_NAME_IN_HALF_WIDTH = 22
_MOST_MARKED = 40
_LONGEST_LABEL = {"x": 44, "y": 30}
# Okabe and Ito's colours. Dashes and markers differ too, for print in grey.
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666"]
_DASHES: list[Any] = ["-", "--", ":", "-.", (0, (6, 1, 1, 1, 1, 1))]
_MARKERS = "os^DPX"
_STYLE: Any = {
    "font.size": 8,
    "axes.labelsize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.fontsize": 7,
    "axes.linewidth": 0.6,
}
# Publishers refuse Matplotlib's usual Type 3 fonts.
_TRUE_TYPE: Any = {"pdf.fonttype": 42, "ps.fonttype": 42}


class _Panel(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(_TRUE_TYPE):
            super().savefig(*arguments, **options)


def draw(chart: dict[str, Any], axes: Axes | None) -> Axes:
    by_policy = chart["x"]["label"] == "policy"
    series = chart["series"]
    if axes is not None:
        handles = (_draw_policies if by_policy else _draw_series)(chart, axes)
        if handles:
            axes.legend(handles.values(), handles.keys())
        return axes
    columns = 2 if max(len(each["name"]) for each in series) <= _NAME_IN_HALF_WIDTH else 1
    lines = -(-len(series) // columns)
    height = 0.7 + 0.22 * len(series) if by_policy else _PANEL_INCHES + _LINE_INCHES * lines
    with matplotlib.rc_context(_STYLE):
        figure = pyplot.figure(
            figsize=(_COLUMN_INCHES, height), dpi=150, layout="constrained", FigureClass=_Panel
        )
        axes = figure.add_subplot()
        axes.tick_params(which="both", labelsize=_STYLE["xtick.labelsize"], width=0.6)
        handles = (_draw_policies if by_policy else _draw_series)(chart, axes)
        if handles:
            figure.legend(
                handles.values(),
                handles.keys(),
                loc="outside lower center",
                ncols=columns,
                frameon=False,
                handlelength=2.6,
                columnspacing=1.2,
            )
    return axes


def _draw_series(chart: dict[str, Any], axes: Axes) -> dict[str, Any]:
    series = chart["series"]
    families = list(dict.fromkeys(s["family"] for s in series if s["style"] != "REFERENCE"))
    handles = {}
    for place, each in enumerate(series):
        x, y, low, high = np.array(each["points"], float).T
        if chart["y"]["log"]:
            y[y <= 0] = np.nan
        look = _look(series, place, families)
        if each["style"] == "MEASURED":
            drawn: Any = axes.errorbar(
                x, y, _bars(y, low, high), elinewidth=0.7, capsize=1.5, **look
            )
            drawn = drawn.lines[0]
        else:
            if np.isfinite(y).sum() == 1:
                look = {"marker": "_", **look}
            (drawn,) = axes.plot(x, y, **look)
            if np.isfinite(high).any():
                axes.fill_between(x, low, high, color=look["color"], alpha=0.2, linewidth=0)
        handles[_plain(each["name"])] = drawn
    _scale(axes, "x", chart["x"])
    _scale(axes, "y", chart["y"])
    whole = all(point[0] is None or point[0] % 1 == 0 for s in series for point in s["points"])
    if whole and not chart["x"]["log"]:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    return handles


def _look(series: list[dict[str, Any]], place: int, families: list[str]) -> dict[str, Any]:
    """Gives a family one colour and marker. Its members differ in their dashes and filling."""
    own = series[place]
    if own["style"] == "REFERENCE":
        earlier = sum(each["style"] == "REFERENCE" for each in series[:place])
        return {
            "color": "black",
            "linewidth": 1.4,
            "linestyle": _DASHES[earlier % 5],
            "zorder": 1.9,
        }
    number = families.index(own["family"])
    family = [each for each in series if each["family"] == own["family"]]
    sibling = family.index(own)
    colour = _COLOURS[number % len(_COLOURS)]
    look = {"color": colour, "linewidth": 1, "markersize": 3.5, "markeredgewidth": 0.8}
    look["linestyle"] = _DASHES[(number if len(family) == 1 else sibling) % len(_DASHES)]
    if own["style"] == "CEILING":
        look.update(linestyle="none", marker=r"$\downarrow$", markersize=6, markeredgewidth=0.3)
    elif own["style"] == "MEASURED":
        filled = any(each["style"] == "MEASURED" for each in family[:sibling])
        look["marker"] = _MARKERS[number % len(_MARKERS)]
        look["markerfacecolor"] = colour if filled else "white"
        look["markevery"] = 1 + len(own["points"]) // _MOST_MARKED
    return look


def _draw_policies(chart: dict[str, Any], axes: Axes) -> dict[str, Any]:
    """Gives each policy a row, so that its name is read level."""
    names: list[str] = []
    handles = {}
    for each in chart["series"]:
        _, value, low, high = np.array(each["points"], float).T
        if each["style"] == "REFERENCE":
            handles[each["name"]] = axes.axvline(value[0], color="black", linewidth=1.2, zorder=1.9)
        else:
            bars = _bars(value, low, high)
            axes.errorbar(
                value, len(names), xerr=bars, fmt="o", color=_COLOURS[0], markersize=3, capsize=2.5
            )
            names.append(_plain(each["name"]))
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    _scale(axes, "x", chart["y"])
    return handles


def _bars(middle: Any, low: Any, high: Any) -> Any:
    return np.abs([middle - low, high - middle])


def _scale(axes: Axes, which: str, axis: dict[str, Any]) -> None:
    label = axis["label"]
    if len(label) > _LONGEST_LABEL[which]:
        label = textwrap.fill(label, len(label) // 2 + 8)
    axes.set(**{f"{which}label": _plain(label)})
    own = axes.xaxis if which == "x" else axes.yaxis
    if axis["log"]:
        axes.set(**{f"{which}scale": "log"})
        low, high = own.get_view_interval()
        if high < 150 * low:
            steps = (1, 2, 5) if high > 10 * low else None
            own.set_major_locator(ticker.LogLocator(subs=steps) if steps else ticker.MaxNLocator(5))
            own.set_major_formatter("{x:g}")
            own.set_minor_formatter(ticker.NullFormatter())
        elif high < 1e11 * low:
            own.set_major_locator(ticker.LogLocator(numticks=12))
    else:
        own.set_major_formatter(ticker.ScalarFormatter(useOffset=False, useMathText=True))
        if which == "x":
            own.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    own.grid(True, color="#e4e4e4", linewidth=0.5)
    axes.set_axisbelow(True)


def _plain(text: str) -> str:
    """Keeps a name from being read as mathematics."""
    return text.replace("$", r"\$")
