"""The groups of symmetries of the circle, and the predicates that use them.

The points 1..n stand on a circle. ``Group`` is the group of the rotations, of the reversal alone,
or of all rotations and reflections. ``Fixed`` is the predicate of ``Parent.fixed_by``: a symmetry
maps the partition to itself. ``Least`` is that of ``Parent.up_to_symmetry``, which keeps the least
element of each orbit. Each has a class of its own so that the routes can recognize it, and count
without calling it.
"""

from math import gcd
from typing import Any, NamedTuple

from .._elements.partition import SetPartition
from .._kernels.images import Images
from .._recursions.cycles import Symmetry
from .._support.checks import quote
from .._support.pickling import Call
from .statistic import Statistic
from .terms import FunctionTerm


class Group(NamedTuple):
    """A group of symmetries of the circle."""

    name: str
    rotates: bool
    reflects: bool

    def generators(self) -> list[Symmetry]:
        """Return symmetries that generate the group, for every n."""
        return [Symmetry(1)] * self.rotates + [Symmetry(0, True)] * self.reflects

    def classes(self, n: int) -> dict[Symmetry, int]:
        """Return the kinds of symmetry on n points: one of each, with the number of that kind.

        The identity comes first. In a set that the group preserves, symmetries of one kind fix
        equally many elements. So Burnside's lemma needs only one count for each kind.
        """
        found = {Symmetry(0): 1}
        # The rotations by k and by gcd(k, n) are powers of each other, so they fix the same
        # partitions.
        for k in range(1, n * self.rotates):
            found[Symmetry(gcd(k, n))] = found.get(Symmetry(gcd(k, n)), 0) + 1
        if self.reflects and self.rotates and n % 2 == 0 < n:  # an axis meets two points, or none
            return found | {Symmetry(0, True): n // 2, Symmetry(1, True): n // 2}
        # Otherwise all the reflections are conjugate, and there is one for each rotation.
        return found | {Symmetry(0, True): sum(found.values())} if self.reflects else found

    def span(self, n: int) -> tuple[int, int]:
        """Return the start and the stop of the numbers of its symmetries, without the identity.

        They are numbered as in ``_kernels/images.py``: g < n is the rotation by g, and n + g is the
        reversal followed by that rotation.
        """
        return 1 if self.rotates else n, n + self.reflects * (n if self.rotates else min(n, 1))


GROUPS = {
    "rotation": Group("rotation", rotates=True, reflects=False),
    "reflection": Group("reflection", rotates=False, reflects=True),
    "dihedral": Group("dihedral", rotates=True, reflects=True),
}


def group_of(name: Any) -> Group:
    """Return the group that the argument of ``up_to_symmetry`` names."""
    if not isinstance(name, str) or name not in GROUPS:
        raise ValueError(
            f"the group must be one of {', '.join(map(repr, GROUPS))}, not {quote(name)}"
        )
    return GROUPS[name]


def image_of(element: SetPartition, symmetry: Symmetry) -> SetPartition:
    """Return the image of a partition under a symmetry."""
    return (element.reverse() if symmetry.reflection else element).rotate(symmetry.rotation)


class Fixed(FunctionTerm):
    """The predicate that a symmetry maps a partition to itself."""

    is_users = False
    why_no_walk = "is taken only by rules on blocks, on arcs or on sizes"

    def __init__(self, symmetry: Symmetry) -> None:
        arguments = [
            f"rotation={quote(symmetry.rotation)}",
            *["reflection=True"] * symmetry.reflection,
        ]
        super().__init__(f"fixed_by({', '.join(arguments)})", Call(fixed_by, *symmetry))
        self.symmetry, self.method = symmetry, lambda P: image_of(P, symmetry) == P


def fixed_by(rotation: int, reflection: bool) -> Statistic:
    """Return the predicate that a partition is fixed by ``Symmetry(rotation, reflection)``."""
    return Statistic._of(Fixed(Symmetry(rotation, reflection)))


class Least(FunctionTerm):
    """The predicate that a partition is the least of its images that lie in a parent.

    The parent need not be closed under the group. An image outside it is ignored.
    """

    is_users = False
    why_no_walk = "compares each element with its images"

    def __init__(self, parent: Any, group: Group) -> None:
        super().__init__(f"up_to_symmetry({group.name!r})", Call(least_in, parent, group.name))
        self.parent, self.group = parent, group

    def function(self) -> Any:
        n = self.parent._n
        first, stop = self.group.span(n)
        images = Images(n, first, stop)

        def is_least(P: SetPartition) -> bool:
            g = first - 1
            while (g := images.smaller(P._right, g + 1)) >= 0:
                if self.parent._holds(image_of(P, Symmetry(g % n, g >= n))):
                    return False
            return True

        return is_least


def least_in(parent: Any, group: str) -> Statistic:
    """Return the predicate ``Least`` for a parent and the group of this name."""
    return Statistic._of(Least(parent, GROUPS[group]))
