"""``Pattern``: the number of occurrences of a pattern, as a statistic."""

import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Self

from .._elements.partition import SetPartition
from .._kernels.occurrences import Search
from .._statistics.statistic import NAMED, Statistic
from .._statistics.terms import Term, name_of
from .._support import costs
from .._support.checks import quote
from .._support.limits import limits
from .._support.pickling import Call, Public
from .._walk.automata import Automaton
from . import arguments
from .synonyms import equal_name
from .templates import ARCS, BLOCKS, WORD, Template, template_of

Points = Iterable[int]
Pairs = Iterable[Iterable[int]]
_MAKERS = {BLOCKS: "Pattern", ARCS: "Pattern.in_arcs", WORD: "Pattern.in_word"}


class PatternTerm(Term):
    """The term that counts a pattern, where no named statistic does the same."""

    template: Template

    def automaton(self) -> Automaton:
        from .automata import Occurrences

        return Occurrences(self.name, self.template)


class Pattern(Statistic):
    """A statistic that counts the occurrences of a pattern on k points.

    An occurrence is a choice of points x_1 < ... < x_k. Here they must share a block exactly where
    they do in the partition ``x``, as for Klazar (1996) and Sagan (2006). :meth:`in_arcs` and
    :meth:`in_word` give the two other senses. :doc:`/patterns` compares them, and says how far each
    question goes.

    The keywords are the conditions of Chern, Diaconis, Kane and Rhoades (2014), in the points 1..k
    of the pattern. The ``minima`` and ``maxima`` must be the least and the greatest of their
    blocks. The pairs in ``arcs`` must be arcs, and those in ``adjacent``, each (i, i + 1),
    neighbouring points.

    >>> Pattern("13-2")("1457-26-3"), Pattern("13-2", arcs=[(1, 3)])("1457-26-3")
    (12, 6)
    >>> SetPartitions(6).mean(Pattern("13-24"))
    Fraction(150, 203)
    """

    __slots__ = ("_arguments", "_search")
    _arguments: tuple[str, Any, dict[str, Any]]  # its constructor, argument and keywords
    _search: Search

    def __init__(
        self,
        x: Any,
        *,
        name: str | None = None,
        minima: Points = (),
        maxima: Points = (),
        arcs: Pairs = (),
        adjacent: Pairs = (),
    ) -> None:
        self._set(BLOCKS, arguments.word_of_partition(x), name, minima, maxima, arcs, adjacent)

    @classmethod
    def in_arcs(
        cls,
        x: Any,
        *,
        name: str | None = None,
        minima: Points = (),
        maxima: Points = (),
        arcs: Pairs = (),
        adjacent: Pairs = (),
    ) -> Self:
        """Return the pattern whose points must have an arc wherever the partition ``x`` has one.

        Nothing else is asked, so a singleton of ``x`` is any point. This is the sense of Bloom and
        Elizalde (2013).

        >>> Pattern.in_arcs("13-24").occurrences("1457-26-3")
        [(1, 2, 4, 6), (2, 5, 6, 7)]
        """
        word = arguments.word_of_arcs(x)
        return cls.__new__(cls)._set(ARCS, word, name, minima, maxima, arcs, adjacent)

    @classmethod
    def in_word(
        cls,
        w: Any,
        *,
        name: str | None = None,
        minima: Points = (),
        maxima: Points = (),
        arcs: Pairs = (),
        adjacent: Pairs = (),
    ) -> Self:
        """Return the pattern whose letters in the growth word must compare as those of ``w`` do.

        ``w`` is any word, such as ``"12312"``, ``"231"`` or ``[0, 1, 0]``. The growth word gives
        each point the number of its block. This is the sense of Jelínek and Mansour (2008).

        >>> Pattern.in_word("231").occurrences("1457-26-3")
        [(2, 3, 4), (2, 3, 5), (2, 3, 7)]
        """
        word = arguments.ranks_of_word(w)
        return cls.__new__(cls)._set(WORD, word, name, minima, maxima, arcs, adjacent)

    def _set(self, sense: str, word: Sequence[int], name: str | None, *given: Any) -> Self:
        """Fill in a new pattern, and return it.

        ``word`` has a letter for each point, from 0. ``given`` holds the four conditions as the
        user wrote them: ``minima``, ``maxima``, ``arcs`` and ``adjacent``.
        """
        keys = "minima", "maxima", "arcs", "adjacent"
        conditions = arguments.conditions_of(word, dict(zip(keys, given)))
        x = arguments.written_word(word) if sense == WORD else arguments.written_partition(word)
        template, maker = template_of(sense, word, **conditions), _MAKERS[sense]
        self._arguments = maker, x, conditions | ({} if name is None else {"name": name})
        self._name = repr(self) if name is None else name_of(None, name)
        self._search = Search(template.points, template.earlier(), sense != ARCS, sense == WORD)
        recipe = Call(Public(maker), x, **conditions)
        # A pattern that equals a named statistic takes the term of that, with its faster rules.
        if known := equal_name(template):
            [term] = NAMED[known]._terms
        else:
            term = PatternTerm(self._name, recipe).changed(
                method=self._search.count, search=self._search
            )
        self._terms = {term.changed(name=self._name, recipe=recipe, template=template): 1}
        self._constant = 0
        return self

    def occurrences(self, P: Any) -> list[tuple[int, ...]]:
        """Return the points of each occurrence in a partition, in lexicographic order.

        >>> Pattern("13-2").occurrences("14-23")
        [(1, 2, 4), (1, 3, 4)]
        """
        element = P if isinstance(P, SetPartition) else SetPartition(P)
        points = self._search.size
        # Count first, and only until the list would be too large, so that a refusal is quick.
        fitting = limits.memory // costs.occurrences(1, points).memory
        count = self._search.run(element._right, min(fitting + 1, sys.maxsize), None)
        costs.occurrences(count, points).check(f"the list of occurrences of {self.name}", True)
        found: list[tuple[int, ...]] = []
        self._search.run(element._right, count, found)
        return found

    def _occurs_in(self, element: SetPartition) -> bool:
        return self._search.run(element._right, 1, None) > 0

    @classmethod
    def _plain_class(cls) -> Any:
        return Statistic

    def __repr__(self) -> str:
        maker, x, keywords = self._arguments
        words = [repr(_listed(x)), *[f"{key}={_listed(v)!r}" for key, v in keywords.items()]]
        return f"{maker}({', '.join(words)})"

    def __reduce__(self) -> tuple[Any, ...]:
        maker, x, keywords = self._arguments
        return Call(Public(maker, self._home), x, **keywords).__reduce__()


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def as_pattern(x: Any) -> Pattern:
    """Return ``x`` if it is a pattern, and else ``Pattern(x)``. Refuse a list of patterns."""
    if isinstance(x, Pattern):
        return x
    if isinstance(x, Statistic):
        raise TypeError(f"{x} is no pattern; to keep the elements where it is 0, use subset")
    if isinstance(x, list | tuple | set | frozenset) and any(
        isinstance(item, str | Pattern | SetPartition) for item in x
    ):
        raise TypeError(
            f"{quote(x)} holds patterns, and each must be an argument of its own; "
            "unpack the list, as in avoiding(*patterns)"
        )
    return _of_text(x) if isinstance(x, str) else Pattern(x)


@lru_cache(100)
def _of_text(text: str) -> Pattern:
    return Pattern(text)
