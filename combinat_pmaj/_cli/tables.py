"""The command ``table``: a family by statistics, at one size or over a range of sizes."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from typing import Any

from .. import Parent, PartialMatchings, PerfectMatchings, SetPartitions, Statistic
from .formats import as_json, as_table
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
    if style == "bfile" and not arguments.count:
        raise ValueError("--format bfile needs --count")
    statistics = [] if arguments.count else chosen(arguments.stat, "pmaj")
    names = [statistic.name for statistic in statistics]
    sizes = arguments.n if ranged else range(arguments.n, arguments.n + 1)
    parent: Parent = FAMILIES[arguments.family](sizes[-1]).avoiding(*arguments.avoid)
    for name, values in arguments.where:
        parent = parent.subset({name: values})
    counts = dict(zip(sizes, _counts(parent, statistics, sizes)))
    if style == "bfile":
        return "".join(f"{n} {row[()]}\n" for n, row in counts.items())
    if ranged and len(names) == 1 and style not in ("csv", "json"):
        return _triangle(style, names[0], counts)
    header = ["n"] * ranged + [*names, "count"]
    rows = [[n] * ranged + [*key, count] for n, row in counts.items() for key, count in row.items()]
    if style != "json":
        return as_table(style, header, rows)
    facts: dict[str, Any] = {"sizes": list(sizes)} if ranged else {"n": arguments.n}
    facts["statistics"] = names
    if arguments.where:
        facts["where"] = [{"statistic": name, "values": values} for name, values in arguments.where]
    if arguments.avoid:
        facts["avoid"] = [pattern.name for pattern in arguments.avoid]
    listed = [dict(zip(header, row)) for row in rows]
    return as_json(command="table", family=arguments.family, **facts, rows=listed)


Row = Mapping[tuple[int, ...], int]


def _counts(parent: Parent, statistics: Sequence[Statistic], sizes: range) -> list[Row]:
    """Return the counts at each size, by the tuple of values."""
    one = sizes[0] == sizes[-1]
    if not statistics:
        totals = [parent.cardinality()] if one else parent.cardinality_by_size()[sizes[0] :]
        return [{(): total} for total in totals]
    found = (
        [parent.distribution(*statistics)]
        if one
        else parent.distribution_by_size(*statistics)[sizes[0] :]
    )
    return [
        {key if len(statistics) > 1 else (key,): count for key, count in D.items()} for D in found
    ]


def _triangle(style: str, name: str, counts: Mapping[int, Row]) -> str:
    """Write a line for each size, and a column for each value. A line ends at its last count."""
    tops = {n: max(row, default=(-1,))[0] for n, row in counts.items()}
    values = range(max(tops.values()) + 1)
    lines = [
        [n, *(row.get((value,), 0) if value <= tops[n] else "" for value in values)]
        for n, row in counts.items()
    ]
    return as_table(style, [f"n/{name}", *map(str, values)], lines)
