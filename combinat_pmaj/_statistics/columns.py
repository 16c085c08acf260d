"""The fields of all the vertices of one partition, each worked out when it is first read."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, islice
from operator import sub
from typing import Any

from .._kernels import diagrams, gains, rows, slots
from .._kernels.arcs import Right
from .._support import costs
from .._walk.readings import FLAT, Word, descents_of


class ColumnsOfTable(dict[str, Sequence[Any]]):
    """From a field to its values, indexed by point. The entries at index 0 mean nothing."""

    __slots__ = ("right",)

    def __init__(self, right: Right) -> None:
        self.right = right

    def __missing__(self, field: str) -> Sequence[Any]:
        column = self[field] = _COLUMNS[field](self)
        return column


def _closes(columns: ColumnsOfTable) -> list[bool]:
    ends = set(columns.right) - {0}
    return [point in ends for point in range(len(columns.right))]


def _heights(columns: ColumnsOfTable) -> list[int]:
    closes, opens = columns["closes"], columns["opens"]
    return list(map(sub, accumulate(map(sub, opens, closes)), opens))


def _of_openings(choices: list[int]) -> list[int]:
    return [0, *[0 if choice == FLAT else choice for choice in choices[1::2]]]


def _open_arcs(columns: ColumnsOfTable) -> Iterator[list[int]]:
    """Yield, before each point from 0 on, the open arcs in closing order, as minus their starts."""
    arcs: list[int] = []
    steps = zip(columns["closes"], columns["opens"], columns["slot"])
    costs.tuples(sum(columns["height"])).check("the open words")
    for point, (closes, opens, slot) in enumerate(steps):
        yield arcs
        if closes:
            del arcs[0]
        if opens:
            arcs.insert(slot, -point)


def _renumbered(arcs: list[int]) -> Word:
    label = {arc: k for k, arc in enumerate(sorted(arcs), 1)}
    return tuple([label[arc] for arc in arcs])


def _diagrams(columns: ColumnsOfTable) -> list[diagrams.Shape]:
    return list(islice(diagrams.shapes(rows.encode(columns.right)), 0, None, 2))


_COLUMNS: dict[str, Callable[[ColumnsOfTable], Sequence[Any]]] = {
    "point": lambda columns: range(len(columns.right)),
    "closes": _closes,
    "opens": lambda columns: list(map(bool, columns.right)),
    "height": _heights,
    "slot": lambda columns: _of_openings(slots.encode(columns.right)),
    "gain": lambda columns: _of_openings(gains.encode(columns.right)),
    "descents": lambda columns: [descents_of(tuple(arcs)) for arcs in _open_arcs(columns)],
    "diagram": _diagrams,
    "word": lambda columns: list(map(_renumbered, _open_arcs(columns))),
}
