"""A record of the Foata bijection on one partition, with a stage for each arc.

The bijection itself is in ``_kernels/foata.py``. ``FoataTrace`` runs it with an observer, which
turns the state after each arc into a ``FoataStage``.
"""

from collections.abc import Sequence
from operator import methodcaller
from typing import TYPE_CHECKING, Any, NamedTuple

from .._drawing import Drawable
from .._kernels import arcs
from .._kernels.arcs import Arc
from .._kernels.foata import Bijection
from .._kernels.table import wrap
from .._support import costs
from .._support.pickling import Public

if TYPE_CHECKING:
    from .._drawing.picture import Picture


class FoataStage(NamedTuple):
    """What happens when :meth:`~SetPartition.foata` adds one arc to the image so far.

    ``arc`` is the new arc (i, j). Let R be the right ends of the previous image that lie between i
    and j. An arc of that image that ends in R is large if it starts before i, and otherwise small.
    ``critical_large``, or e_L, is the large arc that ends last. ``critical_small``, or e_S, is the
    first to start of the small arcs that cross e_L. Each is None if there is no such arc.

    R is cut, from left to right, into ``r2``, ``r1`` and ``r0``. The part ``r2`` goes up to and
    includes the left end of e_S, and ``r1`` its right end. Without e_S, ``r2`` stops at the right
    end of e_L, and ``r1`` is empty. Without e_L, all of R is ``r0``.

    ``steps`` names the steps of Algorithm I, on ``r1``, and of Algorithm II, on ``r2``, as they
    were taken. ``result`` is the image of the arcs so far, with the other points left single.
    Points keep their numbers from the partition.

    >>> stage = SetPartition("14-26-35").foata_trace()[-1]
    >>> stage.arc, stage.critical_large, stage.critical_small, stage.r1, stage.steps
    ((2, 6), (1, 4), (3, 5), (4, 5), ('B1',))

    The notation and the algorithms are from Section 4 of Chen, Gessel, Yan and Yang (2008).
    """

    arc: Arc
    critical_large: Arc | None
    critical_small: Arc | None
    r0: tuple[int, ...]
    r1: tuple[int, ...]
    r2: tuple[int, ...]
    steps: tuple[str, ...]
    result: Any  # a SetPartition, which in turn has a trace

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("FoataStage"), tuple(self)


class FoataTrace(Drawable, Sequence[FoataStage]):
    """The stages of the bijection on one partition. It prints as a table, and can be drawn."""

    def __init__(self, source: Any) -> None:
        self._source = source
        n = source.size()
        costs.POINTER.times(3 * n * (n - len(source))).check("the trace")
        stages: list[FoataStage] = []
        left_of = {j: i for i, j in arcs.by_left(source._right)}
        ends = sorted(left_of)

        def observe(
            k: int, e_l: int, e_s: int, r2_end: int, r1_end: int, steps: list[str], left: list[int]
        ) -> None:
            """Record the stage k, which has added the arc that ends at ``ends[k]``.

            ``e_l``, ``e_s`` and the two stops are indices into ``ends``, and -1 means no arc.
            ``left[j]`` is the left end that is joined to ``ends[j]`` after this stage.
            """
            # The critical arcs are those of the previous image, so look them up before the update.
            large, small = ((left_of[ends[j]], ends[j]) if j >= 0 else None for j in (e_l, e_s))
            left_of.update(zip(ends, left))
            r2 = tuple(j for j in ends[:r2_end] if j > left[k])
            r1, r0 = tuple(ends[r2_end:r1_end]), tuple(ends[r1_end:k])
            result = wrap(type(source), arcs.from_arcs(n, zip(left[: k + 1], ends)), None)
            arc = left[k], ends[k]
            stages.append(FoataStage(arc, large, small, r0, r1, r2, tuple(steps), result))

        Bijection(source._right, record=True).forward(observe)
        self._stages = tuple(stages)

    def __len__(self) -> int:
        return len(self._stages)

    def __getitem__(self, index: Any) -> Any:
        return self._stages[index]

    def __repr__(self) -> str:
        from .._drawing.text import columns

        def write(pairs: Sequence[Arc | None]) -> str:
            return "".join(f"({arc[0]},{arc[1]})" if arc else "-" for arc in pairs)

        rows = [["arc", "e_L", "e_S", "R0", "R1", "R2", "result"]]
        for stage in self._stages:  # the fields 0..2 of a stage are arcs, and 3..5 are R0, R1, R2
            regions = (",".join(map(str, region)) or "-" for region in stage[3:6])
            result = write(arcs.by_left(stage.result._right))
            rows.append([*(write([arc]) for arc in stage[:3]), *regions, result])
        return columns(rows)

    def __eq__(self, other: object) -> bool:
        return self._source == other._source if isinstance(other, FoataTrace) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._source)

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("foata_trace"), (self._source,)

    def _layout(self) -> "Picture":
        """Return a panel for each stage, and a last one with the image."""
        from .._drawing import layouts

        n = self._source.size()
        panels: Picture = []
        before: list[Arc] = []
        for k, stage in enumerate(self._stages, 1):
            regions = stage.r0, stage.r1, stage.r2
            critical = stage.critical_large, stage.critical_small
            panels += layouts.foata_stage(n, k, before, stage.arc, critical, regions)
            before = arcs.by_left(stage.result._right)
        return [*panels, layouts.arc_diagram(n, before)[0]._replace(title=(("image", "ink"),))]

    def _points_drawn(self) -> int:
        points: int = self._source.size()
        return points * (len(self) + 1) // 4
