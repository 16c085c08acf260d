"""The named statistics, each written as a user would write it.

To add one, add a call of ``register``. ``doc/counting.rst`` defines the statistics, and ``Vertex``
in ``_walk/vertex.py`` defines the fields that the rules read.
"""

from collections.abc import Callable, Sequence
from typing import Any

from .._elements.partition import SetPartition
from .._kernels import growth
from .._support.pickling import Call, Public
from .._walk.vertex import Vertex
from .statistic import NAMED, Statistic
from .terms import Known


def register(
    name: str,
    definition: Statistic,
    method: Callable[[SetPartition], Any] | None = None,
    others: Sequence[Statistic] = (),
    known: Known = Known.NOTHING,
) -> None:
    """Give a name to a rule or a function whose values are never negative.

    ``method`` is a faster way to its value on one partition. A user may pass it for the name.
    ``others`` are more rules for the same value. A call takes the one that suits its other fields.
    ``known`` states the symmetries that keep the value. By default a route may rely on none.
    """
    term = definition._only_term()
    if term is None:
        raise ValueError(f"{name} must be one rule or function, not the sum {definition.name}")
    recipe = Call(Public("Statistic"), name)
    term = term.changed(name=name, known_as=name, recipe=recipe, method=method or term.method)
    terms = [term for other in others for term in other._terms]
    NAMED[name] = Statistic._of(term.changed(others=terms, known=known))


def _alignments(closed: int, v: Vertex) -> tuple[int, int]:
    """Take one step for ``alignments``. The memory is the number of arcs that have closed.

    A new arc is aligned with each of those.
    """
    closed += v.closes
    return closed, closed * v.opens


def _components(runs: tuple[int, ...], v: Vertex) -> tuple[tuple[int, ...], int]:
    """Take one step for ``components``, and give 1 where a component is finished.

    The open arcs, in the order in which they will close, split into runs: one for each unfinished
    component. The memory holds the lengths of the runs.
    """
    first, *others = (runs[0] - 1, *runs[1:]) if v.closes else (0, *runs)
    if v.opens:
        while first < v.slot:  # the new arc crosses the next component, and so joins it
            first += others.pop(0)
        first += 1
    return ((first, *others), 0) if first else (tuple(others), 1)


def _left_bigger(greatest: int, v: Vertex) -> tuple[int, int]:
    """Take one step for ``lb``. The memory is the greatest letter so far.

    Every letter up to that one has occurred, so a difference counts the bigger letters to the left.
    """
    greatest = max(greatest, v.letter)
    return greatest, greatest - v.letter


def _sagan_maj(greatest: int, v: Vertex) -> tuple[int, int]:
    """Take one step for ``sagan_maj``. The memory is the greatest letter so far.

    A point adds the number of its block, from 1, if a later block has started.
    """
    return max(greatest, v.letter), v.letter + 1 if greatest > v.letter else 0


MIRROR, LOCAL = Known.MIRROR, Known.LOCAL
CHORDS = MIRROR | Known.TURN_OF_MATCHINGS  # it is a statistic of chord diagrams
CIRCLE = CHORDS | Known.TURN  # it is a statistic of partitions on a circle

of_vertices, of_sizes = Statistic.of_vertices, Statistic.of_block_sizes
within = Statistic.scan_within_blocks  # these rules need fewer memories than one for each size

register("pmaj", of_vertices(lambda v: v.gain), SetPartition.pmaj)
register(  # a pair of arcs is counted where the later one opens, or where the first one closes
    "crossings",
    of_vertices(lambda v: v.slot),
    SetPartition.number_of_crossings,
    [of_vertices(lambda v: v.closes * (v.height - v.depth))],
    known=CHORDS | LOCAL,
)
register(
    "nestings",
    of_vertices(lambda v: v.opens * (v.height - v.slot)),
    SetPartition.number_of_nestings,
    [of_vertices(lambda v: v.depth)],
    known=MIRROR,
)
register(
    "blocks",
    of_vertices(lambda v: not v.closes),
    len,
    [of_sizes(lambda size: 1), within(lambda _, i: (0, 0), 0, lambda _: 1)],
    known=CIRCLE | LOCAL,
)
register(
    "singletons",
    of_vertices(lambda v: not v.closes and not v.opens),
    lambda P: sum(len(block) == 1 for block in P._sorted_blocks()),
    [of_sizes(lambda size: size == 1), within(lambda k, i: (min(k + 1, 2), 0), 0, lambda k: k < 2)],
    known=CIRCLE | LOCAL,
)
register(
    "max_crossing",
    of_vertices(lambda v: len(v.diagram), combine=max),
    SetPartition.max_crossing,
    known=CHORDS | LOCAL,
)
register(
    "max_nesting",
    of_vertices(lambda v: max(v.diagram, default=0), combine=max),
    SetPartition.max_nesting,
    known=MIRROR,
)
register(  # a point is spanned by its own block, and by one for each arc over it
    "dimension_index",
    of_vertices(lambda v: v.height + 1),
    lambda P: sum(P.maxima()) - sum(P.minima()) + len(P),
    [within(lambda last, i: (i, i - last if last else 1), 0)],
    known=MIRROR,
)
register(
    "arcs",
    of_vertices(lambda v: v.opens),
    lambda P: P.size() - len(P),
    [
        of_vertices(lambda v: v.closes),
        of_sizes(lambda size: size - 1),
        within(lambda k, i: (1, k), 0),
    ],
    known=CIRCLE | LOCAL,
)
register(
    "transients",
    of_vertices(lambda v: v.closes and v.opens),
    others=[
        of_sizes(lambda size: max(size - 2, 0)),
        within(lambda k, i: (min(k + 1, 2), k > 1), 0),
    ],
    known=CIRCLE | LOCAL,
)
register(
    "arc_length",
    of_vertices(lambda v: v.height + v.opens),
    others=[Statistic.of_arcs(lambda i, j: j - i)],
    known=MIRROR,
)
register("short_arcs", Statistic.of_arcs(lambda i, j: j == i + 1), known=MIRROR)
register("alignments", Statistic.scan(_alignments, 0), known=MIRROR)
register(
    "enhanced_crossings",
    of_vertices(lambda v: v.slot + (v.closes and v.opens)),
    others=[of_vertices(lambda v: v.closes * (v.height - v.depth + v.opens))],
    known=CHORDS | LOCAL,
)
register(  # a singleton is a loop, which lies under every arc that passes over it
    "enhanced_nestings",
    of_vertices(lambda v: v.height - v.slot if v.opens or not v.closes else 0),
    others=[of_vertices(lambda v: v.depth if v.closes or v.opens else v.height)],
    known=MIRROR,
)
register("atoms", of_vertices(lambda v: v.height == 0 and not v.opens), known=MIRROR)
register("components", Statistic.scan(_components, ()), known=CIRCLE | LOCAL)
register("max_block_size", of_sizes(lambda size: size, combine=max), known=CIRCLE | LOCAL)
register("ls", of_vertices(lambda v: v.letter), lambda P: growth.left_smaller(P._right))
register("lb", Statistic.scan(_left_bigger, 0), lambda P: growth.left_bigger(P._right))
register("rs", of_vertices(lambda v: v.older), lambda P: growth.right_smaller(P._right))
register(  # a new block is bigger than the letter of every point before it
    "rb",
    of_vertices(lambda v: v.height - v.older + (0 if v.closes else v.point - 1)),
    lambda P: growth.right_bigger(P._right),
)
register("sagan_maj", Statistic.scan(_sagan_maj, 0), lambda P: growth.sagan_maj(P._right))
register("genus", of_vertices(lambda v: v.handle), SetPartition._genus, known=CIRCLE | LOCAL)
