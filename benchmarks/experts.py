"""The short programs that an expert would write in place of the library, each for one job."""

import ctypes
import subprocess
import tempfile
from collections import Counter
from functools import cache
from itertools import accumulate, combinations
from math import comb, factorial, prod
from pathlib import Path

from sympy.utilities.iterables import partitions


def touchard_riordan(m):
    """Return the numbers of matchings of m arcs by crossings."""
    terms = [0] * (comb(m + 1, 2) + 1)
    for k in range(m + 1):
        terms[comb(k + 1, 2)] = (-1) ** k * (
            comb(2 * m, m - k) - (k < m and comb(2 * m, m - k - 1))
        )
    for _ in range(m):
        terms = list(accumulate(terms))
    return terms[: comb(m, 2) + 1]


def crossings_by_height(n):
    """Return the numbers of partitions of [n] by crossings, with a list for each height."""

    def plus(a, b):
        return [x + y for x, y in zip(a, b)] + a[len(b) :] + b[len(a) :]

    def times_q_integer(a, h):
        sums = list(accumulate(a + [0] * (h - 1)))
        return [x - y for x, y in zip(sums, [0] * h + sums)] if a else []

    rows = [[1]]
    for point in range(1, n + 1):
        middle = [plus(a, b) for a, b in zip(rows, [*rows[1:], []])]
        opened = [times_q_integer(a, h) for h, a in enumerate(middle, 1)]
        rows = [plus(a, b) for a, b in zip([*middle, []], [[], *opened])][: n - point + 1]
    return rows[0]


def blocks_of_two(n):
    """Return the numbers of partitions of [n] by blocks of two points."""
    rows = [Counter({0: 1})]
    for points in range(1, n + 1):
        rows.append(Counter())
        for size in range(1, points + 1):
            ways = comb(points - 1, size - 1)
            for value, count in rows[points - size].items():
                rows[points][value + (size == 2)] += ways * count
    return rows[n]


def avoiders_by_backtracking(n):
    """Count the partitions of [n] that avoid 15-24-3, trying each block for each new point."""

    def completes(word, a):  # an occurrence a b c b a that ends at a new letter a
        inside = word[word.index(a) + 1 :]
        for b in set(inside) - {a}:
            between = inside[inside.index(b) : len(inside) - inside[::-1].index(b)]
            if set(between) - {a, b}:
                return True
        return False

    def extensions(word, blocks):
        if len(word) == n:
            return 1
        old = [extensions([*word, a], blocks) for a in range(blocks) if not completes(word, a)]
        return sum(old) + extensions([*word, blocks], blocks + 1)

    return extensions([], 0)


def bare_loop():
    """Compile the loop over growth words, and return it as a function of n."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("growth_words.c"), Path(folder, "loop.so")
        subprocess.run(["cc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
        return ctypes.CDLL(str(library)).count_growth_words


def by_sets(n, weight):
    """Sum a weight on blocks, by the block of the greatest point."""
    weights = {}
    for size in range(1, n + 1):
        for block in combinations(range(1, n + 1), size):
            weights[sum(1 << i - 1 for i in block)] = weight(block)

    @cache
    def total(left):
        if not left:
            return 1
        top = 1 << left.bit_length() - 1
        rest, others, found = left ^ top, left ^ top, 0
        while True:
            if w := weights[top | others]:
                found += w * total(rest ^ others)
            if not others:
                return found
            others = (others - 1) & rest

    return total(2**n - 1)


def evens_apart(n):
    """Count the partitions of [n] with no two even points in a block, by their open blocks."""
    ways = Counter({(0, 0): 1})  # blocks without and with an even point
    for point in range(1, n + 1):
        before, ways = ways, Counter()
        for (free, taken), count in before.items():
            if point % 2:
                ways[free + 1, taken] += count
                ways[free, taken] += (free + taken) * count
            else:
                ways[free, taken + 1] += count
                ways[max(free - 1, 0), taken + 1] += free * count
    return ways.total()


def by_shapes(n, weight):
    """Sum a weight on the shape, which is given as a dict from sizes to their multiplicities."""
    return sum(
        weight(shape)
        * factorial(n)
        // prod(factorial(s) ** m * factorial(m) for s, m in shape.items())
        for shape in partitions(n)
    )


def free_moment(n, cumulant):
    """Sum a weight on sizes over the noncrossing partitions, by the first block."""
    weights = [0, *map(cumulant, range(1, n + 1))]

    @cache
    def gaps(count, points):
        if not count or not points:
            return int(not points)
        return gaps(count - 1, points) + sum(
            weights[s] * gaps(count - 1 + s, points - s) for s in range(1, points + 1)
        )

    return [gaps(1, points) for points in range(n + 1)][n]


def noncrossing_arcs(n, weight):
    """Sum a weight on arcs over the noncrossing partitions, by intervals."""
    total = {(i, i - 1): 1 for i in range(1, n + 2)}
    for i in range(n, 0, -1):
        arcs = {k: weight(i, k) * total[i + 1, k - 1] for k in range(i + 1, n + 1)}
        for j in range(i, n + 1):
            total[i, j] = total[i + 1, j] + sum(arcs[k] * total[k, j] for k in range(i + 1, j + 1))
    return total[1, n]


def noncrossing_odd_blocks(n):
    """Count the noncrossing partitions by their blocks with an odd sum, with q as a power of 2."""
    q = 4**n

    @cache
    def onward(i, parity, j):
        return q**parity * interval(i + 1, j) + sum(
            interval(i + 1, k - 1) * onward(k, (parity + k) % 2, j) for k in range(i + 1, j + 1)
        )

    def interval(i, j):
        return onward(i, i % 2, j) if i <= j else 1

    return [interval(1, n) // q**k % q for k in range(n + 1)]


def hafnian(n, weight):
    """Sum a weight on arcs over the perfect matchings, by the partner of the least point."""

    @cache
    def total(left):
        pairs = ((weight(left[0], left[k]), left[1:k] + left[k + 1 :]) for k in range(1, len(left)))
        return sum(w * total(rest) for w, rest in pairs) if left else 1

    return total(tuple(range(1, n + 1)))
