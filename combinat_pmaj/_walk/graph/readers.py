"""An automaton at its place in a walk: in which half it reads, and what it is shown."""

from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from functools import partial
from operator import itemgetter
from typing import Any

from ..._kernels.states import Machine
from ..._support.memo import Memo
from ..problem.automata import Automaton
from ..problem.demand import Demand
from ..problem.vertex import FIELDS, FIRST_HALF, SECOND_HALF, Vertex


class Reader:
    """Its ``view`` of what is known of a move is all that the automaton can tell of that move.

    So its ``machine`` calls the automaton once for each memory and each view.
    """

    fields: Set[str]
    halves: Sequence[int]
    view: Callable[[Mapping[str, Any]], Hashable]  # of its fields, and of the move itself

    def __init__(self, automaton: Automaton, symbols: Mapping[Any, Any]) -> None:
        self.automaton, self.machine = automaton, Machine(automaton.start, symbols)

    def go_to(self, point: int) -> bool:
        """Make it act as at a point. Tell whether that may have changed its transitions."""
        return False


class VertexReader(Reader):
    """Reads a vertex as soon as its fields are known: in the first half, if it can."""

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
    return Vertex(demand, point[0], zip(names, [view] if len(names) == 1 else view))


class PaymentReader(Reader):
    """Reads one of the payments of each move of ``Bags``."""

    fields: Set[str] = frozenset()
    halves = FIRST_HALF, SECOND_HALF

    def __init__(self, automaton: Automaton, index: int) -> None:
        super().__init__(automaton, Memo(int))
        self.view = lambda known: known["move"].payments[index]
        self.machine.use(automaton.pay)
