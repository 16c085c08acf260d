"""The Foata bijection and the search for counterexamples, on Sage's own objects.

The work is done by the core, which is the library outside this folder.
"""

from collections.abc import Callable, Iterator
from itertools import chain, groupby
from typing import Any

from sage.combinat import set_partition

import combinat_pmaj as core

from .._support.checks import is_collection
from ._convert import to_sage
from ._elements import Matching, Partition, is_sages_own
from ._parents import PmajParent, family_of, with_pmaj
from ._statistics import for_core


def _mapped(bijection: Callable[[core.SetPartition], core.SetPartition], x: Any) -> Any:
    """Apply a bijection of the core to a partition x.

    A plain Sage partition may have any ordered ground set, and its image is a plain Sage partition
    of that set. Any other x gives an element as ``with_pmaj`` does.
    """
    if not is_sages_own(x):
        element = (
            x if isinstance(x, Partition | Matching | core.SetPartition) else core.SetPartition(x)
        )
        return with_pmaj(bijection(with_pmaj(element)._core))
    image = bijection(core.SetPartition(x, standardize=True))
    points = sorted(point for block in x for point in block)
    blocks = [[points[v - 1] for v in block] for block in image]
    if isinstance(x.parent(), set_partition.SetPartitions_setparts):  # block sizes may change
        return set_partition.SetPartition(blocks)
    return x.parent()(blocks)


def foata(x: Any) -> Any:
    """Apply the generalized Foata bijection, on any ordered ground set.

    EXAMPLES::

        sage: foata(PerfectMatching([(10, 40), (20, 60), (30, 50)]))
        [(10, 50), (20, 60), (30, 40)]
    """
    return _mapped(core.SetPartition.foata, x)


def foata_inverse(x: Any) -> Any:
    """Invert :func:`foata`.

    EXAMPLES::

        sage: foata_inverse(SetPartition([[0, 4], [1, 5], [2, 3]]))
        {{0, 3}, {1, 5}, {2, 4}}
    """
    return _mapped(core.SetPartition.foata_inverse, x)


class _Classes(Iterator[Any]):
    """An iterator over classes P_n(S, T) as Sage parents.

    It keeps the core's iterator as ``classes``. ``find_counterexample`` hands that straight to the
    core, which can then test a conjecture in one pass.
    """

    def __init__(self, classes: Iterator[core.PartitionsMinMax]) -> None:
        self.classes = classes

    def __next__(self) -> Any:
        return with_pmaj(next(self.classes))


def minmax_classes(up_to: Any) -> Iterator[Any]:
    """Yield every nonempty class with 0 <= n <= ``up_to`` as a Sage parent, smallest n first.

    EXAMPLES::

        sage: sum(C.cardinality() for C in minmax_classes(up_to=4))
        24
    """
    return _Classes(core.minmax_classes(up_to))


def find_counterexample(left: Any, right: Any, over: Any, via: Any = None, **options: Any) -> Any:
    """Run :func:`combinat_pmaj.find_counterexample` over Sage parents, on Sage elements.

    EXAMPLES::

        sage: find_counterexample(pmaj, lambda P: len(P.nestings()), minmax_classes(6)) is None
        True
    """
    if isinstance(over, _Classes):
        return _on_the_core(left, right, over.classes, via, options)
    single = hasattr(over, "cardinality") or not is_collection(over)
    # Neighbouring parents that the core knows are searched together, as the core's parents. Any
    # others are passed on as they are. If there is no parent, the core is still called, to refuse.
    runs = groupby([over] if single else over, _is_of_partitions)
    for is_ours, run in chain([next(runs, (True, ()))], runs):
        if is_ours:
            parents = core_of(over) if single else map(core_of, run)
            found = _on_the_core(left, right, parents, via, options)
        else:
            found = core.find_counterexample(left, right, over if single else run, via, **options)
        if found:
            return found
    return None


def _on_the_core(left: Any, right: Any, over: Any, via: Any, options: dict[str, Any]) -> Any:
    """Search the core's parents ``over``, and return a counterexample in Sage's terms, if any."""
    found = core.find_counterexample(
        for_core(left), for_core(right), over, for_core(via), **options
    )
    return found and core.Counterexample._make(map(to_sage, found))


def _is_of_partitions(item: Any) -> bool:
    """Tell whether the core has a version of a parent, or of both parents of a pair."""
    members = item if isinstance(item, tuple | list) and len(item) == 2 else [item]
    return all(isinstance(x, PmajParent | core.Parent) or family_of(x) is not None for x in members)


def core_of(item: Any) -> Any:
    """Return the core's version of a parent, or of a pair of them."""
    return tuple(map(core_of, item)) if isinstance(item, tuple | list) else with_pmaj(item)._core
