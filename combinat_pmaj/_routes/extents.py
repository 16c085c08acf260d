"""What the sum of a weighing will cost, on any route."""

from collections.abc import Callable, Collection
from math import comb, gcd, inf
from typing import NamedTuple

from .._support import costs
from .._walk.graph.layers import Graph, Run, Vector
from .._walk.sums.extremes import Extreme
from .._walk.sums.integers import Integers
from .._walk.sums.sweep import at_goals, sweep
from .weighing import Greatest, Weighing


class Extent(NamedTuple):
    """A route makes so many ``products`` and holds so many values, on partitions of n points.

    ``pieces`` are all its amounts. It multiplies by integers of up to ``integer_bits`` bits.
    """

    n: int
    products: int
    held: int
    pieces: Collection[Vector]
    greatest: Greatest
    count_bits: int
    integer_bits: int = 0
    most_terms: float = inf


def extent_of(graph: Graph, has_terms: bool) -> Extent:
    """Return that of a walk. If the weights have terms, a run costs one product for each."""
    members = [run.members() for run in graph.runs]

    def greatest(f: Callable[[Vector], int]) -> int:
        runs = [Run((max(map(f, each)),), 1, (0,)) for each in members]
        if not any(run.amounts[0] > 0 for run in runs):
            return 0
        layers = sweep(reversed(graph.layers), Extreme(runs, 0))
        return max([0, *[value for _, value in at_goals(graph, layers)]])

    n, counts = len(graph.layers) // 2, sweep(reversed(graph.layers), Integers(graph.runs))
    paths = [count.bit_length() for _, count in at_goals(graph, counts)] if has_terms else []
    lengths = [len(each) // 2 + 1 if has_terms else 1 for each in members]
    products = sum([sum(map(lengths.__getitem__, layer.runs)) for layer in graph.layers])
    held, pieces = max(layer.size for layer in graph.layers), {a for each in members for a in each}
    return Extent(n, products, held, pieces, greatest, max(paths, default=costs.count_bits(n)))


def cost_of(weighing: Weighing, extent: Extent) -> costs.Cost:
    """Estimate it, with no weight worked out. The ring itself refuses what turns out longer."""
    ring, spans = weighing.ring, [_span(extent, d, top) for d, top in weighing.tops.items()]
    length = 1
    for k, span in enumerate(sorted([span for span in spans if span > 1], reverse=True), 1):
        length = max(length * span // k, length)  # the exponents fill about a simplex
    length = int(min(length, extent.most_terms, 1 << extent.count_bits)) * weighing.spare_terms
    length *= extent.n + 1 if ring.variables else 1
    bits, factor_bits = weighing.bits(extent.greatest, extent.pieces)
    largest = max([abs(piece[d]) for piece in extent.pieces for d in weighing.tops], default=0)
    bits += costs.bits_of_exponents(len(weighing.tops), largest)
    return costs.sum_in_ring(
        ring.operation,
        ring.term,
        extent.products * weighing.spare_terms,
        extent.held,
        length,
        bits + extent.count_bits,
        factor_bits + extent.integer_bits,
    )


def _span(extent: Extent, d: int, top: float) -> int:
    """Return about the number of exponents that a kept variable has."""
    amounts = {piece[d] for piece in extent.pieces} - {0}
    width = min(extent.greatest(lambda a: a[d]), max(top, 0)) + extent.greatest(lambda a: -a[d])
    multisets = comb(extent.n + len(amounts), min(len(amounts), extent.n, 100))
    return min(int(width) // (gcd(*amounts) or 1) + 1, multisets)
