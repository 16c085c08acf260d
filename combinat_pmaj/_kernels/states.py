"""Finds the states of a walk, and the links between them.

A *frontier* is what a state knows of the partition itself: its height, and what the reading
remembers of the open arcs. A *move* leads from one frontier to the next, by one choice or by
several neighbouring ones. Each automaton has a *memory*, and a *view* of each move, which is all
that it can tell of the move. From these two it gives its next memory and an *amount*, or rejects.

Everything is numbered as it is first met. A state is the tuple of the numbers of its memories,
followed by that of its frontier. A *run* is some neighbouring choices that lead to one state, with
amounts that rise evenly. Its *slopes* are those rises. A *link* joins two states by a run.

``Numbering`` gives out the numbers, ``Machine`` caches the transitions of one automaton, and
``States`` finds the links. ``_walk/states.py`` supplies the frontiers, the moves and the views.
"""

from array import array
from collections.abc import Callable, Hashable, Mapping
from operator import sub
from typing import Any

Vector = tuple[int, ...]
Link = tuple[int, int, int]  # its first choice, and the numbers of its target and of its run
Choices = tuple[int, int, int, Vector]  # the first, how many, their target, and what each adds

# The automata that take part, and for each move its first choice, its number of choices, the
# frontier that it leads to, and the view that each of those automata has of it.
Moves = tuple[Vector, list[tuple[int, int, int, tuple[Hashable, ...]]]]

STRUCK = -1  # in a list of states, this stands for one that is given no links
_UNKNOWN: Any = object()
_BETWEEN_CHECKS = 1000  # moves and states, between two calls of ``checkpoint``


class Numbering:
    """Numbers things from 0, in the order in which they first come."""

    def __init__(self) -> None:
        self.things: list[Any] = []
        self._numbers: dict[Any, int] = {}

    def __contains__(self, thing: Hashable) -> bool:
        return thing in self._numbers

    def number(self, thing: Hashable) -> int:
        """Return the number of a thing, which is its index in ``things``."""
        number = self._numbers.get(thing)
        if number is None:
            number = len(self.things)
            self.things.append(thing)
            self._numbers[thing] = number
        return number


class Machine:
    """An automaton whose memories are numbered, and which works out each transition once.

    The memory ``start`` has the number 0. Call ``use`` before ``follow``.
    """

    def __init__(self, start: Hashable, symbols: Mapping[Any, Any]) -> None:
        self.memories = Numbering()
        self.memories.number(start)
        self.symbols = symbols  # what the automaton is given, for each view
        self.calls = 0

    def use(self, transition: Callable[[Any, Any], tuple[Hashable, int] | None]) -> None:
        """Take this transition function from now on, and forget what the last one gave."""
        self._transition = transition
        self._known: dict[tuple[int, Hashable], tuple[int, int] | None] = {}

    def follow(self, memory: int, view: Hashable) -> tuple[int, int] | None:
        """Return the number of the next memory and the amount, or None for a rejection."""
        key = memory, view
        outcome = self._known.get(key, _UNKNOWN)
        if outcome is _UNKNOWN:
            self.calls += 1
            found = self._transition(self.memories.things[memory], self.symbols[view])
            outcome = None if found is None else (self.memories.number(found[0]), found[1])
            self._known[key] = outcome
        return outcome


class States:
    """The states that have been reached, with their links. The state 0 is the start.

    ``moves(frontier, moving)`` lists the moves that close or open an arc if ``moving`` is 1, and
    the flat ones if it is 0. ``reach[moving]`` of a frontier is the least height at which the
    vertex can end after such a move. ``runs`` gives the number of a run, from the amounts of its
    first choice, its length and its slopes.

    Each of the ``bounds`` is a pair of mappings. The first gives the least that each state must
    still add, and the second the room that each run leaves for that. A link is dropped if its
    target must add more than there is room for.
    """

    def __init__(
        self,
        machines: list[Machine],
        frontiers: Numbering,
        moves: Callable[[int, int], Moves],
        runs: Mapping[tuple[Vector, int, Vector | None], int],
    ) -> None:
        self._machines, self._frontiers, self._moves, self._runs = machines, frontiers, moves, runs
        self.numbering = Numbering()
        self.numbering.number((0,) * (len(machines) + 1))
        self.tried = 0  # how many moves have been tried
        self.bounds: list[tuple[Mapping[int, int], Mapping[int, int]]] = []
        self.has_dropped = False
        self.use({})

    def use(self, links: dict[int, list[Link]]) -> None:
        """Replace the cache of links, since the moves or the transitions have changed.

        ``links`` has the links that are known for the new ones, under the keys 2 * state + moving.
        """
        self._links = links

    def layer(
        self, states: list[int], low: int, high: int, checkpoint: Callable[[], None]
    ) -> tuple[list["array[int]"], list[int]]:
        """Return the links from some states to the heights low..high, and the states reached.

        The links come as four arrays: sources, choices, targets and runs. A source is an index
        into ``states``, and a target one into the states reached.
        """
        sources, choices, targets, runs = [], [], [], []
        reached = Numbering()
        due = self.tried + _BETWEEN_CHECKS
        for source in range(len(states)):
            if self.tried + source > due:
                checkpoint()
                due = self.tried + source + _BETWEEN_CHECKS
            for choice, target, run in self.links(states[source], low, high):
                sources.append(source)
                choices.append(choice)
                targets.append(reached.number(target))
                runs.append(run)
        return [array("i", column) for column in (sources, choices, targets, runs)], reached.things

    def links(self, state: int, low: int, high: int) -> list[Link]:
        """Return the links from a state to the heights low..high, in order of choice."""
        found: list[Link] = []
        # A struck state has no links.
        if state < 0:
            return found
        parts = self.numbering.things[state]
        reach = self._frontiers.things[parts[len(self._machines)]].reach
        for moving in range(2):
            height = reach[moving]
            if low <= height <= high:
                links = self._links.get(2 * state + moving)
                if links is None:
                    links = self._joined(self._accepted(parts, moving))
                    for owed, room in self.bounds:
                        links = self._within(links, owed, room)
                    self._links[2 * state + moving] = links
                found += links
        return found

    def _within(
        self, links: list[Link], owed: Mapping[int, int], room: Mapping[int, int]
    ) -> list[Link]:
        """Return the links whose run leaves room for what their target must still add."""
        kept = [link for link in links if owed[link[1]] <= room[link[2]]]
        self.has_dropped |= len(kept) < len(links)
        return kept

    def _accepted(self, parts: Vector, moving: int) -> list[Choices]:
        """Try each move on each automaton that takes part, and keep those that none rejects."""
        automata = len(self._machines)
        taking_part, moves = self._moves(parts[automata], moving)
        self.tried += len(moves)
        accepted = []
        for choice, count, frontier, views in moves:
            after = list(parts)
            after[automata] = frontier
            amounts = [0] * automata
            for k in range(len(taking_part)):
                index = taking_part[k]
                machine = self._machines[index]
                outcome = machine.follow(parts[index], views[k])
                if outcome is None:
                    break
                after[index], amounts[index] = outcome
            else:
                target = self.numbering.number(tuple(after))
                accepted.append((choice, count, target, tuple(amounts)))
        return accepted

    def _joined(self, accepted: list[Choices]) -> list[Link]:
        """Join neighbouring choices into runs, where they share a target and rise evenly."""
        links = []
        start = 0
        while start < len(accepted):
            choice, count, target, amounts = accepted[start]
            slopes = _rise(accepted, start)
            stop = start + 1
            if slopes is not None:
                while _rise(accepted, stop) == slopes:
                    stop += 1
                # Any two choices rise evenly, so a run needs three unless its slopes are all 0.
                if stop > start + 1 or not any(slopes):
                    stop += 1
                    count = stop - start
                else:
                    slopes = None
            links.append((choice, target, self._runs[amounts, count, slopes]))
            start = stop
        return links


def _rise(accepted: list[Choices], k: int) -> Vector | None:
    """Return how much more the entry k + 1 adds than the entry k, or None if no run has both.

    They must be single choices, next to each other, with the same target.
    """
    if k + 1 == len(accepted):
        return None
    this, following = accepted[k], accepted[k + 1]
    if this[2] != following[2] or this[0] + 1 != following[0] or this[1] * following[1] > 1:
        return None
    return tuple(map(sub, following[3], this[3]))
