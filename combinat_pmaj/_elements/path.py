"""The class ``LatticePath``: the path L(S, T) of the block minima S and the block maxima T."""

from collections.abc import Iterable
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from .._drawing import Drawable
from .._support.checks import natural, number
from .._support.containers import integers, point_set
from .._support.limits import check
from .._support.pickling import Public

if TYPE_CHECKING:
    from .._drawing.picture import Picture


class LatticePath(Drawable):
    """A path with two steps for each of the points 1..n: down or flat, and then up or flat.

    The path of a partition goes down where an arc ends, and up where one starts. So it records the
    set S of the block minima and the set T of the block maxima, and nothing else.

    >>> L = LatticePath([0, 1, -1, 1, -1, 0])
    >>> L == SetPartition("123").lattice_path()
    True
    >>> L
    LatticePath([0, 1, -1, 1, -1, 0])

    This is L(S, T) in Remark 2 of Chen, Gessel, Yan and Yang (2008).
    """

    __slots__ = ("_steps",)

    def __init__(self, steps: Iterable[int]) -> None:
        self._steps = tuple(integers(steps, "the steps"))
        if len(self._steps) % 2:
            raise ValueError(f"a path has two steps for each vertex, not {len(self._steps)} in all")
        for position, step in enumerate(self._steps):
            moving = 1 if position % 2 else -1
            if step not in (0, moving):
                raise ValueError(
                    f"the step at index {position} must be 0 or {moving}, not {number(step)}"
                )

    @classmethod
    def from_minmax(cls, n: int, S: Iterable[int], T: Iterable[int]) -> "LatticePath":
        """Return the path L(S, T), for any two subsets S and T of 1..n.

        The first step of a point is flat if the point is in S, and otherwise goes down. The second
        is flat if the point is in T, and otherwise goes up.

        >>> LatticePath.from_minmax(3, {1, 2}, {2, 3})
        LatticePath([0, 1, 0, 0, -1, 0])
        """
        n = natural(n, "n")
        check("points", n, "the path")
        steps = [-1, 1] * n  # down and up at every point, until S and T flatten some steps
        for v in point_set(S, n, "S"):
            steps[2 * v - 2] = 0
        for v in point_set(T, n, "T"):
            steps[2 * v - 1] = 0
        path = cls.__new__(cls)
        path._steps = tuple(steps)
        return path

    def to_minmax(self) -> tuple[int, list[int], list[int]]:
        """Return (n, S, T), the arguments of :meth:`from_minmax`, with the sets as sorted lists.

        >>> LatticePath([0, 1, 0, 0, -1, 0]).to_minmax()
        (3, [1, 2], [2, 3])
        """
        S, T = ([v for v, step in enumerate(self._steps[k::2], 1) if not step] for k in (0, 1))
        return len(self._steps) // 2, S, T

    def steps(self) -> list[int]:
        """Return the 2n steps: 1 for up, 0 for flat and -1 for down.

        >>> SetPartition("13-2").lattice_path().steps()
        [0, 1, 0, 0, -1, 0]
        """
        return list(self._steps)

    def heights(self) -> list[int]:
        """Return the 2n + 1 heights: 0 at the start, and then the height after each step.

        >>> SetPartition("13-2").lattice_path().heights()
        [0, 0, 1, 1, 1, 0, 0]
        """
        return list(accumulate(self._steps, initial=0))

    def is_motzkin(self) -> bool:
        """Tell whether the path ends at height 0 and never goes below it.

        The path L(S, T) does so exactly when some partition has the block minima S and the block
        maxima T.

        >>> LatticePath.from_minmax(2, {2}, {1}).is_motzkin()
        False

        It takes time O(n). See Remark 2 of Chen, Gessel, Yan and Yang (2008).
        """
        heights = self.heights()
        return min(heights) == heights[-1] == 0

    def _layout(self) -> "Picture":
        from .._drawing import layouts

        return layouts.lattice_path(self.heights())

    def _points_drawn(self) -> int:
        return len(self._steps) // 2

    def __repr__(self) -> str:
        return f"LatticePath({list(self._steps)})"

    def __eq__(self, other: object) -> bool:
        return self._steps == other._steps if isinstance(other, LatticePath) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("LatticePath.from_minmax"), self.to_minmax()
