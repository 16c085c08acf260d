"""Conversions between a user's data and arc tables.

The *table* of a partition is the sequence ``right`` in which ``right[i]`` is j if (i, j) is an
arc, and otherwise 0. Most ``read_`` functions check one form of input, and return its table or say
why it is no partition. The forms are blocks, arcs, words, vacillating tableaux and, at the end,
networkx graphs, which are also written here. ``read_pairs`` and ``read_highlight`` check options
that name arcs. A partition as text is parsed in ``notation.py``.
"""

from collections.abc import Mapping
from typing import Any

from .._kernels import arcs, diagrams, rows
from .._kernels.arcs import Arc, ArcTable, by_left
from .._support.checks import integer, is_collection, is_from, natural, number, quote
from .._support.containers import integers, members, point_set
from .._support.limits import check, limits
from .letters import letters_of

# The end of the message that refuses a flat list, such as [1, 2, 3]
FLAT_MEANINGS = (
    "it could be one block, a block for each point, a permutation or a word; write blocks as "
    "[[1, 2], [3]], or call permutation_to_matching or SetPartition.from_word"
)


def read_blocks(x: Any, standardize: bool) -> ArcTable:
    """Return the table of a partition that is given as an iterable of blocks.

    With ``standardize``, the points may be any ordered things, and become 1..n in order.
    """
    if is_from("networkx", x, "Graph"):
        raise TypeError("a graph is not a list of blocks; call SetPartition.from_graph")
    if isinstance(x, Mapping) and x:
        raise TypeError(
            f"the mapping {quote(x)} could hold blocks, arcs or a block for each point; "
            "pass the blocks as a list, or the arcs to SetPartition.from_arcs"
        )
    items = members(x, "a set partition")
    if items and all(hasattr(item, "__index__") and not is_collection(item) for item in items):
        raise ValueError(f"the flat list {quote(items)} is ambiguous: {FLAT_MEANINGS}")
    blocks = []
    size = 0
    for item in items:
        blocks.append(members(item, "a block"))
        size += len(blocks[-1])
        if size > limits.points:
            check("points", size, "the partition", at_least=True)
    if standardize:
        return from_blocks(renumbered(blocks))
    return from_blocks(
        [[p if type(p) is int else integer(p, "a point") for p in b] for b in blocks]
    )


def renumbered(blocks: list[list[Any]]) -> list[list[int]]:
    """Return the blocks with their points replaced by 1..n in order. The order must be total."""
    places = [(b, k) for b, block in enumerate(blocks) for k in range(len(block))]
    points = [point for block in blocks for point in block]
    try:
        order = sorted(range(len(points)), key=points.__getitem__)
    except TypeError as error:
        raise TypeError(f"the points {quote(points)} cannot be put in order: {error}") from None
    # Sorting also succeeds under a partial order, such as that of sets. So check the neighbours.
    for first, second in zip(order, order[1:]):
        a, b = points[first], points[second]
        if a == b:
            raise ValueError(f"the point {quote(a)} is repeated")
        if not a < b:
            raise ValueError(f"the points {quote(a)} and {quote(b)} are not comparable")
    result = [[0] * len(block) for block in blocks]
    for new, index in enumerate(order, 1):
        result[places[index][0]][places[index][1]] = new
    return result


def from_blocks(blocks: list[list[int]]) -> ArcTable:
    """Return the table of blocks of plain integers. Raise unless they partition 1..n."""
    n = sum(map(len, blocks))
    check("points", n, "the partition")
    # -1 marks a point not yet seen. If all n points are in 1..n and none repeats, none is missing.
    right = [-1] * (n + 1)
    for block in blocks:
        if not block:
            raise ValueError(f"a block of {quote(blocks)} is empty")
        following = 0
        for point in sorted(block, reverse=True):
            if not 1 <= point <= n or right[point] >= 0:
                raise ValueError(_fault(blocks))
            right[point] = following
            following = point
    right[0] = 0
    return tuple(right)


def _fault(blocks: list[list[int]]) -> str:
    """Return a message on why the blocks do not partition 1..n, with a hint where one fits."""
    points = sorted(point for block in blocks for point in block)
    repeated = next((a for a, b in zip(points, points[1:]) if a == b), None)
    if repeated is not None and len(blocks) in (1, len(points)):
        return (
            f"the point {number(repeated)} is repeated; if equal letters mark the blocks, "
            "call combinat_pmaj.SetPartition.from_word"
        )
    if points[0] == 0 and repeated is None:
        return (
            "the point 0 is outside 1..n; add 1 to each point, "
            "or call combinat_pmaj.SetPartition(x, standardize=True)"
        )
    if points[0] <= 0:
        return f"the point {number(points[0])} is outside 1..n"
    if repeated is not None:
        fault = f"the point {number(repeated)} is repeated"
    else:
        missing = next(v for v, point in enumerate(points, 1) if v != point)
        fault = (
            f"the point {missing} is missing, and {number(points[-1])} is outside 1..{len(points)}"
        )
    if all(len(set(block)) == len(block) == 2 for block in blocks):
        fault += "; if these pairs are arcs, call SetPartition.from_arcs"
    return fault


def read_arcs(pairs: Any, n: Any) -> ArcTable:
    """Return the table on 1..n with the given arcs. If n is None, it is the last endpoint."""
    found = []
    for pair in members(pairs, "the arcs"):
        ends = sorted(pair) if isinstance(pair, set | frozenset) else pair
        arc = integers(ends, "an arc")
        if len(arc) != 2 or not 1 <= arc[0] < arc[1]:
            raise ValueError(f"an arc is a pair (i, j) with 1 <= i < j, not {quote(pair)}")
        found.append((arc[0], arc[1]))
    last = max((j for _, j in found), default=0)
    size = last if n is None else natural(n, "n")
    if last > size:
        raise ValueError(f"the point {number(last)} is outside 1..{number(size)}")
    check("points", size, "the partition")
    for side, verb in enumerate(("start", "end")):
        seen: dict[int, tuple[int, int]] = {}
        for i, j in found:
            point = (i, j)[side]
            if point in seen:
                raise ValueError(f"the arcs {seen[point]} and {(i, j)} both {verb} at {point}")
            seen[point] = i, j
    return arcs.from_arcs(size, found)


def read_pairs(pairs: Any, what: str) -> list[tuple[int, int]]:
    """Return a list of arcs, or a single arc, as a list of sorted pairs.

    ``what`` names the argument in an error message.
    """
    items = members(pairs, what)
    if items and not any(map(is_collection, items)):
        items = [items]
    found = [
        sorted(integer(v, f"a point of {what}") for v in members(item, "an arc")) for item in items
    ]
    if wrong := [points for points in found if len(points) != 2]:
        raise ValueError(f"an arc of {what} is a pair (i, j), not {quote(wrong[0])}")
    return [(i, j) for i, j in found]


def read_highlight(pairs: Any, right: ArcTable) -> set[tuple[int, int]]:
    """Return the arcs to be drawn in colour. Each must be an arc of the table ``right``."""
    found = set(read_pairs(pairs, "highlight"))
    if missing := found.difference(arcs.by_left(right)):
        raise ValueError(f"cannot highlight {quote(min(missing))}: it is no arc of the partition")
    return found


def read_growth_word(word: Any) -> ArcTable:
    """Return the table in which the point v is in the block numbered by the v-th letter."""
    letters = integers(word, "the growth word")
    # The letters start at 0 or at 1. ``fresh`` is the letter that would open a new block.
    least = fresh = int(letters[:1] == [1])
    for position, letter in enumerate(letters):
        if not least <= letter <= fresh:
            raise ValueError(
                f"{quote(letters)} is not a restricted growth word: "
                f"the letter {number(letter)} at index {position} is outside {least}..{fresh}; "
                "for any other labels, call SetPartition.from_word"
            )
        fresh += letter == fresh
    return arcs.from_colours(letters)


def read_word(word: Any) -> ArcTable:
    """Return the table in which points with equal letters share a block."""
    letters = letters_of(word)
    try:
        return arcs.from_colours(letters)
    except TypeError as error:
        raise TypeError(f"the letters of {quote(letters)} must be hashable: {error}") from None


def read_tableau(tableau: Any) -> ArcTable:
    """Return the table of a vacillating tableau."""
    shapes = [tuple(integers(shape, "a shape")) for shape in members(tableau, "the shapes")]
    if len(shapes) % 2 == 0 or shapes[0] or shapes[-1]:
        raise ValueError(
            f"a tableau has 2n + 1 shapes, the first and last empty, not {quote(shapes)}"
        )
    # Each step is recorded as the row that gains or loses a cell, or as -1 if the shape stays.
    choices = []
    for position, (shape, following) in enumerate(zip(shapes, shapes[1:])):
        opening = position % 2 == 1
        options = {
            diagrams.moved(shape, row, opening): row for row in diagrams.corners(shape, opening)
        }
        if following != shape and following not in options:
            raise ValueError(
                f"the shape {quote(following)} at index {position + 1} must be {quote(shape)}, "
                f"or a diagram with one cell {'more' if opening else 'less'}"
            )
        choices.append(options.get(following, -1))
    return rows.decode(choices)


# The type of a point, indexed by whether an arc ends there, and then by whether one starts there
_TYPES = (("singleton", "opener"), ("closer", "transient"))


def standard_graph(right: ArcTable, labels: dict[Arc, int]) -> Any:
    """Return the standard representation: the frozen graph on 1..n whose edges are the arcs."""
    import networkx

    ends = set(right)
    graph = networkx.Graph()
    for v in range(1, len(right)):
        graph.add_node(v, type=_TYPES[v in ends][right[v] > 0])
    graph.add_edges_from((i, j, {"label": label}) for (i, j), label in labels.items())
    return networkx.freeze(graph)


def crossing_graph(right: ArcTable, crossings: list[tuple[Arc, Arc]]) -> Any:
    """Return the frozen graph whose nodes are the arcs, and whose edges are the crossings."""
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(by_left(right))
    graph.add_edges_from(crossings)
    return networkx.freeze(graph)


def read_graph(graph: Any) -> ArcTable:
    """Return the table whose arcs are the edges of a networkx graph on 1..n."""
    if not is_from("networkx", graph, "Graph"):
        raise TypeError(f"expected a networkx graph, not {quote(graph)}")
    n = len(point_set(list(graph), len(graph), "the graph"))
    try:
        return read_arcs([tuple(sorted(edge)) for edge in graph.edges()], n)
    except ValueError as error:
        raise ValueError(
            f"the graph is not a standard representation: {error}; for its components, "
            "call SetPartition(networkx.connected_components(G))"
        ) from None
