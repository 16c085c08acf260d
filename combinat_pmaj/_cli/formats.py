"""The output formats of the command line.

First come the writers of partitions, JSON, b-files, tables and polynomials. Then ``latex_table``
and its helpers fit a table into the text width of an article, using no LaTeX package but
``longtable``. Last, ``message_of`` rewords the library's errors for the shell.
"""

import csv
import io
import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .. import SetPartition
from .._drawing.markup import in_text
from .._drawing.text import columns
from .._elements.notation import braces
from .._support.limits import UNITS

JSON_VERSION = 1
_OEIS_DIGITS = 1000  # the most digits that the OEIS takes in a term
LATEX = "latex", "longtable"


def once_each(names: list[str]) -> list[str]:
    """Return the names of the statistics. Each heads a column, so a repeated one is refused."""
    for name, times in Counter(names).items():
        if times > 1:
            raise ValueError(f"--stat {name} is given {times} times")
    return names


def compact(partition: SetPartition) -> str:
    """Write a partition as FindStat does, in braces with no spaces: ``{{1,3},{2}}``."""
    return braces(partition._sorted_blocks(), space="")


def pairs(matching: SetPartition) -> str:
    """Write a perfect matching as FindStat does, as a list of pairs: ``[(1,3),(2,4)]``."""
    return "[" + ",".join(f"({i},{j})" for i, j in matching.arcs()) + "]"


def short(value: Any) -> str:
    """Write a cell of a text table. A partition of 1 to 9 points has dashes, as in ``13-24``."""
    if not isinstance(value, SetPartition):
        return str(value)
    if not 0 < value.size() < 10:
        return compact(value)
    return "-".join("".join(map(str, block)) for block in value._sorted_blocks())


def as_json(**fields: Any) -> str:
    """Write one JSON object of the format version and ``fields``. A partition lists its blocks."""
    document = {"format_version": JSON_VERSION, **fields}
    return json.dumps(document, default=SetPartition._sorted_blocks) + "\n"


def as_bfile(terms: Iterable[tuple[int, int]]) -> str:
    """Write pairs (index, term) as a b-file of the OEIS, one pair to a line.

    If a term has too many digits for the OEIS, a note goes to standard error.
    """
    lines = [(index, str(term)) for index, term in terms]
    if long := [index for index, digits in lines if len(digits) > _OEIS_DIGITS]:
        note = f"the term {long[0]} is the first past the OEIS's {_OEIS_DIGITS:,} digits"
        print("combinat-pmaj:", note, file=sys.stderr)
    return "".join(f"{index} {digits}\n" for index, digits in lines)


def as_table(
    style: str, header: Sequence[str], rows: Sequence[Sequence[Any]], align: str = "l"
) -> str:
    """Write a table as text, CSV or LaTeX. ``align`` is LaTeX's column type, ``l`` or ``r``."""
    if style == "text":
        return columns([header, *([short(cell) for cell in row] for row in rows)]) + "\n"
    if style == "csv":  # partitions keep their braces, since a spreadsheet takes 12-3 for a date
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows([header, *rows])
        return buffer.getvalue()
    return latex_table(header, rows, style == "longtable", align)


def power(base: str, exponent: int, latex: bool) -> str:
    """Write a power with an exponent of at least 1."""
    return base if exponent == 1 else f"{base}^{{{exponent}}}" if latex else f"{base}^{exponent}"


def polynomial(coefficients: Sequence[int], latex: bool) -> str:
    """Write a polynomial in q with positive coefficients, from its constant term up."""
    terms = [
        (str(c) if c > 1 or not k else "") + (power("q", k, latex) if k else "")
        for k, c in enumerate(coefficients)
    ]
    return " + ".join(terms) or "0"


# Widths in TeX's points, at the default font size of 10 points
_TEXT_WIDTH = 330  # the text width of an article, less the indent of a paragraph
_CHARACTER, _GAP, _TIGHT_GAP = 5, 12, 5  # a character, and the usual and the narrow column gap
_LEAST_WRAPPED = 90  # a column that is narrower never has its lines broken
# A TeX macro that sets the digits up to \relax, and allows a line break after each.
_DIGITS = r"\def\digits#1{\ifx#1\relax\else#1\allowbreak\expandafter\digits\fi}"


def latex_table(
    header: Sequence[str], rows: Sequence[Sequence[Any]], long: bool, align: str
) -> str:
    """Write a LaTeX table that fits the text width. With ``long`` it is a ``longtable``.

    If the columns are too wide, there are three remedies, in this order: narrow the gaps between
    them, break the lines in wide cells, and split the columns among several tables.
    """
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
    """Write a cell for LaTeX's math mode, without the dollar signs."""
    if isinstance(cell, list):
        return "(" + ", ".join(map(str, cell)) + ")"
    return (
        braces(cell._sorted_blocks(), escape="\\") if isinstance(cell, SetPartition) else str(cell)
    )


def _width(text: str) -> int:
    """Estimate the width of a cell in points.

    Math mode ignores spaces, but puts about one character of room on each side of a plus sign.
    """
    return _CHARACTER * (len(re.sub(r"\\mbox|[\\ ]", "", text)) + 2 * text.count("+"))


def _parts(widths: list[int]) -> Iterator[list[int]]:
    """Split the columns among tables that fit, and yield the column indices of each table.

    The first column labels the rows, so every table repeats it.
    """
    needed = [min(width, _LEAST_WRAPPED) + _TIGHT_GAP for width in widths]
    part = [0]
    for k in range(1, len(widths)):
        if len(part) > 1 and sum(needed[j] for j in part) + needed[k] > _TEXT_WIDTH:
            yield part
            part = [0]
        part.append(k)
    yield part


def _room(widths: list[int]) -> int:
    """Return the greatest cap on the width of a column under which the columns fit the text."""
    total = _TEXT_WIDTH - _TIGHT_GAP * (len(widths) - 1)
    fitting = (w for w in range(total, 0, -1) if sum(min(width, w) for width in widths) <= total)
    return next(fitting, 1)


def _plain(text: str) -> str:
    return text and f"${text}$"


def _wrapped(text: str, width: int) -> str:
    """Put a formula in a box of the given width, in which its lines can break.

    TeX itself breaks a formula after a plus sign. This also lets it break after a comma, between
    the factors [h] of a product, and inside a long number.
    """
    # A break inside a block has a high penalty, so that TeX prefers one between blocks.
    breakable = re.sub(r"(?<=\d), ", r",\\penalty9999 ", text)
    breakable = re.sub(r"(, | (?=\[))", r"\1\\allowbreak ", breakable)
    breakable, numbers = re.subn(r"\d{12,}", r"\\digits \g<0>\\relax ", breakable)
    start = _DIGITS * bool(numbers) + r"\raggedright"
    return rf"\parbox[t]{{{width}pt}}{{{start} {_plain(breakable)}\strut}}"


def _environment(columns: str, heads: list[str], lines: list[list[str]], long: bool) -> str:
    """Write a ``tabular`` or a ``longtable``, with ``columns`` as its column specification."""
    name = "longtable" if long else "tabular"
    top = " & ".join(heads) + r" \\ \hline" + r" \endhead" * long
    body = "".join(" & ".join(line) + " \\\\\n" for line in lines)
    return f"\\begin{{{name}}}{{{columns}}}\n{top}\n{body}\\end{{{name}}}\n"


def message_of(error: object) -> str:
    """Return the message of an error, with its advice reworded for the shell.

    An error of the library may carry a ``Remedy``, from ``_support/checks.py``: the words of its
    message that say what to do in Python. They are replaced by the ``--limit`` to pass, or by the
    pattern to write, such as ``word:1212``.
    """
    message, remedy = str(error), getattr(error, "_remedy", None)
    if remedy is None:
        return message
    words, topic, value = remedy
    if topic in UNITS:
        figure = (value or "N").replace(" * 10**", "e").replace("10**", "1e")
        return message.replace(words, f"pass --limit {topic}={figure}")
    return message.replace(words, f"write {topic}:{value}")
