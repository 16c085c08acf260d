"""The command ``table``: a family by statistics, at one size or over a range of sizes."""

from argparse import Namespace
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from .. import Parent, PartialMatchings, PerfectMatchings, SetPartitions, Statistic
from .._support import costs
from .formats import as_bfile, as_json, as_table, compact, pairs
from .statistics import chosen

FAMILIES = {
    "partitions": SetPartitions,
    "matchings": PerfectMatchings,
    "partial-matchings": PartialMatchings,
}
Row = Mapping[tuple[int, ...], int]


def run_table(arguments: Namespace) -> str:
    """Count a family by statistics, or only count it."""
    style, statistics = arguments.format, _statistics(arguments)
    ranged = isinstance(arguments.n, range)
    sizes = arguments.n if ranged else range(arguments.n, arguments.n + 1)
    step = 2 if arguments.by_arcs else 1
    points = range(step * sizes.start, step * sizes.stop, step)
    if style == "findstat":
        return _for_findstat(arguments, statistics[0], points)
    counts = dict(zip(sizes, _counts(_parent(arguments, points[-1]), statistics, points)))
    names = [statistic.name for statistic in statistics]
    if style == "bfile":
        terms = _by_rows(counts, arguments.least) if names else (row[()] for row in counts.values())
        first = 1 if names else sizes.start
        return as_bfile(enumerate(terms, first if arguments.offset is None else arguments.offset))
    if ranged and len(names) == 1 and style not in ("csv", "json"):
        return _triangle(style, names[0], counts)
    header = ["n"] * ranged + [*names, "count"]
    rows = [[n] * ranged + [*key, count] for n, row in counts.items() for key, count in row.items()]
    if style == "json":
        return _json(arguments, names, [dict(zip(header, row)) for row in rows])
    return as_table(style, header, rows)


def _statistics(arguments: Namespace) -> list[Statistic]:
    """Return those to count by, once the options are seen to agree."""
    if arguments.count and arguments.stat:
        raise ValueError(
            "--count gives the cardinalities alone, so it takes no --stat or --pattern"
        )
    if arguments.by_arcs and arguments.family != "matchings":
        raise ValueError("--by-arcs is for matchings, whose arcs tell their size")
    if arguments.format != "bfile" and (arguments.offset, arguments.least) != (None, None):
        raise ValueError("--offset and --least are for --format bfile")
    if arguments.count and arguments.least is not None:
        raise ValueError("--least is for the rows of a triangle, and --count gives none")
    style, found = arguments.format, [] if arguments.count else chosen(arguments.stat, "pmaj")
    if (style == "bfile" and len(found) > 1) or (style == "findstat" and len(found) != 1):
        raise ValueError(f"--format {style} takes one statistic, not {len(found)}")
    return found


def _parent(arguments: Namespace, n: int) -> Parent:
    parent: Parent = FAMILIES[arguments.family](n).avoiding(*arguments.avoid)
    for name, values in arguments.where:
        parent = parent.subset({name: values})
    return parent.up_to_symmetry(arguments.up_to) if arguments.up_to else parent


def _counts(parent: Parent, statistics: Sequence[Statistic], sizes: range) -> list[Row]:
    """Return the counts at each size, by the tuple of values."""
    one, wanted = sizes[0] == sizes[-1], slice(sizes.start, None, sizes.step)
    if not statistics:
        totals = [parent.cardinality()] if one else parent.cardinality_by_size()[wanted]
        return [{(): total} for total in totals]
    found = (
        [parent.distribution(*statistics)]
        if one
        else parent.distribution_by_size(*statistics)[wanted]
    )
    return [
        {key if len(statistics) > 1 else (key,): count for key, count in D.items()} for D in found
    ]


def _triangle(style: str, name: str, counts: Mapping[int, Row]) -> str:
    """Write a line for each size, and a column for each value. A line ends at its last count."""
    values = _span([key for row in counts.values() for key in row])
    values = range(min(values.start, 0), values.stop)
    costs.CELL_OF_TABLE.times(len(counts) * (values.stop - values.start)).check("the triangle")
    tops = {n: max(row, default=(values.start - 1,))[0] for n, row in counts.items()}
    lines = [
        [n, *(row.get((value,), 0) if value <= tops[n] else "" for value in values)]
        for n, row in counts.items()
    ]
    return as_table(style, [f"n/{name}", *map(str, values)], lines, align="r")


def _by_rows(counts: Mapping[int, Row], least: int | None) -> Iterator[int]:
    """Read the triangle by rows, each from ``least`` or its own least value to its greatest."""
    spans = [_span(row) for row in counts.values()]
    if least is not None:
        for n, span in zip(counts, spans):
            if span and span.start < least:
                raise ValueError(f"--least {least} would lose the value {span.start} at n = {n}")
        spans = [range(least, span.stop) if span else span for span in spans]
    costs.CELL_OF_TABLE.times(2 * sum(span.stop - span.start for span in spans)).check(
        "the triangle"
    )
    return (row.get((value,), 0) for row, span in zip(counts.values(), spans) for value in span)


def _span(keys: Collection[tuple[int, ...]]) -> range:
    (least,), (greatest,) = min(keys, default=(0,)), max(keys, default=(-1,))
    return range(least, greatest + 1)


def _for_findstat(arguments: Namespace, statistic: Statistic, points: range) -> str:
    written = pairs if arguments.family == "matchings" else compact
    elements = [_parent(arguments, n).list() for n in points[::-1]]  # a refusal comes first
    return "".join(f"{written(P)} => {statistic(P)}\n" for P in chain(*elements[::-1]))


def _json(arguments: Namespace, names: list[str], rows: list[dict[str, Any]]) -> str:
    n = arguments.n
    facts: dict[str, Any] = {"sizes": list(n)} if isinstance(n, range) else {"n": n}
    facts["statistics"] = names
    if arguments.by_arcs:
        facts["by_arcs"] = True
    if arguments.where:
        facts["where"] = [{"statistic": name, "values": values} for name, values in arguments.where]
    if arguments.avoid:
        facts["avoid"] = [pattern.name for pattern in arguments.avoid]
    if arguments.up_to:
        facts["up_to"] = arguments.up_to
    return as_json(command="table", family=arguments.family, **facts, rows=rows)
