"""Writes a table as LaTeX that fits the text of an article, with no package but ``longtable``."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from .. import SetPartition
from .._drawing.tex import in_text
from .._elements.notation import braces

# In points, at the default size of 10
_TEXT_WIDTH = 330  # that of an article, less the indent of a paragraph
_CHARACTER, _GAP, _TIGHT_GAP = 5, 12, 5
_LEAST_WRAPPED = 90  # a column that is narrower never has its lines broken
_DIGITS = r"\def\digits#1{\ifx#1\relax\else#1\allowbreak\expandafter\digits\fi}"


def latex_table(
    header: Sequence[str], rows: Sequence[Sequence[Any]], long: bool, align: str
) -> str:
    """If the columns are too wide, close them up, then break their lines, then split the table."""
    heads = list(map(in_text, header))
    cells = [list(map(_mathematics, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(heads, *cells)]
    if sum(widths) + _GAP * len(widths) <= _TEXT_WIDTH:
        return _environment(
            align * len(widths), heads, [list(map(_plain, row)) for row in cells], long
        )
    tables = []
    for part in _parts(widths):
        room = _room([widths[k] for k in part])
        lines = [
            [_plain(row[k]) if widths[k] <= room else _wrapped(row[k], room) for k in part]
            for row in cells
        ]
        columns = "@{}" + r"@{\enspace}".join(align * len(part)) + "@{}"
        top = [
            heads[k] if widths[k] <= room else rf"\makebox[{room}pt][l]{{{heads[k]}}}" for k in part
        ]
        tables.append(_environment(columns, top, lines, long))
    return "\n\\medskip\n".join(tables)


def _mathematics(cell: Any) -> str:
    if isinstance(cell, list):
        return "(" + ", ".join(map(str, cell)) + ")"
    return (
        braces(cell._sorted_blocks(), escape="\\") if isinstance(cell, SetPartition) else str(cell)
    )


def _width(text: str) -> int:
    """A space is free, but the room around a plus sign is not."""
    return _CHARACTER * (len(re.sub(r"\\mbox|[\\ ]", "", text)) + 2 * text.count("+"))


def _parts(widths: list[int]) -> Iterator[list[int]]:
    """Yield the columns of each table. The first column is in all of them."""
    needed = [min(width, _LEAST_WRAPPED) + _TIGHT_GAP for width in widths]
    part = [0]
    for k in range(1, len(widths)):
        if len(part) > 1 and sum(needed[j] for j in part) + needed[k] > _TEXT_WIDTH:
            yield part
            part = [0]
        part.append(k)
    yield part


def _room(widths: list[int]) -> int:
    """Return the greatest width for a column at which these fit."""
    total = _TEXT_WIDTH - _TIGHT_GAP * (len(widths) - 1)
    fitting = (w for w in range(total, 0, -1) if sum(min(width, w) for width in widths) <= total)
    return next(fitting, 1)


def _plain(text: str) -> str:
    return text and f"${text}$"


def _wrapped(text: str, width: int) -> str:
    """TeX breaks a formula after a plus sign. Let it break after commas and in long numbers."""
    breakable = re.sub(r"(?<=\d), ", r",\\penalty9999 ", text)  # rather between blocks than in one
    breakable = re.sub(r"(, | (?=\[))", r"\1\\allowbreak ", breakable)
    breakable, numbers = re.subn(r"\d{12,}", r"\\digits \g<0>\\relax ", breakable)
    start = _DIGITS * bool(numbers) + r"\raggedright"
    return rf"\parbox[t]{{{width}pt}}{{{start} {_plain(breakable)}\strut}}"


def _environment(columns: str, heads: list[str], lines: list[list[str]], long: bool) -> str:
    name = "longtable" if long else "tabular"
    top = " & ".join(heads) + r" \\ \hline" + r" \endhead" * long
    body = "".join(" & ".join(line) + " \\\\\n" for line in lines)
    return f"\\begin{{{name}}}{{{columns}}}\n{top}\n{body}\\end{{{name}}}\n"
