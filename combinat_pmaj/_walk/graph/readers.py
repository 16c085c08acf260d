"""An automaton at its place in a walk: in which half it reads, and what it is shown."""

from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from functools import partial
from operator import itemgetter
from typing import Any

from ..._kernels.states import Machine, Numbering
from ..._support.memo import Memo
from ..problem.automata import Automaton
from ..problem.demand import Demand
from ..problem.vertex import FIELDS, FIRST_HALF, SECOND_HALF, Vertex


class Reader:
    """A *view* is a number for all that the automaton can tell of a move.

    So its ``machine`` calls it once for each memory and each view.
    """

    fields: Set[str]
    halves: Sequence[int]

    def __init__(self, automaton: Automaton, symbols: Mapping[int, Any]) -> None:
        self.automaton, self.machine = automaton, Machine(automaton.start, symbols)

    def view(self, fields: Mapping[str, Any], move: Any) -> int:
        """Return its view of a move that has these fields."""
        raise NotImplementedError

    def go_to(self, point: int) -> bool:
        """Make it act as at a point. Tell whether that may have changed its transitions."""
        raise NotImplementedError


class VertexReader(Reader):
    """Reads a vertex as soon as its fields are known: in the first half, if it can."""

    def __init__(self, automaton: Automaton, demand: Demand) -> None:
        self.fields, names = demand.fields, sorted(demand.fields)
        self.halves = [max([FIELDS[name].half for name in names], default=FIRST_HALF)]
        self._views, self._point = Numbering(), [0]
        self._values: Callable[[Any], Hashable] = itemgetter(*names) if names else type
        self._vertices = Memo(partial(_vertex, demand, names, self._views, self._point))
        super().__init__(automaton, self._vertices)
        self.machine.use(automaton.transition)

    def view(self, fields: Mapping[str, Any], move: Any) -> int:
        return self._views.number(self._values(fields))

    def go_to(self, point: int) -> bool:
        self._point[0] = point
        self._vertices.clear()  # so that an error names the right point
        automaton = self.automaton.at(point)
        if automaton is self.automaton and "point" not in self.fields:
            return False
        self.automaton = automaton
        self.machine.use(automaton.transition)
        return True


def _vertex(
    demand: Demand, names: list[str], views: Numbering, point: list[int], view: int
) -> Vertex:
    values = views.things[view]
    return Vertex(demand, point[0], **dict(zip(names, values if len(names) > 1 else [values])))


class PaymentReader(Reader):
    """Reads one of the payments of each move of ``Bags``. Its view is the payment."""

    fields: Set[str] = frozenset()
    halves = FIRST_HALF, SECOND_HALF

    def __init__(self, automaton: Automaton, index: int) -> None:
        super().__init__(automaton, Memo(int))
        self._index = index
        self.machine.use(automaton.pay)

    def view(self, fields: Mapping[str, Any], move: Any) -> int:
        payment: int = move.payments[self._index]
        return payment

    def go_to(self, point: int) -> bool:
        return False
