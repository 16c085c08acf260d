"""A picture as plain data. One unit is the distance between two points, and y points up."""

from collections.abc import Iterable
from typing import NamedTuple

from .style import FLATTENING, FONT, LINE, ROW


class Arc(NamedTuple):
    """An arc that stands on the line y, with a label at ``label_x`` along it."""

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
    """A tinted rectangle behind a row of text centred on y, with its name below."""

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
    """Stack the panels into one, in drawing order, with titles and labels turned into text."""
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
    for item in items:
        yield item
        if isinstance(item, Arc) and item.label:
            y = item.y + item.height_at(item.label_x)
            yield Text(item.label_x, y, item.label, "blue", boxed=True)
        elif isinstance(item, Band):
            yield Text((item.x + item.x2) / 2, item.y - 1.1 * ROW, item.name, item.colour)


def width_of(item: Arc | Line | Circle) -> float:
    """Return the width of a stroke."""
    return LINE if item.colour in ("ink", "faint") else 2 * LINE


def text_width(text: str) -> float:
    """Return about the width of a text."""
    return 0.56 * FONT * len(text)
