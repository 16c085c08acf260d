"""The kinds of term that a statistic is made of: each has a value, and most an automaton.

The value on a partition and the automaton call one guarded rule, so they cannot disagree.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from types import FunctionType
from typing import Any

from .._elements.partition import SetPartition
from .._kernels.arcs import by_left
from .._support import costs
from .._support.checks import quote
from .._support.pickling import Call
from .._walk.problem.automata import Automaton, Payments
from .._walk.problem.demand import MissingField
from .._walk.problem.futures import ArcFutures, SizeFutures
from .._walk.problem.vertex import Columns, ColumnsOfTable, Vertex
from .errors import failure, whole


class Term:
    """One summand. ``recipe`` is the public call that makes it, and equal recipes are one term.

    With ``peak`` it is the greatest of 0 and its amounts, and otherwise their sum. ``method``
    is a function of a partition that gives the same value, and faster.
    """

    has_walk = True
    known_as: str | None = None  # its name in the catalogue
    template: Any = None  # if it counts the occurrences of a pattern

    def __init__(self, name: str, recipe: Call, peak: bool = False) -> None:
        self.name, self.recipe, self.peak = name, recipe, peak
        self.method: Callable[[SetPartition], Any] | None = None

    def automaton(self) -> Automaton:
        """Return an automaton that gives the amounts."""
        raise NotImplementedError

    def amounts(self, element: SetPartition) -> Iterable[int]:
        """Return the amounts on a partition."""
        raise NotImplementedError

    def combined(self, amounts: Iterable[int]) -> int:
        """Return the value that the amounts make."""
        return max([0, *amounts]) if self.peak else sum(amounts)

    def function(self) -> Callable[[SetPartition], Any]:
        """Return the fastest function from a partition to its value."""
        return self._by_rule if self.method is None else self.method

    def _by_rule(self, element: SetPartition) -> int:
        return self.combined(self.amounts(element))

    def work(self, points: int) -> int:
        """Estimate the operations for the value on one partition."""
        compiled = self.method is not None and not isinstance(self.method, FunctionType)
        return costs.KERNEL_CALL if compiled else costs.RULE_CALL * points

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
    """Any function of a whole partition. It has no walk."""

    has_walk = False

    def __init__(self, name: str, recipe: Call, function: Callable[[SetPartition], Any]) -> None:
        super().__init__(name, recipe)
        self.method = function

    def work(self, points: int) -> int:
        return costs.FUNCTION_CALL


class Scanner(Automaton):
    """A user's ``step`` and ``finish``, guarded."""

    def __init__(
        self,
        name: str,
        step: Callable[[Any, Vertex], Any],
        start: Hashable,
        finish: Callable[[Any], Any] | None,
        remembers: bool,
    ) -> None:
        self.name, self._step, self.start, self._finish = name, step, start, finish
        self._remembers = remembers

    def most_memories(self, tallest: int) -> int | None:
        return None if self._remembers else 1

    def transition(self, memory: Any, vertex: Vertex) -> tuple[Hashable, int]:
        try:
            result = self._step(memory, vertex)
            if not isinstance(result, tuple | list) or len(result) != 2:
                raise TypeError(f"step must return a memory and an amount, not {quote(result)}")
            return hashable(result[0]), whole(result[1])
        except MissingField:
            raise
        except Exception as cause:
            raise failure(self.name, vertex._place(), cause) from cause

    def finish(self, memory: Any) -> int:
        try:
            return 0 if self._finish is None else whole(self._finish(memory))
        except Exception as cause:
            raise failure(self.name, f"the last memory, {quote(memory)}", cause) from cause


def hashable(memory: Any) -> Hashable:
    """Return a memory, or say why a walk cannot keep it."""
    try:
        hash(memory)
    except TypeError as error:
        raise TypeError(
            f"a memory must be hashable, as a tuple or a frozenset is, but {quote(memory)} "
            f"is not ({error})"
        ) from None
    kept: Hashable = memory
    return kept


class ScanTerm(Term):
    """A rule on the vertices from left to right, which may have a memory."""

    def __init__(
        self,
        name: str,
        recipe: Call,
        peak: bool,
        step: Callable[[Any, Vertex], Any],
        start: Hashable = None,
        finish: Callable[[Any], Any] | None = None,
        remembers: bool = True,
    ) -> None:
        super().__init__(name, recipe, peak)
        self._parts = step, start, finish, remembers

    def automaton(self) -> Scanner:
        return Scanner(self.name, *self._parts)

    def amounts(self, element: SetPartition) -> list[int]:
        return self.amounts_along(ColumnsOfTable(element._right), element.size())

    def amounts_along(self, columns: Columns, points: int) -> list[int]:
        """Return the amounts on the vertices whose fields are in the columns."""
        scanner, amounts = self.automaton(), []
        memory = scanner.start
        for point in range(1, points + 1):
            memory, amount = scanner.transition(memory, Vertex(columns, point))
            amounts.append(amount)
        return [*amounts, scanner.finish(memory)]


class ArcTerm(Term):
    """A rule on the arcs."""

    def __init__(
        self, name: str, recipe: Call, peak: bool, rule: Callable[[int, int], Any]
    ) -> None:
        super().__init__(name, recipe, peak)
        self._rule = rule

    def amount(self, i: int, j: int) -> int:
        """Return the amount of one arc."""
        try:
            return whole(self._rule(i, j))
        except Exception as cause:
            raise failure(self.name, f"the arc ({i}, {j})", cause) from cause

    def automaton(self) -> Automaton:
        return Payments(ArcFutures(self.name, self.amount, self.peak))

    def amounts(self, element: SetPartition) -> list[int]:
        return [self.amount(i, j) for i, j in by_left(element._right)]


class SizeTerm(Term):
    """A rule on the sizes of the blocks."""

    def __init__(self, name: str, recipe: Call, peak: bool, rule: Callable[[int], Any]) -> None:
        super().__init__(name, recipe, peak)
        self._rule = rule

    def amount(self, size: int) -> int:
        """Return the amount of one block."""
        try:
            return whole(self._rule(size))
        except Exception as cause:
            raise failure(self.name, f"the block size {size}", cause) from cause

    def automaton(self) -> Automaton:
        return Payments(SizeFutures(self.name, cache(self.amount), self.peak))

    def amounts(self, element: SetPartition) -> list[int]:
        return [self.amount(len(block)) for block in element._sorted_blocks()]
