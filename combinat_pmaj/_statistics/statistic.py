"""``Statistic``: a name, a constant, and a sum of terms with integer coefficients.

A *term* is one rule or one plain function; see ``terms.py``. The class has its public constructors
first, then its evaluation on a *batch*, which is a list of partitions, and then its arithmetic. The
functions after it turn the arguments of a public call into statistics.
"""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from operator import length_hint
from typing import Any, Self, cast

from .._elements.partition import SetPartition
from .._support.checks import cut, integer, number, quote, whole
from .._support.pickling import Call, Public
from .._walk.vertex import Vertex
from .errors import Finish, StatisticError, Step, countable, failure
from .terms import FunctionTerm, Ruled, Term, name_of

Batch = list[SetPartition]
NAMED: dict[str, "Statistic"] = {}  # the named statistics; catalogue.py fills it


class Statistic(Ruled):
    """A function from partitions to integers, in a form that can be counted without listing.

    ``x`` is a name, a statistic, or a plain function of a partition, which has to be
    enumerated. The other constructors take a *rule*. It must be deterministic, and may be called
    on any vertex, arc, block or size that fits in 1..n. It returns an *amount*: any integer, or a
    bool. With ``combine=max`` the value is the greatest of 0 and the amounts, in place of their
    sum. :doc:`/statistics` shows how to write a rule.

    A statistic is called on a partition. ``+``, ``-`` and multiplication by an integer give
    statistics, and an operand may be a name or an integer.

    >>> excess = Statistic("pmaj") - "crossings"
    >>> excess, excess("14-27-38-56")
    (Statistic('pmaj - crossings'), 1)
    >>> PerfectMatchings(8).distribution(excess)
    Distribution({-2: 3, -1: 15, 0: 70, 1: 13, 2: 4})
    """

    __slots__ = ("_constant", "_terms")
    _called = "Statistic"
    _terms: Mapping[Term, int]  # the coefficient of each term, which is never 0
    _constant: int

    def __init__(self, x: "str | Callable[[Any], Any]", name: str | None = None) -> None:
        source = resolve(x)
        self._name = name_of(source, name)
        self._terms, self._constant = source._terms, source._constant
        if name is not None and (term := source._only_term()):  # so that errors give the new name
            self._terms = {term.changed(name=name): 1}

    @classmethod
    def of_vertices(
        cls, rule: Callable[[Vertex], Any], *, name: str | None = None, combine: Any = sum
    ) -> Self:
        """Return the sum of ``rule(v)`` over the points, each given as a :class:`Vertex`.

        Most rules are counted up to n in the hundreds. :doc:`/statistics` says what each field
        of the vertex costs.

        >>> crossers = Statistic.of_vertices(lambda v: v.slot > 0)
        >>> SetPartitions(6).distribution(crossers)
        Distribution({0: 132, 1: 56, 2: 14, 3: 1})
        """
        return cls._by("of_vertices", (rule,), name, combine=combine)

    @classmethod
    def of_arcs(
        cls, rule: Callable[[int, int], Any], *, name: str | None = None, combine: Any = sum
    ) -> Self:
        """Return the sum of ``rule(i, j)`` over the arcs (i, j), which have i < j.

        A rule with a regular pattern, such as a parity or a bound on j - i, is counted in
        polynomial time. One with no pattern takes exponential time.

        >>> odd = Statistic.of_arcs(lambda i, j: (j - i) % 2)
        >>> odd("14-27-38-56"), SetPartitions(20).distribution(odd)[19]
        (4, 1)
        """
        return cls._by("of_arcs", (rule,), name, combine=combine)

    @classmethod
    def of_block_sizes(
        cls, rule: Callable[[int], Any], *, name: str | None = None, combine: Any = sum
    ) -> Self:
        """Return the sum of ``rule(size)`` over the blocks.

        On a family it is counted by a recursion, up to n in the hundreds.

        >>> largest = Statistic.of_block_sizes(lambda size: size, combine=max)
        >>> SetPartitions(5).distribution(largest)
        Distribution({1: 1, 2: 25, 3: 20, 4: 5, 5: 1})
        """
        return cls._by("of_block_sizes", (rule,), name, combine=combine)

    @classmethod
    def scan(
        cls,
        step: Step[Vertex],
        start: Hashable,
        finish: Finish = None,
        *,
        name: str | None = None,
        combine: Any = sum,
    ) -> Self:
        """Return the sum of the amounts of a rule with a memory, which is ``start`` at first.

        From left to right, ``step(memory, v)`` returns the next memory and an amount.
        ``finish(memory)`` gives a last amount. A memory is any hashable value, and equal
        memories count as one. The cost grows with the number of memories that occur.

        >>> def after_opener(opened, v):
        ...     return v.opens, opened and v.closes
        ...
        >>> SetPartitions(4).distribution(Statistic.scan(after_opener, False))
        Distribution({0: 4, 1: 7, 2: 3, 3: 1})
        """
        return cls._by("scan", (step, start, finish), name, combine=combine)

    @classmethod
    def scan_block_sizes(
        cls,
        step: Step[int],
        start: Hashable,
        finish: Finish = None,
        *,
        name: str | None = None,
        combine: Any = sum,
    ) -> Self:
        """Return the sum of the amounts of a rule with a memory, which reads the block sizes.

        It is as :meth:`scan`, but ``step(memory, size)`` is given the size of each block in turn.
        The blocks come in the order of their least points. A family counts it by a recursion,
        also beside other rules on block sizes. Beside any other field, it is enumerated.

        >>> falls = Statistic.scan_block_sizes(lambda last, size: (size, size < last), start=0)
        >>> falls("1457-26-3"), SetPartitions(27).subset({falls: 0}).cardinality()
        (2, 22061592185044910)
        """
        return cls._by("scan_block_sizes", (step, start, finish), name, combine=combine)

    @classmethod
    def of_blocks(
        cls, rule: Callable[[tuple[int, ...]], Any], *, name: str | None = None, combine: Any = sum
    ) -> Self:
        """Return the sum of ``rule(block)`` over the blocks, each given as an increasing tuple.

        The rule is called on every block that the family allows, so all partitions are counted up
        to about n = 18. With few memories, :meth:`scan_within_blocks` reaches much further.

        >>> whole_mean = Statistic.of_blocks(lambda B: sum(B) % len(B) == 0)
        >>> whole_mean("135-24-67")
        2
        >>> SetPartitions(14).distribution(whole_mean)[14]
        1
        """
        return cls._by("of_blocks", (rule,), name, combine=combine)

    @classmethod
    def scan_within_blocks(
        cls,
        step: Step[int],
        start: Hashable,
        finish: Finish = None,
        *,
        name: str | None = None,
        combine: Any = sum,
    ) -> Self:
        """Return the sum of the amounts of a rule with a memory, which reads each block apart.

        It is as :meth:`scan`, but each block begins with the memory ``start``. ``step(memory,
        point)`` is given the points of the block from left to right, and ``finish(memory)`` gives
        one more amount at its end. With a few memories, it is counted up to n in the hundreds.
        These are the blocks with an odd sum:

        >>> odd = Statistic.scan_within_blocks(lambda total, i: ((total + i) % 2, 0), 0, bool)
        >>> SetPartitions(40).distribution(odd)[20]
        479705993321071381931222172
        """
        return cls._by("scan_within_blocks", (step, start, finish), name, combine=combine)

    @classmethod
    def of_shape(cls, rule: Callable[[tuple[int, ...]], Any], *, name: str | None = None) -> Self:
        """Return ``rule(shape)``. The shape is the tuple of the block sizes, from the largest down.

        It is counted by a sum over the partitions of the integer n, up to about n = 60.

        >>> sizes = Statistic.of_shape(lambda shape: len(set(shape)))
        >>> SetPartitions(6).distribution(sizes)
        Distribution({1: 27, 2: 116, 3: 60})
        """
        return cls._by("of_shape", (rule,), name)

    @classmethod
    def _of(cls, term: Term) -> Self:
        return cls._sum(term.name, {term: 1}, 0)

    @classmethod
    def _sum(cls, name: str, terms: Mapping[Term, int], constant: int) -> Self:
        """Make a statistic from a coefficient for each term, and drop those that are 0."""
        plain = cls._plain_class()
        statistic: Self = plain.__new__(plain)
        statistic._name, statistic._constant = name, constant
        statistic._terms = {term: c for term, c in terms.items() if c}
        return statistic

    @classmethod
    def _plain_class(cls) -> Any:
        """Return the class for sums of such statistics, and for those that are made of rules.

        ``Pattern`` overrides this, since a sum of patterns is no pattern.
        """
        return cls

    @staticmethod
    def names() -> list[str]:
        """Return the names that stand for statistics. :doc:`/counting` defines them.

        >>> Statistic.names()[:3]
        ['pmaj', 'crossings', 'nestings']
        """
        return list(NAMED)

    @property
    def name(self) -> str:
        """The name that distributions, plots and errors use. By default it is the function's name.

        >>> Statistic(len).name, (2 * Statistic("pmaj", name="p") + 1).name
        ('blocks', '2*p + 1')
        """
        return self._name

    # Values

    def __call__(self, partition: Any) -> Any:
        element = partition if isinstance(partition, SetPartition) else SetPartition(partition)
        [value] = self._values([element])
        return value

    def _values(self, batch: Batch, convert: Callable[[Any], Any] | None = None) -> list[Any]:
        """Return the value on each partition of a batch, after ``convert`` if that is given.

        If the statistic or ``convert`` raises, the error names the partition.
        """
        term, rest = self._only_term(), iter(batch)
        values = map(self._sum_of_terms() if term is None else term.function(), rest)
        try:
            found = list(values if convert is None else map(convert, values))
            if len(found) < len(batch):  # map takes the function's StopIteration for its own end
                raise StopIteration
        except Exception as cause:
            # The partition that failed is the last that was taken from the iterator.
            raise self._failure(batch[-1 - length_hint(rest)], cause) from cause
        return found

    def _check(self, element: SetPartition, value: Any) -> None:
        """Raise an error that names the element, if its value cannot be a key of a distribution."""
        try:
            countable(value)
        except TypeError as cause:
            raise self._failure(element, cause) from cause

    def _failure(self, given: SetPartition, cause: Exception) -> Exception:
        """Return the error to raise for an exception on the partition ``given``."""
        element, term = SetPartition(given), self._only_term()
        # A rule has already named the vertex, arc or block. Only the partition is missing.
        if isinstance(cause, StatisticError) and cause.element is None:
            error: Any = StatisticError(f"{cause}; the partition is {quote(element)}")
        else:
            error = failure(term.name if term else self._name, quote(element), cause)
        error.element = element
        return cast(Exception, error)

    def _outcomes(self, batch: Batch) -> list[Any]:
        """Return for each partition of a batch its value, or the ``StatisticError`` that it gives.

        The error is not raised, since something else may yet rule that partition out.
        """
        try:
            return self._values(batch)
        except StatisticError as error:
            if len(batch) == 1:
                return [error]
        return [outcome for element in batch for outcome in self._outcomes([element])]

    def _with_terms(self, change: Callable[[Term], Term]) -> "Statistic":
        """Return this statistic with ``change`` applied to each term that has a user's function."""
        if not any(term.is_users for term in self._terms):
            return self
        terms = {change(term) if term.is_users else term: c for term, c in self._terms.items()}
        return self._sum(self._name, terms, self._constant)

    def _sum_of_terms(self) -> Callable[[SetPartition], int]:
        """Return the function that evaluates the sum. Each term must then give an integer."""
        parts = [
            (coefficient, term.function(), f"in a sum, the value of {term.name}")
            for term, coefficient in self._terms.items()
        ]
        return lambda P: self._constant + sum([c * whole(f(P), what) for c, f, what in parts])

    def _on(self, points: int) -> "Statistic":
        """Return this statistic without the patterns that are too long for so many points."""
        long = [term for term in self._terms if term.search and term.search.size > points]
        if not long:
            return self
        return Statistic._sum(self._name, {**self._terms, **dict.fromkeys(long, 0)}, self._constant)

    def _only_term(self) -> Term | None:
        """Return the one term of this statistic, or None for a sum, a multiple or a constant."""
        if len(self._terms) != 1 or self._constant:
            return None
        [(term, coefficient)] = self._terms.items()
        return term if coefficient == 1 else None

    def _has_walk(self) -> bool:
        return all(term.has_walk for term in self._terms)

    def _is_pattern(self) -> bool:
        term = self._only_term()
        return term is not None and term.template is not None

    def _is_named(self) -> bool:
        """Tell whether this is a statistic of the catalogue, under its own name."""
        return NAMED.get(self._name) == self

    # Arithmetic

    def __add__(self, other: Any) -> Self:
        return self._joined(self, 1, self._operand(other))

    def __radd__(self, other: Any) -> Self:
        return self._joined(self._operand(other), 1, self)

    def __sub__(self, other: Any) -> Self:
        return self._joined(self, -1, self._operand(other))

    def __rsub__(self, other: Any) -> Self:
        return self._joined(self._operand(other), -1, self)

    def __mul__(self, other: Any) -> Self:
        factor = integer(other, "a factor of a statistic")
        prefix = {1: "", -1: "-"}.get(factor, f"{number(factor)}*")
        terms = {term: factor * c for term, c in self._terms.items()}
        return self._sum(prefix + _grouped(self._name), terms, factor * self._constant)

    __rmul__ = __mul__

    def __neg__(self) -> Self:
        return self * -1

    def __pos__(self) -> Self:
        return self._sum(self._name, self._terms, self._constant)

    def _operand(self, x: Any) -> "Statistic":
        """Return the other side of ``+`` or ``-`` as a statistic. An integer is a constant."""
        if isinstance(x, str) or (callable(x) and not hasattr(x, "__index__")):
            operand: Statistic = self._plain_class()(x)
            return operand
        constant = integer(x, "a summand that is no statistic, name or function")
        return self._sum(number(constant), {}, constant)

    @classmethod
    def _joined(cls, left: "Statistic", sign: int, right: "Statistic") -> Self:
        """Return ``left + sign * right``, where the sign is 1 or -1."""
        terms = dict(left._terms)
        for term, coefficient in right._terms.items():
            terms[term] = terms.get(term, 0) + sign * coefficient
        if sign < 0:
            name = f"{left._name} - {_grouped(right._name)}"
        else:  # Python's sum starts from 0
            name = f"{left._name} + {right._name}".removeprefix("0 + ")
        return cls._sum(cut(name, 200), terms, left._constant + sign * right._constant)

    # Protocols

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Statistic):
            return NotImplemented
        mine = self._name, self._constant, self._terms
        return mine == (other._name, other._constant, other._terms)

    __hash__ = Ruled.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        # The pickle holds the public calls that make this statistic, and no private class.
        named, times = Public("Statistic", self._home), Public("mul", "operator")
        if term := self._only_term():
            return Call(named, term.recipe, name=self._name).__reduce__()
        terms = self._terms or dict.fromkeys(NAMED["pmaj"]._terms, 0)  # a constant c is 0*pmaj + c
        parts = [Call(times, Call(named, t.recipe, name=t.name), c) for t, c in terms.items()]
        return Call(named, Call(sum, parts, self._constant), name=self._name).__reduce__()


def _grouped(name: str) -> str:
    """Put the name of a sum or of a negation in parentheses, for use within a longer name."""
    return f"({name})" if " " in name or name.startswith("-") else name


def resolve(x: Any) -> Statistic:
    """Return the statistic that a name or a function stands for."""
    if isinstance(x, Statistic):
        return x
    if isinstance(x, Ruled):
        raise TypeError(f"{x} is a weight, which has no distribution or level; give it to sum")
    if isinstance(x, str):
        if x in NAMED:
            return NAMED[x]
        from difflib import get_close_matches

        bare = re.sub(r"^(number|num|nr|n|count)[ _](of[ _])?", "", x.lower())  # as Sage's methods
        guess = "".join(f" (did you mean {g!r}?)" for g in get_close_matches(bare, NAMED, 1))
        raise ValueError(f"{quote(x)} is not a statistic{guess}; the names are {', '.join(NAMED)}")
    if not callable(x):
        raise TypeError(f"a statistic is a name, a Statistic or a function, not {quote(x)}")
    # A method such as SetPartition.pmaj stands for its named statistic, and so is counted as fast.
    for known in NAMED.values():
        if any(x is term.method for term in known._terms):
            return known
    term = FunctionTerm(name_of(x, None), Call(Public("Statistic"), x))
    return Statistic._of(term.changed(method=x))


def name_in_catalogue(statistic: Statistic) -> str | None:
    """Return the catalogue's name for a statistic, even a renamed one, or None if it has none."""
    term = statistic._only_term()
    return None if term is None else term.known_as


def told_apart(statistics: Sequence[Statistic], places: Sequence[str]) -> list[Statistic]:
    """Return the statistics with distinct names for the users' terms that share one, as lambdas do.

    ``places`` says where each statistic stands in the call, such as ``"condition 2"``. That is
    added to a shared name, so that an error tells which function failed.
    """
    terms = {term: term.name for each in statistics for term in each._terms if term.is_users}
    names = list(terms.values())

    def placed(statistic: Statistic, place: str, term: Term) -> Term:
        if names.count(term.name) < 2:
            return term
        if len(statistic._terms) > 1:
            place += f", term {list(statistic._terms).index(term) + 1}"
        return term.changed(name=f"{term.name} ({place})")

    return [s._with_terms(partial(placed, s, place)) for s, place in zip(statistics, places)]


def resolve_all(statistics: Sequence[Any]) -> list[Statistic]:
    """Return the statistics that the positional arguments of a call stand for.

    They may come as one tuple or list. With no argument, the statistic is pmaj.
    """
    if len(statistics) == 1 and isinstance(statistics[0], tuple | list) and statistics[0]:
        statistics = statistics[0]
    return [resolve(statistic) for statistic in statistics or ["pmaj"]]
