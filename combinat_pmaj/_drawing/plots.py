"""Renders pictures and distributions with matplotlib, which is imported on first use.

``render`` draws a picture. For that it is flattened into one panel, called its *frame*. The counts
of a distribution come as a ``Chart``: ``bars`` draws one statistic, and ``heat_map`` draws two.

Where a function takes ``ax``, that is matplotlib's axes. ``render``, ``bars`` and ``heat_map`` make
a new figure if it is None.
"""

import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from importlib import import_module
from math import log10
from typing import Any, NamedTuple

from .._support import costs
from .picture import Arc, Band, Circle, Dot, Item, Line, Panel, Picture, flatten, width_of
from .style import COLOURS, DOT, FLATTENING, FONT, ROW, TINT

_UNIT, _LARGEST = 0.4, 100.0  # inches: for one unit of a picture, and the longest side of a figure
_NO_MARGINS = {"left": 0, "right": 1, "bottom": 0, "top": 1}
_BAR_COLOURS = "blue", "amber", "green", "red", "purple"


class Chart(NamedTuple):
    """The counts by the values of one or two statistics, with the names of those statistics.

    Unless ``total`` is None, each count is divided by it, and shown as a probability.
    """

    counts: Mapping[tuple[int, ...], int]
    names: Sequence[str]
    total: int | None

    def heights(self) -> list[Fraction]:
        """Return the exact height of each bar, in the order of ``counts``."""
        return [Fraction(int(count), self.total or 1) for count in self.counts.values()]

    def grid(self, logarithms: bool) -> tuple[list[list[float]], tuple[float, float, float, float]]:
        """Return the rows of a heat map from the bottom up, and the box around them.

        The box is (left, right, bottom, top). An empty cell is NaN. If ``logarithms`` is true, the
        others hold logarithms to base 10.
        """
        xs, ys = ([value[k] for value in self.counts] or [0] for k in (0, 1))
        left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
        grid = [[float("nan")] * (right - left + 1) for _ in range(top - bottom + 1)]
        for (x, y), count in self.counts.items():
            cell = log10(int(count)) - log10(self.total or 1)
            if not logarithms and abs(cell) > 300:
                raise ValueError(
                    f"a norm needs floats, and a cell of this heat map is about 10^{cell:.0f}; "
                    "leave norm out, and the map shows the logarithms"
                )
            grid[y - bottom][x - left] = cell if logarithms else int(count) / (self.total or 1)
        return grid, (left - 0.5, right + 0.5, bottom - 0.5, top + 0.5)


def _matplotlib(module: str) -> Any:
    try:
        return import_module(f"matplotlib.{module}")
    except ImportError as error:
        raise ImportError(
            "plots need matplotlib: run pip install matplotlib, or install the extra 'plot'"
        ) from error


def _axes(ax: Any, **options: Any) -> Any:
    """Return the given axes, or those of a new pyplot figure."""
    if ax is not None:
        return ax
    pyplot = _matplotlib("pyplot")
    figure, ax = pyplot.subplots(**options)
    if "inline" in pyplot.get_backend():
        figure._repr_mimebundle_ = partial(_close_if_result, figure)
    return ax


def _close_if_result(figure: Any, **options: Any) -> None:
    """Close a figure that is the result of a notebook's cell, so that it is not shown twice.

    A notebook shows the result of a cell, and then each figure that is still open. IPython calls
    this hook whenever it shows the figure, and the hook adds no format. After a call of ``display``
    the figure must stay open, and only the call stack tells that case from a result.
    """
    from inspect import currentframe
    from traceback import walk_stack

    callers = (frame.f_code.co_name for frame, _ in walk_stack(currentframe()))
    if "compute_format_data" in callers:  # a method of IPython's display hook
        _matplotlib("pyplot").close(figure)


def frame_of(picture: Picture) -> tuple[Panel, dict[str, Any]]:
    """Return the picture as one panel, and the options for a figure that fits it."""
    costs.PLOTTED_ITEM.times(sum(len(panel.items) for panel in picture)).check("the plot")
    frame = flatten(picture)
    width, height = frame.right - frame.left, -frame.bottom
    unit = min(_UNIT, _LARGEST / max(width, height))
    return frame, {"figsize": (unit * width, unit * height), "gridspec_kw": _NO_MARGINS}


def render(picture: Picture, ax: Any = None) -> Any:
    """Draw a picture on the axes ``ax``, or on new ones, and return their figure."""
    frame, options = frame_of(picture)
    return draw_frame(frame, _axes(ax, **options))


def render_for_file(picture: Picture) -> Any:
    """Draw a picture on a figure that needs no backend, whatever ``MPLBACKEND`` names."""
    frame, options = frame_of(picture)
    backend = os.environ.pop("MPLBACKEND", None)  # matplotlib checks it as it loads
    try:
        figure = _matplotlib("figure").Figure(figsize=options["figsize"])
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    return draw_frame(frame, figure.subplots(gridspec_kw=_NO_MARGINS))


def draw_frame(frame: Panel, ax: Any) -> Any:
    """Draw a panel from ``frame_of`` so that it fills the axes, and return their figure."""
    width, height = frame.right - frame.left, -frame.bottom
    box = ax.get_window_extent()
    points = 72 / ax.figure.dpi * min(box.width / width, box.height / height)
    ax.set(xlim=(frame.left, frame.right), ylim=(frame.bottom, 0), aspect="equal")
    ax.set_axis_off()
    for item in frame.items:
        _draw(ax, item, points)
    return ax.figure


def _draw(ax: Any, item: Item, points: float) -> None:
    """Draw one item. ``points`` is the length of the picture's unit in typographic points."""
    from matplotlib import patches

    colour = "#" + COLOURS[item.colour]
    if isinstance(item, Arc | Line):
        style: dict[str, Any] = {"color": colour, "linewidth": points * width_of(item)}
        style["linestyle"] = "--" if item.dashed else "-"
        if isinstance(item, Line):
            ax.plot([item.x, item.x + item.dx], [item.y, item.y + item.dy], zorder=1, **style)
        else:
            span = item.x2 - item.x
            centre = item.x + span / 2, item.y
            ax.add_artist(patches.Arc(centre, span, FLATTENING * span, theta2=180, **style))
    elif isinstance(item, Circle):
        style = {"color": colour, "linewidth": points * width_of(item), "fill": False}
        ax.add_artist(patches.Circle((item.x, item.y), item.radius, **style))
    elif isinstance(item, Dot):
        ax.add_artist(patches.Circle((item.x, item.y), DOT, color=colour, linewidth=0))
    elif isinstance(item, Band):
        corner, span = (item.x, item.y - ROW / 2), item.x2 - item.x
        ax.add_artist(patches.Rectangle(corner, span, ROW, color=colour, alpha=TINT, linewidth=0))
    else:
        ax.text(
            *item[:3],
            parse_math=False,
            color=colour,
            fontsize=points * FONT,
            ha="center" if item.centred else "left",
            va="center_baseline",
            bbox={"color": "white", "pad": 0} if item.boxed else None,
        )
        if item.underlined:
            half = 0.3 * FONT * len(item.text)
            _draw(
                ax, Line(item.x - half, item.y - 0.5 * FONT, 2 * half, 0, item.colour), points / 2
            )


def bars(chart: Chart, ax: Any, style: Mapping[str, Any]) -> Any:
    """Draw the distribution of one statistic as bars, and return the figure.

    ``style`` has options for matplotlib's ``bar``. Heights are shown in a unit that is a power of
    10, which keeps huge counts within the range of floats. All the distributions on the same axes
    share that unit, so each keeps its exact heights, and is rescaled when another is added.
    """
    ax, (counts, [name], total) = _axes(ax, layout="constrained"), chart
    earlier = [drawn for drawn in ax.containers if hasattr(drawn, "exact_heights")]
    defaults: dict[str, Any] = {
        "width": 0.8 if len(counts) < 60 else 1,
        "alpha": 0.7 if earlier else None,
    }
    if not {"color", "facecolor", "fc"} & style.keys():
        defaults["color"] = "#" + COLOURS[_BAR_COLOURS[len(earlier) % len(_BAR_COLOURS)]]
    heights = chart.heights()
    before: list[Fraction] = [height for drawn in earlier for height in drawn.exact_heights]
    tallest = max([Fraction(1), *heights, *before])
    exponent = int(log10(int(tallest)))
    exponent *= exponent >= 6  # below a million, the unit is 1
    added = ax.bar([x for (x,) in counts], _in_unit(heights, exponent), **defaults | dict(style))
    added.exact_heights, added.statistic = heights, name
    for drawn in earlier:
        drawn.datavalues = _in_unit(drawn.exact_heights, exponent)
        for bar, height in zip(drawn, drawn.datavalues):
            bar.set_height(height)
    if earlier:
        ax.relim()
        ax.autoscale_view()
    names = dict.fromkeys(drawn.statistic for drawn in [*earlier, added])
    quantity = "count" if total is None else "probability"
    ax.set_xlabel(", ".join(names), parse_math=False)
    ax.set_ylabel(f"{quantity} / $10^{{{exponent}}}$" if exponent else quantity)
    _whole_ticks(ax.xaxis, *[ax.yaxis] * (total is None))
    if style.get("label"):
        ax.legend()
    return ax.figure


def _in_unit(heights: Sequence[Fraction], exponent: int) -> list[float]:
    return [float(height / 10**exponent) for height in heights]


def _whole_ticks(*axes: Any) -> None:
    for axis in axes:
        if axis.get_scale() == "linear":
            axis.axes.locator_params(axis.axis_name, integer=True)


def heat_map(chart: Chart, ax: Any, style: Mapping[str, Any]) -> Any:
    """Draw the joint distribution of two statistics, and return the figure.

    ``style`` has options for matplotlib's ``imshow``. Unless it has a ``norm``, the colours show
    logarithms. Empty cells stay white.
    """
    if "color" in style:
        raise TypeError("a heat map has no single color; give cmap")
    logarithms = style.get("norm") is None
    (_, names, total), (grid, extent) = chart, chart.grid(logarithms)
    ax = _axes(ax, layout="constrained")
    defaults = {"origin": "lower", "extent": extent, "aspect": "auto", "interpolation": "nearest"}
    image = ax.imshow(grid, **defaults | dict(style))
    label = r"$\log_{10}$ " * logarithms + ("probability" if total else "count")
    ax.figure.colorbar(image, ax=ax, label=label)
    ax.set_xlabel(names[0], parse_math=False)
    ax.set_ylabel(names[1], parse_math=False)
    _whole_ticks(ax.xaxis, ax.yaxis)
    return ax.figure
