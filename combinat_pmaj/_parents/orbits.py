"""The cycles of a map on a parent."""

from .._elements.partition import SetPartition
from .._routes.parent_base import ParentBase
from .._statistics.statistic import Statistic
from .._support.checks import quote
from .._support.limits import LimitError


def orbits_of(parent: ParentBase, f: Statistic) -> list[list[SetPartition]]:
    """Return the cycles, or name an element which shows that f is no bijection of the parent."""
    preimage: dict[SetPartition, SetPartition] = {}
    cycles = []
    for element in parent._iterate(0):
        cycle: list[SetPartition] = []
        while element not in preimage or (cycle and element != cycle[0]):
            cycle.append(element)
            image = _image(parent, f, element)
            if image in preimage:
                raise ValueError(
                    f"{f.name} is no bijection of {parent}: it sends both "
                    f"{quote(preimage[image])} and {quote(element)} to {quote(image)}"
                )
            preimage[image], element = element, image
        if cycle:
            cycles.append(cycle)
    return cycles


def _image(parent: ParentBase, f: Statistic, element: SetPartition) -> SetPartition:
    [result] = f._values([element])
    try:
        image = parent(result)
    except LimitError:
        raise
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{f.name} is no bijection of {parent}: it sends {quote(element)} outside it; {error}"
        ) from None
    return image
