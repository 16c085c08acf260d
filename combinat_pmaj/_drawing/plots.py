"""Renders pictures and distributions with matplotlib."""

from collections.abc import Mapping, Sequence
from math import log10
from typing import Any

from .picture import Arc, Band, Dot, Item, Line, Picture, flatten, width_of
from .style import COLOURS, DOT, FLATTENING, FONT, ROW, TINT

_UNIT, _LARGEST = 0.4, 100.0  # inches


def _axes(ax: Any, **options: Any) -> Any:
    """Return the given axes, or those of a new pyplot figure."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError(
            "plots need matplotlib: run pip install matplotlib, or install the extra 'plot'"
        ) from error
    figure, ax = pyplot.subplots(**options)
    if "inline" in pyplot.get_backend():
        pyplot.close(figure)  # a notebook shows the returned figure, and would show it twice
    return ax


def render(picture: Picture, ax: Any = None) -> Any:
    """Draw on the axes, and return their figure."""
    frame = flatten(picture)
    width, height = frame.right - frame.left, -frame.bottom
    unit = min(_UNIT, _LARGEST / max(width, height))
    margins = {"left": 0, "right": 1, "bottom": 0, "top": 1}
    ax = _axes(ax, figsize=(unit * width, unit * height), gridspec_kw=margins)
    box = ax.get_window_extent()
    points = 72 / ax.figure.dpi * min(box.width / width, box.height / height)
    ax.set(xlim=(frame.left, frame.right), ylim=(frame.bottom, 0), aspect="equal")
    ax.set_axis_off()
    for item in frame.items:
        _draw(ax, item, points)
    return ax.figure


def _draw(ax: Any, item: Item, points: float) -> None:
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
    elif isinstance(item, Dot):
        ax.add_artist(patches.Circle((item.x, item.y), DOT, color=colour, linewidth=0))
    elif isinstance(item, Band):
        corner, span = (item.x, item.y - ROW / 2), item.x2 - item.x
        ax.add_artist(patches.Rectangle(corner, span, ROW, color=colour, alpha=TINT, linewidth=0))
    else:
        ax.text(
            *item[:3],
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


def bars(counts: Mapping[Any, int], name: str, ax: Any) -> Any:
    """Draw the distribution of one statistic."""
    ax = _axes(ax, layout="constrained")
    exponent = int(log10(int(max(counts.values(), default=1))))
    exponent *= exponent >= 6  # a unit that keeps huge counts within the range of floats
    heights = [int(count) / 10**exponent for count in counts.values()]
    unit = f"count / $10^{{{exponent}}}$" if exponent else "count"
    width = 0.8 if len(counts) < 60 else 1
    ax.bar(list(counts), heights, width, color="#" + COLOURS["blue"])
    ax.set(xlabel=name, ylabel=unit)
    ax.locator_params(integer=True)
    return ax.figure


def heat_map(counts: Mapping[Any, int], names: Sequence[str], ax: Any) -> Any:
    """Draw the joint distribution of two statistics. Empty cells stay white."""
    ax = _axes(ax, layout="constrained")
    xs, ys = ([value[k] for value in counts] or [0] for k in (0, 1))
    left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
    grid = [[float("nan")] * (right - left + 1) for _ in range(top - bottom + 1)]
    for (x, y), count in counts.items():
        grid[y - bottom][x - left] = log10(int(count))
    extent = left - 0.5, right + 0.5, bottom - 0.5, top + 0.5
    image = ax.imshow(grid, origin="lower", extent=extent, aspect="auto", interpolation="nearest")
    ax.figure.colorbar(image, ax=ax, label=r"$\log_{10}$ count")
    ax.set(xlabel=names[0], ylabel=names[1])
    ax.locator_params(integer=True)
    return ax.figure
