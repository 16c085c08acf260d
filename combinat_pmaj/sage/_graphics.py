"""Pictures and distributions as Sage's ``Graphics``, which can be added and put in arrays."""

from fractions import Fraction
from math import log10
from operator import getitem
from typing import Any

import combinat_pmaj as core

from .._drawing import plots
from .._support.pickling import Call, Public
from . import _boot  # noqa: F401

try:
    from sage.plot.graphics import Graphics
    from sage.plot.primitive import GraphicPrimitive
except ImportError as error:
    raise ImportError("plots need Sage's own: run pip install passagemath-plot") from error


class _Drawn(GraphicPrimitive):
    """A graphics primitive that calls ``draw`` on matplotlib's axes.

    ``box`` bounds the drawing, as (left, right, bottom, top).
    """

    recipe: Call  # the public call whose plot has this as its one primitive

    def __init__(self, draw: Any, box: Any, label: str | None = None) -> None:
        self._render_on_subplot, self._box = draw, box
        super().__init__({"legend_label": label})

    def __reduce__(self) -> tuple[Any, ...]:
        # The function that draws cannot be pickled. So plot again, and take the primitive 0.
        return getitem, (self.recipe, 0), {"_options": self._options}

    def get_minmax_data(self) -> dict[str, float]:
        return dict(zip(("xmin", "xmax", "ymin", "ymax"), self._box))

    def _allowed_options(self) -> dict[str, str]:
        return {"legend_label": "The label in the legend."}

    def _repr_(self) -> str:
        return "Picture of combinat_pmaj"


class _Plot(Graphics):
    """A ``Graphics`` that keeps its options of ``show`` when more are set.

    Sage's ``plot`` would replace them all, and its automatic aspect ratio distorts a picture.
    """

    def _set_extra_kwds(self, options: dict[str, Any]) -> None:
        own = {key: x for key, x in options.items() if (key, x) != ("aspect_ratio", "automatic")}
        super()._set_extra_kwds(self._extra_kwds | own)

    def __reduce__(self) -> tuple[Any, ...]:
        return Graphics, (), vars(self)  # a pickle names nothing private


def graphics(thing: Any, ax: Any = None, **options: Any) -> Any:
    """Return the plot of a distribution, a parent or a drawable object as a ``Graphics``.

    ``thing`` is an object of the core, the library outside this folder. The options of Sage's
    ``show`` are kept with the result, and the others go to the drawing. If matplotlib's axes ``ax``
    are given, the core draws on them, and its figure is returned.
    """
    if ax is not None:
        return thing.plot(ax, **options)
    found, shown = _Plot(), Graphics._extract_kwds_for_show(options)
    recipe = Call(Public("plot", "sage.plot.plot"), thing, **options)
    if isinstance(thing, core.Distribution):
        chart = thing._chart(options.pop("density", False))
        defaults = (_add_bars if len(chart.names) == 1 else _add_heat_map)(found, chart, options)
    else:
        if isinstance(thing, core.Parent):
            picture = thing._gallery(options.pop("statistics", ()), options)
        else:
            picture = thing._picture(**options)
        frame, figure = plots.frame_of(picture)
        box = frame.left, frame.right, frame.bottom, 0
        found.add_primitive(_Drawn(lambda axes: plots.draw_frame(frame, axes), box))
        found.set_aspect_ratio(1)
        defaults = {"axes": False, "figsize": figure["figsize"]}
    found[0].recipe = recipe
    found._set_extra_kwds(defaults | shown)
    return found


def _add_bars(found: Any, chart: plots.Chart, style: dict[str, Any]) -> dict[str, Any]:
    """Add a bar chart to the graphics ``found``, and return its default options of ``show``.

    The bars have their true heights, so that two plots can be added. Only heights near the limit
    of a float, or past it, are divided by a power of 10, which the label of the axis then shows.
    """
    values, heights = [x for (x,) in chart.counts] or [0], chart.heights() or [Fraction()]
    exponent = int(log10(int(max(heights)) + 1))
    exponent *= exponent > 300
    scaled = [float(height / 10**exponent) for height in heights]
    label = style.pop("legend_label", style.pop("label", None))
    style = {"width": 0.8 if len(values) < 60 else 1, "label": label} | style
    box = min(values) - 0.5, max(values) + 0.5, 0, max(scaled)
    found.add_primitive(_Drawn(lambda axes: axes.bar(values, scaled, **style), box, label))
    found.legend(label is not None)
    quantity = "count" if chart.total is None else "probability"
    unit = f" / $10^{{{exponent}}}$" if exponent else ""
    return {"frame": True, "axes": False, "axes_labels": [chart.names[0], quantity + unit]}


def _add_heat_map(found: Any, chart: plots.Chart, style: dict[str, Any]) -> dict[str, Any]:
    """Add a heat map to the graphics ``found``, and return its default options of ``show``."""
    _, box = chart.grid(logarithms=style.get("norm") is None)
    found.add_primitive(_Drawn(lambda axes: plots.heat_map(chart, axes, style), box))
    return {"frame": True, "axes": False, "axes_labels": list(chart.names)}
