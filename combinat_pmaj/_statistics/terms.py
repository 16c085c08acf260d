"""The kinds of term in statistics and weights: each has a value, and most an automaton.

The value on a partition and the automaton call one guarded rule, so they cannot disagree.

What statistics and weights share: a name, and the ways to make a term of a user's rule.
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

_FAILED = object()  # the memory of a scan after a failure that was excused


class Known(Flag):
    """What the catalogue states about a named statistic. A test checks each by enumeration."""

    NOTHING = 0
    MIRROR = auto()  # reflection keeps its value
    TURN_OF_MATCHINGS = auto()  # rotation keeps it, if no block has more than two points
    TURN = auto()  # rotation always keeps it


class Term:
    """One rule. ``recipe`` is the public call that makes it, and equal recipes are one term.

    ``combine`` makes a value of its amounts. ``method`` is a function of a partition that gives
    the same value, and faster.
    """

    has_walk = True
    why_no_walk = (
        "is a plain function, and no rule. It must be called on every element, unless you write it "
        "with Statistic.of_arcs or another maker of rules"
    )
    place = "the block size {}"  # names the input of its rule in an error
    known_as: str | None = None  # its name in the catalogue
    known = Known.NOTHING  # and what is stated there
    template: Any = None  # if it counts the occurrences of a pattern
    search: Search | None = None  # if that is how it finds them
    others: Sequence["Term"] = ()  # more rules for its value, which read other things
    on_failure: Callable[[Exception], int] | None = None  # gives an amount for a failure, or raises
    original: "Term | None" = None  # the same with no excuse, which serves on single elements

    def __init__(self, name: str, recipe: Call, combine: Combine = SUM, *rules: Any) -> None:
        self.name, self.recipe, self.combine, self._rules = name, recipe, combine, rules
        self.method: Callable[[SetPartition], Any] | None = None

    @property
    def peak(self) -> bool:
        """Whether it is a maximum."""
        return isinstance(self.combine, Greatest)

    @property
    def is_users(self) -> bool:
        """Whether it calls a function of the user's."""
        return not (self.known_as or self.template)

    def strict(self) -> "Term":
        """Return the term that raises each failure of its rule."""
        return self.original or self

    def failed(self, place: str, cause: Exception) -> int:
        """Raise the error for a failure of its rule, unless that is excused."""
        error = failure(self.name, place, cause)
        error.__cause__ = cause
        if self.on_failure is None or not isinstance(error, StatisticError):
            raise error
        return self.on_failure(error)

    def automaton(self) -> Automaton:
        """Return an automaton that gives the amounts."""
        raise NotImplementedError

    def amounts(self, element: SetPartition) -> Iterable[int]:
        """Return the amounts on a partition."""
        raise NotImplementedError

    def function(self) -> Callable[[SetPartition], Any]:
        """Return the fastest function from a partition to its value, for one batch of them."""
        return self.strict()._by_rule() if self.method is None else self.method

    def _by_rule(self) -> Callable[[SetPartition], Any]:
        return lambda element: self.combine.total(self.amounts(element))

    def on_blocks(self) -> BlockRule:
        """Return it in each form that it or one of its other rules has, for the recursions."""
        forms = {key: x for rule in (*self.others, self) for key, x in rule._forms().items()}
        return BlockRule(self.name, self.combine.most, self.combine.joined, **forms)

    def _forms(self) -> dict[str, Any]:
        return {}

    def changed(self, **attributes: Any) -> "Term":
        """Return a copy with other attributes."""
        term = object.__new__(type(self))
        vars(term).update(vars(self), **attributes)
        return term

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Term) and self.recipe == other.recipe)

    def __hash__(self) -> int:
        return hash(self.recipe)


class FunctionTerm(Term):
    """Any function of a whole partition. In a statistic it is the ``method``, with any values."""

    has_walk = False

    def amounts(self, element: SetPartition) -> list[int]:
        return [self.combine.read(self._rules[0](element))]


class Scanner(Automaton):
    """A user's ``step`` and ``finish``, guarded. It reads vertices, or is paid sizes."""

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
        except MissingField:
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
        """Those that it reads on a partition with every type of vertex."""
        columns = ColumnsOfTable((0, 3, 4, 6, 0, 0, 0))
        list(self.steps(columns, 6))
        return frozenset(columns)

    def steps(self, columns: Columns, points: int) -> Iterator[tuple[Hashable, int]]:
        """Yield the memory and the amount after each vertex and the finish, up to a factor 0."""
        scanner = self.automaton()
        step = scanner.start, 0
        for point in range(1, points + 1):
            yield (step := scanner.transition(step[0], Vertex(columns, point)))
            if self.combine.is_last(step[1]):
                return
        yield None, scanner.finish(step[0])


class _KnownSteps:
    """Remembers what a rule gave for each memory and fields, since the next partition is alike."""

    def __init__(self, term: ScanTerm) -> None:
        self._term, self._start = term, term.automaton().start
        self._fields: list[str] = []  # all that the rule has read so far
        self._steps: dict[tuple[Hashable, Hashable], tuple[Hashable, int]] = {}
        self._last: tuple[ColumnsOfTable, int, list[tuple[Hashable, int]]] | None = None

    def value(self, element: SetPartition) -> Any:
        """Look each step up, or else follow the rule. A partition is learnt when the next comes."""
        if self._last:
            self._learn(*self._last)
        columns, points = ColumnsOfTable(element._right), element.size()
        memory, amounts = self._start, []
        try:
            for view in self._views(columns, points):
                memory, amount = self._steps[memory, view]
                amounts.append(amount)
        except KeyError:
            if not (amounts and self._term.combine.is_last(amounts[-1])):
                self._last = columns, points, (steps := list(self._term.steps(columns, points)))
                amounts = [amount for _, amount in steps]
        return self._term.combine.total(amounts)

    def _views(self, columns: ColumnsOfTable, points: int) -> list[Hashable]:
        """Return the fields of each vertex, and then None for the finish."""
        views = [*zip(*[columns[name] for name in self._fields])] or [()] * (points + 1)
        return [*views[1:], None]

    def _learn(
        self, columns: ColumnsOfTable, points: int, steps: list[tuple[Hashable, int]]
    ) -> None:
        if len(columns) > len(self._fields):
            self._fields, self._steps = list(columns), {}
        memories = [self._start, *[memory for memory, _ in steps]]
        self._steps.update(zip(zip(memories, self._views(columns, points)), steps))
        self._last = None


class _Paid(Automaton):
    """An automaton that is paid points or sizes, and whose functions need no guard."""

    def __init__(self, start: Hashable, pay: Any, finish: Any = lambda _: 0) -> None:
        vars(self).update(start=start, pay=pay, finish=finish)


class RuleTerm(Term):
    """A rule with no memory."""

    def amount(self, *arguments: Any) -> Any:
        """Return that of one arc, one block or one shape."""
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
    """The base of ``Statistic`` and ``Weight``. They never change."""

    __slots__ = ("_name",)
    _home = "combinat_pmaj"  # the public module that has the class
    _called: str  # and its name there
    _name: str

    @classmethod
    def _of(cls, term: Term) -> Self:
        raise NotImplementedError

    @classmethod
    def _adapted(cls, maker: str, rule: Callable[..., Any]) -> Callable[..., Any]:
        """Return a user's rule as the library is to call it."""
        return rule

    @classmethod
    def _by(cls, maker: str, given: tuple[Any, ...], name: str | None, **keywords: Any) -> Self:
        """Carry out the public constructor of this name. The result pickles as that call."""
        rule, *others = given
        name = name_of(function(rule, "step" if others else "the rule"), name)
        combine = keywords.get("combine", sum)
        if combine is not sum and combine is not max:
            raise ValueError(f"combine must be Python's sum or max, not {quote(combine)}")
        if others:
            _check_scan(name, *others)
        adapted = cls._adapted(maker, rule)
        rules = [checked(adapted), *others] if others else [adapted]
        if maker == "of_vertices":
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
    """Return the name that is given, or else that of a statistic, a weight or a function."""
    if name is None:
        own = source._name if isinstance(source, Ruled) else getattr(source, "__name__", None)
        return own if isinstance(own, str) and own else quote(source)
    if not isinstance(name, str):
        raise TypeError(f"the name must be a string, not {quote(name)}")
    if not name:
        raise ValueError("the name must not be empty")
    return name
