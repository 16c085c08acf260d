"""All that a route may ask of a parent and of its order.

The routes stand below ``_parents/``, and cannot import it. So the private side of a parent is
declared here, and ``Parent`` adds the public methods.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._statistics.conditions import Condition
from .._statistics.statistic import Batch, Statistic
from .._support.limits import check
from .._walk.problem import Paths

if TYPE_CHECKING:
    from .._walk.plans import Walk

WalkKey = tuple[tuple[Statistic, ...], tuple[Condition, ...]]  # what is asked, and imposed

_LONGEST_STRIDE = 32  # past this stride, a slice is cheaper by ranks than by iteration


class Listing:
    """The order of a parent: iteration, rank and unrank. This base class lists an empty parent.

    Apart from ``count_up_to`` and ``elements``, a method may assume that what it is asked for
    exists. ``parent`` is what the elements get as theirs. A listing holds no strong reference to
    its own parent, so that what it keeps goes with the parent.
    """

    has_cursor = False  # ``elements`` returns the kernel's ``Cursor``
    is_compiled = True  # no Python runs between two elements

    @cached_property
    def count(self) -> int:
        """The number of elements. Only the listing of a subset is asked for it."""
        return 0

    def count_up_to(self, most: int) -> int:
        """Return the number of elements, or ``most`` if that is less."""
        return min(most, self.count)

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        """Iterate from a rank on."""
        return iter(())

    def last(self) -> ArcTable:
        """Return the last element."""
        raise NotImplementedError

    def rank(self, element: SetPartition) -> int:
        """Return the number of elements before a member."""
        raise NotImplementedError

    def unrank(self, rank: int) -> ArcTable:
        """Return the element that has so many before it."""
        raise NotImplementedError

    def slice(self, ranks: range, parent: object) -> Batch:
        """Return the elements of some rising ranks."""
        if ranks.step > _LONGEST_STRIDE:
            return [SetPartition._of(self.unrank(rank), parent) for rank in ranks]
        elements = self.elements(ranks[0], parent)
        return list(islice(elements, 0, ranks[-1] - ranks[0] + 1, ranks.step))


class Candidates(NamedTuple):
    """What an enumeration goes through: the elements of ``source``, each to be tested."""

    source: "ParentBase"
    conditions: Sequence[Condition] = ()


class ParentBase:
    """The base of ``Parent``: a family, and conditions on its elements. A family has none."""

    _n: int
    _conditions: tuple[Condition, ...] = ()
    _wider: "ParentBase | None" = None  # the family, unless that is this parent

    def __bool__(self) -> bool:
        raise NotImplementedError

    def __call__(self, x: object) -> SetPartition:
        raise NotImplementedError

    @property
    def _family(self) -> "ParentBase":
        return self if self._wider is None else self._wider

    def _holds_functions(self) -> bool:
        """Tell whether a function of the user's has a say in what the elements are."""
        return any(term.is_users for c in self._conditions for term in c.terms())

    def _restricted(self, conditions: Sequence[Condition]) -> "ParentBase":
        """Return the parent of the same family that has these conditions, in standard order."""
        raise NotImplementedError

    def _with_any_blocks(self) -> "ParentBase":
        """Return this family, with no condition on the number of blocks."""
        return self

    def _at_size(self, n: int) -> "ParentBase":
        """Return the same family and conditions on another number of points."""
        raise NotImplementedError

    @cached_property
    def _paths(self) -> Paths:
        """The paths of the family, which must not be empty."""
        raise NotImplementedError

    @property
    def _open_conditions(self) -> Sequence[Condition]:
        """The conditions that are left to impose, since the family does not settle them."""
        return ()

    @property
    def _is_plainly_empty(self) -> bool:
        """Whether the parent is seen to be empty with no search. If not, refuse too many points."""
        if not self:
            return True
        check("points", self._n, self)
        return False

    @property
    def _walks(self) -> "Mapping[WalkKey, Walk]":
        """The walks that the parent keeps between questions."""
        return {}

    @property
    def _listing(self) -> Listing:
        raise NotImplementedError

    @cached_property
    def _cardinality(self) -> int:
        raise NotImplementedError

    def _cardinality_by_size(self) -> list[int]:
        raise NotImplementedError

    def _first(self) -> ArcTable | None:
        """Return the first element of a nonempty parent, if that is known without its listing."""
        return None

    def _random(self, generator: random.Random) -> ArcTable | None:
        """Return a uniform element, or None if there is none."""
        raise NotImplementedError

    def _size_at_least(self) -> int:
        """Return the cardinality or, where that is slow to find, a lower bound past all limits."""
        return self._cardinality

    def _iterate(self, start: int) -> Iterator[SetPartition]:
        return self._listing.elements(start, self)

    def _candidates(self) -> Candidates:
        """Return a parent that lists itself without a filter, and what picks our elements."""
        return Candidates(self)
