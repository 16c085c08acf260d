"""Builds the graph of a walk as far as the limits allow, and words the refusal if that fails.

Nobody can tell beforehand how many states a user's rule will make. So the work is counted as it is
done, in *steps*: the links of the layers or, if that is more, the work to find them. That one
figure is what ``limits.steps`` bounds and what ``explain`` reports.

The file has three parts. ``Steps`` counts the steps, and foresees some that are still to come.
The functions after it say in words what the states of a walk remember, and which rules make them
do so. Last, ``unfold_within`` builds a graph under a ``Meter``, which stops it once it is sure to
take too many steps.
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
    """The count of the steps of one walk, taken from the sizes of the tables that the walk fills.

    ``at_least`` is a lower bound on the steps of the whole walk. A walk ``is_pruned`` if its states
    may be struck out after they have been reached, and then nothing can be foreseen.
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
        """Count the layer at a position, which leads to the states ``reached``."""
        self._links += len(layer.sources)
        if position % 2:
            futures = (future for tags in self._space.tags.values() for future in tags.open)
            each = costs.ENTRY_OF_FUTURE
            self._entries += sum([len(f) * each * costs.slowdown(f[-1], each) for f in futures])
        if position % 4 == 3 and self._may_recur and not self._space.changes:
            self._foresee((position + 1) // 2, reached)

    def _foresee(self, point: int, reached: list[int]) -> None:
        """Raise ``at_least`` if the states have begun to repeat. This is called every two vertices.

        If all the states of two vertices ago have come again, so will all the links since then.
        None of those states is taller than ``point``, so they go on coming until only that many
        vertices are left.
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
        # A move counts as one step, a call of an automaton as three, and a new state as four.
        work = moves + 3 * calls + 4 * len(space.states.numbering.things)
        work += self._entries // costs.STEP + sum([pattern.steps() for pattern in self._patterns])
        return max(self._links, work)


class _Pattern:
    """An estimate of the work within the calls of a pattern's automaton.

    It goes by the mean length of the automaton's memories, by the sizes of its tables, and by the
    number of partial occurrences that it has compared.
    """

    def __init__(self, reader: Reader) -> None:
        self._reader, self._memories, self._lengths = reader, 0, 0

    def steps(self) -> int:
        machine, automaton = self._reader.machine, self._reader.automaton
        memories = machine.memories.things
        self._lengths += sum(map(len, memories[self._memories :]))
        self._memories = len(memories)
        looked_up = machine.calls * self._lengths // self._memories
        looked_up *= 1 if isinstance(memories[0], frozenset) else 2  # a tally has counts too
        worked_out = sum(map(len, automaton.tables.values()))
        return (300 * looked_up + 3700 * worked_out + 600 * automaton.comparisons) // costs.STEP


def _least_steps(space: StateSpace) -> int:
    """Return a lower bound on the steps of a walk that has no dead end and no condition.

    Each outline of the reading is a state. Whenever its height can occur, a link leads to it, and
    one leads on. Where a height has only one outline, its moves are known too, and each of them is
    both listed and tried.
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
    """Say what makes the states at a position so many.

    That is the memory with the most values, if it has more than there are frontiers. Otherwise it
    is as in ``reason_for``.
    """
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
    """Return the first sentences of a refusal, which need no knowledge of the walk."""
    names = [*dict.fromkeys(a.name for total in problem.totals for _, a in total.parts)]
    by = f" by {listed(names)}" if names else ""
    fewer = ", or fewer of these at once" * (len(names) > 1)
    return f"Counting{by} is too much work at this size. Try a smaller n{fewer}."


def advice(space: StateSpace) -> str:
    """Return a hint for a refusal if a level on a user's scan could not prune, or else "".

    The hint says how to write the condition so that it does prune.
    """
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
    """Yield each automaton with the number of its distinct memories among the states."""
    return ((a, _values(space, states, index)) for index, a in enumerate(space.automata))


def _values(space: StateSpace, states: Collection[int], part: int) -> int:
    """Count the values of one part of the states: a memory by its index, or the frontier by -1."""
    parts = space.states.numbering.things
    return len({parts[state][part] for state in states if state != STRUCK})


_SETTLED = 6  # the position by which the rules have mostly shown which fields they read


class MeasuredGraph(NamedTuple):
    """A graph, the steps that it took, and in words what its states remember."""

    graph: Graph
    steps: int
    reason: str


class TooLarge(NamedTuple):
    """The outcome of a walk that was stopped: the whole of it would take at least ``steps``.

    ``reading`` is None if it was stopped before it had one.
    """

    steps: int
    reason: str
    reading: Reading | None


class NoWalk(LimitError):
    """The refusal of a problem whose rules read fields that no reading knows together."""


class _Overrun(Exception):
    """A meter has passed the steps that it allows."""


class Meter:
    """Unfolds one walk under a watch, and stops it once it is sure to pass the allowed steps.

    For messages it keeps the present ``position``, the ``states`` there, and the ``widest`` list of
    states so far.
    """

    def __init__(self, space: StateSpace, allowed: float, is_pruned: bool) -> None:
        self._space, self._allowed = space, allowed
        self._watch = Watch("layers", 2 * space.paths.n)
        self.steps = Steps(space, is_pruned)
        self.position, self.states, self.widest = 0, [START], [START]

    def layers(self) -> Layers:
        """Yield the layers as ``unfold`` does, and raise ``_Overrun`` past the allowed steps."""
        with self._watch:
            for layer, reached in unfold(self._space, self._check):
                self.steps.add(self.position, layer, reached)
                self.position, self.states = self.position + 1, reached
                self.widest = max(self.widest, reached, key=len)
                self._check(layers=1)
                yield layer, reached

    def _check(self, layers: int = 0) -> None:
        self._watch.advance(layers)
        # Do not refuse on a forecast while the walk may still start again with another reading.
        foreseen = self.steps.at_least if self.position >= _SETTLED else 0
        if max(self.steps.so_far(), foreseen) > self._allowed:
            raise _Overrun


Outcome = MeasuredGraph | TooLarge | Clash  # of an attempt to unfold a walk


def unfold_within(problem: Problem, allowed: float, every_size: bool) -> Outcome:
    """Return the graph of a problem with its steps, or else why it was not built.

    The outcome is ``TooLarge`` past the allowed steps, and a ``Clash`` if no reading fits. With
    ``every_size``, the graph has the exits for the smaller sizes too.
    """
    if 2 * problem.paths.n > allowed:
        return TooLarge(2 * problem.paths.n, "each point takes two steps", None)

    def unfold_alone(space: StateSpace) -> Layers:
        return Meter(space, min(allowed, SEARCH_STEPS), is_pruned=True).layers()

    with collector_paused():
        problem = problem._replace(monotone=list(monotone_totals(problem, unfold_alone)))
        return with_state_space(problem, partial(_metered, allowed, every_size))


def _metered(allowed: float, every_size: bool, space: StateSpace) -> MeasuredGraph | TooLarge:
    """Build the graph of a state space under a meter. A lack of memory raises ``LimitError``."""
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
