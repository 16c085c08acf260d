"""Renders a picture as TikZ."""

import re

from .picture import Arc, Band, Dot, Item, Line, Panel, Picture, Ring, flatten, width_of
from .style import COLOURS, DOT, FLATTENING, FONT, ROW, TINT
from .tex import in_text

# A picture shrinks to fit the text of a page, but not so far that it cannot be read.
_UNIT, _LEAST_UNIT, _TEXT_WIDTH = 20.0, 8.0, 330.0  # points
_LARGEST = 16000  # TeX refuses lengths of 16384 points


def render(picture: Picture) -> str:
    """Return a ``tikzpicture`` for each panel, so that a page can break between them."""
    return "\n\\medskip\n".join(_environment(flatten([panel])) for panel in picture)


def _environment(frame: Panel) -> str:
    width = frame.right - frame.left
    unit = max(_LEAST_UNIT, min(_UNIT, _TEXT_WIDTH / width))
    unit = min(unit, _LARGEST / max(width, -frame.bottom))
    font = max(FONT * unit, 0.6 * min(unit, _LEAST_UNIT))
    used = sorted({item.colour for item in frame.items})
    return "\n".join(
        [
            rf"\begin{{tikzpicture}}[x={unit:.2f}pt, y={unit:.2f}pt, line cap=round,",
            rf"  every node/.style={{inner sep=0.5pt, scale={font / 10:.2f}}}]",
            *(rf"\definecolor{{pmaj{name}}}{{HTML}}{{{COLOURS[name]}}}" for name in used),
            *(_command(item, unit) for item in frame.items),
            "\\end{tikzpicture}\n",
        ]
    )


def _command(item: Item, unit: float) -> str:
    colour = "pmaj" + item.colour
    place = f"({item.x:.2f},{item.y:.2f})"
    if isinstance(item, Arc | Line):
        if isinstance(item, Arc):
            radius = (item.x2 - item.x) / 2
            path = f"arc (180:0:{radius:.2f} and {FLATTENING * radius:.2f})"
        else:
            path = f"-- ++({item.dx:.2f},{item.dy:.2f})"
        style = f"{colour}, line width={unit * width_of(item):.2f}pt" + ", dashed" * item.dashed
        return rf"\draw[{style}] {place} {path};"
    if isinstance(item, Ring):
        style = f"{colour}, line width={unit * width_of(item):.2f}pt"
        return rf"\draw[{style}] {place} circle ({item.radius:.2f});"
    if isinstance(item, Dot):
        return rf"\fill[{colour}] {place} circle ({DOT});"
    if isinstance(item, Band):
        return (
            rf"\fill[{colour}, opacity={TINT}] ({item.x:.2f},{item.y - ROW / 2:.2f}) "
            f"rectangle ({item.x2:.2f},{item.y + ROW / 2:.2f});"
        )
    text = re.sub(r"\be\\_([LS])\b", r"$e_\1$", in_text(item.text))  # the critical arcs
    if item.underlined:
        text = rf"\underline{{{text}}}"
    style = f"text={colour}" + ", anchor=west" * (not item.centred) + ", fill=white" * item.boxed
    return rf"\node[{style}] at {place} {{{text}}};"
