"""Lists a class by crossing code. That is a number in mixed radix, so it needs no walk."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..._elements.partition import SetPartition
from ..._kernels import slots
from ..._kernels.arcs import Right
from ..._kernels.cursor import mixed_radix
from ..._support import costs
from ..._walk.problem.paths import OnePath
from .by_walk import FamilyListing


def choices_for(path: OnePath, code: Iterable[int]) -> list[int]:
    """Return the choices on a path that have an entry of the code at each opening."""
    profile, entries = path.profile, iter(code)
    return [
        -1 if before == after else next(entries) if after > before else 0
        for before, after in zip(profile, profile[1:])
    ]


class CodeListing(FamilyListing):
    """The radix of an opening is the height that it reaches."""

    @property
    def _path(self) -> OnePath:
        path = self.family._paths
        assert isinstance(path, OnePath)
        return path

    @cached_property
    def _radices(self) -> list[int]:
        radices = self._path.upsteps()
        costs.mixed_radix(len(radices), self.family.cardinality().bit_length()).check(self.family)
        return radices

    def rank(self, element: SetPartition) -> int:
        rank = 0
        for h, slot in zip(self._radices, element.crossing_code()):
            rank = rank * h + slot
        return rank

    def unrank(self, rank: int) -> Right:
        code = []
        for h in reversed(self._radices):
            rank, slot = divmod(rank, h)
            code.append(slot)
        return slots.decode(choices_for(self._path, reversed(code)))

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        choices = slots.encode(self.unrank(start)) if start else [-1] * (2 * self.family._n)
        return mixed_radix(self._path.profile, choices, SetPartition, parent)
