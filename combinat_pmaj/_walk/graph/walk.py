"""The walk: from the states at one position, the layer of links that lead on.

The paths say which heights may be reached, the reading lists the moves, and the automata say
what each adds. A state is a frontier with a memory for each automaton, and has a number. Its links
are worked out once, and serve at every position until the moves or the transitions change.

>>> from combinat_pmaj._walk.graph.walk import START, Walk
>>> from combinat_pmaj._walk.problem.paths import Paths
>>> from combinat_pmaj._walk.problem.totals import Problem
>>> walk = Walk(Problem("all partitions of [4]", Paths(4)))
>>> [(choice, within, run)] = walk.links(0, START)  # the point 1 starts a block,
>>> [(choice, walk.height(state)) for choice, state, run in walk.links(1, within)]  # and may go on
[(-1, 0), (0, 1)]
"""

from collections.abc import Callable, Sequence, Set
from functools import partial
from itertools import product
from math import inf
from operator import mul
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from ..._kernels.states import STRUCK, Link, Numbering, States
from ..._support.memo import Memo
from ..problem.automata import Automaton
from ..problem.demand import Demand, with_fields_on_demand
from ..problem.tags import Tags, TagWord
from ..problem.totals import Problem
from ..readings import READINGS, NoReading, reading_for
from ..readings.bags import Bags
from ..readings.base import FLAT, BySlots, Reading
from .bounds import Bound, of_avoiders, under_ceiling
from .frontiers import Frontiers
from .layers import Layer, Run, Vector
from .readers import PaymentReader, Reader, VertexReader

START = 0  # the state before the first vertex
Result = TypeVar("Result")


class Clash(Exception):
    """No reading knows some ``fields`` together. For each automaton it has those that it reads."""

    def __init__(
        self, fields: Sequence[str], readers: Sequence[tuple[Automaton, Set[str]]], usual: bool
    ) -> None:
        self.fields, self.readers = fields, readers
        self.usual = usual  # all the usual readings were tried, and not only those for patterns


class Walk:
    """The states of a problem, in which each automaton is given the fields of its demand."""

    def __init__(self, problem: Problem, demands: Sequence[Demand] | None = None) -> None:
        self.problem, automata = problem, problem.automata()
        self.demands = [Demand(set()) for _ in automata] if demands is None else demands
        self.tags = {
            a: Tags(a.futures.at_most(problem.most_of(a)), problem.paths)
            for a in automata
            if a.futures
        }
        self.automata, self.reading = self._best_forms(automata)
        self.readers = list(map(self._reader, self.automata, self.demands))
        self.paths = self.reading.over(problem.paths) or problem.paths
        self.frontiers = Frontiers(self.reading, self.paths.allowed, self.readers)
        runs = Numbering()
        self.runs: list[Run] = runs.things
        self._run_numbers = Memo(partial(_run_number, runs, problem.coefficients()))
        machines = [reader.machine for reader in self.readers]
        self.states = States(
            machines, self.frontiers.numbering, self.frontiers.moves, self._run_numbers
        )
        self.bounds = self._bounds()
        self.states.bounds.extend(self.bounds)
        self.lookouts = [  # the conditions that can see a dead end
            k
            for k, automaton in enumerate(self.automata)
            if self.paths.must_close and type(automaton).can_finish is not Automaton.can_finish
        ]
        self._point = 0
        self._links = WeakKeyDictionary[Reading, dict[int, list[Link]]]()  # a reading may recur
        self.changes = 0  # how often the links have changed

    def _best_forms(self, automata: Sequence[Automaton]) -> tuple[Sequence[Automaton], Reading]:
        """Take of each automaton the form that lets the reading know the fewest fields."""
        found, clashes = [], []
        for forms in product(*[(automaton, *automaton.others) for automaton in automata]):
            try:
                found.append((forms, self._reading(forms)))
            except Clash as clash:
                clashes.append(clash.with_traceback(None))
        if not found:  # a rule with several forms is blamed only if no other can be
            clashes.sort(key=lambda clash: len(clash.fields), reverse=True)
            raise min(clashes, key=lambda c: sum([self._has_choice(a) for a, _ in c.readers]))
        return min(found, key=lambda pair: len(pair[1].knows))

    def _has_choice(self, form: Automaton) -> bool:
        return bool(form.others) or form not in self.problem.automata()

    def _reading(self, forms: Sequence[Automaton]) -> Reading:
        """Rules with tags take bags, unless something reads the order of the open arcs."""
        read = [(form, form.reads | demand.asked) for form, demand in zip(forms, self.demands)]
        fields = {name for _, names in read for name in names}
        among = self.problem.readings
        if any(form.follows_line for form in forms):
            among = [reading for reading in among or READINGS if reading.shows_ages()]
        if self.tags and not among and fields <= Bags.knows:
            return Bags(list(self.tags.values()))
        try:
            return reading_for(
                fields | TagWord.reads if self.tags else fields, self.problem.paths, among
            )
        except NoReading as error:
            readers = [(form, own) for form, names in read if (own := names & {*error.fields})]
            raise Clash(error.fields, readers, usual=not among) from None

    def _bounds(self) -> list[Bound]:
        """Return one for each ceiling, and then one for all the patterns that are avoided."""
        numberings, reading = (self.frontiers.numbering, self.states.numbering), self.reading
        bounds = [under_ceiling(c, reading, *numberings, self.runs) for c in self.problem.ceilings]
        avoiders = {k: r for k, r in enumerate(self.readers) if r.automaton.is_hereditary}
        if reading.line and any(reader.automaton.follows_line for reader in avoiders.values()):
            bounds.append(of_avoiders(avoiders, reading.line, *numberings))
        return bounds

    def has_dropped(self) -> bool:
        """Tell whether a bound may have left out some paths."""
        bounded = (self.problem.most_of(automaton) < inf for automaton in self.tags)
        return self.states.has_dropped or any(bounded)

    def _reader(self, automaton: Automaton, demand: Demand) -> Reader:
        if isinstance(self.reading, Bags) and automaton in self.tags:
            return PaymentReader(automaton, list(self.tags).index(automaton))
        line = self.reading.line or BySlots.line  # if it does not know that, it is asked for it
        if automaton in self.tags:
            automaton = TagWord(automaton, self.tags[automaton], line)
        elif automaton.follows_line:
            automaton = automaton.in_line(line)
        demand.fields = demand.asked | automaton.reads
        return VertexReader(automaton, demand)

    def layer(
        self, position: int, states: list[int], checkpoint: Callable[[], None]
    ) -> tuple[Layer, list[int]]:
        """Return the layer from some states, and the states that it reaches."""
        self._go_to(position)
        columns, reached = self.states.layer(states, *self.paths.heights(position + 1), checkpoint)
        return Layer(len(states), *columns), reached

    def links(self, position: int, state: int) -> list[Link]:
        """Return the choice, the target and the run of each link from one state."""
        self._go_to(position)
        return self.states.links(state, *self.paths.heights(position + 1))

    def _go_to(self, position: int) -> None:
        point = position // 2 + 1
        if point != self._point:
            changed = [reader.go_to(point) for reader in self.readers]
            if self.frontiers.go_to(point) or any(changed):
                if any(changed):
                    self._links.clear()
                self.states.use(self._links.setdefault(self.frontiers.reading, {}))
                self.changes += 1
            self._point = point

    def exits(self, states: list[int]) -> Layer:
        """Return the links by which a partition ends at some states, with its last amounts."""
        links = []
        for source, state in enumerate(states):
            if state != STRUCK and self._may_end(state):
                amounts = self._last_amounts(state)
                if amounts is not None:
                    links.append((source, FLAT, 0, self._run_numbers[amounts, 1, None]))
        return Layer.of(len(states), links)

    def _may_end(self, state: int) -> bool:
        _, height, outline = self._frontier(state)
        return not (height and self.paths.must_close) and self.reading.accepts(outline)

    def _last_amounts(self, state: int) -> Vector | None:
        amounts = []
        for reader, memory in zip(self.readers, self.states.numbering.things[state]):
            amount = reader.automaton.finish(reader.machine.memories.things[memory])
            if amount is None:
                return None
            amounts.append(amount)
        return tuple(amounts)

    def can_finish(self, position: int, state: int) -> bool:
        """Tell whether no condition rules out a state between two vertices."""
        height, left = self.height(state), self.paths.n - position // 2
        numbers = self.states.numbering.things[state]
        for k in self.lookouts:
            reader = self.readers[k]
            memory = reader.machine.memories.things[numbers[k]]
            if not reader.automaton.can_finish(memory, height, left):
                return False
        return True

    def height(self, state: int) -> int:
        """Return the number of open arcs."""
        height: int = self._frontier(state).height
        return height

    def _frontier(self, state: int) -> Any:
        return self.frontiers.numbering.things[self.states.numbering.things[state][-1]]


def _run_number(
    runs: Numbering, coefficients: Sequence[Vector], key: tuple[Vector, int, Vector | None]
) -> int:
    """Turn a run in the amounts of the automata into one in those of the totals."""
    amounts, length, slopes = key

    def in_totals(vector: Vector) -> Vector:
        return tuple([int(sum(map(mul, row, vector))) for row in coefficients])

    return runs.number(Run(in_totals(amounts), length, in_totals(slopes or ())))


def with_walk(problem: Problem, use: Callable[[Walk], Result]) -> Result | Clash:
    """Use the walk of a problem, with as many fields as its automata turn out to read."""

    def attempt(demands: Sequence[Demand]) -> Result | Clash:
        try:
            walk = Walk(problem, demands)
        except Clash as clash:
            return clash.with_traceback(None)
        return use(walk)

    return with_fields_on_demand([set() for _ in problem.automata()], attempt)
