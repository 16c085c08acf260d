"""Terms: the single rules of which statistics and weights are made.

A *rule* is a function that gives an *amount* for each vertex, arc, block, block size or shape. A
*scan* is a rule that also carries a *memory* from one input to the next. A *term* holds one rule,
with the way in which its amounts combine: as a sum, a maximum or a product.

A term serves in up to three ways. ``function`` evaluates it on one partition. ``automaton`` gives
it to the walk, and ``on_blocks`` to the recursions. They call the same rule, *guarded* so that an
exception becomes a ``StatisticError`` that names the input. So they cannot disagree.

``Term`` comes first, and then a subclass for each kind of rule, with its helpers. Last is
``Ruled``, the base of ``Statistic`` and ``Weight``, which makes a term for each public constructor.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import Flag, auto
from functools import cache, cached_property, reduce
from itertools import chain, pairwise, starmap
from typing import Any, Self

from .._elements.partition import SetPartition
from .._kernels.arcs import by_left
from .._kernels.occurrences import Search
from .._recursions.problem import BlockRule
from .._support.checks import function, quote
from .._support.pickling import Call, Public
from .._walk.automata import Automaton, Payments
from .._walk.futures import MAX, SUM, ArcFutures, Combine, Greatest, MemoryFutures, SizeFutures
from .._walk.vertex import Columns, ColumnsOfTable, MissingField, Vertex
from .errors import StatisticError, check_memory, checked, failure

_FAILED = object()  # the memory of a scan after a failure that no element meets


class Known(Flag):
    """The facts about a named statistic that a route may rely on, as the catalogue states them.

    A test checks each statement by enumeration.
    """

    NOTHING = 0
    MIRROR = auto()  # reflection keeps its value
    TURN_OF_MATCHINGS = auto()  # rotation keeps it, if no block has more than two points
    TURN = auto()  # rotation always keeps it
    LOCAL = auto()  # it is the sum over the components, or their maximum if it is a maximum


class Term:
    """One rule of a statistic or a weight. This is the base of the kinds below.

    ``recipe`` is the public call that makes the term. It is what a pickle holds, and terms with
    equal recipes are equal. ``combine`` turns what the rule returns into amounts, and the amounts
    into a value. ``rules`` is the rule itself or, for a scan, its step, start and finish.

    ``method``, if it is set, is a function of a partition that gives the same value, and faster.
    """

    has_walk = True  # else ``why_no_walk`` gives the reason, after the name in a message
    why_no_walk = (
        "is a plain function, and no rule. It must be called on every element, unless you write it "
        "with Statistic.of_arcs or another maker of rules"
    )
    place = "the block size {}"  # names the input of its rule in an error
    known_as: str | None = None  # its name in the catalogue
    known = Known.NOTHING  # the symmetries that the catalogue states for it
    template: Any = None  # the ``Template`` of the pattern that it counts, if any
    search: Search | None = None  # finds that pattern, unless a named statistic counts it
    others: Sequence["Term"] = ()  # more rules for its value, which read other things
    # A route may call a rule on an input that no element has. So ``LenientRules``, in
    # _routes/existence.py, makes a copy of the term whose ``on_failure`` gives an amount for a
    # failure, or raises. The ``original`` of that copy still serves on single elements.
    on_failure: Callable[[Exception], int] | None = None
    original: "Term | None" = None

    def __init__(self, name: str, recipe: Call, combine: Combine = SUM, *rules: Any) -> None:
        self.name, self.recipe, self.combine, self._rules = name, recipe, combine, rules
        self.method: Callable[[SetPartition], Any] | None = None

    @property
    def peak(self) -> bool:
        """Whether its value is the maximum of its amounts, and not their sum or product."""
        return isinstance(self.combine, Greatest)

    @property
    def is_users(self) -> bool:
        """Whether it calls a user's function, as the named statistics and the patterns do not."""
        return not (self.known_as or self.template)

    def strict(self) -> "Term":
        """Return the term that raises each failure of its rule."""
        return self.original or self

    def failed(self, place: str, cause: Exception) -> int:
        """Handle an exception of the rule on the input that ``place`` describes.

        Raise a ``StatisticError``, unless ``on_failure`` gives an amount to return in its place.
        """
        error = failure(self.name, place, cause)
        error.__cause__ = cause
        if self.on_failure is None or not isinstance(error, StatisticError):
            raise error
        return self.on_failure(error)

    def automaton(self) -> Automaton:
        """Return an automaton that gives the amounts of the rule to the walk."""
        raise NotImplementedError

    def amounts(self, element: SetPartition) -> Iterable[int]:
        """Return the amounts that the rule gives on a partition."""
        raise NotImplementedError

    def function(self) -> Callable[[SetPartition], Any]:
        """Return the fastest function from a partition to the value of the term.

        The function may cache what the rule gave, so a new one is made for each batch of
        partitions.
        """
        return self.strict()._by_rule() if self.method is None else self.method

    def _by_rule(self) -> Callable[[SetPartition], Any]:
        return lambda element: self.combine.total(self.amounts(element))

    def on_blocks(self) -> BlockRule:
        """Return the rule for the recursions, in each form that it or one of its ``others`` has."""
        forms = {key: x for rule in (*self.others, self) for key, x in rule._forms().items()}
        return BlockRule(self.name, self.combine.most, self.combine.joined, **forms)

    def _forms(self) -> dict[str, Any]:
        """Return the forms that this rule has, as keyword arguments of ``BlockRule``."""
        return {}

    def changed(self, **attributes: Any) -> "Term":
        """Return a copy of the term in which the given attributes are replaced."""
        term = object.__new__(type(self))
        vars(term).update(vars(self), **attributes)
        return term

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Term) and self.recipe == other.recipe)

    def __hash__(self) -> int:
        return hash(self.recipe)


class FunctionTerm(Term):
    """A plain function of a whole partition, which can only be enumerated.

    In a statistic the function is the ``method``, and its values need not be integers. In a weight
    it is the rule, and gives one factor.
    """

    has_walk = False

    def amounts(self, element: SetPartition) -> list[int]:
        return [self.combine.read(self._rules[0](element))]

    def _by_rule(self) -> Callable[[SetPartition], Any]:
        """Most functions give a few integers, so the value for each of those is made only once."""

        def value(x: Any) -> Any:
            return self.combine.total([self.combine.read(x)])

        rule, of_integer = self._rules[0], cache(value)
        return lambda element: of_integer(x) if type(x := rule(element)) is int else value(x)


class Scanner(Automaton):
    """The automaton of a scan: its ``step``, ``start`` and ``finish``, with their errors guarded.

    It reads vertices through ``transition``, and sizes or points through ``pay``. ``remembers`` is
    False for a rule on vertices with no memory. After a failure that the term lets pass, a scan has
    no next memory. It then keeps the memory ``_FAILED``, and adds nothing more.
    """

    def __init__(
        self,
        term: Term,
        step: Callable[[Any, Any], Any],
        start: Hashable = None,
        finish: Callable[[Any], Any] | None = None,
        remembers: bool = True,
    ) -> None:
        self.name, self._read, self.is_scan = term.name, term.combine.read, remembers
        self.is_users = term.is_users
        self._failed, self._place = term.failed, term.place
        self._step, self.start, self._finish = step, start, finish

    def transition(self, memory: Any, vertex: Vertex | int) -> tuple[Hashable, int]:
        if memory is _FAILED:
            return memory, 0
        try:
            following, value = self._step(memory, vertex)
            return following, self._read(value)
        except MissingField:  # no fault of the rule: the walk starts again with that field
            raise
        except Exception as cause:
            place = self._place.format(vertex) if isinstance(vertex, int) else vertex._place()
            return _FAILED if self.is_scan else None, self._failed(place, cause)

    def pay(self, memory: Any, payment: int) -> tuple[Hashable, int]:
        return self.transition(memory, payment)

    def finish(self, memory: Any) -> Any:
        if self._finish is None or memory is _FAILED:
            return 0
        try:
            return self._read(self._finish(memory))
        except Exception as cause:
            return self._failed(f"the last memory, {quote(memory)}", cause)


class ScanTerm(Term):
    """A rule on the vertices from left to right, which may have a memory."""

    def automaton(self) -> Scanner:
        return Scanner(self, *self._rules)

    def _by_rule(self) -> Callable[[SetPartition], Any]:
        return _KnownSteps(self).value

    def amounts(self, element: SetPartition) -> list[int]:
        return [amount for _, amount in self.steps(ColumnsOfTable(element._right), element.size())]

    @cached_property
    def fields(self) -> frozenset[str]:
        """The names of the fields of a vertex that the rule reads on the partition 136-24-5.

        That partition has an opener, a closer, a transient and a singleton.
        """
        columns = ColumnsOfTable((0, 3, 4, 6, 0, 0, 0))
        list(self.steps(columns, 6))
        return frozenset(columns)

    def steps(self, columns: Columns, points: int) -> Iterator[tuple[Hashable, int]]:
        """Yield the memory and the amount after each vertex, and then after the finish.

        ``columns`` holds the fields of a partition on so many ``points``. A factor 0 ends the scan.
        """
        scanner = self.automaton()
        step = scanner.start, 0
        for point in range(1, points + 1):
            yield (step := scanner.transition(step[0], Vertex(columns, point)))
            if self.combine.is_last(step[1]):
                return
        yield None, scanner.finish(step[0])


class _KnownSteps:
    """Evaluates a rule on vertices over many partitions, with a cache of its steps.

    A *view* of a vertex is the tuple of the fields that the rule has been seen to read. A rule is
    deterministic, so a memory and a view decide its step. The partitions of a batch are much alike,
    so most steps are found in the cache.
    """

    def __init__(self, term: ScanTerm) -> None:
        self._term, self._start = term, term.automaton().start
        self._fields: list[str] = []  # all that the rule has read so far
        self._steps: dict[tuple[Hashable, Hashable], tuple[Hashable, int]] = {}
        # The arguments of ``_learn`` for the last partition, if its steps are not yet cached.
        self._last: tuple[ColumnsOfTable, int, list[tuple[Hashable, int]]] | None = None

    def value(self, element: SetPartition) -> Any:
        """Return the value on a partition: from the cache if it can, and else by the rule.

        New steps are cached only when the next partition comes, so a single call does not pay for
        that.
        """
        if self._last:
            self._learn(*self._last)
        columns, points = ColumnsOfTable(element._right), element.size()
        memory, amounts = self._start, []
        try:
            for view in self._views(columns, points):
                memory, amount = self._steps[memory, view]
                amounts.append(amount)
        except KeyError:
            # After a factor 0 no step was recorded, and none is needed.
            if not (amounts and self._term.combine.is_last(amounts[-1])):
                self._last = columns, points, (steps := list(self._term.steps(columns, points)))
                amounts = [amount for _, amount in steps]
        return self._term.combine.total(amounts)

    def _views(self, columns: ColumnsOfTable, points: int) -> list[Hashable]:
        """Return the view of each vertex, and then None for the finish."""
        views = [*zip(*[columns[name] for name in self._fields])] or [()] * (points + 1)
        return [*views[1:], None]

    def _learn(
        self, columns: ColumnsOfTable, points: int, steps: list[tuple[Hashable, int]]
    ) -> None:
        """Add the steps of one partition to the cache."""
        # If the rule has read a new field, the views grow, and the old keys are of no use.
        if len(columns) > len(self._fields):
            self._fields, self._steps = list(columns), {}
        memories = [self._start, *[memory for memory, _ in steps]]
        self._steps.update(zip(zip(memories, self._views(columns, points)), steps))
        self._last = None


class _Paid(Automaton):
    """An automaton on points or sizes, made of a ``pay`` and a ``finish`` that need no guard."""

    def __init__(self, start: Hashable, pay: Any, finish: Any = lambda _: 0) -> None:
        vars(self).update(start=start, pay=pay, finish=finish)


class RuleTerm(Term):
    """The base of the rules with no memory: on arcs, on sizes, on blocks or on the shape."""

    def amount(self, *arguments: Any) -> Any:
        """Return the amount of one arc, size, block or shape, with the rule guarded."""
        try:
            return self.combine.read(self._rules[0](*arguments))
        except Exception as cause:
            return self.failed(self.place.format(*arguments), cause)


class ArcTerm(RuleTerm):
    """A rule on the arcs."""

    place = "the arc ({}, {})"

    def automaton(self) -> Automaton:
        return Payments(ArcFutures(self.name, self.amount, self.combine))

    def amounts(self, element: SetPartition) -> Iterable[int]:
        return starmap(self.amount, by_left(element._right))

    def _forms(self) -> dict[str, Any]:
        amount, join = cache(self.amount), self.combine.joined
        return {
            "of_block": lambda block: reduce(join, starmap(amount, pairwise(block)), 0),
            # The memory is the last point of the block, or 0 before its first.
            "within": _Paid(0, lambda i, j: (j, i and amount(i, j))),
        }


class SizeTerm(RuleTerm):
    """A rule on the sizes of the blocks."""

    def automaton(self) -> Automaton:
        return Payments(SizeFutures(self.name, cache(self.amount), self.combine))

    def _forms(self) -> dict[str, Any]:
        amount = cache(self.amount)
        return {
            "of_size": amount,
            "on_sizes": _Paid(None, lambda _, size: (None, amount(size))),
            "of_block": lambda block: amount(len(block)),
            "within": _Paid(0, lambda size, _: (size + 1, 0), amount),
        }

    def amounts(self, element: SetPartition) -> Iterable[int]:
        return map(self.amount, map(len, element._sorted_blocks()))


class SizeScanTerm(Term):
    """A rule with a memory on the sizes of the blocks, in the order of their least points."""

    has_walk = False
    why_no_walk = "takes the blocks one at a time, which only a recursion on block sizes does"

    def _forms(self) -> dict[str, Any]:
        return {"on_sizes": Scanner(self, *self._rules)}

    def amounts(self, element: SetPartition) -> Iterator[int]:
        scanner = Scanner(self, *self._rules)
        memory = scanner.start
        for block in element._sorted_blocks():
            memory, amount = scanner.pay(memory, len(block))
            yield amount
        yield scanner.finish(memory)


class BlockTerm(RuleTerm):
    """A rule on whole blocks."""

    has_walk = False
    why_no_walk = "reads whole blocks, and only rules on blocks, arcs, sizes or the shape join that"
    place = "the block {}"

    def _forms(self) -> dict[str, Any]:
        within = _Paid((), lambda block, point: ((*block, point), 0), self.amount)
        return {"of_block": self.amount, "within": within, "is_whole": True}

    def amounts(self, element: SetPartition) -> Iterable[int]:
        return map(self.amount, map(tuple, element._sorted_blocks()))


class ShapeTerm(RuleTerm):
    """A rule on all the block sizes at once."""

    has_walk = False
    why_no_walk = "reads the shape, and only rules on blocks, arcs or sizes join that"
    place = "the shape {}"

    def _forms(self) -> dict[str, Any]:
        return {"of_shape": self.amount}

    def amounts(self, element: SetPartition) -> list[int]:
        return [self.amount(tuple(element.shape()))]


class WithinTerm(Term):
    """A rule that reads each block from left to right, with a memory of its own."""

    place = "the point {} of a block"

    def automaton(self) -> Automaton:
        return Payments(MemoryFutures.of(self.name, Scanner(self, *self._rules), self.combine))

    def _forms(self) -> dict[str, Any]:
        def of_block(block: Sequence[int]) -> int:
            return reduce(self.combine.joined, self._amounts_in(block), 0)

        return {"of_block": of_block, "within": Scanner(self, *self._rules)}

    def amounts(self, element: SetPartition) -> Iterable[int]:
        return chain.from_iterable(map(self._amounts_in, element._sorted_blocks()))

    def _amounts_in(self, block: Sequence[int]) -> Iterator[int]:
        """Yield the amounts of one block, up to the first that rejects the partition."""
        (step, memory, finish), read, most = self._rules, self.combine.read, self.combine.most
        try:
            for point in block:
                memory, value = step(memory, point)
                yield (amount := read(value))
                if type(amount) is int and amount > most:
                    return
            yield read(finish(memory)) if finish else 0
        except Exception as cause:
            yield self.failed(f"the block {tuple(block)}", cause)


# The class of the term that each public constructor makes.
_TERMS = {
    "of_vertices": ScanTerm,
    "of_arcs": ArcTerm,
    "of_block_sizes": SizeTerm,
    "scan": ScanTerm,
    "scan_block_sizes": SizeScanTerm,
    "of_blocks": BlockTerm,
    "scan_within_blocks": WithinTerm,
    "of_shape": ShapeTerm,
}


class Ruled:
    """The base of ``Statistic`` and ``Weight``: a name, and the making of a term from a rule.

    Its instances are immutable, so a copy is the object itself.
    """

    __slots__ = ("_name",)
    _home = "combinat_pmaj"  # the public module that has the class
    _called: str  # and its name there
    _name: str

    @classmethod
    def _of(cls, term: Term) -> Self:
        """Return the statistic or the weight that has just this term."""
        raise NotImplementedError

    @classmethod
    def _adapted(cls, maker: str, rule: Callable[..., Any]) -> Callable[..., Any]:
        """Return a user's rule as the library is to call it, for the constructor named ``maker``.

        The classes for Sage override this, to give the rule Sage's integers.
        """
        return rule

    @classmethod
    def _by(cls, maker: str, given: tuple[Any, ...], name: str | None, **keywords: Any) -> Self:
        """Check the arguments of the public constructor named ``maker``, and make its result.

        ``given`` is ``(rule,)``, or ``(step, start, finish)`` for a scan. The result pickles as
        that public call.
        """
        rule, *others = given
        name = name_of(function(rule, "step" if others else "the rule"), name)
        combine = keywords.get("combine", sum)
        if combine is not sum and combine is not max:
            raise ValueError(f"combine must be Python's sum or max, not {quote(combine)}")
        if others:
            _check_scan(name, *others)
        adapted = cls._adapted(maker, rule)
        rules: list[Any] = [checked(adapted), *others] if others else [adapted]
        if maker == "of_vertices":
            # A scan with no memory: the step, start, finish and ``remembers`` of a Scanner.
            rules = [lambda _, vertex: (None, adapted(vertex)), None, None, False]
        recipe = Call(Public(f"{cls._called}.{maker}", cls._home), *given, **keywords)
        return cls._of(_TERMS[maker](name, recipe, MAX if combine is max else SUM, *rules))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __hash__(self) -> int:
        return hash(self._name)

    def __repr__(self) -> str:
        return f"{self._called}({self._name!r})"


def _check_scan(name: str, start: Any, finish: Any) -> None:
    if finish is not None:
        function(finish, "finish")
    try:
        check_memory(start)
    except TypeError as cause:
        raise failure(name, "its start", cause) from None


def name_of(source: Any, name: Any) -> str:
    """Return ``name`` after checking it or, if it is None, the name of ``source``.

    The source is a statistic, a weight or a function.
    """
    if name is None:
        own = source._name if isinstance(source, Ruled) else getattr(source, "__name__", None)
        return own if isinstance(own, str) and own else quote(source)
    if not isinstance(name, str):
        raise TypeError(f"the name must be a string, not {quote(name)}")
    if not name:
        raise ValueError("the name must not be empty")
    return name
