"""The *steps* of an unfolding: the links of its layers or, if that is more, the work to find them.

That one figure is what ``limits.steps`` bounds and what ``explain`` reports.

Says in words what the states of a walk remember, and which rules make them do so.

Unfolds a walk as far as the limits allow, and words the refusal if that is not far enough.

Nobody can tell beforehand how many states a user's rule will make. So a meter counts the steps
of the unfolding as it goes.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from functools import partial
from typing import NamedTuple

from .._kernels.states import STRUCK
from .._support import costs
from .._support.checks import listed, number, reworded
from .._support.collector import collector_paused
from .._support.limits import LimitError
from .._support.watch import Watch
from .automata import Automaton
from .graph import Graph, Layer
from .monotone import SEARCH_STEPS, monotone_totals
from .problem import OnePath, Problem
from .readings.base import Reading
from .states import START, Clash, Reader, StateSpace, with_state_space
from .unfolding import Layers, graph_from, unfold
from .vertex import FIELDS

_ENDLESS = 10**12  # steps; a bound need not be followed further


class Steps:
    """Counts those of one walk, from outside. The whole walk will take ``at_least`` so many.

    A walk ``is_pruned`` if its states may be struck out after they have been reached.
    """

    def __init__(self, space: StateSpace, is_pruned: bool) -> None:
        self._space, self._links, self._entries = space, 0, 0
        self._patterns = [_Pattern(r) for r in space.readers if r.automaton.follows_line]
        is_free = space.paths.is_trim() and not (space.problem.all_conditions() or space.bounds)
        is_free = is_free and not is_pruned
        self.at_least = _least_steps(space) if is_free else 0
        self._may_recur = not is_pruned and not isinstance(space.paths, OnePath)
        self._earlier = [START], 0  # the states two vertices ago, and the links up to there

    def add(self, position: int, layer: Layer, reached: list[int]) -> None:
        """Count the layer at a position."""
        self._links += len(layer.sources)
        if position % 2:
            futures = (future for tags in self._space.tags.values() for future in tags.open)
            each = costs.ENTRY_OF_FUTURE
            self._entries += sum([len(f) * each * costs.slowdown(f[-1], each) for f in futures])
        if position % 4 == 3 and self._may_recur and not self._space.changes:
            self._foresee((position + 1) // 2, reached)

    def _foresee(self, point: int, reached: list[int]) -> None:
        """If all the states of two vertices ago have come again, so will all the links since.

        None is taller than the point, so they go on coming until as many vertices are left.
        """
        (states, links), self._earlier = self._earlier, (reached, self._links)
        repeats = (self._space.paths.n - 2 * point - 1) // 2
        if repeats > 0 and set(reached).issuperset(states):
            self.at_least = max(self.at_least, self._links + repeats * (self._links - links))

    def so_far(self) -> int:
        """Return the steps up to now."""
        space = self._space
        moves = space.frontiers.listed * space.reading.effort + space.states.tried + len(space.runs)
        calls = sum([reader.machine.calls for reader in space.readers])
        work = moves + 3 * calls + 4 * len(space.states.numbering.things)
        work += self._entries // costs.STEP + sum([pattern.steps() for pattern in self._patterns])
        return max(self._links, work)


class _Pattern:
    """The work within the calls of a pattern's automaton, by the sizes of what it keeps."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._memories, self._lengths = reader, 0, 0

    def steps(self) -> int:
        machine, tables = self._reader.machine, self._reader.automaton.tables
        memories = machine.memories.things
        self._lengths += sum(map(len, memories[self._memories :]))
        self._memories = len(memories)
        looked_up = machine.calls * self._lengths // self._memories
        looked_up *= 1 if isinstance(memories[0], frozenset) else 2  # a tally has counts too
        worked_out = sum(map(len, tables.values()))
        return (300 * looked_up + 3700 * worked_out) // costs.STEP


def _least_steps(space: StateSpace) -> int:
    """Return a lower bound, for a walk with no dead end and no condition.

    Each outline is a state. At each visit a link leads to it, and one leads on. Where it is the
    only one, its moves are known too, and each is listed and tried.
    """
    links = moves = below = 0
    for height, visits in enumerate(space.paths.visits()):
        outlines, closings, openings = space.reading.breadth(height) or (1, 0, 0)
        links += 2 * outlines * visits
        moves += 2 * (below + closings) if below and outlines == 1 else 0
        below = openings if outlines == 1 else 0
        if links > _ENDLESS:
            break
    return max(links - 1, moves)


_FREE = "closes", "opens", "height"  # these fields cost nothing


def _causes(readers: Iterable[tuple[Automaton, Set[str]]]) -> str:
    """Say what makes a walk large: which rules tell the arcs apart, and which read costly fields.

    The rules that have the same effect are named together, so that each effect is said once.
    """
    causes, read = defaultdict[str, list[str]](list), defaultdict[str, set[str]](set)
    for automaton, fields in readers:
        if automaton.futures:
            causes[automaton.futures.effect].append(automaton.name)
        else:
            read[automaton.name] |= fields
    for rule, fields in read.items():
        if costly := [name for name in FIELDS if name in fields and name not in _FREE]:
            causes[f"reads {' and '.join(costly)}"].append(rule)
    phrases = (f"{'each of ' * (len({*own}) > 1)}{listed(own)} {x}" for x, own in causes.items())
    return listed(phrases, 200)


def reason_for_clash(clash: Clash) -> str:
    """Say which fields no reading knows together, and which rules read them."""
    causes = _causes(clash.readers)
    together = " together" * (len(clash.fields) > 1)
    walk = "walk" if clash.usual else "walk for a pattern"
    # A rule on arcs or on blocks reads no field itself. The walk does, to keep its arcs in line.
    read = {name for automaton, names in clash.readers if not automaton.futures for name in names}
    known = listed(name if name in read else "the order of the open arcs" for name in clash.fields)
    return f"{causes}, and no {walk} knows {known}{together}"


def reason_for(space: StateSpace, states: Collection[int] = ()) -> str:
    """Say why the walk has its reading, and whose memories vary among the states."""
    causes = _causes(zip(space.automata, [demand.fields for demand in space.demands]))
    effect = f"the walk remembers {space.reading.remembers}"
    if varying := [a.name for a, values in _memories(space, states) if values > 1]:
        effect += f", and a memory for {listed(varying)}"
    return f"{causes}, so {effect}" if causes else effect


def reason_for_size(space: StateSpace, position: int, states: Collection[int]) -> str:
    """Name what has the most values among the states at a position: a memory, or the frontier."""
    most = _values(space, states, -1)
    reason = reason_for(space, states)
    for automaton, values in _memories(space, states):
        if values > most and not automaton.futures:
            most = values
            reason = (
                f"the memory of {automaton.name} has {number(values)} values "
                f"at the point {(position + 1) // 2}"
            )
    return reason


def what_to_try(problem: Problem) -> str:
    """Open a refusal, in words that need no knowledge of the walk."""
    names = [*dict.fromkeys(a.name for total in problem.totals for _, a in total.parts)]
    by = f" by {listed(names)}" if names else ""
    fewer = ", or fewer of these at once" * (len(names) > 1)
    return f"Counting{by} is too much work at this size. Try a smaller n{fewer}."


def advice(space: StateSpace) -> str:
    """Name the spelling that prunes, if a level on the sum of a scan could not."""
    problem = space.problem
    bounded = {total.variable for total in problem.monotone}
    free = [t for d, t in enumerate(problem.totals) if t.level is not None and d not in bounded]
    names = [a.name for total in free for _, a in total.parts if a.is_scan and a.is_users]
    if not names:
        return ""
    return (
        f". The level on {listed(names)} cuts nothing short, since a sum may fall again. To forbid "
        "what the scan counts, give it combine=max and the level 0, or sum a Weight "
        "with the factor 0"
    )


def _memories(space: StateSpace, states: Collection[int]) -> Iterator[tuple[Automaton, int]]:
    return ((a, _values(space, states, index)) for index, a in enumerate(space.automata))


def _values(space: StateSpace, states: Collection[int], part: int) -> int:
    """Count the values that one part of the states takes."""
    parts = space.states.numbering.things
    return len({parts[state][part] for state in states if state != STRUCK})


_SETTLED = 6  # the position by which the rules have mostly shown which fields they read


class MeasuredGraph(NamedTuple):
    """A graph, the steps that it took, and in words what its states remember."""

    graph: Graph
    steps: int
    reason: str


class TooLarge(NamedTuple):
    """An unfolding that was stopped: the whole of it would take at least ``steps``."""

    steps: int
    reason: str
    reading: Reading | None


class NoWalk(LimitError):
    """The fields that the rules read clash. The text says how."""


class _Overrun(Exception):
    """A meter has passed the steps that it allows."""


class Meter:
    """Unfolds one walk under a watch, and stops it once it is sure to pass so many steps."""

    def __init__(self, space: StateSpace, allowed: float, is_pruned: bool) -> None:
        self._space, self._allowed = space, allowed
        self._watch = Watch("layers", 2 * space.paths.n)
        self.steps = Steps(space, is_pruned)
        self.position, self.states, self.widest = 0, [START], [START]

    def layers(self) -> Layers:
        """Unfold the walk."""
        with self._watch:
            for layer, reached in unfold(self._space, self._check):
                self.steps.add(self.position, layer, reached)
                self.position, self.states = self.position + 1, reached
                self.widest = max(self.widest, reached, key=len)
                self._check(layers=1)
                yield layer, reached

    def _check(self, layers: int = 0) -> None:
        self._watch.advance(layers)
        foreseen = self.steps.at_least if self.position >= _SETTLED else 0
        if max(self.steps.so_far(), foreseen) > self._allowed:
            raise _Overrun


Outcome = MeasuredGraph | TooLarge | Clash  # of an attempt to unfold a walk


def unfold_within(problem: Problem, allowed: float, every_size: bool) -> Outcome:
    """Build the graph of a problem, unless that takes more steps than are allowed."""
    if 2 * problem.paths.n > allowed:
        return TooLarge(2 * problem.paths.n, "each point takes two steps", None)

    def unfold_alone(space: StateSpace) -> Layers:
        return Meter(space, min(allowed, SEARCH_STEPS), is_pruned=True).layers()

    with collector_paused():
        problem = problem._replace(monotone=list(monotone_totals(problem, unfold_alone)))
        return with_state_space(problem, partial(_metered, allowed, every_size))


def _metered(allowed: float, every_size: bool, space: StateSpace) -> MeasuredGraph | TooLarge:
    is_pruned = bool(space.lookouts) or any(c.top > 0 for c in space.problem.monotone)
    subject, meter = space.problem.subject, Meter(space, allowed, is_pruned)
    try:
        graph = graph_from(space, meter.layers(), every_size)
    except _Overrun:
        if (steps := meter.steps.so_far()) > allowed:
            reason = reason_for_size(space, meter.position, meter.states)
        else:
            steps, reason = meter.steps.at_least, reason_for(space, meter.states)
        return TooLarge(steps, reason + advice(space), space.reading)
    except LimitError as error:
        reason = reason_for_size(space, meter.position, meter.states)
        raise reworded(error, f"{subject}: {error}. It is large because {reason}") from None
    except MemoryError:
        pass  # what was held is freed on leaving this clause
    else:
        return MeasuredGraph(graph, meter.steps.so_far(), reason_for(space, meter.widest))
    raise LimitError(
        f"{subject} needs more memory than this process has, after "
        f"{number(meter.steps.so_far())} steps; its rules remember too much"
    )
