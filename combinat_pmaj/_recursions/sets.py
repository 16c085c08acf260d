"""The recursion on subsets, for rules on whole blocks, or on arcs with no regular pattern.

Let f(S) be the sum over the partitions of a set S of points, and w(B) the weight of a block. Then
f(S) is the sum of w(B) f(S - B), over the blocks B in S that hold its least point. On matchings
that is the expansion of a hafnian along its first row. It takes exponential time.

A set is a *mask*: an integer with a bit for each point, whose lowest bit is its least point.
``BySets`` weighs the blocks, and ``_sum_over_sets`` then picks one of two ways to run the
recursion. Their inner loops are in ``_kernels/subsets.py``.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, compress, islice
from math import log
from typing import Any

from .._arithmetic.rings import Ring
from .._kernels import subsets
from .._support import costs
from .._support.checks import listed, number
from .._support.limits import LimitError
from .._support.watch import Watch
from .problem import Amounts, BlockProblem, Recursion, Weigh, reads_whole_blocks

_BATCH = 2000  # the blocks or sets that are handled between two reports to the watch


class BySets(Recursion):
    """The recursion that knows what is left as a set of points. A piece is a block.

    Each rule is called once on each block that the family and the rules before it allow.
    """

    is_beaten_by_plain_walk = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        rules = problem.rules
        is_needed = not all(rule.of_size for rule in rules) and not problem.noncrossing
        return is_needed and all(rule.of_block for rule in rules)

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self._bits, self.calls, widths = self._measure()
        whole = [rule.name for rule in problem.rules if rule.is_whole]
        tried = f"{listed(rule.name for rule in problem.rules)} is tried on every block"
        self.why_large = reads_whole_blocks(whole) if whole else tried
        if self._bits > subsets.MOST:
            raise LimitError(f"{problem.subject} has too many points, since {self.why_large}")
        self.products, self.held = costs.sets(self._bits, widths)
        n = problem.allowed.n + 1
        bell = int((0.8 * n / log(n + 1)) ** n) + 1  # about the Bell number
        self.most_terms = bell // (self.products + 1) + 1

    def _measure(self) -> tuple[int, int, Sequence[int]]:
        """Return the length of a mask, the number of calls of a rule, and the sizes of the pieces.

        The length and the sizes are in bits. Here a bit is a point, and under a symmetry it is a
        cycle.
        """
        n, sizes, *_ = self.problem.allowed
        return n, costs.blocks(n, sizes), sizes

    def describe(self) -> str:
        return f"what is left is known by its set. It weighs {number(self.calls)} blocks"

    def _batches(self) -> Iterator[tuple[list[int], list[tuple[int, ...]]]]:
        """Yield the blocks of the allowed sizes in batches: their masks, and their points."""
        n, sizes, *_ = self.problem.allowed
        for size in sizes:
            masks = map(sum, combinations([1 << k for k in range(n)], size))
            blocks = combinations(range(1, n + 1), size)
            while batch := list(islice(blocks, _BATCH)):
                yield list(islice(masks, _BATCH)), batch

    @cached_property
    def _amounts(self) -> list[tuple[int, Amounts]]:
        """The mask and the amounts of each block that no rule rejects."""
        found: list[tuple[int, Amounts]] = []
        with Watch("blocks", self.calls) as watch:
            for masks, blocks in self._batches():
                watch.advance(len(blocks))
                columns: list[list[int]] = []
                for rule in self.problem.rules:
                    assert rule.of_block
                    columns.append(list(map(rule.of_block, blocks)))
                    kept = [amount <= rule.most for amount in columns[-1]]
                    masks, blocks = list(compress(masks, kept)), list(compress(blocks, kept))
                    columns = [list(compress(column, kept)) for column in columns]
                found += zip(masks, zip(*columns))
        return found

    def pieces(self) -> set[tuple[Amounts, int]]:
        # With the blocks known, the estimate of the products can be lowered. A block is joined only
        # to the sets of other points that lie past its least one.
        free = (self._bits + 1 - (m & -m).bit_length() - m.bit_count() for m, _ in self._amounts)
        self.products = min(self.products, sum([1 << bits for bits in free]))
        return {(amounts, mask.bit_count()) for mask, amounts in self._amounts}

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        weights: dict[int, Any] = {}
        for mask, amounts in self._amounts:
            if (own := weight(amounts)) is not None:
                # Under a symmetry, several orbits can cover the same cycles.
                weights[mask] = weights[mask] + own if mask in weights else own
        return [_sum_over_sets(ring, bits, weights) for bits in self._bits_wanted()]

    def _bits_wanted(self) -> Iterable[int]:
        """Return the number of bits of the whole set, for each sum that is wanted."""
        return self.problem.wanted()


def _sum_over_sets(ring: Ring, n: int, weights: dict[int, Any]) -> Any:
    """Return the sum over the partitions of the first n bits.

    ``weights`` maps the mask of each block to its weight, and leaves out the weights that are 0.
    """
    # The weights, grouped by the lowest bit of the block. None stands for 1, to save a product.
    starting: list[dict[int, Any]] = [{} for _ in range(n)]
    for mask, weight in weights.items():
        if not mask >> n:
            starting[(mask & -mask).bit_length() - 1][mask] = None if weight is ring.one else weight
    largest = max([mask.bit_count() for blocks in starting for mask in blocks], default=0)
    # A list of all the sets beats a dict of those that are reached, if most of them are.
    is_dense = n and ((n <= 20 and largest > 2) or 200 * sum(map(len, starting)) > 2**n)
    return (_by_all_sets if is_dense else _by_reached_sets)(ring, n, starting)


def _by_all_sets(ring: Ring, n: int, starting: list[dict[int, Any]]) -> Any:
    """Return f of the whole set, from a list of f of every set that lacks the first point.

    The list is indexed by ``mask >> 1``, and has None for 0. It is filled by falling least points,
    so f(S - B) is ready when f(S) needs it.
    """
    values: list[Any] = [ring.one] + [None] * (2 ** (n - 1) - 1)
    everything = len(values) - 1
    with Watch("blocks", sum(map(len, starting))) as watch:
        for least in range(n - 1, 0, -1):
            low = 1 << least - 1
            for mask, weight in starting[least].items():
                free = everything & -low & ~(mask >> 1)
                subsets.add_block(values, mask >> 1, free, weight, ring.times)
                watch.advance()
            values[low :: 2 * low] = ring.tidy(values[low :: 2 * low], 2)
    rests = ((weight, values[everything ^ mask >> 1]) for mask, weight in starting[0].items())
    total = ring.sum(x if w is None else ring.times(w, x) for w, x in rests if x is not None)
    return ring.tidy([total])[0]


def _by_reached_sets(ring: Ring, n: int, starting: list[dict[int, Any]]) -> Any:
    """Return f of the whole set, by taking blocks away from it until nothing is left.

    Only the sets that are reached are kept, each with the sum over the ways to reach it. A set
    waits under its least point, and the empty set under n.
    """
    waiting: list[dict[int, Any]] = [{} for _ in range(n + 1)]
    waiting[0][2**n - 1] = ring.one
    with Watch("sets") as watch:
        for least in range(n):
            sets, masks, weights = (
                [*waiting[least]],
                [*starting[least]],
                [*starting[least].values()],
            )
            values, waiting[least] = ring.tidy([*waiting[least].values()], 3), {}
            batch = _BATCH * 20 // (len(masks) + 20) + 1
            for k in range(0, len(sets), batch):
                some = sets[k : k + batch], values[k : k + batch]
                subsets.take_blocks(*some, masks, weights, ring.times, waiting)
                watch.advance(len(some[0]))
    return ring.tidy([waiting[n].get(0, ring.zero)])[0]
