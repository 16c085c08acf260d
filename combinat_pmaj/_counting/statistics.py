"""The named statistics. To add one, add an entry to ``STATISTICS``."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .._checks import quote
from .._elements.partition import SetPartition

# A vertex takes two steps. First it closes an arc or starts a block. Then it opens an arc
# or ends its block.
START, CLOSE, END, OPEN = range(4)


class Step(NamedTuple):
    """One step of the walk, as a statistic sees it. The later fields are 0 unless it reads them."""

    kind: int
    height: int  # the number of arcs open before the step
    alone: bool = False  # the step ends a block that its vertex started
    slot: int = 0  # where an opening enters the open word
    gain: int = 0  # what an opening adds to the major index of the open word
    rows: int = 0  # of the Young diagram after an opening
    columns: int = 0


class Statistic(NamedTuple):
    """A statistic: its value on an element and, where it has one, its rule for a step.

    ``on_step`` gives an integer >= 0 that is linear in ``slot`` and in ``gain``. The
    statistic is the sum of these, or with ``peak`` their maximum. ``reads`` names the
    optional part of a step that it needs: alone, slot, gain or shape. ``bounds`` names a
    measure of the state that never exceeds the statistic, so that a level cuts the walk:
    height, descents, ascents, rows or columns.
    """

    name: str
    on_element: Callable[[SetPartition], Any]
    on_step: Callable[[Step], int] | None = None
    reads: str = ""
    bounds: str = ""
    peak: bool = False


STATISTICS = {
    statistic.name: statistic
    for statistic in [
        Statistic("pmaj", SetPartition.pmaj, lambda s: s.gain, "gain", "descents"),
        Statistic(
            "crossings", SetPartition.number_of_crossings, lambda s: s.slot, "slot", "descents"
        ),
        Statistic(
            "nestings",
            SetPartition.number_of_nestings,
            lambda s: s.height - s.slot if s.kind == OPEN else 0,
            "slot",
            "ascents",
        ),
        Statistic("blocks", len, lambda s: int(s.kind == START), bounds="height"),
        Statistic(
            "singletons", lambda P: sum(len(b) == 1 for b in P), lambda s: int(s.alone), "alone"
        ),
        Statistic(
            "max_crossing", SetPartition.max_crossing, lambda s: s.rows, "shape", "rows", True
        ),
        Statistic(
            "max_nesting", SetPartition.max_nesting, lambda s: s.columns, "shape", "columns", True
        ),
        Statistic(  # each vertex counts the blocks that span it
            "dimension_index",
            lambda P: sum(P.maxima()) - sum(P.minima()) + len(P),
            lambda s: s.height + (s.kind == START) if s.kind in (START, CLOSE) else 0,
        ),
    ]
}


def resolve(statistic: Any) -> Statistic:
    """Return the statistic that a name or a function stands for."""
    if isinstance(statistic, str):
        if statistic in STATISTICS:
            return STATISTICS[statistic]
        from difflib import get_close_matches

        guess = "".join(
            f" (did you mean {g!r}?)" for g in get_close_matches(statistic, STATISTICS, 1)
        )
        raise ValueError(
            f"{quote(statistic)} is not a statistic{guess}; the names are {', '.join(STATISTICS)}"
        )
    if not callable(statistic):
        raise TypeError(f"a statistic is a name or a function, not {quote(statistic)}")
    for known in STATISTICS.values():
        if statistic is known.on_element:
            return known
    return Statistic(getattr(statistic, "__name__", None) or quote(statistic), statistic)
