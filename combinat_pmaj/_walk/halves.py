"""Steps all the automata of a problem through one half of a vertex.

An automaton steps as soon as the fields that it reads are known: in the first half of the
vertex if it can, and otherwise in the second. One with tags steps in both, since both pay.
What the automata make of a vertex is remembered, so a rule is called once for each memory and
each set of values that it can tell apart.

>>> from combinat_pmaj._walk.halves import *
>>> from combinat_pmaj._walk.automata import BlockCount
>>> from combinat_pmaj._walk.paths import Paths
>>> problem = Problem("two blocks", Paths(4, conditions=[BlockCount(2)]))
>>> first, second, _ = halves_of(problem, [{"closes"}], Meter())
>>> [outcome] = first.outcomes((2,), {"point": 1, "closes": False}, [Option(-1, None)])
>>> outcome.memories
(1,)
"""

from collections.abc import Callable, Hashable, Sequence, Set
from functools import partial
from operator import attrgetter
from typing import Any

from .._support import costs
from .automata import Automaton
from .meter import Meter
from .problem import Problem
from .readings import Option, Vector
from .vertex import FIRST_HALF, KnownFields, Vertex

Memories = tuple[Hashable, ...]  # one for each automaton
_OF_AN_OPTION = "slot", "gain", "diagram", "paid"  # the other fields are the same for all options
_MOST_REMEMBERED = 100_000  # past this, the memories are too many to come again


class FieldWanted(Exception):
    """The automaton with this index has read a field that the walk did not give it."""

    def __init__(self, index: int, field: str) -> None:
        self.index, self.field = index, field


Requests = list[tuple[int, str]]  # for missing fields, each with the index of its automaton


class Outcome:
    """The memories after a step, and what it adds to each total."""

    __slots__ = ("amounts", "memories")

    def __init__(self, memories: Memories, amounts: Vector) -> None:
        self.memories, self.amounts = memories, amounts


class Reader:
    """An automaton at its place in a problem."""

    def __init__(self, problem: Problem, index: int, fields: Set[str], wanted: Requests) -> None:
        automata = problem.automata()
        self.automaton, self.index, self.fields = automata[index], index, fields
        self.tag_index = sum(earlier.futures is not None for earlier in automata[:index])
        self.coefficients = coefficients(problem, self.automaton)
        self.report = partial(_report, wanted, index)


def _report(wanted: Requests, index: int, field: str) -> None:
    wanted.append((index, field))


def coefficients(problem: Problem, automaton: Automaton) -> Vector:
    """Return the coefficient of an automaton in each total."""
    return tuple(
        [sum([c for c, part in total.parts if part is automaton]) for total in problem.totals]
    )


class Half:
    """The automata that step in one half of a vertex. ``fields`` is what they read."""

    def __init__(
        self, readers: Sequence[Reader], totals: int, wanted: Requests, meter: Meter
    ) -> None:
        self._readers, self._zero, self._wanted, self._meter = readers, (0,) * totals, wanted, meter
        self.fields = {field for reader in readers for field in reader.fields}
        self._shared = sorted(self.fields.difference(_OF_AN_OPTION))
        own = self.fields.intersection(_OF_AN_OPTION)
        self._view: Callable[[Option], Any] = attrgetter(*own) if own else lambda _: None
        self._known: dict[Any, dict[Any, Outcome | None]] = {}
        self._remembered = 0

    def outcomes(
        self, memories: Memories, facts: dict[str, Any], options: Sequence[Option]
    ) -> list[Outcome | None]:
        """Return the outcome of each option, or None where an automaton rejects it.

        ``facts`` has the point, and the fields that are the same for all the options.
        """
        if not self._readers:
            return [Outcome(memories, self._zero)] * len(options)
        if self._remembered > _MOST_REMEMBERED:
            self._known, self._remembered = {}, 0
        known = self._known.setdefault((memories, *map(facts.get, self._shared)), {})
        outcomes = []
        for option in options:
            view = self._view(option)
            if view not in known:
                known[view] = self._outcome(memories, facts, option)
                self._remembered += 1
            outcomes.append(known[view])
        return outcomes

    def _outcome(self, memories: Memories, facts: dict[str, Any], option: Option) -> Outcome | None:
        self._meter.worked += costs.EVALUATION_STEPS * len(self._readers)
        after, amounts, point = list(memories), self._zero, facts["point"]
        for reader in self._readers:
            values = {f: facts[f] if f in facts else getattr(option, f) for f in reader.fields}
            if "paid" in values:
                values["paid"] = option.paid[reader.tag_index]
            vertex = Vertex(KnownFields(values, point, reader.report), point)
            step = self._watching(reader.automaton.step, memories[reader.index], vertex)
            if step is None:
                return None
            after[reader.index], amount = step
            if amount:
                amounts = tuple([a + c * amount for a, c in zip(amounts, reader.coefficients)])
        return Outcome(tuple(after), amounts)

    def last_amounts(self, memories: Memories) -> Vector | None:
        """Return what these automata add after the last vertex, or None if one rejects."""
        amounts = self._zero
        for reader in self._readers:
            amount = self._watching(reader.automaton.finish, memories[reader.index])
            if amount is None:
                return None
            amounts = tuple([a + c * amount for a, c in zip(amounts, reader.coefficients)])
        return amounts

    def _watching(self, method: Callable[..., Any], *arguments: Any) -> Any:
        """Call an automaton. If it read a missing field, whatever it made of that is void."""
        try:
            result = method(*arguments)
        except Exception:
            if not self._wanted:
                raise
        if self._wanted:
            raise FieldWanted(*self._wanted[0])
        return result


def halves_of(
    problem: Problem, fields: Sequence[Set[str]], meter: Meter
) -> tuple[Half, Half, Half]:
    """Return the automata of the first half, those of the second, and all of them."""
    wanted: Requests = []
    readers = [Reader(problem, index, read, wanted) for index, read in enumerate(fields)]
    first = [r for r in readers if r.fields <= {*FIRST_HALF, "paid"}]
    second = [r for r in readers if r not in first or "paid" in r.fields]
    totals = len(problem.totals)
    return (
        Half(first, totals, wanted, meter),
        Half(second, totals, wanted, meter),
        Half(readers, totals, wanted, meter),
    )
