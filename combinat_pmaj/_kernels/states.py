"""Finds the states of a walk, as the product of its frontiers with its automata.

Everything is numbered as it is first met. A state is the tuple of the numbers of its memories,
followed by that of its frontier. ``_walk/graph`` says what these are, and supplies the moves.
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
_BETWEEN_CHECKS = 1000  # moves and states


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
    """An automaton on numbers, which works out each of its transitions once."""

    def __init__(self, start: Hashable, symbols: Mapping[Any, Any]) -> None:
        self.memories = Numbering()
        self.memories.number(start)
        self.symbols = symbols  # what the automaton is given, for each view
        self.calls = 0

    def use(self, transition: Callable[[Any, Any], tuple[Hashable, int] | None]) -> None:
        """Go on with this transition function, and forget what the last one gave."""
        self._transition = transition
        self._known: dict[tuple[int, Hashable], tuple[int, int] | None] = {}

    def follow(self, memory: int, view: Hashable) -> tuple[int, int] | None:
        """Return the next memory and the amount, or None if the automaton rejects."""
        key = memory, view
        outcome = self._known.get(key, _UNKNOWN)
        if outcome is _UNKNOWN:
            self.calls += 1
            found = self._transition(self.memories.things[memory], self.symbols[view])
            outcome = None if found is None else (self.memories.number(found[0]), found[1])
            self._known[key] = outcome
        return outcome


class States:
    """The states that have been reached, with their links.

    ``moves(frontier, moving)`` lists the moves that close or open an arc, or else the flat one.
    ``reach[moving]`` of the frontier is the height to which they commit the path. ``runs`` numbers
    a run by the amounts of its first choice, its length and its slopes.

    Each of the ``bounds`` gives what each state must still add, and the room that each run leaves
    for that. A link is dropped if there is not enough.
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
        self.tried = 0  # moves
        self.bounds: list[tuple[Mapping[int, int], Mapping[int, int]]] = []
        self.has_dropped = False
        self.use({})

    def use(self, links: dict[int, list[Link]]) -> None:
        """Go on with other moves or transitions, of which these links are known."""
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
                if stop > start + 1 or not any(slopes):  # any two choices rise evenly
                    stop += 1
                    count = stop - start
                else:
                    slopes = None
            links.append((choice, target, self._runs[amounts, count, slopes]))
            start = stop
        return links


def _rise(accepted: list[Choices], k: int) -> Vector | None:
    """Return how much more the next choice adds than the k-th, if the two can be in one run."""
    if k + 1 == len(accepted):
        return None
    this, following = accepted[k], accepted[k + 1]
    if this[2] != following[2] or this[0] + 1 != following[0] or this[1] * following[1] > 1:
        return None
    return tuple(map(sub, following[3], this[3]))
