"""The commands ``class``, ``show`` and ``table``.

The file starts with the parsers of statistics and patterns, which ``show`` and ``table`` share.
Then come ``run_class``, ``run_show`` and ``run_table``, each followed by its helpers. Each takes
the parsed arguments and returns its whole output as a string, so a failure prints no half table.

A *triangle* is the table of one statistic over a range of sizes: a row for each size, and a column
for each value.
"""

import re
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from .. import Parent, PartitionsMinMax, Pattern, SetPartition, SetPartitions, Statistic
from .._drawing.markup import triangle
from .._drawing.text import columns
from .._elements.letters import SeveralWords
from .._parents.families.matchings import PartialMatchings, PerfectMatchings
from .._support import costs
from .._support.checks import quote
from . import files, formats
from .files import NOTATIONS
from .formats import LATEX, as_json, as_table, compact, message_of, pairs

# One term of a sum. The groups are its sign, and then a factor and a name, or else a constant.
_TERM = re.compile(r"([+-])\s*(?:(?:([0-9]+)\s*\*\s*)?([a-z_]+)|([0-9]+))\s*")
# The prefix of a pattern says where it is sought: in the blocks, the arcs or the growth word.
_SENSES = {"": Pattern, "arcs": Pattern.in_arcs, "word": Pattern.in_word}


def chosen(given: list[str | Pattern], *default: str) -> list[Statistic]:
    """Return the statistics of ``--stat`` and ``--pattern`` in order, or else the default ones."""
    statistics = [x if isinstance(x, Pattern) else _sum(x) for x in given or default]
    formats.once_each([statistic.name for statistic in statistics])
    return statistics


def _sum(text: str) -> Statistic:
    """Parse a name, or an integer combination of names, such as ``pmaj - 2*crossings + 1``."""
    if text.isidentifier():
        return Statistic(text)
    signed = re.sub(r"^(?![+-])", "+", text.strip())
    terms = _TERM.findall(signed)
    if _TERM.sub("", signed) or not any(name for _, _, name, _ in terms):
        raise ValueError(
            f"--stat takes a name or a sum such as 'pmaj - 2*crossings', not {quote(text)}"
        )
    total: Any = sum(
        int(sign + (factor or "1")) * Statistic(name) if name else int(sign + constant)
        for sign, factor, name, constant in terms
    )
    return Statistic(total, name=text.strip())


def pattern(text: str) -> Pattern:
    """Parse a pattern, such as ``13-24``, ``arcs:13-24`` or ``word:1212``."""
    sense, _, x = text.strip().rpartition(":")
    if sense not in _SENSES:
        raise ArgumentTypeError(f"{quote(sense)} is no sense of a pattern; write arcs: or word:")
    try:
        return _SENSES[sense](x, name=text.strip())
    except SeveralWords as error:
        each = " ".join(f"--avoid word:{word}" for word in error.words)
        raise ArgumentTypeError(
            f"{quote(x)} would be one pattern; repeat the option for each, as in {each}"
        ) from None
    except (TypeError, ValueError) as error:
        raise ArgumentTypeError(message_of(error)) from None


_MOST_DRAWN = 100  # the most points for which a diagram is drawn as text
_MOST_EXPANDED = 5000  # the degree past which only the product formula is given


def run_class(arguments: Namespace) -> str:
    """Return the output of ``class``: facts about P_n(S, T), and with ``--list`` its elements."""
    C = PartitionsMinMax(arguments.n, arguments.S, arguments.T)
    style, latex = arguments.format, arguments.format in LATEX
    header, rows = ["partition", "crossings", "pmaj", "foata"], []
    if arguments.list:
        costs.CELL_OF_TABLE.times(C.cardinality() * (10 + 2 * C.size())).check(f"the list of {C}")
        rows = [[P, P.number_of_crossings(), P.pmaj(), P.foata()] for P in C]
        if style == "csv" or latex:
            return as_table(style, header, rows)
    heights = C.upstep_heights()
    # The generating function is a product of q-integers [h], one for the height of each up step.
    factors = C._factors().items()
    product = (
        " ".join(formats.power(f"[{h}]", times, latex) for h, times in factors) or "1" if C else "0"
    )
    coefficients = None if C and C.degree() > _MOST_EXPANDED else list(C.distribution().values())
    facts: dict[str, Any] = {"n": C.size(), "minima": C.minima(), "maxima": C.maxima()}
    facts |= {"cardinality": C.cardinality(), "path": C.lattice_path().steps()}
    facts |= {"upstep_heights": list(heights.values()), "product": product}
    if style == "json":
        listed = {"elements": [dict(zip(header, row)) for row in rows]} if arguments.list else {}
        return as_json(command="class", **facts, coefficients=coefficients, **listed)
    expanded = product if coefficients is None else formats.polynomial(coefficients, latex)
    if latex:  # a line for each fact, since they would not fit side by side
        lines = [*facts.items(), ("generating_function", expanded)]
        return as_table(
            style, ["fact", "value"], [[rf"\mbox{{{k.replace('_', ' ')}}}", v] for k, v in lines]
        )
    if style == "csv":
        return as_table(style, [*facts, "generating_function"], [[*facts.values(), expanded]])
    S, T = ("{" + ",".join(map(str, points)) + "}" for points in (C.minima(), C.maxima()))
    steps = "".join("FUD"[step] for step in facts["path"])  # a step is 0, 1 or -1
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
    """Return the output of ``show``: each partition's diagram, statistics and Foata image.

    With ``--draw`` it also writes a picture. That comes last, so an earlier error leaves no file.
    """
    style = arguments.format
    default = ["pmaj"] if style == "findstat" else ["crossings", "nestings", "pmaj"]
    statistics = chosen(arguments.stat, *default)
    options = {name: getattr(arguments, name) for name in ("labels", "sigma", "crossings")}
    if any(options.values()) and style != "text" and arguments.draw is None:
        raise ValueError(f"--format {style} has no diagram to mark; add --draw")
    if style == "findstat" and len(statistics) > 1:
        raise ValueError(f"--format findstat takes one statistic, not {len(statistics)}")
    notation = arguments.notation
    read = files.as_blocks if notation is None else NOTATIONS[notation]
    given = [(text, read(text)) for text in arguments.partitions]
    given += (entry for name in arguments.file for entry in files.read_partitions(name, notation))
    if not given:
        where = " or ".join(arguments.file)
        raise ValueError(
            f"there is no partition in {where}" if where else "give a partition or --file"
        )
    given = [(text, P) for text, P in given if P.avoids(*arguments.avoid)]
    given = [(text, P) for text, P in given if not any(map(P.avoids, arguments.contain))]
    partitions = [P for _, P in given]
    if arguments.draw is not None and not partitions:
        raise ValueError("--avoid and --contain leave no partition, so there is nothing to draw")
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
    """Write a partition in FindStat's notation for set partitions or for perfect matchings.

    ``text`` is the partition as the user wrote it. A perfect matching that was given as a list of
    pairs is written as one again.
    """
    if "".join(text.split()).startswith("[(") and partition in PerfectMatchings(partition.size()):
        return pairs(partition)
    return compact(partition)


def _described(header: list[str], row: list[Any], options: dict[str, bool]) -> str:
    """Write one partition as text: its diagram, and then a line for each cell of its row."""
    table = columns([[name, formats.short(value)] for name, value in zip(header, row)]) + "\n"
    if row[0].size() > _MOST_DRAWN:
        return f"(no text diagram past {_MOST_DRAWN} points; use --draw)\n{table}"
    return f"{row[0].ascii_art(**options)}\n{table}".removeprefix("\n")


FAMILIES = {
    "partitions": SetPartitions,
    "matchings": PerfectMatchings,
    "partial-matchings": PartialMatchings,
}
# The counts at one size, by the tuple of the statistics' values. With no statistic the key is ().
Row = Mapping[tuple[int, ...], int]


def run_table(arguments: Namespace) -> str:
    """Return the output of ``table``: a family's counts by statistics, or its cardinalities."""
    style, statistics = arguments.format, _statistics(arguments)
    ranged = isinstance(arguments.n, range)
    sizes = arguments.n if ranged else range(arguments.n, arguments.n + 1)
    # The output is labelled by the sizes as the user gave them. The library counts in points.
    step = 2 if arguments.by_arcs else 1
    points = range(step * sizes.start, step * sizes.stop, step)
    if style == "findstat":
        return _for_findstat(arguments, statistics[0], points)
    counts = dict(zip(sizes, _counts(_parent(arguments, points[-1]), statistics, points)))
    names = [statistic.name for statistic in statistics]
    single = ({k: count for (k,), count in row.items()} for row in counts.values())
    if style == "bfile":
        terms = (
            _by_rows(dict(zip(sizes, single)), arguments.least)
            if names
            else (row[()] for row in counts.values())
        )
        first = 1 if names else sizes.start
        return formats.as_bfile(
            enumerate(terms, first if arguments.offset is None else arguments.offset)
        )
    if ranged and len(names) == 1 and style not in ("csv", "json"):
        values, lines = triangle([*zip(sizes, single)])
        return as_table(style, [f"n/{names[0]}", *map(str, values)], lines, align="r")
    header = ["n"] * ranged + [*names, "count"]
    rows = [[n] * ranged + [*key, count] for n, row in counts.items() for key, count in row.items()]
    if style == "json":
        return _json(arguments, names, [dict(zip(header, row)) for row in rows])
    return as_table(style, header, rows)


def _statistics(arguments: Namespace) -> list[Statistic]:
    """Check that the options of ``table`` go together, and return the statistics to count by."""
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
    """Return the family on n points, restricted by ``--avoid``, ``--where`` and ``--up-to``."""
    family: Parent = FAMILIES[arguments.family](n)
    parent = family.avoiding(*arguments.avoid)
    for pattern in arguments.contain:
        parent -= family.avoiding(pattern)
    for name, x in arguments.where:  # x is the least value, or the list of the values
        if isinstance(x, int):
            parent -= family.subset({name: range(x)})
        else:
            parent = parent.subset({name: x})
    return parent.up_to_symmetry(arguments.up_to) if arguments.up_to else parent


def _counts(parent: Parent, statistics: Sequence[Statistic], sizes: range) -> list[Row]:
    """Return a row of counts for each of ``sizes``. ``parent`` has the last of those sizes."""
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


def _by_rows(counts: Mapping[int, Mapping[int, int]], least: int | None) -> Iterator[int]:
    """Read the triangle by rows, each from ``least`` or its own least value to its greatest."""
    for n, row in counts.items():
        if least is not None and min(row, default=least) < least:
            raise ValueError(f"--least {least} would lose the value {min(row)} at n = {n}")
    ends = [(row, min(row) if least is None else least, max(row)) for row in counts.values() if row]
    costs.CELL_OF_TABLE.times(2 * sum(b - a + 1 for _, a, b in ends)).check("the triangle")
    return (row.get(value, 0) for row, a, b in ends for value in range(a, b + 1))


def _for_findstat(arguments: Namespace, statistic: Statistic, points: range) -> str:
    """Write a line ``element => value`` for each element, at each size in ``points``."""
    written = pairs if arguments.family == "matchings" else compact
    # The largest size is listed first, so that a limit refuses it before time goes on the others.
    elements = [_parent(arguments, n).list() for n in points[::-1]]
    return "".join(f"{written(P)} => {statistic(P)}\n" for P in chain(*elements[::-1]))


def _json(arguments: Namespace, names: list[str], rows: list[dict[str, Any]]) -> str:
    """Write the rows of ``table`` as JSON, with the options that say what was counted."""
    n = arguments.n
    facts: dict[str, Any] = {"sizes": list(n)} if isinstance(n, range) else {"n": n}
    facts["statistics"] = names
    where = [
        {"statistic": name, "at_least" if isinstance(x, int) else "values": x}
        for name, x in arguments.where
    ]
    optional = {"by_arcs": arguments.by_arcs, "where": where}
    optional |= {key: [p.name for p in getattr(arguments, key)] for key in ("avoid", "contain")}
    facts |= {key: x for key, x in (optional | {"up_to": arguments.up_to}).items() if x}
    return as_json(command="table", family=arguments.family, **facts, rows=rows)
