"""``Statistic``, ``Weight`` and ``Pattern`` for Sage.

The core, which is the library outside this folder, calls a user's code with Python's integers and
its own elements. In Sage that code expects ``Integer`` objects and Sage elements. So it is wrapped
in an *adapter*, which converts its arguments. The classes do that for a rule, such as the argument
of ``of_arcs``. ``for_core``, at the end, does it for a plain function of an element.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Self

from sage.combinat import set_partition
from sage.misc import functional
from sage.rings.integer import Integer
from sage.structure.element import Expression

import combinat_pmaj as core

from .._arithmetic.factors import factor_of
from .._statistics.terms import Ruled
from .._support.checks import is_truth_value
from .._support.pickling import Call, Public
from ._convert import from_core, to_sage
from ._elements import Matching, Partition, is_sages_own, unwrapped

# Sage's methods of these names agree with the core's. So for_core puts the core's method in their
# place, which the core recognizes, and can count by a faster route.
_KNOWN_TO_THE_CORE = (
    "pmaj", "number_of_crossings", "number_of_nestings", "max_crossing", "max_nesting",
    "is_noncrossing", "is_nonnesting",
)  # fmt: skip
_FUNCTIONS = "statistic", "statistics", "s", "t", "f", "x"  # the keywords that take a function


def pmaj(x: Any) -> Any:
    """Return the p-major index of a set partition or perfect matching of any ordered set.

    EXAMPLES::

        sage: pmaj(SetPartition([["a", "d"], ["b", "f"], ["c", "e"]]))
        1
    """
    return Integer(core.SetPartition(x, standardize=is_sages_own(x)).pmaj())


class SageVertex(core.Vertex):
    """A vertex whose numbers are Sage's, so that their quotients are exact."""

    _vertex: core.Vertex

    def __init__(self, vertex: core.Vertex) -> None:
        super().__init__(vertex._columns, vertex._point, [("_vertex", vertex)])

    def _known(self) -> set[str]:
        return self._vertex._known()

    def _read(self, name: str) -> Any:
        return to_sage(getattr(self._vertex, name))


to_sage.register(core.Vertex, SageVertex)


# By the name of each constructor of a statistic or a weight: what makes the adapter of its rule
_ADAPTERS: dict[str, Callable[[Any], Callable[..., Any]]] = {
    "of_vertices": lambda rule: lambda vertex: rule(SageVertex(vertex)),
    "of_arcs": lambda rule: lambda i, j: rule(Integer(i), Integer(j)),
    "of_block_sizes": lambda rule: lambda size: rule(Integer(size)),
    "scan": lambda step: lambda memory, vertex: step(memory, SageVertex(vertex)),
    "scan_block_sizes": lambda step: lambda memory, size: step(memory, Integer(size)),
    "scan_within_blocks": lambda step: lambda memory, point: step(memory, Integer(point)),
    "of_blocks": lambda rule: lambda block: rule(tuple(map(Integer, block))),
    "of_shape": lambda rule: lambda shape: rule(tuple(map(Integer, shape))),
    "function": lambda f: lambda element: f(to_sage(element)),
}


class _InSage(Ruled):
    """The base of Sage's ``Statistic`` and ``Weight``, which wraps each rule in its adapter."""

    __slots__ = ()
    _home = "combinat_pmaj.sage"

    @classmethod
    def _adapted(cls, maker: str, rule: Callable[..., Any]) -> Callable[..., Any]:
        return _ADAPTERS[maker](rule)

    @classmethod
    def _by(cls, maker: str, given: tuple[Any, ...], name: str | None, **keywords: Any) -> Self:
        # At Sage's prompt, the name sum means the symbolic sum. The user means Python's.
        if keywords.get("combine") is functional.symbolic_sum:
            keywords["combine"] = sum
        return super()._by(maker, given, name, **keywords)


class Statistic(_InSage, core.Statistic):
    """The core's ``Statistic``, with ``Integer`` values.

    A rule is given ``Integer`` objects, and a plain function is given Sage elements.

    EXAMPLES::

        sage: prime = Statistic.of_block_sizes(lambda size: size.is_prime())
        sage: prime(SetPartition([[1, 2, 3], [4]]))
        1
        sage: with_pmaj(SetPartitions(4)).generating_function(prime + "singletons")
        q^4 + 6*q^3 + 7*q^2 + 1
        sage: Statistic.of_vertices(lambda v: binomial(v.height, 2))([[1, 5], [2, 4], [3]])
        1
        sage: Statistic.of_arcs(lambda i, j: i.divides(j))([[1, 3], [2, 4, 5]])
        2
    """

    __slots__ = ()

    def __init__(self, x: Any, name: str | None = None) -> None:
        super().__init__(for_core(x), name)

    def __call__(self, partition: Any) -> Any:
        return to_sage(super().__call__(unwrapped(partition)))


class Weight(_InSage, core.Weight):
    """The core's ``Weight``. Its rules are given ``Integer`` objects, and may give Sage's.

    EXAMPLES::

        sage: with_pmaj(SetPartitions(50)).sum(Weight.of_arcs(lambda i, j: GF(7)(2))).parent()
        Finite Field of size 7
        sage: with_pmaj(SetPartitions(4)).sum(Weight.of_block_sizes(lambda size: 1 / size))
        19/3
    """

    __slots__ = ()
    _plain_kinds = frozenset(factor_of(one).kind for one in (1, Integer(1)))

    @classmethod
    def power(cls, base: Any, statistic: Any, *, name: str | None = None) -> Self:
        """Return ``base`` to the power of a statistic.

        EXAMPLES::

            sage: Weight.power(2, -Statistic(pmaj))([[1, 3], [2, 4]])
            1/2
        """
        return super().power(to_sage(base), for_core(statistic), name=name)

    def __call__(self, partition: Any) -> Any:
        return to_sage(super().__call__(unwrapped(partition)))


class Pattern(core.Pattern, Statistic):
    """The core's ``Pattern``, with ``Integer`` values.

    EXAMPLES::

        sage: Pattern.in_word("1212")(SetPartition([[1, 3, 5], [2, 4]]))
        1
        sage: with_pmaj(SetPartitions(6)).mean(Pattern("13-24"))
        150/203
    """

    __slots__ = ()

    def occurrences(self, P: Any) -> Any:
        """Return the points of each occurrence in a partition, in lexicographic order.

        EXAMPLES::

            sage: Pattern("13-2").occurrences(SetPartition([[1, 4], [2, 3]]))
            [(1, 2, 4), (1, 3, 4)]
        """
        return to_sage(super().occurrences(unwrapped(P)))

    @classmethod
    def _plain_class(cls) -> Any:
        return Statistic


def _adapted(given: Any, adapter: Callable[..., Any]) -> Any:
    """Return ``adapter`` under the name of the user's function ``given``.

    If ``given`` is not callable, it is returned as it is, for the core to refuse.
    """
    if not callable(given):
        return given
    adapter.__name__ = getattr(given, "__name__", None) or core.Statistic(given).name
    return adapter


def _decided(value: Any) -> Any:
    """Return a value with each symbolic comparison turned into True or False.

    In Sage such a comparison stays an expression until it is asked for its truth.
    """
    if type(value) is tuple:
        return tuple(map(_decided, value))
    return bool(value) if isinstance(value, Expression) and is_truth_value(value) else value


def with_statistics(core_method: Callable[..., Any]) -> Callable[..., Any]:
    """Make a method as ``from_core`` does, which also adapts its arguments by ``for_core``.

    So the statistics and maps that are passed to it are given Sage elements.
    """
    converted = from_core(core_method)

    @wraps(core_method)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        adapted = {key: for_core(x) if key in _FUNCTIONS else x for key, x in kwargs.items()}
        return converted(self, *for_core(args), **adapted)

    return method


def for_core(x: Any) -> Any:
    """Adapt a statistic, a predicate or a map, or several, to the elements of the core.

    A plain function becomes a ``Statistic`` that converts each element to Sage's before the call.
    What needs no adapter is returned as it is: a name, a ``Statistic``, a ``Weight`` or ``len``.
    """
    if isinstance(x, tuple | list):
        return tuple(map(for_core, x))
    if isinstance(x, Ruled) or not callable(x) or x is len:
        return x
    name = str(getattr(x, "__name__", ""))
    twins = [getattr(cls, name, None) for cls in (Partition, Matching, set_partition.SetPartition)]
    method = getattr(core.SetPartition, name, None)
    if x is method or (name in _KNOWN_TO_THE_CORE and any(x is t for t in [pmaj, *twins])):
        return method
    on_core = core.Statistic(_adapted(x, lambda element: _decided(x(to_sage(element)))))
    # The adapter is a lambda, which cannot be pickled. So record the public call Statistic(x).
    [term] = on_core._terms
    return Statistic._of(term.changed(recipe=Call(Public("Statistic", Statistic._home), x)))
