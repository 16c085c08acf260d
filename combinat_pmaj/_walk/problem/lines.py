"""The orders in which an automaton can keep the open arcs in a *line*, each named for its field."""

from collections.abc import Callable, Set

from .vertex import Vertex

Place = Callable[[Vertex], int]

# The place of the arc that closes at a vertex, and that of the arc that opens there.
LINES: dict[str, tuple[Place, Place]] = {
    "slot": (lambda v: 0, lambda v: v.slot),  # in closing order
    "older": (lambda v: v.older, lambda v: v.older),  # by the ages of their blocks
    "depth": (lambda v: v.depth, lambda v: v.height),  # by their own ages
}


def line_for(knows: Set[str]) -> str:
    """Return the line of a reading that knows these fields. With none, ``slot`` is asked for."""
    return next((field for field in LINES if field in knows), "slot")
