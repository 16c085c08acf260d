"""Three recursions for sums that depend only on the sizes of the blocks.

The block of the least point has some size s, and its other points can be chosen in C(n - 1, s - 1)
ways. What is left is a partition of n - s points, which is called a *rest*. The function ``rows``
runs this recurrence on any kind of value. Here it gives the Bell numbers:

>>> from combinat_pmaj._recursions.sizes import rows
>>> def count(points, terms):
...     return sum(ways * rest for ways, rest in terms.values())
...
>>> [int(value) for rest, value in rows(6, None, range(1, 7), 1, count)]
[1, 1, 2, 5, 15, 52, 203]

``BySizes`` uses it for rules on block sizes, which may have a memory. Let w(m, j) be the weight of
a block of size j under the memory m, and m' the next memory. With r points left, the value b(r, m)
is the sum over j of C(r - 1, j - 1) w(m, j) b(r - j, m'). With no memory, that is the exponential
formula.

``ByGaps`` is for noncrossing partitions. A first block of s points leaves s *gaps*, one after each
of its points, and they are filled independently. So the series M of the sums is 1 plus the sum of
w(s) z^s M^s. Its coefficients are the moments of the free cumulants w (Speicher, 1994).

``ByShapes`` is for rules on the shape, and sums over the partitions of the integer n. A shape with
m(s) blocks of each size s has n! / prod(s!^m(s) m(s)!) partitions. If it has k blocks, n! / ((n - k
+ 1)! prod m(s)!) of them are noncrossing (Kreweras, 1972).
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from heapq import heappop, heappush
from math import factorial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .._kernels.states import Numbering
from .._support import costs
from .._support.checks import listed, number
from .._support.limits import check
from .._support.watch import Watch, watched
from .._walk.automata import AtMost, Automaton, Shape
from .problem import Allowed, Amounts, BlockProblem, OnSizes, Recursion, TooLong, Weigh, Weights

if TYPE_CHECKING:  # it loads gmpy2, and the families import this module at once
    from .._arithmetic.rings import Ring

Value = TypeVar("Value")


class Rest(NamedTuple):
    """The number of points that are left, and of the blocks that they must make, or 0 for any."""

    points: int
    blocks: int


def _bands(
    n: int, k: int | None, sizes: Sequence[int], every_size: bool
) -> Iterator[tuple[int, range]]:
    """Yield each number of blocks that can be left, with the range of their numbers of points.

    If k is None, the blocks are not counted, and there is one band, with the number 0.
    """
    if sizes and k is None:
        yield 0, range(1, n + 1)
    elif sizes and k is not None and k <= n:
        low, high = sizes[0], sizes[-1]
        for j in range(1, k + 1):
            # The j blocks must hold these points, and the other k - j blocks the rest of the n.
            fewest = j * low if every_size else max(j * low, n - (k - j) * high)
            yield j, range(fewest, min(j * high, n - (k - j) * low) + 1)


def number_of_rows(n: int, k: int | None, sizes: Sequence[int], every_size: bool = False) -> int:
    """Return how many rests ``rows`` works out."""
    return sum(len(band) for _, band in _bands(n, k, sizes, every_size))


def rows(
    n: int,
    k: int | None,
    sizes: Sequence[int],
    empty: Value,
    total: Callable[[int, dict[int, tuple[Any, Value]]], Value],
    every_size: bool = False,
) -> Iterator[tuple[Rest, Value]]:
    """Yield each rest that can be partitioned, with its value, from the smallest rest up.

    The whole has n points, in k blocks unless k is None. ``sizes`` holds the allowed block sizes,
    in rising order, and ``empty`` is the value of no points. With ``every_size``, the rests of
    smaller wholes are wanted too.

    ``total(points, terms)`` makes the value for so many points. ``terms`` maps each size of the
    first block to a pair: the ways to choose that block, and the value of what is left.
    """
    yield Rest(0, 0), empty
    values = {0: empty}  # by points
    with Watch("rows", number_of_rows(n, k, sizes, every_size)) as watch:
        for blocks, band in _bands(n, k, sizes, every_size):
            # With k, a band reads the band before it. Without, the one band reads itself.
            fewer, values = values, values if k is None else {}
            for points in band:
                choices = sizes_with_ways(points, sizes, most=points)
                terms = {s: (ways, fewer[points - s]) for s, ways in choices if points - s in fewer}
                if terms:
                    values[points] = total(points, terms)
                    yield Rest(points, blocks), values[points]
                fewer.pop(points - sizes[-1], None)  # no later row looks so far back
                watch.advance()


def sizes_with_ways(points: int, sizes: Sequence[int], most: int) -> Iterator[tuple[int, Any]]:
    """Yield each of the rising sizes up to ``most``, with C(points - 1, size - 1).

    That is the number of ways to choose a block of this size that holds the least point.
    """
    from gmpy2 import comb

    last, ways = 1, comb(0, 0)
    for size in sizes:
        if size > most:
            return
        # For consecutive sizes, one binomial coefficient gives the next.
        ways = ways * (points - last) // last if size == last + 1 else comb(points - 1, size - 1)
        last = size
        yield size, ways


NextSize = tuple[int, int, Amounts]  # a size, the next memory, and what the rules give
Row = dict[int, list[Any]]  # for each memory that can finish, the sum for each weight


class BySizes(Recursion):
    """The recursion for rules on block sizes, which may have memories.

    A memory here is the tuple of those of all the rules. Each has a number, and the start has 0. A
    *link* leads from one memory to the next by a block of some size.
    """

    knows_family = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return not problem.noncrossing and all(rule.on_sizes for rule in problem.rules)

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self.links: dict[int, list[NextSize]] = {}  # by memory, in the order of ``_fewest``
        self._fewest: list[int] = []  # the fewest points that it takes to reach each memory
        self.ends: dict[int, Amounts] = {}  # the last amounts, for each memory that may be last
        self._find_memories(most_steps)
        n, _, k, _ = problem.allowed
        self.sizes = sorted({link[0] for links in self.links.values() for link in links})
        self.rows = number_of_rows(n, k, self.sizes, problem.every_size)
        used = sum([len(own) * (n - few) for own, few in zip(self.links.values(), self._fewest)])
        self.width = used // (n * len(self.sizes) + 1) + 1  # the memories of a row, on average
        is_narrow = self.sizes and k is None and not problem.every_size
        self.products = self.rows * len(self.sizes) * self.width // 2
        self.held = (min(n, 3 * self.sizes[-1]) if is_narrow else n) * self.width
        if len(self.links) == 1:
            self.most_terms = costs.shapes(n)

    def _find_memories(self, most_steps: float) -> None:
        """Find the memories that at most n points can reach, with their links and their ends.

        They are taken in order of the fewest points that reach them. So a rule is never given a
        size that cannot fit after its memory.
        """
        subject, (n, sizes, _, shape), rules, *_ = self.problem
        automata: list[Automaton] = [AtMost(r.on_sizes, r.most) for r in rules if r.on_sizes]
        automata += [] if shape is None else [Shape(shape)]
        pays, finishes = [cache(a.pay) for a in automata], [cache(a.finish) for a in automata]
        memories, steps = Numbering(), 0
        because = f"{listed(rule.name for rule in rules)} has many memories"
        waiting = [(0, memories.number(tuple([automaton.start for automaton in automata])))]
        with Watch("memories") as watch:
            while waiting:
                points, source = heappop(waiting)
                if source in self.links:
                    continue
                fitting = sizes[: bisect_right(sizes, n - points)]
                if (steps := steps + costs.STEPS_OF_SIZE * (len(fitting) + 1)) > most_steps:
                    raise TooLong
                check("steps", steps, subject, True, because)
                watch.advance()
                own, links = memories.things[source], self.links.setdefault(source, [])
                self._fewest.append(points)
                last: list[Any] = [finish(memory) for finish, memory in zip(finishes, own)]
                if None not in last:
                    self.ends[source] = tuple(last[: len(rules)])
                for size in fitting:
                    outcomes: list[Any] = [pay(memory, size) for pay, memory in zip(pays, own)]
                    if None not in outcomes:
                        target = memories.number(tuple([memory for memory, _ in outcomes]))
                        links.append((size, target, tuple([a for _, a in outcomes[: len(rules)]])))
                        if target not in self.links:
                            heappush(waiting, (points + size, target))

    def bits(self) -> tuple[int, int]:
        n = self.problem.allowed.n
        return costs.count_bits(n), min(n // 2, max(self.sizes, default=0) * n.bit_length())

    def describe(self) -> str:
        memories = f" for each of {number(len(self.links))} memories" * (len(self.links) > 1)
        return f"what is left is known by its size. It has {number(self.rows)} rows{memories}"

    def pieces(self) -> set[tuple[Amounts, int]]:
        found = {(amounts, size) for links in self.links.values() for size, _, amounts in links}
        return found | {(amounts, 0) for amounts in self.ends.values()}

    def table(self, ring: "Ring", weights: Weights) -> Iterator[tuple[Rest, Row]]:
        """Yield each rest with its row: for each memory, a sum for each of the ``weights``.

        The weights are summed together, so that they share the binomial coefficients.
        """
        n, _, k, _ = self.problem.allowed
        weighed = [
            (memory, [(size, target, weights(a)) for size, target, a in links if weights(a)])
            for memory, links in self.links.items()
        ]

        def row(points: int, terms: dict[int, tuple[Any, Row]]) -> Row:
            found = {}
            # Only the memories that the other n - points points can reach are needed.
            for memory, links in weighed[: bisect_right(self._fewest, n - points)]:
                products = [
                    (term[0], each, rest)
                    for size, target, each in links[:points]
                    if (term := terms.get(size)) and (rest := term[1].get(target))
                ]
                if products:
                    ways, own, later = zip(*products)
                    values = map(partial(ring.dot, ways), zip(*own), zip(*later))
                    found[memory] = ring.tidy([*values], min(points, self.held) // 3 + 1)
            return found

        sizes = sorted({link[0] for _, links in weighed for link in links})
        ends = {memory: weights(a) for memory, a in self.ends.items() if weights(a)}
        return rows(n, k, sizes, ends, row, self.problem.every_size)

    def sums(self, ring: "Ring", weights: Weights, count: int) -> list[list[Any]]:
        k, wanted = self.problem.allowed.k, self.problem.wanted()
        found = {
            points: row[0]
            for (points, blocks), row in self.table(ring, weights)
            if blocks == (k or 0) and points in wanted and 0 in row
        }
        return [found.get(points, [ring.zero] * count) for points in wanted]


class ByGaps(OnSizes):
    """The recursion for rules on the block sizes of noncrossing partitions.

    It never divides, so it serves in any ring.
    """

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return problem.noncrossing and all(rule.of_size for rule in problem.rules)

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        n, sizes, *_ = problem.allowed
        self.products, self.held = n * n * (len(sizes) + 3) // 6, n * n // 4
        self.most_terms = costs.shapes(n)

    def describe(self) -> str:
        return "what is left of a noncrossing partition is known by the lengths of its gaps"

    def sum(self, ring: "Ring", weight: Weigh) -> list[Any]:
        rows = self.table(ring, self.weights(weight), self.problem.allowed.n)
        return [rows[m][1] for m in self.problem.wanted()]

    @staticmethod
    def table(ring: "Ring", weights: dict[int, Any], n: int) -> list[list[Any]]:
        """Return a table whose entry [m][g] sums over the ways to fill g gaps with m points.

        That is the coefficient of z^m in M^g, for g up to n - m + 1. ``weights`` has the weight of
        each block size. Either the last gap is empty, or its first block takes s points and leaves
        s gaps in its place. So [m][g] is [m][g - 1] plus the sum of w(s) times [m - s][g - 1 + s].
        """
        rows, times = [[ring.one] * (n + 2)], ring.times
        for m in watched(range(1, n + 1), "rows"):
            row, fitting = [ring.zero], [(s, w) for s, w in weights.items() if s <= m]
            factors, later = [w for _, w in fitting], [rows[m - s][s:] for s, _ in fitting]
            for _, *values in zip(range(n - m + 1), *later):
                row.append(sum(map(times, factors, values), row[-1]))
            rows.append(ring.tidy(row, m // 2 + 1))
        return rows


Parts = tuple[int, ...]  # a shape: the block sizes, from the largest down


def shapes_of(allowed: Allowed, noncrossing: bool = False) -> Iterator[tuple[Parts, int]]:
    """Yield each allowed shape, with the number of its partitions, or of its noncrossing ones."""
    n, sizes, k, only = allowed
    whole, fixed, smallest = factorial(n), Counter(only), min(sizes[:1], default=1)

    @cache
    def symmetries(size: int, times: int) -> int:
        return factorial(times) * (1 if noncrossing else factorial(size) ** times)

    @cache
    def ways(blocks: int) -> int:
        return whole // factorial(n - blocks + 1) if noncrossing else whole

    # An entry has the points that are left, how many of the smallest sizes may still be used, the
    # shape so far, and the product of its ``symmetries``.
    stack: list[tuple[int, int, Parts, int]] = [(n, len(sizes), (), 1)]
    while stack:
        left, choices, shape, divisor = stack.pop()
        if not left:
            if k is None or k == len(shape):
                yield shape, ways(len(shape)) // divisor
            continue
        for index in range(min(choices, bisect_right(sizes, left)) - 1, -1, -1):
            size, below = sizes[index], sizes[index - 1] if index else 0
            for times in [fixed[size]] if only else range(left // size, 0, -1):
                rest, blocks = left - size * times, k and k - len(shape) - times
                if rest and (not below or (blocks is not None and rest > blocks * below)):
                    break  # and fewer of this size would leave still more
                if blocks is None or rest >= blocks * smallest >= 0:
                    longer = shape + (size,) * times
                    stack.append((rest, index, longer, divisor * symmetries(size, times)))
            if only:
                break


class Tallied(Recursion):
    """A recursion whose pieces are whole partitions, which it has counted by their amounts."""

    @cached_property
    def _counts(self) -> list[Counter[Amounts]]:
        """For each wanted size, the number of partitions with each tuple of amounts."""
        raise NotImplementedError

    def pieces(self) -> set[tuple[Amounts, int]]:
        return {(amounts, 0) for counts in self._counts for amounts in counts}

    def sum(self, ring: "Ring", weight: Weigh) -> list[Any]:
        pairs = (watched(counts.items(), "terms") for counts in self._counts)
        terms = ((w * ways for a, ways in each if (w := weight(a)) is not None) for each in pairs)
        return ring.tidy(list(map(ring.sum, terms)))


class ByShapes(Tallied, OnSizes):
    """The sum over all shapes, for rules on the shape or on sizes. A piece is a whole shape."""

    knows_family = sees_shape = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return problem.needs_only_shape()

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self.calls = self.held = self.products = number_of_shapes(problem)
        self.most_terms = 1
        self.why_large = f"{listed(rule.name for rule in problem.rules)} is summed shape by shape"

    def describe(self) -> str:
        return f"the shape is enough. It sums over about {number(self.calls, 6)} shapes"

    @cached_property
    def _counts(self) -> list[Counter[Amounts]]:
        return [self._counts_at(m) for m in self.problem.wanted()]

    def _counts_at(self, n: int) -> Counter[Amounts]:
        """Count the partitions of n points by the amounts that the rules give them."""
        by_size, counts = self.by_size, Counter[Amounts]()
        allowed = self.problem.allowed._replace(n=n, sizes=list(by_size))
        for shape, ways in watched(shapes_of(allowed, self.problem.noncrossing), "shapes"):
            amounts = []
            for d, rule in enumerate(self.problem.rules):
                amount = rule.of_shape(shape) if rule.of_shape else 0
                for size in () if rule.of_shape else set(shape):
                    amount = rule.join(amount, by_size[size][d], shape.count(size))
                if amount > rule.most:
                    break
                amounts.append(amount)
            else:
                counts[tuple(amounts)] += ways
        return counts


def number_of_shapes(problem: BlockProblem) -> int:
    """Estimate the number of allowed shapes, over all the wanted sizes."""
    n, sizes, k, shape = problem.allowed
    return 1 if shape else costs.shapes(n, sizes, k) * (n // 8 + 1 if problem.every_size else 1)
