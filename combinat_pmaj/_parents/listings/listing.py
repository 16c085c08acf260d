"""What every listing does.

A listing holds no strong reference to its own parent, so that what it keeps goes with the parent.
"""

import random
from collections.abc import Iterator
from typing import Any

from ..._elements.partition import SetPartition
from ..._kernels.arcs import Right
from ..._statistics.statistic import Batch
from ..._support import costs


class Listing:
    """The listing of an empty parent, and the base of the others.

    Apart from ``count_up_to``, ``elements``, ``sample`` and ``classes``, a method may assume
    that what it is asked for exists. ``parent`` is what the elements get as theirs.
    """

    has_cursor = False  # ``elements`` returns the kernel's ``Cursor``

    def count_up_to(self, most: int) -> int:
        """Return the number of elements, or ``most`` if that is less."""
        return 0

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        """Iterate from a rank on."""
        return iter(())

    def sample(self, generator: random.Random) -> Right | None:
        """Return a uniform element, or None if there is none."""
        return None

    def classes(self) -> Iterator[Any]:
        """Yield the classes that have an element here."""
        return iter(())

    def is_by_slots(self) -> bool:
        """Tell whether this is a family that iterates, uncounted, in the order of the slots."""
        return False

    def work_per_element(self, points: int) -> int:
        """Estimate the operations that ``elements`` takes for each."""
        return costs.KERNEL_CALL

    def first(self, parent: object) -> SetPartition:
        """Return the first element."""
        return next(self.elements(0, parent))

    def last(self, parent: object) -> SetPartition:
        """Return the last element."""
        raise NotImplementedError

    def rank(self, element: SetPartition) -> int:
        """Return the number of elements before a member."""
        raise NotImplementedError

    def unrank(self, rank: int) -> Right:
        """Invert ``rank``."""
        raise NotImplementedError

    def slice(self, ranks: range, parent: object) -> Batch:
        """Return the elements of some rising ranks."""
        raise NotImplementedError
