"""What the helpers of a parent may ask of it. They lie below the parents, so cannot name them."""

import random
from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from .._elements.partition import SetPartition
from .._kernels.arcs import Right
from .._routes.question import Counts, Options, Source
from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic
from .._walk.problem.paths import Paths

if TYPE_CHECKING:
    from .._support.powers import Means, Powers


class AnyParent(Source, Protocol):
    """A family or a class, with or without conditions."""

    _conditions: tuple[Condition, ...]

    @property
    def _family(self) -> "AnyParent": ...

    @property
    def _paths(self) -> Paths: ...

    def __call__(self, x: object) -> SetPartition: ...

    def _restricted(self, conditions: Sequence[Condition]) -> "AnyParent": ...

    def _at_size(self, n: int) -> "AnyParent": ...

    def _means(self, asked: Sequence[Statistic], powers: "Sequence[Powers]") -> "Means": ...

    def _count(self, asked: Sequence[Statistic], options: Options) -> Counts: ...


class Listed(AnyParent, Protocol):
    """A nonempty family or class, as its listing sees it."""

    def _first(self) -> Right | None: ...

    def _sample(self, generator: random.Random) -> Right: ...
