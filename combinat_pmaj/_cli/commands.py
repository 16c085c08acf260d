"""The commands ``class`` and ``show``. Each returns its whole output."""

from argparse import Namespace
from typing import Any

from .. import (
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
)
from .._drawing.text import columns
from .._support import costs
from . import files
from .formats import LATEX, as_json, as_table, compact, pairs, polynomial, power, short
from .notations import NOTATIONS
from .statistics import chosen

_MOST_DRAWN = 100  # points in a text diagram
_MOST_EXPANDED = 5000  # the degree past which only the product formula is given


def run_class(arguments: Namespace) -> str:
    """Describe a class, and list it if asked."""
    C = PartitionsMinMax(arguments.n, arguments.S, arguments.T)
    style, latex = arguments.format, arguments.format in LATEX
    header, rows = ["partition", "crossings", "pmaj", "foata"], []
    if arguments.list:
        costs.printed_elements(C.cardinality(), C.size()).check(f"the list of {C}")
        rows = [[P, P.number_of_crossings(), P.pmaj(), P.foata()] for P in C]
        if style == "csv" or latex:
            return as_table(style, header, rows)
    heights = C.upstep_heights()
    factors = C._factors().items()
    product = " ".join(power(f"[{h}]", times, latex) for h, times in factors) or "1" if C else "0"
    coefficients = None if C and C.degree() > _MOST_EXPANDED else list(C.distribution().values())
    facts: dict[str, Any] = {"n": C.size(), "minima": C.minima(), "maxima": C.maxima()}
    facts |= {"cardinality": C.cardinality(), "path": C.lattice_path().steps()}
    facts |= {"upstep_heights": list(heights.values()), "product": product}
    if style == "json":
        listed = {"elements": [dict(zip(header, row)) for row in rows]} if arguments.list else {}
        return as_json(command="class", **facts, coefficients=coefficients, **listed)
    expanded = product if coefficients is None else polynomial(coefficients, latex)
    if latex:  # a line for each fact, since they would not fit side by side
        lines = [*facts.items(), ("generating_function", expanded)]
        return as_table(
            style, ["fact", "value"], [[rf"\mbox{{{k.replace('_', ' ')}}}", v] for k, v in lines]
        )
    if style == "csv":
        return as_table(style, [*facts, "generating_function"], [[*facts.values(), expanded]])
    S, T = ("{" + ",".join(map(str, points)) + "}" for points in (C.minima(), C.maxima()))
    steps = "".join("FUD"[step] for step in facts["path"])
    summary = [
        ["size", str(C.cardinality())],
        ["path", steps + ("" if C else "  (not a Motzkin path, so the class is empty)")],
        ["heights", " ".join(f"h({i})={h}" for i, h in heights.items())],
        ["generating function", product if expanded == product else f"{product} = {expanded}"],
    ]
    parts = [f"P_{C.size()}({S}, {T})\n{columns(summary)}\n"]
    if 0 < C.size() <= _MOST_DRAWN:
        parts.append(C.lattice_path().ascii_art() + "\n")
    return "\n".join(parts + ([as_table(style, header, rows)] if arguments.list else []))


def run_show(arguments: Namespace) -> str:
    """Give the diagram, statistics and image of each partition."""
    style = arguments.format
    default = ["pmaj"] if style == "findstat" else ["crossings", "nestings", "pmaj"]
    statistics = chosen(arguments.stat, *default)
    options = {name: getattr(arguments, name) for name in ("labels", "sigma", "crossings")}
    if any(options.values()) and style != "text" and arguments.draw is None:
        raise ValueError(f"--format {style} has no diagram to mark; add --draw")
    if style == "findstat" and len(statistics) > 1:
        raise ValueError(f"--format findstat takes one statistic, not {len(statistics)}")
    notation = arguments.notation
    read = SetPartition if notation is None else NOTATIONS[notation]
    given = [(text, read(text)) for text in arguments.partitions]
    given += (entry for name in arguments.file for entry in files.read_partitions(name, notation))
    if not given:
        where = " or ".join(arguments.file)
        raise ValueError(
            f"there is no partition in {where}" if where else "give a partition or --file"
        )
    given = [(text, P) for text, P in given if P.avoids(*arguments.avoid)]
    partitions = [P for _, P in given]
    if arguments.draw is not None and not partitions:
        raise ValueError("no partition avoids the patterns of --avoid, so there is nothing to draw")
    if style == "findstat":
        output = "".join(f"{_findstat(*entry)} => {statistics[0](entry[1])}\n" for entry in given)
    else:
        header = ["partition", *(s.name for s in statistics), "foata"]
        rows = [[P, *(s(P) for s in statistics), P.foata()] for P in partitions]
        if style == "json":
            output = as_json(command="show", elements=[dict(zip(header, row)) for row in rows])
        elif style == "text":
            output = "\n".join(_described(header, row, options) for row in rows)
        else:
            output = as_table(style, header, rows)
    if arguments.draw is not None:
        files.write_picture([p for P in partitions for p in P._picture(**options)], arguments.draw)
    return output


def _findstat(text: str, partition: SetPartition) -> str:
    """Write a partition as FindStat does. One given as a list of pairs stays a perfect matching."""
    if "".join(text.split()).startswith("[(") and partition in PerfectMatchings(partition.size()):
        return pairs(partition)
    return compact(partition)


def _described(header: list[str], row: list[Any], options: dict[str, bool]) -> str:
    table = columns([[name, short(value)] for name, value in zip(header, row)]) + "\n"
    if row[0].size() > _MOST_DRAWN:
        return f"(no text diagram past {_MOST_DRAWN} points; use --draw)\n{table}"
    return f"{row[0].ascii_art(**options)}\n{table}".removeprefix("\n")
