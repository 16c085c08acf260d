"""All that the two front ends, the command line and the Sage plugin, use beside public names."""

from collections import Counter
from typing import Any

from ._arithmetic.factors import factor_of
from ._distribution import Distribution, variables_for
from ._drawing import Drawable, plots, svg, tikz
from ._drawing.picture import Picture
from ._drawing.tex import in_text
from ._drawing.text import columns
from ._elements.notation import braces
from ._elements.partition import SetPartition
from ._kernels import COMPILED
from ._parents.base import Parent
from ._parents.families.minmax import PartitionsMinMax
from ._parents.families.shapes import OfShape
from ._parents.list_guard import check_list, length, note_iteration
from ._routes.formulas.constants import constant_value
from ._statistics.conditions import subset_calls
from ._statistics.rules import Ruled
from ._statistics.statistic import Statistic
from ._statistics.symmetries import GROUPS
from ._support import costs
from ._support.checks import cut, is_collection, is_truth_value, quote
from ._support.limits import UNITS, check
from ._support.pickling import Call, Public

__all__ = [
    "COMPILED", "GROUPS", "UNITS", "Call", "Picture", "Public", "Ruled", "braces", "check",
    "check_list", "columns", "conditions_text", "costs", "cut", "family_of", "fixed_shape",
    "fixed_value", "chart_of", "factor_of", "gallery_of", "holds_functions",
    "in_text", "integer_terms", "is_collection", "is_truth_value", "length", "note_iteration",
    "picture_of", "plots", "points_of", "q_factors", "quote", "size_at_least", "sorted_blocks",
    "stored_parent", "svg", "tikz", "variables_for", "with_recipe",
]  # fmt: skip

sorted_blocks = SetPartition._sorted_blocks


def picture_of(thing: Drawable, **options: bool) -> Picture:
    """Return the picture as data."""
    return thing._picture(**options)


def stored_parent(element: SetPartition) -> Parent:
    """Return the parent that the element keeps in a pickle."""
    return element.parent()._storable()


def holds_functions(parent: Parent) -> bool:
    """Tell whether a function of the user's has a say in what the elements are."""
    return parent._holds_functions()


def gallery_of(parent: Parent, statistics: Any = (), **options: Any) -> Picture:
    """Return the picture of all the elements."""
    return parent._gallery(statistics, options)  # type: ignore[arg-type]


def chart_of(counts: Distribution, density: Any) -> plots.Chart:
    """Return what the plot of a distribution shows."""
    return counts._chart(density)


def size_at_least(parent: Parent) -> int:
    """Return the cardinality or, where that is slow to find, a vast lower bound."""
    return parent._size_at_least()


def points_of(parent: Parent) -> int:
    """Return n."""
    return parent._n


def family_of(parent: Parent) -> Parent:
    """Return the family or class that a parent is a subset of, or is."""
    return parent._family


def conditions_text(parent: Parent) -> str:
    """Return the calls of ``subset`` that make a parent from its family."""
    return subset_calls(parent._conditions)


def fixed_value(parent: Parent, statistic: Statistic) -> int | None:
    """Return the value that the family of a parent gives to a statistic, if it fixes one."""
    return constant_value(parent._paths, statistic)


def fixed_shape(parent: Parent) -> list[int] | None:
    """Return the shape that the family of a parent was given, if it was given one."""
    kind = getattr(parent._family, "_kind", None)
    return list(kind.parts) if isinstance(kind, OfShape) else None


def q_factors(parent: PartitionsMinMax) -> Counter[int]:
    """Count the q-integers [h] with h > 1 in the product formula of a class, by rising h."""
    return parent._factors()


def integer_terms(counts: Distribution, negative: bool) -> tuple[int, dict[tuple[int, ...], int]]:
    """Return the number of variables of a generating function, and its terms."""
    return counts._arity(), counts._integral(
        "a Laurent polynomial"
    ) if negative else counts._terms()


def with_recipe(cls: Any, statistic: Statistic, recipe: Call) -> Any:
    """Return a statistic of one term as an instance of a subclass, which pickles as this call."""
    [term] = statistic._terms
    return cls._of(term.changed(recipe=recipe))
