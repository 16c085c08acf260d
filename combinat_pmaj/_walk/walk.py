"""The walk: from any state, the links that lead on.

*Position* p is the moment after p steps, so the vertex v lies between the positions 2v - 2
and 2v. The paths say which types a vertex may have, the reading lists the choices, and the
automata say what each choice adds. From the position 2n, one more link leads to the end.

Links are worked out once. Unless a rule reads ``point`` or has tags, they serve at every
position where the same types are allowed.

>>> from combinat_pmaj._walk.walk import *
>>> from combinat_pmaj._walk.paths import Paths
>>> walk = Walk(Problem("all partitions of [4]", Paths(4)))
>>> [link] = walk.links(0, walk.start)  # the point 1 starts a block,
>>> [(step.choice, step.target.height) for step in walk.links(1, link.target)]  # and may go on
[(-1, 0), (0, 1)]
"""

from collections.abc import Callable, Hashable, Sequence, Set
from functools import cache
from itertools import groupby
from operator import attrgetter
from typing import Any, TypeVar

from .._support import costs
from .halves import FieldWanted, Half, halves_of
from .links import END, Link, Runs, State, joined
from .meter import Meter
from .paths import Types
from .problem import Problem
from .readings import FLAT, Option
from .tags import reading_for

_OF_THE_OUTLINE = "descents", "word"
Result = TypeVar("Result")


@cache
def _by_first_half(types: Types) -> list[tuple[bool, tuple[bool, ...]]]:
    """Return each value that ``closes`` may take, with those that ``opens`` may then take."""
    return [
        (closes, tuple([t.opens for t in group]))
        for closes, group in groupby(sorted(types), attrgetter("closes"))
    ]


class Walk:
    """The states of a problem, in which each automaton is given its set of ``fields``.

    ``links`` raises ``FieldWanted`` if an automaton reads any other.
    """

    def __init__(
        self, problem: Problem, fields: Sequence[Set[str]] | None = None, meter: Meter | None = None
    ) -> None:
        self.problem, self.paths, self.automata = problem, problem.paths, problem.automata()
        self.fields = [automaton.reads for automaton in self.automata] if fields is None else fields
        self.meter, self.runs = meter or Meter(), Runs()
        read = {field for each in self.fields for field in each} - {"paid"}
        rules = [automaton.futures for automaton in self.automata if automaton.futures]
        self.reading = reading_for(read, rules, self.paths.n, self.meter)
        self.varies_with_point = "point" in read or bool(rules)

        self._first, self._second, self._all = halves_of(problem, self.fields, self.meter)
        self._looked_back = [field for field in _OF_THE_OUTLINE if field in read]
        self._carried = [f for f in ("closes", *_OF_THE_OUTLINE) if f in self._second.fields]
        self.is_carrying = bool(self._carried)  # so the middle of a vertex has more states
        self._conditions = problem.all_conditions()
        self._states: dict[Any, State] = {}
        self._links: dict[tuple[State, Types | None], Sequence[Link]] = {}
        self.start = State(0, self.reading.blank, tuple([a.start for a in self.automata]))
        self._states[0, self.reading.blank, self.start.memories, (), ()] = self.start

    def links(self, position: int, state: State) -> Sequence[Link]:
        """Return the links from a state at a position, in order of choice."""
        point = position // 2 + 1
        if point > self.paths.n:
            amounts = self._all.last_amounts(state.memories)
            return [] if amounts is None else [Link(FLAT, END, self.runs.of(amounts))]
        types = None if state.endings else self.paths.types(point, state.height)
        links = self._links.get((state, types))
        if links is None:
            if types is None:
                links = self._second_half(state, point)
            else:
                links = self._first_half(state, point, types)
            self.meter.worked += costs.LINK_STEPS * len(links)
            if not self.varies_with_point:
                self._links[state, types] = links
        return links

    def can_finish(self, position: int, state: State) -> bool:
        """Tell whether no condition rules out a state between two vertices."""
        left = self.paths.n - position // 2
        for condition, memory in zip(self._conditions, state.memories):
            if not condition.can_finish(memory, state.height, left):
                return False
        return True

    def _first_half(self, state: State, point: int, types: Types) -> Sequence[Link]:
        reading, outline = self.reading, state.outline
        facts: dict[str, Any] = {"point": point}
        for field in self._looked_back:
            facts[field] = reading.before(outline, field)
        links: list[Link] = []
        for closes, endings in _by_first_half(types):
            height = state.height - closes
            facts["closes"], facts["height"] = closes, height
            seen = tuple(map(facts.get, self._carried)) if self._carried else ()
            options = (
                reading.closings(outline, point) if closes else [reading.starting(outline, point)]
            )
            links += self._follow(self._first, state, facts, options, height, seen, endings)
        return links

    def _second_half(self, state: State, point: int) -> Sequence[Link]:
        reading, outline, height = self.reading, state.outline, state.height
        facts: dict[str, Any] = {"point": point, "height": height}
        if self._carried:
            facts.update(zip(self._carried, state.seen))
        links: list[Link] = []
        for opens in state.endings:
            facts["opens"] = opens
            options = (
                reading.openings(outline, height, point)
                if opens
                else [reading.ending(outline, point)]
            )
            links += self._follow(self._second, state, facts, options, height + opens, (), ())
        return links

    def _follow(
        self,
        half: Half,
        state: State,
        facts: dict[str, Any],
        options: Sequence[Option],
        height: int,
        seen: tuple[Hashable, ...],
        endings: tuple[bool, ...],
    ) -> Sequence[Link]:
        """Return the links for the options that no automaton rejects."""
        self.meter.worked += self.reading.steps_per_option * len(options)
        links, states, run_of = [], self._states, self.runs.of
        for option, outcome in zip(options, half.outcomes(state.memories, facts, options)):
            if outcome is not None:
                parts = height, option.after, outcome.memories, seen, endings
                target = states.get(parts)
                if target is None:
                    target = states.setdefault(parts, State(*parts))
                    self.meter.worked += costs.STATE_STEPS
                links.append(Link(option.choice, target, run_of(outcome.amounts, option.count)))
        return joined(links, self.runs) if len(links) > 1 else links


def with_fields_on_demand(problem: Problem, meter: Meter, use: Callable[[Walk], Result]) -> Result:
    """Use a walk, and start again with each further field that an automaton turns out to read."""
    fields = [automaton.reads for automaton in problem.automata()]
    while True:
        try:
            return use(Walk(problem, fields, meter))
        except FieldWanted as wanted:
            fields[wanted.index] |= {wanted.field}
