"""A picture as plain data, which every renderer can draw.

An *item* is an arc, line, circle, dot, text or band. A *panel* is one diagram made of items, and a
*picture* is a list of panels. One unit is the distance between two points, and y points up. A
colour is a key of ``style.COLOURS``.
"""

from collections.abc import Iterable
from typing import NamedTuple

from .style import FLATTENING, FONT, LINE, ROW


class Arc(NamedTuple):
    """An arc from (x, y) to (x2, y). Its label, if it has one, lies on it at x = ``label_x``."""

    x: float
    y: float
    x2: float
    colour: str = "ink"
    dashed: bool = False
    label: str = ""
    label_x: float = 0

    def height_at(self, x: float) -> float:
        """Return the height of the curve above the line that it stands on."""
        return FLATTENING * float(max((x - self.x) * (self.x2 - x), 0) ** 0.5)


class Line(NamedTuple):
    """A segment from (x, y), given by its run and rise."""

    x: float
    y: float
    dx: float
    dy: float
    colour: str = "ink"
    dashed: bool = False


class Circle(NamedTuple):
    """A circle around (x, y)."""

    x: float
    y: float
    radius: float
    colour: str = "ink"


class Dot(NamedTuple):
    """A point, or the mark on a crossing."""

    x: float
    y: float
    colour: str = "ink"


class Text(NamedTuple):
    """Text centred on (x, y), or starting there. Boxed text hides the line that it lies on."""

    x: float
    y: float
    text: str
    colour: str = "ink"
    underlined: bool = False
    centred: bool = True
    boxed: bool = False


class Band(NamedTuple):
    """A tinted rectangle from x to x2, behind the row of text at y, with its name below."""

    x: float
    y: float
    x2: float
    colour: str
    name: str


Item = Arc | Line | Circle | Dot | Text | Band


class Panel(NamedTuple):
    """One diagram: its items, the box that holds them, and a title of coloured phrases."""

    items: list[Item]
    left: float
    right: float
    bottom: float
    top: float
    title: tuple[tuple[str, str], ...] = ()


Picture = list[Panel]  # from top to bottom


def flatten(picture: Picture) -> Panel:
    """Stack the panels into one, whose top is at y = 0.

    Titles, labels and the names of bands become ``Text`` items. The items are sorted in the order
    in which they must be drawn, so that text lies on top.
    """
    items: list[Item] = []
    left, right = min(p.left for p in picture), max(p.right for p in picture)
    y = 0.0
    for panel in picture:
        x = left + 0.3
        for phrase, colour in panel.title:
            items.append(Text(x, y - ROW, phrase, colour, centred=False))
            x += text_width(phrase) + 0.5
        right = max(right, x)
        y -= panel.top + 1.4 * ROW * bool(panel.title)
        items += (item._replace(y=item.y + y) for item in _spelled_out(panel.items))
        y += panel.bottom
    order = [Band, Circle, Line, Arc, Dot, Text]
    return Panel(sorted(items, key=lambda item: order.index(type(item))), left, right, y, 0)


def _spelled_out(items: Iterable[Item]) -> Iterable[Item]:
    """Yield the items, and a ``Text`` for the label of each arc and the name of each band."""
    for item in items:
        yield item
        if isinstance(item, Arc) and item.label:
            y = item.y + item.height_at(item.label_x)
            yield Text(item.label_x, y, item.label, "blue", boxed=True)
        elif isinstance(item, Band):
            yield Text((item.x + item.x2) / 2, item.y - 1.1 * ROW, item.name, item.colour)


def width_of(item: Arc | Line | Circle) -> float:
    """Return the width of an item's stroke. A coloured stroke is twice as wide."""
    return LINE if item.colour in ("ink", "faint") else 2 * LINE


def text_width(text: str) -> float:
    """Estimate the width of a text, in the units of a picture."""
    return 0.56 * FONT * len(text)
