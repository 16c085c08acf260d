"""Two predicates: that a symmetry fixes a partition, and that no image of it is less."""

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
        """Return them, for any n."""
        return [Symmetry(1)] * self.rotates + [Symmetry(0, True)] * self.reflects

    def classes(self, n: int) -> dict[Symmetry, int]:
        """Return the identity, and other symmetries, with the number of those that act alike."""
        found = {Symmetry(0): 1}
        for k in range(1, n * self.rotates):
            found[Symmetry(gcd(k, n))] = found.get(Symmetry(gcd(k, n)), 0) + 1
        if self.reflects and self.rotates and n % 2 == 0 < n:  # an axis meets two points, or none
            return found | {Symmetry(0, True): n // 2, Symmetry(1, True): n // 2}
        return found | {Symmetry(0, True): sum(found.values())} if self.reflects else found

    def span(self, n: int) -> tuple[int, int]:
        """Return the range of its symmetries but the identity, as the kernel numbers them."""
        return 1 if self.rotates else n, n + self.reflects * (n if self.rotates else min(n, 1))


GROUPS = {
    "rotation": Group("rotation", rotates=True, reflects=False),
    "reflection": Group("reflection", rotates=False, reflects=True),
    "dihedral": Group("dihedral", rotates=True, reflects=True),
}


def group_of(name: Any) -> Group:
    """Read the argument of ``up_to_symmetry``."""
    if not isinstance(name, str) or name not in GROUPS:
        raise ValueError(
            f"the group must be one of {', '.join(map(repr, GROUPS))}, not {quote(name)}"
        )
    return GROUPS[name]


def image_of(element: SetPartition, symmetry: Symmetry) -> SetPartition:
    """Return it under a symmetry."""
    return (element.reverse() if symmetry.reflection else element).rotate(symmetry.rotation)


class Fixed(FunctionTerm):
    """Whether a symmetry fixes a partition."""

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
    """Return the predicate."""
    return Statistic._of(Fixed(Symmetry(rotation, reflection)))


class Least(FunctionTerm):
    """Whether no image of a partition is less, and lies ``within`` a parent."""

    is_users = False
    why_no_walk = "compares each element with its images"

    def __init__(self, within: Any, group: Group) -> None:
        super().__init__(f"up_to_symmetry({group.name!r})", Call(least_in, within, group.name))
        self.within, self.group = within, group

    def function(self) -> Any:
        n = self.within._n
        first, stop = self.group.span(n)
        images = Images(n, first, stop)

        def is_least(P: SetPartition) -> bool:
            g = first - 1
            while (g := images.smaller(P._right, g + 1)) >= 0:
                if self.within._holds(image_of(P, Symmetry(g % n, g >= n))):
                    return False
            return True

        return is_least


def least_in(within: Any, group: str) -> Statistic:
    """Return the predicate."""
    return Statistic._of(Least(within, GROUPS[group]))
