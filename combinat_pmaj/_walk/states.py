"""The states of a walk, and the links that lead from each to the next.

The paths say which heights may be reached, the reading lists the moves, and the automata say what
each move adds. A *state* is a frontier together with a memory for each automaton. It has a number,
and is stored as the numbers of its memories followed by that of its frontier. The file has four
parts.

Readers
    A *reader* is an automaton at its place in a walk. It knows in which half of a vertex the
    automaton acts, and what the automaton is shown of a move.
Frontiers
    A *frontier* is the part of a state that belongs to the path and the reading: the height, and
    the reading's *outline* of the open arcs. Its moves do not depend on the memories, so they are
    listed once for all its states.
Bounds
    A state *owes* what every way to finish from it must still add. It is dead if it owes more
    than a level allows. For avoided patterns, a state owes an occurrence if its open arcs cannot
    be closed without one. For the genus, the reading says how many handles are still to come. A
    rule on arcs or on block sizes needs no bound, since an open arc pays the least of its future
    at once. A bound need not be sharp, but it must be sound: a live state that is lost is a wrong
    count, which no check of totals can see.
The state space
    ``StateSpace`` chooses the reading, and puts the rest together. The links of a state are worked
    out once, and serve at every position until the moves or the transitions change.

Here are the links of the first vertex. The choice -1 means that no arc closes, or that none opens:

>>> from combinat_pmaj._walk.states import START, StateSpace
>>> from combinat_pmaj._walk.problem import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> space = StateSpace(Problem("all partitions of [4]", Paths(4)))
>>> [(choice, within, run)] = space.links(0, START)  # the point 1 starts a block,
>>> [(choice, space.height(state)) for choice, state, run in space.links(1, within)]  # and goes on
[(-1, 0), (0, 1)]
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from functools import partial
from itertools import product
from math import inf
from operator import itemgetter, mul
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from .._kernels.states import STRUCK, Link, Machine, Moves, Numbering, States
from .._support.memo import Memo
from .automata import Automaton
from .graph import Layer, Run, Vector
from .problem import MonotoneTotal, Problem, Types
from .readings import READINGS, NoReading, reading_for
from .readings.bags import Bags
from .readings.base import FLAT, PATH_FIELDS, BySlots, Move, Reading
from .tags import Tags, TagWord
from .vertex import FIELDS, FIRST_HALF, SECOND_HALF, Demand, Vertex, with_fields_on_demand


class Reader:
    """An automaton at its place in a walk.

    The automaton acts in the ``halves`` of each vertex, and is given the ``fields``. From all that
    is known of a move, ``view`` picks what the automaton can see. So its ``machine`` has to call it
    only once for each memory and each view. ``symbols`` turns a view into the argument of that
    call.
    """

    fields: Set[str]
    halves: Sequence[int]
    view: Callable[[Mapping[str, Any]], Hashable]  # takes the fields by name, and the "move"

    def __init__(self, automaton: Automaton, symbols: Mapping[Any, Any]) -> None:
        self.automaton, self.machine = automaton, Machine(automaton.start, symbols)

    def go_to(self, point: int) -> bool:
        """Act at this point from now on. Tell whether the transitions may have changed."""
        return False


class VertexReader(Reader):
    """The reader of an automaton on vertices. It acts in the first half, if its fields allow."""

    def __init__(self, automaton: Automaton, demand: Demand) -> None:
        self.fields, names = demand.fields, sorted(demand.fields)
        self.halves = [max([FIELDS[name].half for name in names], default=FIRST_HALF)]
        self.view = itemgetter(*names) if names else lambda _: ()
        self._point = [0]
        self._vertices = Memo(partial(_vertex, demand, names, self._point))
        super().__init__(automaton, self._vertices)
        self.machine.use(automaton.transition)

    def go_to(self, point: int) -> bool:
        self._point[0] = point
        self._vertices.clear()  # so that an error names the right point
        automaton = self.automaton.at(point)
        if automaton is self.automaton and "point" not in self.fields:
            return False
        self.automaton = automaton
        self.machine.use(automaton.transition)
        return True


def _vertex(demand: Demand, names: list[str], point: list[int], view: Any) -> Vertex:
    """Return the vertex that has a view as its fields. ``point[0]`` is the present point."""
    # For a single name, ``itemgetter`` has returned the value itself and not a tuple.
    return Vertex(demand, point[0], zip(names, [view] if len(names) == 1 else view))


class PaymentReader(Reader):
    """The reader of a rule with futures under ``Bags``: it sees its payment in each move."""

    fields: Set[str] = frozenset()
    halves = FIRST_HALF, SECOND_HALF

    def __init__(self, automaton: Automaton, index: int) -> None:
        super().__init__(automaton, Memo(int))
        self.view = lambda known: known["move"].payments[index]
        self.machine.use(automaton.pay)


# The least height at which the vertex can end if its next half is flat, and the least if that half
# closes or opens an arc. The paths allow a move if they allow its height. A move that no allowed
# type of vertex has gets the height ``NEVER``.
Reach = tuple[int, int]
NEVER = -1


class Between(NamedTuple):
    """A frontier between two vertices."""

    reach: Reach
    height: int
    outline: Hashable


class Within(NamedTuple):
    """A frontier between the two halves of a vertex.

    ``carried`` has the fields of the first half that some automaton reads in the second.
    """

    reach: Reach
    height: int
    outline: Hashable
    carried: tuple[Hashable, ...]


class Frontiers:
    """The frontiers that have been reached, by number, and their moves at the present point."""

    def __init__(self, reading: Reading, allowed: Types, readers: Sequence[Reader]) -> None:
        self.reading, self._at, self._point = reading, reading.at, 0
        self._halves = [_Half(half, reading, readers) for half in (FIRST_HALF, SECOND_HALF)]
        late = {name for reader in self._halves[SECOND_HALF].readers for name in reader.fields}
        self.carried = [
            n for n in sorted(late - {"point", "height"}) if FIELDS[n].half == FIRST_HALF
        ]
        self._reads_point = any("point" in reader.fields for reader in readers)
        # The values that ``opens`` may have if no arc closes at the vertex, and if one does.
        self._endings = [
            sorted([t.opens for t in allowed if t.closes == closes]) for closes in (False, True)
        ]
        self._known: dict[int, Moves] = {}
        self._by_reading = WeakKeyDictionary[Reading, dict[int, Moves]]()
        self.listed = 0  # the number of moves, for the count of steps
        self.numbering = Numbering()
        self.numbering.number(Between(self._reach_between(0), 0, reading.blank))

    def go_to(self, point: int) -> bool:
        """Give the moves of this point from now on. Tell whether they may have changed."""
        reading, self._point = self._at(point), point
        if reading is self.reading and not self._reads_point:
            return False
        self.reading = reading
        self._known = {} if self._reads_point else self._by_reading.setdefault(reading, {})
        return True

    def moves(self, number: int, moving: int) -> Moves:
        """Return the moves from the frontier with this number, and the readers that see them.

        If ``moving`` is 1, these are the moves that close or open an arc. If it is 0, there is only
        the flat move, which does neither.
        """
        moves = self._known.get(2 * number + moving)
        if moves is None:
            frontier = self.numbering.things[number]
            half = self._first_half if type(frontier) is Between else self._second_half
            moves = self._known[2 * number + moving] = half(frontier, bool(moving))
            self.listed += len(moves[1])
        return moves

    def _first_half(self, before: Between, closes: bool) -> Moves:
        half, outline, height = self._halves[FIRST_HALF], before.outline, before.height - closes
        moves = (self.reading.closings if closes else self.reading.starting)(outline, height)
        fields = {"point": self._point, "closes": closes, "height": height}
        endings = self._endings[closes]
        reach = height if False in endings else NEVER, height + 1 if True in endings else NEVER
        found = []
        for move in moves:
            views = half.views(fields, outline, height, move)
            after = Within(reach, height, move.after, tuple(map(fields.get, self.carried)))
            found.append((move.choice, move.count, self.numbering.number(after), views))
        return half.taking_part, found

    def _second_half(self, before: Within, opens: bool) -> Moves:
        half, outline, height = self._halves[SECOND_HALF], before.outline, before.height
        moves = (self.reading.openings if opens else self.reading.ending)(outline, height)
        fields: dict[str, Any] = {"point": self._point, "opens": opens, "height": height}
        fields.update(zip(self.carried, before.carried))
        reach = self._reach_between(height + opens)
        found = []
        for move in moves:
            views = half.views(fields, outline, height, move)
            after = Between(reach, height + opens, move.after)
            found.append((move.choice, move.count, self.numbering.number(after), views))
        return half.taking_part, found

    def _reach_between(self, height: int) -> Reach:
        starting, closing = self._endings
        return (
            height + starting[0] if starting else NEVER,
            height - 1 + closing[0] if closing and height else NEVER,
        )


class _Half:
    """The readers that take part in one half, and the fields that the reading works out there."""

    def __init__(self, half: int, reading: Reading, readers: Sequence[Reader]) -> None:
        self.taking_part = tuple([k for k, reader in enumerate(readers) if half in reader.halves])
        self.readers = [readers[k] for k in self.taking_part]
        read = {name for reader in readers for name in reader.fields} - PATH_FIELDS
        self._views = [reader.view for reader in self.readers]
        self._methods = [(n, getattr(reading, n)) for n in read if FIELDS[n].half == half]

    def views(
        self, fields: dict[str, Any], outline: Hashable, height: int, move: Move
    ) -> tuple[Hashable, ...]:
        """Add the fields of a move to ``fields``, and return each reader's view of the move."""
        for name, method in self._methods:
            fields[name] = method(outline, height, move)
        fields["move"] = move
        views: tuple[Hashable, ...] = ()
        for view in self._views:
            views += (view(fields),)
        return views


Closing = tuple[int, ...]  # the numbers of some memories, and then the height
_MOST_NODES = 3000  # of one search; to show that a tall state is dead can take exponential time


class Bound(NamedTuple):
    """A lower bound on what the states must still add.

    ``owed`` gives it for each state. ``room`` gives, for each run, the most that a state may owe
    after that run. A link is dropped if its target owes more than its run leaves room for.
    """

    owed: Mapping[int, int]
    room: Mapping[int, int]


def bound_of_total(
    total: MonotoneTotal,
    reading: Reading,
    frontiers: Numbering,
    states: Numbering,
    runs: Sequence[Run],
) -> Bound:
    """Return the bound for a total that never falls, from what the reading ``owes``."""
    variable, top, rate = total

    def owed(state: int) -> int:
        return rate and rate * reading.owes(frontiers.things[states.things[state][-1]].outline)

    return Bound(Memo(owed), Memo(lambda run: top - runs[run].least(variable)))


def bound_of_avoiders(
    readers: Mapping[int, Reader], line: str, frontiers: Numbering, states: Numbering
) -> Bound:
    """Return the bound by which a state owes 1 if its arcs cannot close within some conditions.

    ``readers`` has those conditions, by the index of their memories in a state. They must be
    hereditary, as most avoided patterns are. They are tried together, since patterns that are
    harmless one by one may leave no way out.
    """
    search = _Closings(list(readers.values()), line)

    def owed(state: int) -> int:
        parts = states.things[state]
        frontier = frontiers.things[parts[-1]]
        if type(frontier) is not Between:
            return 0
        return not search.may_close((*[parts[k] for k in readers], frontier.height))

    return Bound(Memo(owed), Memo(lambda run: 0))


class _Closings:
    """A depth-first search for an order in which the open arcs can close with no other point.

    Any way to finish contains such an order: keep only the next point of each open block, and a
    hereditary condition still accepts. The family, the levels and n play no part, since the shorter
    partition need not lie in the parent.
    """

    def __init__(self, readers: Sequence[Reader], line: str) -> None:
        self._machines = [reader.machine for reader in readers]
        self._views = Memo(partial(_views_of_closings, readers, line))
        self._known: dict[Closing, bool] = {}

    def may_close(self, start: Closing) -> bool:
        """Tell whether the open arcs may have an order of closing that all conditions accept.

        False is certain. True is also the answer of a search that gives up.
        """
        known = self._known
        path = [] if start in known else [(start, self._after_a_closing(start))]
        for _ in range(_MOST_NODES):
            if not path or not path[-1][0][-1]:  # it is settled, or no arc is left
                break
            node = next((node for node in path[-1][1] if known.get(node, True)), None)
            if node is None:
                known[path.pop()[0]] = False
            elif node in known:
                break
            else:
                path.append((node, self._after_a_closing(node)))
        # Each node still on the path leads to a way out. If the search gave up, assume so.
        for node, _ in path:
            known[node] = True
        return known[start]

    def _after_a_closing(self, node: Closing) -> Iterator[Closing]:
        """Yield the node after each closing of one arc that no condition rejects."""
        over = node[-1] - 1
        for views in self._views[over]:
            memories = []
            for machine, memory, view in zip(self._machines, node, views):
                if (outcome := machine.follow(memory, view)) is None:
                    break
                memories.append(outcome[0])
            else:
                yield *memories, over


def _views_of_closings(readers: Sequence[Reader], line: str, over: int) -> list[list[Hashable]]:
    """Return the readers' views of each vertex that ends a block under ``over`` arcs."""
    vertices = [{"closes": True, "opens": False, "height": over, line: k} for k in range(over + 1)]
    return [[reader.view(vertex) for reader in readers] for vertex in vertices]


START = 0  # the state before the first vertex
Result = TypeVar("Result")


class Clash(Exception):
    """No reading knows the ``fields`` together.

    ``readers`` pairs each automaton that reads some of them with the ones that it reads.
    """

    def __init__(
        self, fields: Sequence[str], readers: Sequence[tuple[Automaton, Set[str]]], usual: bool
    ) -> None:
        self.fields, self.readers = fields, readers
        self.usual = usual  # all the usual readings were tried, and not only those for patterns


class StateSpace:
    """The states of a problem, which are numbered as they are reached, and their links.

    ``demands`` has, for each automaton, the fields that it is known to ask for. They decide the
    reading, and ``Clash`` is raised if none fits. An automaton may ask for more at any time, so use
    a state space through ``with_state_space``, which then starts again.
    """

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
        """Return a form of each automaton, and their reading.

        Of all the ways to pick the forms, take the one whose reading knows the fewest fields.
        """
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
        """Tell whether an automaton is one of several forms of its rule."""
        return bool(form.others) or form not in self.problem.automata()

    def _reading(self, forms: Sequence[Automaton]) -> Reading:
        """Return the reading for these automata, or raise ``Clash``.

        Rules with tags get ``Bags``, unless something reads the order of the open arcs.
        """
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
        """Return a bound for each monotone total, and then one for all the avoided patterns."""
        numberings, reading = (self.frontiers.numbering, self.states.numbering), self.reading
        bounds = [bound_of_total(c, reading, *numberings, self.runs) for c in self.problem.monotone]
        avoiders = {k: r for k, r in enumerate(self.readers) if r.automaton.is_hereditary}
        if reading.line and any(reader.automaton.follows_line for reader in avoiders.values()):
            bounds.append(bound_of_avoiders(avoiders, reading.line, *numberings))
        return bounds

    def has_dropped(self) -> bool:
        """Tell whether a bound may have left out some paths."""
        bounded = (self.problem.most_of(automaton) < inf for automaton in self.tags)
        return self.states.has_dropped or any(bounded)

    def _reader(self, automaton: Automaton, demand: Demand) -> Reader:
        if isinstance(self.reading, Bags) and automaton in self.tags:
            return PaymentReader(automaton, list(self.tags).index(automaton))
        # The reading need not know the field of this line. If the automaton comes to read it, the
        # walk starts again with a reading that does.
        line = self.reading.line or BySlots.line
        if automaton in self.tags:
            automaton = TagWord(automaton, self.tags[automaton], line)
        elif automaton.follows_line:
            automaton = automaton.in_line(line)
        demand.fields = demand.asked | automaton.reads
        return VertexReader(automaton, demand)

    def layer(
        self, position: int, states: list[int], checkpoint: Callable[[], None]
    ) -> tuple[Layer, list[int]]:
        """Return the layer of the links from some states, and the states that they reach.

        ``checkpoint`` is called now and then, and may raise to stop the work.
        """
        self._go_to(position)
        columns, reached = self.states.layer(states, *self.paths.heights(position + 1), checkpoint)
        return Layer(len(states), *columns), reached

    def links(self, position: int, state: int) -> list[Link]:
        """Return the choice, the target and the run of each link from one state."""
        self._go_to(position)
        return self.states.links(state, *self.paths.heights(position + 1))

    def _go_to(self, position: int) -> None:
        """Move the readers and the frontiers to the vertex whose half follows a position."""
        point = position // 2 + 1
        if point != self._point:
            changed = [reader.go_to(point) for reader in self.readers]
            if self.frontiers.go_to(point) or any(changed):
                # Links are kept for each reading, but hold only while the transitions do.
                if any(changed):
                    self._links.clear()
                self.states.use(self._links.setdefault(self.frontiers.reading, {}))
                self.changes += 1
            self._point = point

    def exits(self, states: list[int]) -> Layer:
        """Return the layer of the links from some states to the end of a partition.

        Only a state at which a partition can end has a link. That link adds the automata's last
        amounts.
        """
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
        """Return what each automaton adds if the partition ends here, or None if one rejects."""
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
        """Return the number of open arcs in a state."""
        height: int = self._frontier(state).height
        return height

    def _frontier(self, state: int) -> Any:
        return self.frontiers.numbering.things[self.states.numbering.things[state][-1]]


def _run_number(
    runs: Numbering, coefficients: Sequence[Vector], key: tuple[Vector, int, Vector | None]
) -> int:
    """Return the number of a run, after turning the automata's amounts into those of the totals."""
    amounts, length, slopes = key

    def in_totals(vector: Vector) -> Vector:
        return tuple([int(sum(map(mul, row, vector))) for row in coefficients])

    return runs.number(Run(in_totals(amounts), length, in_totals(slopes or ())))


def with_state_space(problem: Problem, use: Callable[[StateSpace], Result]) -> Result | Clash:
    """Return what ``use`` makes of the state space of a problem, or else the ``Clash``.

    ``use`` is called again, on a new state space, whenever an automaton asks for a missing field.
    """

    def attempt(demands: Sequence[Demand]) -> Result | Clash:
        try:
            space = StateSpace(problem, demands)
        except Clash as clash:
            return clash.with_traceback(None)
        return use(space)

    return with_fields_on_demand([set() for _ in problem.automata()], attempt)
