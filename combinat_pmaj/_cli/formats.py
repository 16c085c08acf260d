"""Writes the results of a command as text, JSON, CSV or LaTeX."""

import csv
import io
import json
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from .. import SetPartition
from .._drawing.text import columns
from .._elements.notation import braces
from .latex import latex_table

JSON_VERSION = 1
_OEIS_DIGITS = 1000
LATEX = "latex", "longtable"


def once_each(names: list[str]) -> list[str]:
    """Return the names of the statistics, which become the names of columns."""
    for name, times in Counter(names).items():
        if times > 1:
            raise ValueError(f"--stat {name} is given {times} times")
    return names


def compact(partition: SetPartition) -> str:
    """Write a partition as FindStat does."""
    return braces(partition._sorted_blocks(), space="")


def pairs(matching: SetPartition) -> str:
    """Write a perfect matching as FindStat does."""
    return "[" + ",".join(f"({i},{j})" for i, j in matching.arcs()) + "]"


def short(value: Any) -> str:
    """Write a value for a person. A partition of up to 9 points is written as in the paper."""
    if not isinstance(value, SetPartition):
        return str(value)
    if not 0 < value.size() < 10:
        return compact(value)
    return "-".join("".join(map(str, block)) for block in value._sorted_blocks())


def as_json(**fields: Any) -> str:
    """Write one object, with the format version, and partitions as lists of blocks."""
    document = {"format_version": JSON_VERSION, **fields}
    return json.dumps(document, default=SetPartition._sorted_blocks) + "\n"


def as_bfile(terms: Iterable[tuple[int, int]]) -> str:
    """Write indices and terms for the OEIS, with a note on standard error if one is too long."""
    lines = [(index, str(term)) for index, term in terms]
    if long := [index for index, digits in lines if len(digits) > _OEIS_DIGITS]:
        note = f"the term {long[0]} is the first past the OEIS's {_OEIS_DIGITS:,} digits"
        print("combinat-pmaj:", note, file=sys.stderr)
    return "".join(f"{index} {digits}\n" for index, digits in lines)


def as_table(
    style: str, header: Sequence[str], rows: Sequence[Sequence[Any]], align: str = "l"
) -> str:
    """Write a table as text, CSV or LaTeX. ``align`` is the letter of LaTeX's columns."""
    if style == "text":
        return columns([header, *([short(cell) for cell in row] for row in rows)]) + "\n"
    if style == "csv":  # with braces, since a spreadsheet takes 12-3 for a date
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
