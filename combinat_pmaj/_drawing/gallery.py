"""The layout of many diagrams in a grid, each with some lines of text beside it."""

from collections.abc import Sequence

from .picture import Arc, Band, Item, Panel, Picture, Text, text_width
from .style import ROW

_WIDTH = 24  # of a row, in units; scaled to the text of an article, that can still be read
_GAP = 0.8


def gallery(diagrams: Sequence[Panel], captions: Sequence[Sequence[str]]) -> Picture:
    """Return a panel for each row, so that a page can break between them."""
    if not diagrams:
        return [Panel([], 0, 1, -ROW, ROW)]
    left, right = min(d.left for d in diagrams), max(d.right for d in diagrams)
    longest = max((text_width(line) for lines in captions for line in lines), default=0)
    width = right - left + longest + _GAP
    across = min(max(int(_WIDTH // width), 1), len(diagrams))
    rows = []
    for start in range(0, len(diagrams), across):
        row = diagrams[start : start + across]
        items: list[Item] = []
        for k, (diagram, lines) in enumerate(zip(row, captions[start:])):
            shift = k * width - left
            items += (_moved(item, shift) for item in diagram.items)
            items += (
                Text(shift + right, 1.2 * ROW * ((len(lines) - 1) / 2 - m), line, centred=False)
                for m, line in enumerate(lines)
            )
        half = 0.6 * ROW * (len(captions[start]) + 1)
        bottom, top = min(-half, *(d.bottom for d in row)), max(half, *(d.top for d in row))
        rows.append(Panel(items, 0, across * width, bottom, top))
    return rows


def _moved(item: Item, shift: float) -> Item:
    if isinstance(item, Arc):
        return item._replace(x=item.x + shift, x2=item.x2 + shift, label_x=item.label_x + shift)
    if isinstance(item, Band):
        return item._replace(x=item.x + shift, x2=item.x2 + shift)
    return item._replace(x=item.x + shift)
