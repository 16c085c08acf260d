"""The short programs that an expert would write in place of the library, each for one job."""

import ctypes
import subprocess
import tempfile
from collections import Counter
from itertools import accumulate
from math import comb
from pathlib import Path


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
