"""The named statistics. Each is written as a user would write it. To add one, add a line."""

from collections.abc import Callable
from typing import Any

from .._elements.partition import SetPartition
from .._pickling import Call, Public
from .statistic import NAMED, Statistic


def register(
    name: str, definition: Statistic, method: Callable[[SetPartition], Any] | None = None
) -> None:
    """Give a name to a rule or a function whose values are never negative.

    ``method`` is a faster way to its value on one partition, and stands for the name too.
    """
    term = definition._only_term()
    if term is None:
        raise ValueError(f"{name} must be one rule or function, not the sum {definition.name}")
    recipe = Call(Public("Statistic"), name)
    NAMED[name] = Statistic._of(
        term.changed(name=name, recipe=recipe, method=method or term.method)
    )


of_vertices = Statistic.of_vertices

register("pmaj", of_vertices(lambda v: v.gain), SetPartition.pmaj)
register("crossings", of_vertices(lambda v: v.slot), SetPartition.number_of_crossings)
register(
    "nestings",
    of_vertices(lambda v: v.opens * (v.height - v.slot)),
    SetPartition.number_of_nestings,
)
register("blocks", of_vertices(lambda v: not v.closes), len)
register(
    "singletons",
    of_vertices(lambda v: not v.closes and not v.opens),
    lambda P: sum(len(block) == 1 for block in P._sorted_blocks()),
)
register(
    "max_crossing", of_vertices(lambda v: len(v.diagram), combine=max), SetPartition.max_crossing
)
register(
    "max_nesting",
    of_vertices(lambda v: max(v.diagram, default=0), combine=max),
    SetPartition.max_nesting,
)
register(  # a point is spanned by its own block, and by one for each arc over it
    "dimension_index",
    of_vertices(lambda v: v.height + 1),
    lambda P: sum(P.maxima()) - sum(P.minima()) + len(P),
)
