"""Renders a picture as SVG."""

from .picture import Arc, Band, Dot, Item, Line, Picture, Ring, flatten, width_of
from .style import COLOURS, DOT, FLATTENING, FONT, ROW, TINT

_UNIT = 30  # pixels


def _px(*lengths: float) -> list[str]:
    return [f"{round(_UNIT * length, 2) + 0:.10g}" for length in lengths]


def render(picture: Picture) -> str:
    """Return a whole SVG document, on white so that a dark theme does not hide it."""
    frame = flatten(picture)
    x, width, height, font = _px(frame.left, frame.right - frame.left, -frame.bottom, FONT)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="{x} 0 {width} {height}" font-family="sans-serif" font-size="{font}">',
            f'<rect x="{x}" width="{width}" height="{height}" fill="white"/>',
            *map(_element, frame.items),
            "</svg>\n",
        ]
    )


def _element(item: Item) -> str:
    colour = "#" + COLOURS[item.colour]
    x, y = _px(item.x, -item.y)
    if isinstance(item, Arc | Line):
        if isinstance(item, Arc):
            radius = (item.x2 - item.x) / 2
            rx, ry, run = _px(radius, FLATTENING * radius, 2 * radius)
            path = f"a{rx} {ry} 0 0 1 {run} 0"
        else:
            path = "l" + " ".join(_px(item.dx, -item.dy))
        dashes = ' stroke-dasharray="5 4"' * item.dashed
        return (
            f'<path d="M{x} {y} {path}" fill="none" stroke="{colour}" '
            f'stroke-width="{_px(width_of(item))[0]}" stroke-linecap="round"{dashes}/>'
        )
    if isinstance(item, Ring):
        r, stroke = _px(item.radius, width_of(item))
        return (
            f'<circle cx="{x}" cy="{y}" r="{r}" fill="none" stroke="{colour}" '
            f'stroke-width="{stroke}"/>'
        )
    if isinstance(item, Dot):
        return f'<circle cx="{x}" cy="{y}" r="{_px(DOT)[0]}" fill="{colour}"/>'
    if isinstance(item, Band):
        top, width, height = _px(-item.y - ROW / 2, item.x2 - item.x, ROW)
        return (
            f'<rect x="{x}" y="{top}" width="{width}" height="{height}" '
            f'fill="{colour}" opacity="{TINT}"/>'
        )
    box = f'<circle cx="{x}" cy="{y}" r="{_px(0.62 * FONT)[0]}" fill="white"/>' * item.boxed
    style = (
        ' text-anchor="middle"' * item.centred + ' text-decoration="underline"' * item.underlined
    )
    text = item.text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f'{box}<text x="{x}" y="{y}" dy="0.35em" fill="{colour}"{style}>{text}</text>'
