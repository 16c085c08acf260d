"""What the families and the classes share: a set of paths, with no level imposed."""

import random
import weakref
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, SupportsIndex

from ..._elements.partition import SetPartition
from ..._kernels.arcs import ArcTable
from ..._routes.parent_base import Listing
from ..._statistics.conditions import Condition
from ..._support.checks import natural, quote, written
from ..._support.limits import check
from ..._support.pickling import Call, Public, restore_subclass, subclass_pickle
from ..._walk.problem import Problem
from ..base import Parent
from ..listings import WalkListing

_QUICKLY_COUNTED = 2000  # points
_ENOUGH_BITS = 100  # no list and no enumeration will have 2^100 elements


class Family(Parent):
    """A parent that is given by its ``_paths``.

    A subclass writes ``_paths`` and ``_flaw``. The walk then counts and samples it, unless it
    has a direct ``is_empty``, ``_cardinality`` and ``_sample``.
    """

    _called: str | None = None  # in its repr, if not by the name of its class

    def __init__(self, n: SupportsIndex) -> None:
        self._n = natural(n, "n")

    def _restricted(self, conditions: Sequence[Condition]) -> Parent:
        from ..subsets import Subset  # it loads the walk

        return Subset(self, tuple(conditions)) if conditions else self

    @cached_property
    def _listing(self) -> Listing:
        return Listing() if self._is_plainly_empty else self._order()

    def _order(self) -> Listing:
        """Return the listing of a nonempty family. It may hold the family only weakly."""
        return self._by_walk

    @cached_property
    def _by_walk(self) -> WalkListing:
        family = weakref.proxy(self)
        return WalkListing.of(Problem(family, self._paths, size=lambda: family._cardinality))

    @cached_property
    def _cardinality(self) -> int:
        check("points", self._n, self)
        return WalkListing.of(Problem(self, self._paths)).walk.sums().survey.layers[0].goal

    def _count_up_to(self, most: int) -> int:
        if self._is_plainly_empty:
            return 0
        return most if most <= 1 or most <= self._size_at_least() else min(most, self._cardinality)

    def _classes(self) -> Iterator[Parent]:
        return iter(()) if self._is_plainly_empty else self._by_walk.classes()

    def _random(self, generator: random.Random) -> ArcTable | None:
        return self._sample(generator) if self else None

    def _sample(self, generator: random.Random) -> ArcTable:
        """Return a uniform element of a nonempty family."""
        return self._listing.unrank(generator.randrange(self.cardinality()))

    def _doublings(self) -> int:
        """Return a d, found without counting, such that there are at least 2^d elements."""
        return 0

    def _size_at_least(self) -> int:
        check("points", self._n, self)
        if self._n > _QUICKLY_COUNTED and self and (bits := self._doublings()) >= _ENOUGH_BITS:
            return 1 << bits
        return self.cardinality()

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        """Return the arguments and the keywords that make this family."""
        return (self._n,), {}

    def _at_size(self, n: int) -> "Family":
        (_, *others), keywords = self._arguments()
        cls = type(self) if self._package_class() is Family else self._package_class()
        family: Family = cls(n, *others, **keywords)
        return family

    def _key(self) -> tuple[Any, ...]:
        arguments, keywords = self._arguments()
        positional = [tuple(value) if isinstance(value, list) else value for value in arguments]
        named = [(key, tuple(v) if isinstance(v, list) else v) for key, v in keywords.items()]
        return tuple(positional), tuple(named)

    def _describe(self) -> str:
        arguments, keywords = self._arguments()
        words = [*map(written, arguments), *[f"{key}={written(v)}" for key, v in keywords.items()]]
        return f"{self._called or type(self).__name__}({', '.join(words)})"

    def __reduce__(self) -> tuple[Any, ...]:
        """A subclass from outside the package is made without its ``__init__``, as is usual."""
        base = self._package_class()
        arguments, keywords = base._arguments(self)
        if base is type(self):
            return Call(Public(base.__name__), *arguments, **keywords).__reduce__()
        ours = vars(base(*arguments, **keywords)).keys() | {"_iterated_at"}
        added = {
            name: value
            for name, value in vars(self).items()
            if name not in ours and not isinstance(getattr(base, name, None), cached_property)
        }
        return subclass_pickle(self, (arguments, keywords), added)

    def __setstate__(self, state: Any) -> None:
        arguments, keywords = restore_subclass(self, state)
        self._package_class().__init__(self, *arguments, **keywords)

    def _package_class(self) -> Any:
        return next(c for c in type(self).__mro__ if c.__module__.startswith("combinat_pmaj."))


def odd_block(element: SetPartition, sizes: Container[int]) -> str | None:
    """Name a block whose size is not one of these, if there is one."""
    block = next((b for b in element._sorted_blocks() if len(b) not in sizes), None)
    return None if block is None else f"it has the block {quote(set(block))}"


def pick(weights: Iterator[Any], ticket: int) -> int:
    """Return the index of the weight that a ticket below their sum falls in."""
    return next(index for index, bound in enumerate(accumulate(weights)) if ticket < bound)
