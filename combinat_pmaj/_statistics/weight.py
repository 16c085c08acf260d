"""``Weight``: a product of factors from a commutative ring, to be summed over a parent.

A weight is a product of *parts*. A ``Part`` is a base to the power of a statistic, or the product
of the *factors* that one rule gives. That rule is held in a term, as for a statistic, and only the
``combine`` of the term differs.

The file begins with the two classes that serve as that ``combine``. ``Product`` collects the
factors of one partition. ``NumberedProduct`` gives each distinct factor a number, so that a walk or
a recursion can carry it as an integer. Each request makes its own, since they keep what they have
seen. Then comes ``Weight``, and last ``Evaluator``, which multiplies the factors in their ring.
That has to wait until the factors are known, because they decide the ring.
"""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, Self

from .._arithmetic.factors import INTEGERS, Factor, FactorKind, factor_of
from .._elements.partition import SetPartition
from .._kernels.states import Numbering
from .._support import costs
from .._support.checks import as_integer, cut, function, quote, whole
from .._support.pickling import Call, Public
from .._support.watch import watched
from .._walk.futures import SUM, Combine
from .._walk.vertex import Vertex
from .errors import Finish, StatisticError, Step, failure
from .statistic import Batch, Statistic, resolve
from .terms import FunctionTerm, Ruled, Term, name_of

_MOST_KEPT = 10**5  # the most factors that are remembered as already checked
_LONG = 10**4  # in bits; a longer product of integers is put off until its cost is checked


class Product(Combine):
    """Combines the factors of one partition. An amount is a ``Factor``, and the value a multiset.

    The multiset is a frozenset of pairs, each a factor and its multiplicity.
    """

    def __init__(self) -> None:
        self._checked: dict[Factor, Factor] = {}

    def read(self, value: Any) -> Any:
        """Return what a rule gave as a ``Factor``, or raise if it cannot be one."""
        factor = factor_of(value)
        if factor.kind is INTEGERS:
            return factor
        try:
            found = self._checked.get(factor)
        except TypeError:
            raise TypeError(f"a factor must be hashable, but {quote(value)} is not") from None
        if found is None:
            from .._arithmetic.common_ring import checked_factor

            found = factor if factor.kind.is_number() else checked_factor(factor)
            if len(self._checked) < _MOST_KEPT:
                self._checked[factor] = found
        return found

    def total(self, amounts: Iterable[Any]) -> Any:
        """Return the multiset of the factors. If one of them is 0, it holds only that one.

        Nothing is computed after a factor 0, and a failure of the rule before it does not matter.
        So after a failure the search for a 0 goes on, and the error is raised only if there is
        none.
        """
        found, rest, error = [], iter(amounts), None
        while True:
            try:
                for factor in filter(None, rest):  # the plain amount 0 stands for no factor
                    if self.is_last(factor):
                        return frozenset([(factor, 1)])
                    found.append(factor)
            except StatisticError as failure:
                error = error or failure
            else:
                if error:
                    raise error
                return frozenset(Counter(found).items())

    def is_last(self, amount: Any) -> bool:
        return isinstance(amount, Factor) and amount.is_zero()


class Joined(NamedTuple):
    """A product that is put off: ``factors[paid] * factors[more] ** times``.

    ``factors`` is the list of a ``NumberedProduct``. The ring of the two is not yet known, so they
    cannot be multiplied.
    """

    paid: int
    more: int
    times: int


class NumberedProduct(Product):
    """Combines factors in a walk or a recursion, where an amount is the number of a factor.

    Their links carry only integers, so the number k stands for ``factors[k]``. The integer 1 has
    the number 0. A factor 0 has a number past ``most``, and so ends its branch.
    """

    most: int = 2**60

    def __init__(self) -> None:
        super().__init__()
        self._numbering = Numbering()
        self._numbering.number(factor_of(1))
        self.factors: list[Factor | Joined] = self._numbering.things
        self._of_integers: dict[int, int] = {}  # their numbers; most rules give only a few
        self.zeros: set[Factor] = set()  # they add nothing, but the sum lies in their ring

    def read(self, value: Any) -> int:
        if type(value) is not int and type(value) is not bool:
            return self._number(value)
        if value not in self._of_integers:
            self._of_integers[value] = self._number(value)
        return self._of_integers[value]

    def _number(self, value: Any) -> int:
        factor = super().read(value)
        if factor in self.zeros or (factor not in self._numbering and factor.is_zero()):
            self.zeros.add(factor)
            return self.most + 1
        return self._numbering.number(factor)

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        """Return the number of ``factors[paid] * factors[more] ** times``."""
        # With a factor 1 or a factor 0, the product is the factor with the greater number.
        if not more or max(paid, more) > self.most or (not paid and times == 1):
            return max(paid, more)
        a, b = self.factors[paid], self.factors[more]
        if a[0] is b[0] is INTEGERS and a[1].bit_length() + b[1].bit_length() * times < _LONG:
            return self.read(a[1] * b[1] ** times)
        return self._numbering.number(Joined(paid, more, times))

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """Return what is left of each possible amount, and what can be paid now.

        A ring may have no division, so a factor is paid early only once it is certain.
        """
        is_certain = amounts.count(amounts[0]) == len(amounts)
        return ((0,) * len(amounts), amounts[0]) if is_certain else (tuple(amounts), 0)


class Part(NamedTuple):
    """One part of a weight: ``base`` to the power of a statistic.

    If ``base`` is None, the statistic only holds one term, and the part is the product of its
    factors.
    """

    statistic: Statistic
    base: Factor | None


class Weight(Ruled):
    """A product of *factors*, one for each point, arc or block. :meth:`Parent.sum` adds them up.

    The factors lie in any exact commutative ring. They may be integers, fractions, or the
    elements of SymPy, Sage or FLINT. The constructors take rules as those of
    :class:`Statistic` do. ``x`` is a weight, or a plain function of a partition, which has to be
    enumerated. :doc:`/weights` goes from a formula to a weight.

    A weight is called on a partition, and ``*`` multiplies two weights.

    >>> from sympy.abc import q, t
    >>> w = Weight.power(q, "pmaj") * Weight.of_arcs(lambda i, j: t if j == i + 1 else 1)
    >>> w("12-34"), PerfectMatchings(4).sum(w)
    (t**2, q + t**2 + t)
    """

    __slots__ = ("_parts",)
    _called = "Weight"
    _plain_kinds = frozenset([INTEGERS])  # the kinds of factor that never widen a sum's ring
    _parts: tuple[Part, ...]

    def __init__(self, x: "Weight | Callable[[Any], Any]", name: str | None = None) -> None:
        self._name = name_of(function(x, "a weight"), name)
        if not isinstance(x, Weight):
            recipe, rule = Call(Public("Weight", self._home), x), self._adapted("function", x)
            x = self._of(FunctionTerm(self._name, recipe, SUM, rule))
        [(statistic, base), *others] = self._parts = x._parts
        if base is None and not others:  # so that errors give the new name
            self._parts = self._of(_term(statistic).changed(name=self._name))._parts

    @classmethod
    def power(cls, base: Any, statistic: Any, *, name: str | None = None) -> Self:
        """Return ``base`` to the power of a statistic, where 0^0 is 1.

        Only a negative value of the statistic needs an inverse. That of an integer is a fraction.

        >>> PerfectMatchings(400).sum(Weight.power(-1, "crossings"))
        1
        >>> Weight.power(2, -Statistic("blocks"))("13-2")
        Fraction(1, 4)
        """
        exponent = resolve(statistic)
        words = [w if re.fullmatch(r"\w+", w) else f"({w})" for w in (quote(base), exponent.name)]
        name = name_of(None, cut("**".join(words), 200) if name is None else name)
        try:
            factor = Product().read(base)
        except (TypeError, ZeroDivisionError) as cause:
            raise failure(name, "its base", cause) from None
        return cls._product(name, [Part(exponent, factor)])

    @classmethod
    def of_vertices(cls, rule: Callable[[Vertex], Any], *, name: str | None = None) -> Self:
        """Return the product of ``rule(v)`` over the points, each given as a :class:`Vertex`.

        With k on the least point of the k-th block, the sum counts the ordered partitions:

        >>> ordered = Weight.of_vertices(lambda v: 1 if v.closes else v.letter + 1)
        >>> SetPartitions(5).sum_by_size(ordered)
        [1, 1, 3, 13, 75, 541]
        """
        return cls._by("of_vertices", (rule,), name)

    @classmethod
    def of_arcs(cls, rule: Callable[[int, int], Any], *, name: str | None = None) -> Self:
        """Return the product of ``rule(i, j)`` over the arcs (i, j), which have i < j.

        >>> SetPartitions(5).sum_by_size(Weight.of_arcs(lambda i, j: 2))  # arcs of two colours
        [1, 1, 3, 11, 49, 257]
        """
        return cls._by("of_arcs", (rule,), name)

    @classmethod
    def of_block_sizes(cls, rule: Callable[[int], Any], *, name: str | None = None) -> Self:
        """Return the product of ``rule(size)`` over the blocks. Its sum is the exponential formula.

        >>> from math import factorial
        >>> SetPartitions(6).sum(Weight.of_block_sizes(lambda size: factorial(size - 1)))
        720
        """
        return cls._by("of_block_sizes", (rule,), name)

    @classmethod
    def scan(
        cls, step: Step[Vertex], start: Hashable, finish: Finish = None, *, name: str | None = None
    ) -> Self:
        """Return the product of the factors of a rule with a memory, which reads the vertices.

        It is as :meth:`Statistic.scan`, but ``step`` and ``finish`` give factors.

        >>> def no_two_singletons(last, v):
        ...     single = not (v.closes or v.opens)
        ...     return single, 0 if last and single else 1
        ...
        >>> SetPartitions(6).sum_by_size(Weight.scan(no_two_singletons, False))
        [1, 1, 1, 4, 11, 38, 151]
        """
        return cls._by("scan", (step, start, finish), name)

    @classmethod
    def scan_block_sizes(
        cls, step: Step[int], start: Hashable, finish: Finish = None, *, name: str | None = None
    ) -> Self:
        """Return the product of the factors of a rule with a memory, which reads the block sizes.

        It is as :meth:`Statistic.scan_block_sizes`, but ``step`` and ``finish`` give factors.

        >>> rising = Weight.scan_block_sizes(lambda last, size: (size, size >= last), start=0)
        >>> SetPartitions(7).sum_by_size(rising)
        [1, 1, 2, 3, 7, 12, 43, 89]
        """
        return cls._by("scan_block_sizes", (step, start, finish), name)

    @classmethod
    def of_blocks(cls, rule: Callable[[tuple[int, ...]], Any], *, name: str | None = None) -> Self:
        """Return the product of ``rule(block)`` over the blocks, each given as an increasing tuple.

        >>> SetPartitions(12).sum(Weight.of_blocks(lambda B: sum(B) % len(B) == 0))
        133441
        """
        return cls._by("of_blocks", (rule,), name)

    @classmethod
    def scan_within_blocks(
        cls, step: Step[int], start: Hashable, finish: Finish = None, *, name: str | None = None
    ) -> Self:
        """Return the product of the factors of a rule with a memory, which reads each block apart.

        It is as :meth:`Statistic.scan_within_blocks`, but ``step`` and ``finish`` give factors.

        Here no block has two multiples of 3:

        >>> def step(has_one, point):
        ...     return has_one or point % 3 == 0, not (has_one and point % 3 == 0)
        ...
        >>> SetPartitions(30).sum(Weight.scan_within_blocks(step, start=False))
        5539249052390802977772
        """
        return cls._by("scan_within_blocks", (step, start, finish), name)

    @classmethod
    def of_shape(cls, rule: Callable[[tuple[int, ...]], Any], *, name: str | None = None) -> Self:
        """Return ``rule(shape)``. The shape is the tuple of the block sizes, from the largest down.

        >>> SetPartitions(10).sum(Weight.of_shape(lambda shape: len(set(shape)) == len(shape)))
        17966
        """
        return cls._by("of_shape", (rule,), name)

    @classmethod
    def _of(cls, term: Term) -> Self:
        return cls._product(term.name, [Part(Statistic._of(term), None)])

    @classmethod
    def _product(cls, name: str, parts: Iterable[Part]) -> Self:
        weight = cls.__new__(cls)
        weight._name, weight._parts = name, tuple(parts)
        return weight

    @property
    def name(self) -> str:
        """The name that ``explain`` and errors use for this weight.

        >>> (Weight.power(-1, "crossings") * Weight.of_arcs(max)).name
        '(-1)**crossings * max'
        """
        return self._name

    def __call__(self, partition: Any) -> Any:
        element = partition if isinstance(partition, SetPartition) else SetPartition(partition)
        return self._total(dict.fromkeys(self._values([element]), 1))

    def __mul__(self, other: "Weight") -> Self:
        if not isinstance(other, Weight):
            raise TypeError(f"a weight is multiplied by a weight, not by {quote(other)}")
        name = cut(f"{self._name} * {other._name}", 200)
        return self._product(name, self._parts + other._parts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Weight):
            return NotImplemented
        return (self._name, self._parts) == (other._name, other._parts)

    __hash__ = Ruled.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        from .._arithmetic.libraries import register_pickles

        register_pickles()
        named, power = Public("Weight", self._home), Public("Weight.power", self._home)
        parts = [
            Call(power, base.value, s) if base else Call(named, _term(s).recipe, name=s.name)
            for s, base in self._parts
        ]
        product = Call(Public("reduce", "functools"), Public("mul", "operator"), parts)
        return Call(named, product, name=self._name).__reduce__()

    # For the routes

    def _statistics(self, product: Product) -> list[Statistic]:
        """Return a statistic for each part: its exponent, or its rule with ``product`` as combine.

        Parts that share a name are given distinct ones, so that no two of the statistics are equal.
        """
        found: list[Statistic] = []
        for index, (own, base) in enumerate(self._parts):
            is_shared = [part.statistic.name for part in self._parts].count(own.name) > 1
            name = f"{own.name} (factor {index + 1})" if is_shared else own.name
            if base is None:
                found.append(Statistic._of(_term(own).changed(name=name, combine=product)))
            else:
                found.append(Statistic._sum(name, own._terms, own._constant))
        return found

    def _values(self, batch: Batch) -> list[tuple[Any, ...]]:
        """Return for each partition of a batch the values of the statistics of the parts.

        A value is an exponent, or a multiset of factors. Once a part is 0 on a partition, all the
        others count as 1: the later ones are not evaluated, and a failure of an earlier one is
        forgotten.
        """
        if len(self._parts) == 1:
            return list(zip(self._statistics(Product())[0]._values(batch)))
        ones: list[Any] = [0 if base else frozenset() for _, base in self._parts]
        rows, live = [list(ones) for _ in batch], range(len(batch))
        errors: dict[int, StatisticError] = {}
        for k, statistic in enumerate(self._statistics(Product())):
            base, values = self._parts[k].base, statistic._outcomes([batch[i] for i in live])
            left = []
            for i, value in zip(live, values):
                if isinstance(value, StatisticError):
                    errors.setdefault(i, value)
                elif _vanishes(base, value):
                    rows[i] = [*ones[:k], value, *ones[k + 1 :]]
                    errors.pop(i, None)
                    continue
                else:
                    rows[i][k] = value
                left.append(i)
            live = left  # type: ignore[assignment]
        if errors:
            raise errors[min(errors)]
        return list(map(tuple, rows))

    def _total(
        self, counts: Mapping[tuple[Any, ...], int], is_met: Callable[[FactorKind], bool] = bool
    ) -> Any:
        """Return the sum of the weight, given how often each tuple of ``_values`` occurs.

        A factor 0 adds nothing, but the sum must lie in its ring. So a 0 of a kind that no other
        factor has widens the ring, if ``is_met`` says that some element has that kind.
        """
        bases = [base for _, base in self._parts]
        # The indices of the parts that are rules, and of those that are powers.
        rules, powers = ([k for k, b in enumerate(bases) if bool(b) is x] for x in (False, True))
        live = {key: n for key, n in counts.items() if not any(map(_vanishes, bases, key))}
        pairs = {pair for key in live for k in rules for pair in key[k]}
        exponents = {(k, key[k]): self._exponent(k, key[k]) for key in live for k in powers}
        zeros = {x.kind: x for key in counts.keys() - live for k in rules for x, _ in key[k]}
        factors, kinds = [x for x, _ in pairs], {x.kind for x, _ in pairs}
        factors += [zero for kind, zero in zeros.items() if kind not in kinds and is_met(kind)]
        evaluator = Evaluator(self, factors, {k for (k, _), e in exponents.items() if e < 0})
        evaluator.check_room(pairs, [(k, e) for (k, _), e in exponents.items()])
        terms = (
            evaluator.ring.product([
                *[evaluator.factor(*pair) for k in rules for pair in key[k]],
                *[evaluator.power(k, exponents[k, key[k]]) for k in powers],
            ]) * count
            for key, count in watched(live.items(), "terms")
        )  # fmt: skip
        return evaluator.total(terms)

    def _in_one_ring(self, sums: list[Any], add_up: bool = False) -> list[Any]:
        """Return some sums of this weight as elements of their common ring.

        With ``add_up``, return a list of just their total.
        """
        factors = list(map(factor_of, sums))
        if len(sums if add_up else {factor.kind for factor in factors}) < 2:
            return sums
        ring = Evaluator(self, factors).ring
        values = list(map(ring.of, sums))
        return list(map(ring.result, [ring.sum(values)] if add_up else values))

    def _mean(self, sums: list[Any], times: list[int]) -> Any:
        """Return the mean of some sums, each taken so many ``times``, in their common ring."""
        ring = Evaluator(self, map(factor_of, sums)).ring
        return ring.quotient(ring.sum(ring.of(x) * k for x, k in zip(sums, times)), sum(times))

    def _exponent(self, part: int, value: Any) -> int:
        """Return the value of the statistic of a part as an integer, or raise."""
        try:
            return whole(value, "an exponent")
        except TypeError as cause:
            place = f"the value {quote(value)} of {self._parts[part].statistic.name}"
            raise failure(self._name, place, cause) from None


class Evaluator:
    """Works out the factors and the powers of a weight, in their common ``ring``.

    Every route evaluates a weight here. A route only decides which factors occur, and which parts
    are ``inverted``, that is, have a negative exponent on some element. The ring has one more
    variable for each of the ``tops``, for a route that keeps a level as an exponent.
    """

    def __init__(
        self,
        weight: Weight,
        factors: Iterable[Factor],
        inverted: Iterable[int] = (),
        tops: Sequence[float] = (),
    ) -> None:
        from .._arithmetic.common_ring import inverse_of, ring_of

        self._subject = f"the sum of {weight.name}"
        bases = {(k, False): base for k, (_, base) in enumerate(weight._parts) if base}
        for k in inverted:
            try:
                bases[k, True] = inverse_of(bases[k, False])
            except Exception as cause:
                place = f"a negative value of {weight._parts[k].statistic.name}"
                raise failure(weight.name, place, cause) from None
        try:
            ring = self.ring = ring_of(self._subject, [*factors, *bases.values()], tops)
        except TypeError as cause:
            raise failure(weight.name, "its factors together", cause) from None
        values = {key: ring.of(base.value) for key, base in bases.items()}
        value = self.value = cache(lambda factor: ring.of(factor.value))
        # A factor to a power, and the base of the k-th part to a power. Each is worked out once.
        self.factor = cache(lambda factor, times: ring.power(value(factor), times))
        self.power = cache(lambda k, e: ring.power(values[k, e < 0], abs(e)))

    def check_room(
        self, factors: Iterable[tuple[Factor, int]], parts: Iterable[tuple[int, int]]
    ) -> None:
        """Raise a ``LimitError`` if some powers would together take too much memory.

        ``factors`` holds pairs of a factor and an exponent. ``parts`` holds pairs of the index of a
        part and the exponent of its base.
        """
        powers = [(self.value(x), e) for x, e in factors]
        powers += [(self.power(k, -1 if e < 0 else 1), abs(e)) for k, e in parts]
        bits = sum([int(64 * self.ring.height(x)) * e for x, e in powers]) // 64
        costs.Cost(memory=3 * bits // 8).check(self._subject)

    def total(self, terms: Iterable[Any]) -> Any:
        """Return the sum of some values of the ring, in the form in which the user gave factors."""
        return self.ring.result(self.ring.sum(terms))


def _vanishes(base: Factor | None, value: Any) -> bool:
    """Tell whether the part with this ``base`` is 0 where its statistic has this ``value``."""
    if base:
        return base.is_zero() and (as_integer(value) or 0) > 0
    return len(value) == 1 and any(factor.is_zero() for factor, _ in value)


def _term(statistic: Statistic) -> Term:
    [term] = statistic._terms
    return term
