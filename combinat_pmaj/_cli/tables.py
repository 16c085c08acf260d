"""The command ``table``: a family by statistics, at one size or over a range of sizes."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from .. import Parent, PartialMatchings, PerfectMatchings, SetPartitions, Statistic
from .._internal import costs
from .formats import as_bfile, as_json, as_table, compact, pairs
from .statistics import chosen

FAMILIES = {
    "partitions": SetPartitions,
    "matchings": PerfectMatchings,
    "partial-matchings": PartialMatchings,
}


def run_table(arguments: Namespace) -> str:
    """Count a family by statistics, or only count it."""
    style, ranged = arguments.format, isinstance(arguments.n, range)
    if arguments.count and arguments.stat:
        raise ValueError(
            "--count gives the cardinalities alone, so it takes no --stat or --pattern"
        )
    if arguments.by_arcs and arguments.family != "matchings":
        raise ValueError("--by-arcs is for matchings, whose arcs tell their size")
    statistics = [] if arguments.count else chosen(arguments.stat, "pmaj")
    names = [statistic.name for statistic in statistics]
    if (style == "bfile" and len(names) > 1) or (style == "findstat" and len(names) != 1):
        raise ValueError(f"--format {style} takes one statistic, not {len(names)}")
    sizes = arguments.n if ranged else range(arguments.n, arguments.n + 1)
    step = 2 if arguments.by_arcs else 1
    points = range(step * sizes.start, step * sizes.stop, step)
    largest = _parent(arguments, points[-1])
    if style == "findstat":
        written = pairs if arguments.family == "matchings" else compact
        elements = [_parent(arguments, n).list() for n in points[::-1]]  # a refusal comes first
        return "".join(f"{written(P)} => {statistics[0](P)}\n" for P in chain(*elements[::-1]))
    counts = dict(zip(sizes, _counts(largest, statistics, points)))
    if style == "bfile" and arguments.count:
        return as_bfile((n, row[()]) for n, row in counts.items())
    if style == "bfile":
        terms = (row.get((v,), 0) for row in counts.values() for v in _span([*row], len(counts)))
        return as_bfile(enumerate(terms, 1))
    if ranged and len(names) == 1 and style not in ("csv", "json"):
        return _triangle(style, names[0], counts)
    header = ["n"] * ranged + [*names, "count"]
    rows = [[n] * ranged + [*key, count] for n, row in counts.items() for key, count in row.items()]
    if style != "json":
        return as_table(style, header, rows)
    facts: dict[str, Any] = {"sizes": list(sizes)} if ranged else {"n": arguments.n}
    facts["statistics"] = names
    if arguments.by_arcs:
        facts["by_arcs"] = True
    if arguments.where:
        facts["where"] = [{"statistic": name, "values": values} for name, values in arguments.where]
    if arguments.avoid:
        facts["avoid"] = [pattern.name for pattern in arguments.avoid]
    listed = [dict(zip(header, row)) for row in rows]
    return as_json(command="table", family=arguments.family, **facts, rows=listed)


Row = Mapping[tuple[int, ...], int]


def _parent(arguments: Namespace, n: int) -> Parent:
    parent: Parent = FAMILIES[arguments.family](n).avoiding(*arguments.avoid)
    for name, values in arguments.where:
        parent = parent.subset({name: values})
    return parent


def _span(keys: list[tuple[int, ...]], lines: int) -> range:
    """Return all from the least value to the greatest, if so many lines of them can be held."""
    (least,), (greatest,) = min(keys, default=(0,)), max(keys, default=(-1,))
    costs.list_of_pairs(lines * (greatest + 1 - least)).check("the triangle")
    return range(least, greatest + 1)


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
    keys = [key for row in counts.values() for key in row]
    values = _span(keys and [*keys, min(*keys, (0,))], len(counts))
    tops = {n: max(row, default=(values.start - 1,))[0] for n, row in counts.items()}
    lines = [
        [n, *(row.get((value,), 0) if value <= tops[n] else "" for value in values)]
        for n, row in counts.items()
    ]
    return as_table(style, [f"n/{name}", *map(str, values)], lines, align="r")
