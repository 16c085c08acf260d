"""Sage's set partitions and perfect matchings, with the methods of the core added.

The core is the library outside this folder. ``Partition`` and ``Matching`` subclass Sage's
classes, and each element stands for an element of the core, its ``_core``. A *plain* partition is
an instance of Sage's own class, without these additions.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from sage.combinat import perfect_matching, set_partition
from sage.structure.list_clone import ClonableArray
from sage.typeset.ascii_art import AsciiArt

import combinat_pmaj as core

from ._convert import from_core, to_sage


def _on_plain(inherited: Any) -> Callable[..., Any]:
    """Make a method that runs Sage's method ``inherited`` on plain copies of its arguments.

    Sage often builds a result in the parent of the element. Our parents check membership, and would
    refuse a result that lies outside them.
    """

    def plain(value: Any) -> Any:
        return value._plain() if isinstance(value, _Added) else value

    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        keywords = {key: plain(value) for key, value in kwargs.items()}
        return getattr(self._plain(), inherited.__name__)(*map(plain, args), **keywords)

    return wraps(inherited, updated=())(method)


class _Added:
    """The methods that ``Partition`` and ``Matching`` add to Sage's classes, or override."""

    _sage_class: Any  # the class of a plain copy
    parent: Callable[[], Any]
    _known: core.SetPartition | None = None  # the core's element; if None, it is made on each use

    @property
    def _core(self) -> core.SetPartition:
        known = self._known
        return self.parent()._core(self) if known is None else known

    def _plain(self) -> Any:
        return self._sage_class(list(self))  # type: ignore[call-overload]

    def __copy__(self) -> Any:
        duplicate = ClonableArray.__copy__(self)
        duplicate._known = None  # Sage's copies are mutable, so a kept element could go stale
        return duplicate

    def clone(self, check: bool = True) -> Any:
        """Return a mutable copy, as a plain Sage partition.

        EXAMPLES::

            sage: with_pmaj(SetPartition([[1, 2]])).clone().is_mutable()
            True
        """
        return self._plain().clone(check)

    def __reduce__(self) -> tuple[Any, ...]:
        return to_sage(self._core.parent()._storable()), ([sorted(b) for b in self._core],)

    def _ascii_art_(self) -> Any:
        return AsciiArt(self._core.ascii_art().splitlines() or [repr(self)], baseline=1)

    def _repr_svg_(self) -> str | None:
        return self._core._repr_svg_()

    def _repr_html_(self) -> str | None:
        return self._core._repr_html_()

    # The methods of the core that Sage lacks

    def statistic(self, statistic: Any) -> Any:
        """Return the value of a named statistic, a ``Statistic`` or a function.

        EXAMPLES::

            sage: with_pmaj(SetPartition([[1, 3], [2, 4]])).statistic("components")
            1
        """
        return self.parent()._value_of(statistic, self)

    avoids = from_core(core.SetPartition.avoids)
    vertices = from_core(core.SetPartition.vertices)
    rotate = from_core(core.SetPartition.rotate)
    kreweras_complement = from_core(core.SetPartition.kreweras_complement)
    minima = from_core(core.SetPartition.minima)
    maxima = from_core(core.SetPartition.maxima)
    minmax_class = from_core(core.SetPartition.minmax_class)
    lattice_path = from_core(core.SetPartition.lattice_path)
    to_matching = from_core(core.SetPartition.to_matching)
    to_text = from_core(core.SetPartition.to_text)
    to_sympy = from_core(core.SetPartition.to_sympy)
    graph = from_core(core.SetPartition.graph)
    crossing_code = from_core(core.SetPartition.crossing_code)
    crossing_graph = from_core(core.SetPartition.crossing_graph)
    max_crossing = from_core(core.SetPartition.max_crossing)
    max_nesting = from_core(core.SetPartition.max_nesting)
    vacillating_tableau = from_core(core.SetPartition.vacillating_tableau)
    arc_labels = from_core(core.SetPartition.arc_labels)
    label_sequences = from_core(core.SetPartition.label_sequences)
    pmaj_code = from_core(core.SetPartition.pmaj_code)
    foata = from_core(core.SetPartition.foata)
    foata_inverse = from_core(core.SetPartition.foata_inverse)
    foata_trace = from_core(core.SetPartition.foata_trace)
    kasraoui_zeng = from_core(core.SetPartition.kasraoui_zeng)
    chen_deng_du_stanley_yan = from_core(core.SetPartition.chen_deng_du_stanley_yan)
    reverse = from_core(core.SetPartition.reverse)
    pmaj = from_core(core.SetPartition.pmaj)
    ascii_art = from_core(core.SetPartition.ascii_art)
    svg = from_core(core.SetPartition.svg)
    tikz = from_core(core.SetPartition.tikz)

    # The methods that Sage has too, where the core's are faster

    number_of_crossings = from_core(core.SetPartition.number_of_crossings)
    number_of_nestings = from_core(core.SetPartition.number_of_nestings)
    is_noncrossing = from_core(core.SetPartition.is_noncrossing)
    is_nonnesting = from_core(core.SetPartition.is_nonnesting)

    # Sage's methods that make partitions, which may lie outside this element's parent

    apply_permutation = _on_plain(set_partition.SetPartition.apply_permutation)
    coarsenings = _on_plain(set_partition.SetPartition.coarsenings)
    conjugate = _on_plain(set_partition.SetPartition.conjugate)
    inf = _on_plain(set_partition.SetPartition.inf)
    ordered_set_partition_action = _on_plain(
        set_partition.SetPartition.ordered_set_partition_action
    )
    pipe = _on_plain(set_partition.SetPartition.pipe)
    refinements = _on_plain(set_partition.SetPartition.refinements)
    restriction = _on_plain(set_partition.SetPartition.restriction)
    standardization = _on_plain(set_partition.SetPartition.standardization)
    strict_coarsenings = _on_plain(set_partition.SetPartition.strict_coarsenings)
    sup = _on_plain(set_partition.SetPartition.sup)


class Partition(_Added, set_partition.SetPartition):
    """A Sage ``SetPartition`` that also has the methods of the core's ``SetPartition``."""

    _sage_class = set_partition.SetPartition


class Matching(_Added, perfect_matching.PerfectMatching):
    """A Sage ``PerfectMatching`` that also has the methods of the core's ``SetPartition``."""

    _sage_class = perfect_matching.PerfectMatching

    # Sage's methods that make partitions, or that need two matchings of one parent

    Weingarten_function = _on_plain(perfect_matching.PerfectMatching.Weingarten_function)
    loop_type = _on_plain(perfect_matching.PerfectMatching.loop_type)
    loops = _on_plain(perfect_matching.PerfectMatching.loops)
    loops_iterator = _on_plain(perfect_matching.PerfectMatching.loops_iterator)
    number_of_loops = _on_plain(perfect_matching.PerfectMatching.number_of_loops)
    to_noncrossing_set_partition = _on_plain(
        perfect_matching.PerfectMatching.to_noncrossing_set_partition
    )


def is_sages_own(x: Any) -> bool:
    """Tell whether x is a plain Sage partition, which may be on any ground set."""
    return isinstance(x, set_partition.SetPartition) and not isinstance(x, _Added)


def unwrapped(x: Any) -> Any:
    """Return the core's element that x wraps, if it keeps one, and otherwise x itself."""
    return x._known if isinstance(x, _Added) and x._known is not None else x
