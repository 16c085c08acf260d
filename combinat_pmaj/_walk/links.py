"""States, and the links between them.

A link stands for one choice, or for a *run* of neighbouring choices that reach one state and
whose amounts rise evenly. A run of c choices is summed in a few operations, however large c is.
Runs are found by trying every choice, so a rule need not be linear in anything.

>>> from combinat_pmaj._walk.links import *
>>> runs = Runs()
>>> links = [Link(slot, END, runs.of((min(slot, 3),))) for slot in range(6)]
>>> [(link.choice, link.run) for link in joined(links, runs)]
[(0, Run(amounts=(0,), count=4, slopes=(1,))), (4, Run(amounts=(3,), count=2, slopes=(0,)))]
"""

from collections.abc import Hashable, Iterator, Sequence
from operator import sub

from .readings import Vector


class State:
    """All that the future depends on. Equal states of a walk are one object.

    In the middle of a vertex, ``endings`` has the values that ``opens`` may take, and ``seen``
    those fields of the first half that are read in the second. Between vertices both are empty.
    """

    __slots__ = ("endings", "height", "memories", "outline", "seen")

    def __init__(
        self,
        height: int,
        outline: Hashable,
        memories: tuple[Hashable, ...],
        seen: tuple[Hashable, ...] = (),
        endings: tuple[bool, ...] = (),
    ) -> None:
        self.height, self.outline, self.memories = height, outline, memories
        self.seen, self.endings = seen, endings


END = State(0, None, ())  # where every path goes after its last amounts


class Run:
    """``count`` choices. The first adds ``amounts``, and each later one ``slopes`` more."""

    __slots__ = ("amounts", "count", "greatest", "least", "slopes")

    def __init__(self, amounts: Vector, count: int, slopes: Vector) -> None:
        self.amounts, self.count, self.slopes = amounts, count, slopes
        self.least = self.greatest = amounts
        if any(slopes):
            last = self.member(count - 1)
            self.least, self.greatest = (
                tuple(map(min, amounts, last)),
                tuple(map(max, amounts, last)),
            )

    def member(self, k: int) -> Vector:
        """Return the amounts of the k-th choice, from 0."""
        return tuple([amount + k * slope for amount, slope in zip(self.amounts, self.slopes)])

    def __repr__(self) -> str:
        return f"Run(amounts={self.amounts}, count={self.count}, slopes={self.slopes})"


class Runs:
    """The distinct runs of a graph. They are few, so whatever depends on a run is found once."""

    def __init__(self) -> None:
        self._runs: dict[tuple[Vector, int, Vector | None], Run] = {}

    def of(self, amounts: Vector, count: int = 1, slopes: Vector | None = None) -> Run:
        """Return the run with these values. By default its choices all add the same."""
        key = amounts, count, slopes
        run = self._runs.get(key)
        if run is None:
            run = self._runs[key] = Run(amounts, count, slopes or (0,) * len(amounts))
        return run

    def __iter__(self) -> Iterator[Run]:
        return iter(self._runs.values())


class Link:
    """The choices of ``run``, from ``choice`` on, which lead to ``target``."""

    __slots__ = ("choice", "run", "target")

    def __init__(self, choice: int, target: State, run: Run) -> None:
        self.choice, self.target, self.run = choice, target, run


def joined(links: Sequence[Link], runs: Runs) -> Sequence[Link]:
    """Join neighbouring links of one choice each into runs."""
    if len({link.target for link in links}) == len(links):
        return links
    rises = [_rise(link, following) for link, following in zip(links, links[1:])]
    result = []
    start = 0
    while start < len(links):
        link, count = links[start], 1
        slopes = rises[start] if start < len(rises) else None
        if slopes is not None:
            while start + count <= len(rises) and rises[start + count - 1] == slopes:
                count += 1
            if count == 2 and any(slopes):  # any two rise evenly; the second may start a true run
                count = 1
        if count > 1:
            link = Link(link.choice, link.target, runs.of(link.run.amounts, count, slopes))
        result.append(link)
        start += count
    return result


def _rise(link: Link, following: Link) -> Vector | None:
    """Return how much more the following link adds, if the two can be in one run."""
    if link.target is not following.target or following.choice != link.choice + 1:
        return None
    if link.run.count > 1 or following.run.count > 1:
        return None
    return tuple(map(sub, following.run.amounts, link.run.amounts))
