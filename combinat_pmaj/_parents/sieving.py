"""The cyclic sieving polynomial of Reiner, Stanton and White (2004), from the orbits."""

import random
from collections import Counter
from typing import Any

from .._distribution import Distribution
from .._elements.partition import SetPartition
from .._routes.burnside import doubt_about
from .._statistics.symmetries import GROUPS
from .._support.checks import check_total, quote
from .._support.limits import LimitError

_DRAWS = 100  # a large parent that is not closed mostly shows it in a few


def sieving_counts(parent: Any) -> Distribution:
    """Return the coefficients of the cyclic sieving polynomial of a parent.

    An orbit of s elements adds 1 + q^(n/s) + q^(2n/s) + ..., which has s terms. The rotation by s
    fixes the elements whose orbits have a size that divides s, and so the orbits can be counted.
    """
    n, counts = parent._n, Counter[int]()
    _check_closed(parent)
    in_orbits: dict[int, int] = {}  # the elements whose orbits have each size
    for size in (s for s in range(1, n + 1) if n % s == 0):
        fixed = (parent if size == n else parent.fixed_by(size)).cardinality()
        in_orbits[size] = fixed - sum([count for s, count in in_orbits.items() if size % s == 0])
        check_total(parent, in_orbits[size] % size, 0)
        counts.update(dict.fromkeys(range(0, n, n // size), in_orbits[size] // size))
    return Distribution(counts if n else {0: parent.cardinality()})


def _check_closed(parent: Any) -> None:
    """Raise unless the parent is closed under rotation. Where that is not known, search it."""
    family = parent._family
    doubt = bool(family) and doubt_about(family, parent._conditions, (), GROUPS["rotation"])
    if not doubt:
        return

    def leaves(P: SetPartition) -> bool:
        return not parent._holds(P.rotate())

    try:
        generator, leaving = random.Random(0), parent.subset(leaves)
        drawn = (parent.random_element(generator) for _ in range(_DRAWS * bool(parent)))
        example = next(filter(leaves, drawn), None)
        if example is None and leaving._count_up_to(1):
            example = leaving.first()
    except LimitError:
        raise LimitError(
            f"{parent} is too large to test whether it is closed under rotation, and {doubt}"
        ) from None
    if example is not None:
        raise ValueError(
            f"{parent} is not closed under rotation: it has {quote(example)}, but not "
            f"{quote(example.rotate())}"
        )
