"""Pictures of partitions, paths and distributions.

A picture is first *laid out* as plain data, which says where each curve, dot and text goes. A
*renderer* then writes that data in one format, so all formats show the same picture.

- ``picture.py``: the plain data.
- ``style.py``: the colours and sizes.
- ``layouts.py``: the layout of each kind of picture.
- ``text.py``: renders as ASCII.
- ``markup.py``: renders as SVG and TikZ, and writes distributions as LaTeX.
- ``plots.py``: renders with matplotlib, which also draws the charts of distributions.

This file has ``Drawable``, which gives a class its picture methods. They load the other files on
first use.
"""

import sys
from collections.abc import Callable, Iterable
from functools import wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack, cast

from .._support import costs

if TYPE_CHECKING:
    from .picture import Picture

Method = TypeVar("Method", bound=Callable[..., Any])

_NOTEBOOK_CELLS = 500  # past this a notebook shows a table as text
_NOTEBOOK_POINTS = 200  # past this a notebook shows the text form


class DrawingOptions(TypedDict, total=False):
    """The options of the picture of a partition."""

    labels: bool
    sigma: bool
    crossings: bool
    highlight: Iterable[Any]
    circular: bool


def for_sages_plot(plot: Method) -> Method:
    """Decorate a ``plot`` method, so that it returns a ``Graphics`` when Sage's ``plot`` calls it.

    Sage's ``plot(x)`` calls ``x.plot()``, and cannot use a figure of matplotlib. The arguments do
    not tell that call from a user's, so the method looks at the module of its caller.
    """

    @wraps(plot)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if sys._getframe(1).f_globals.get("__name__") != "sage.plot.plot":
            return plot(self, *args, **kwargs)
        return import_module("combinat_pmaj.sage._graphics").graphics(self, *args, **kwargs)

    return cast(Method, method)


class Typeset:
    """The base of what LaTeX can set. Sage calls ``_latex_``, and SymPy and notebooks follow it."""

    __slots__ = ()

    def _latex_(self) -> str:
        """Return the source, for math mode."""
        raise NotImplementedError

    def _cells(self) -> int:
        """Return the number of cells, if this is a table. A notebook shows a large one as text."""
        return 0

    def _latex(self, printer: Any) -> str:
        return self._latex_()

    def _repr_latex_(self) -> str | None:
        return f"${self._latex_()}$" if self._cells() <= _NOTEBOOK_CELLS else None


class Drawable:
    """Gives the four picture methods, and Jupyter's display, to a class with a layout."""

    __slots__ = ()

    def _layout(self) -> "Picture":
        """Return the picture as plain data. A subclass may take options as keywords."""
        raise NotImplementedError

    def _points_drawn(self) -> int:
        """Return about how many points the picture shows, as a measure of its size."""
        raise NotImplementedError

    def _picture(self, **options: Any) -> "Picture":
        """Return the layout with these options, unless it would take too much work."""
        # Any two arcs may have a mark where they cross.
        costs.Cost(work=10 * costs.STEP * self._points_drawn() ** 2).check("the picture")
        try:
            return self._layout(**options)
        except TypeError as error:  # name the method that the user can look up
            raise TypeError(str(error).replace("._layout()", "'s picture")) from None

    def ascii_art(self, **options: Unpack[DrawingOptions]) -> str:
        """Return the picture as text.

        In every format, a partition takes the options ``labels``, ``sigma`` and ``crossings``.
        They add the labels of the arcs, the sequence sigma(r) downwards from each right
        endpoint with its descents marked, and a mark on each crossing. ``highlight`` is a
        list of arcs to draw in colour. ``circular`` puts the points on a circle, except in text.

        >>> print(SetPartition("13-24").ascii_art(crossings=True))
            +-------+
        +---X---+   |
        o   o   o   o
        1   2   3   4
        """
        from . import text

        return text.render(self._picture(**options))

    def svg(self, **options: Unpack[DrawingOptions]) -> str:
        """Return the picture as an SVG document.

        The options are those of :meth:`ascii_art`. ``circular=True`` puts the points on a circle.

        >>> SetPartition("13-24").svg(labels=True)[:4]
        '<svg'
        """
        from . import markup

        return markup.svg_of(self._picture(**options))

    def tikz(self, **options: Unpack[DrawingOptions]) -> str:
        r"""Return the picture for LaTeX. The options are those of :meth:`ascii_art`.

        >>> print(SetPartition("12").tikz())
        \begin{tikzpicture}...arc (180:0:0.50 and 0.30);...\end{tikzpicture}
        """
        from . import markup

        return markup.tikz_of(self._picture(**options))

    @for_sages_plot
    def plot(self, ax: Any = None, **options: Unpack[DrawingOptions]) -> Any:
        """Draw with matplotlib, on the axes ``ax`` if given, and return the figure.

        The options are those of :meth:`ascii_art`.

        >>> SetPartition("13-24").plot(sigma=True)
        <Figure size ... with 1 Axes>
        """
        from . import plots

        return plots.render(self._picture(**options), ax)

    def _repr_svg_(self) -> str | None:
        return self.svg() if 0 < self._points_drawn() <= _NOTEBOOK_POINTS else None

    def _repr_html_(self) -> str | None:
        """Offer the SVG again as HTML, the one format that Jupyter ranks above LaTeX."""
        from base64 import b64encode

        image = self._repr_svg_()
        return (
            image and f'<img src="data:image/svg+xml;base64,{b64encode(image.encode()).decode()}">'
        )
