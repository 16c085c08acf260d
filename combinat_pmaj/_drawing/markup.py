r"""Writes pictures as SVG and as TikZ, and distributions as LaTeX.

The LaTeX needs no package but TikZ. Any text can be escaped so that pdfLaTeX and MathJax set it:

>>> from combinat_pmaj._drawing.markup import in_formula, in_text
>>> print(in_formula("größe_1 in $"), in_text("größe_1 in $"))
\mathrm{gr\textrm{ö}\textrm{ß}e\_1\ in\ \$} größe\_1 in \$
"""

import numbers
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from .._support import costs
from .picture import Arc, Band, Circle, Dot, Item, Line, Panel, Picture, flatten, width_of
from .style import COLOURS, DOT, FLATTENING, FONT, ROW, TINT

_RESERVED = {character: "\\" + character for character in "{}$&#%_"}
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi "  # noqa: RUF001
    "πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi "  # noqa: RUF001
    "ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SYMBOLS = {  # those that pdfLaTeX sets only in a formula
    **{word[0]: f"\\{word[1:]} " for word in f"{_GREEK} ≤le ≥ge ≠ne ∈in \\backslash".split()},
    **{character: character for character in "<>|"},
}
_IN_FORMULA = _RESERVED | _SYMBOLS | {"^": r"\hat{}", "~": r"\sim ", " ": r"\ "}
_IN_TEXT = _RESERVED | {c: f"${s.strip()}$" for c, s in _SYMBOLS.items()}
_IN_TEXT |= {"^": r"\^{}", "~": r"\~{}"}


def in_formula(text: str) -> str:
    """Escape a text for LaTeX's mathematics mode, where it is set upright.

    An accented letter cannot stand in that mode, so it is wrapped as text.
    """
    letters = (_IN_FORMULA.get(c, c if c.isascii() else rf"\textrm{{{c}}}") for c in _line(text))
    return rf"\mathrm{{{''.join(letters)}}}"


def in_text(text: str) -> str:
    """Escape a text for LaTeX's text mode."""
    return "".join(_IN_TEXT.get(character, character) for character in _line(text))


def _line(text: str) -> str:
    """Return a text on one line, with each accent composed with its letter where possible."""
    return re.sub(r"\s", " ", unicodedata.normalize("NFC", text))


_PIXELS = 30  # of an SVG, in one unit of a picture


def _px(*lengths: float) -> list[str]:
    """Write lengths in pixels. Adding 0 turns a rounded -0.0 into 0.0."""
    return [f"{round(_PIXELS * length, 2) + 0:.10g}" for length in lengths]


def svg_of(picture: Picture) -> str:
    """Return a whole SVG document, on white so that a dark theme does not hide it."""
    frame = flatten(picture)
    x, width, height, font = _px(frame.left, frame.right - frame.left, -frame.bottom, FONT)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="{x} 0 {width} {height}" font-family="sans-serif" font-size="{font}">',
            f'<rect x="{x}" width="{width}" height="{height}" fill="white"/>',
            *map(_svg_element, frame.items),
            "</svg>\n",
        ]
    )


def _svg_element(item: Item) -> str:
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
    if isinstance(item, Circle):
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


# A picture shrinks to fit the text of a page, but not so far that it cannot be read.
_UNIT, _LEAST_UNIT, _TEXT_WIDTH = 20.0, 8.0, 330.0  # in TeX's points
_LARGEST = 16000  # TeX refuses lengths of 16384 points


def tikz_of(picture: Picture) -> str:
    """Return a ``tikzpicture`` for each panel, so that a page can break between them."""
    return "\n\\medskip\n".join(_tikz_picture(flatten([panel])) for panel in picture)


def _tikz_picture(frame: Panel) -> str:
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
            *(_tikz_command(item, unit) for item in frame.items),
            "\\end{tikzpicture}\n",
        ]
    )


def _tikz_command(item: Item, unit: float) -> str:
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
    if isinstance(item, Circle):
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


# Sage draws shapes, tableaux and graphs by macros or TikZ, which MathJax cannot set.
_DRAWING = re.compile(r"\\def\b|\\newcommand|\\begin\{(?!array|\w?matrix)")


def latex_of_counts(counts: Mapping[Any, int], names: Sequence[str]) -> str:
    """Return the counts of a distribution as a LaTeX ``array``, headed by the statistics' names.

    Two statistics with integer values make a grid. Otherwise each value gets a line.
    """
    rows = [value if type(value) is tuple else (value,) for value in counts]
    lengths = {len(row) for row in rows} or {max(len(names), 1)}
    # Tuples that are empty or differ in length cannot be spread over columns.
    if len(lengths) > 1 or lengths == {0}:
        rows, lengths = [(value,) for value in counts], {1}
    [arity] = lengths
    heads = [in_formula(name) for name in (names if len(names) == arity else ["value"] * arity)]
    if arity == 2 and rows and all(isinstance(v, numbers.Integral) for row in rows for v in row):
        down, across = (sorted({row[d] for row in rows}) for d in (0, 1))
        costs.CELL_OF_TABLE.times(len(down) * len(across)).check("the table")
        header = [rf"{heads[0]} \backslash {heads[1]}", *map(_cell, across)]
        lines = [[_cell(a), *(_cell(counts.get((a, b), 0)) for b in across)] for a in down]
        return _array("r|" + "r" * len(across), header, lines)
    lines = [[*map(_cell, row), _cell(count)] for row, count in zip(rows, counts.values())]
    return _array("r" * arity + "|r", [*heads, in_formula("count")], lines)


def triangle(rows: Sequence[tuple[Any, Mapping[int, int]]]) -> tuple[range, list[list[Any]]]:
    """Lay out some sizes, each with its counts by value. Return the values, and the lines.

    A line has its size, and then its counts from the value 0 or the least one. After its last
    count, its cells are blank.
    """
    every = [value for _, row in rows for value in row]
    values = range(min([0, *every]), max(every, default=-1) + 1)
    costs.CELL_OF_TABLE.times(len(rows) * (values.stop - values.start)).check("the triangle")
    tops = [max(row, default=values.start - 1) for _, row in rows]
    return values, [
        [n, *(row.get(value, 0) if value <= top else "" for value in values)]
        for (n, row), top in zip(rows, tops)
    ]


def latex_of_triangle(rows: Sequence[tuple[Any, Mapping[int, int]]], names: Sequence[str]) -> str:
    """Return the ``triangle`` of some rows as a LaTeX ``array``, under the statistic's name."""
    values, lines = triangle(rows)
    header = [r" \backslash ".join(["n", *map(in_formula, names)]), *map(str, values)]
    cells = [["" if cell in ("", None) else _cell(cell) for cell in line] for line in lines]
    return _array("r|" + "r" * len(values), header, cells)


def _array(columns: str, header: list[str], lines: list[list[str]]) -> str:
    body = "".join(" & ".join(line) + " \\\\\n" for line in lines)
    return f"\\begin{{array}}{{{columns}}}\n{' & '.join(header)} \\\\ \\hline\n{body}\\end{{array}}"


def _cell(value: Any) -> str:
    """Return a value as LaTeX. One of Sage's gives its own, unless that is a drawing."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        from gmpy2 import mpz

        return str(mpz(int(value)))  # Python itself refuses to print over 4,300 digits
    own = str(value._latex_()) if hasattr(value, "_latex_") else None
    return in_formula(str(value)) if own is None or _DRAWING.search(own) else own
