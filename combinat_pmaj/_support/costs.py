"""The cost model: every estimate that a limit or a choice of route rests on.

Work is in machine operations, of which a core does about 10^9 in a second. Memory is in
bytes. A *step* is the unit in which a walk is unfolded. ``tests/test_costs.py`` holds the
estimates of memory against measured peaks.

>>> from combinat_pmaj._support import costs
>>> costs.PAIR_OF_ARCS.times(1000)
Cost(work=0, memory=200000)
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import comb, exp, factorial, log2, pi, prod, sqrt
from typing import Any, NamedTuple

from .limits import LimitError, check

# Units of work
PASS = 2  # to shift or to add one machine word of a big integer
TERM = 200  # to add into one entry of a dict
ENTRY_OF_FUTURE = 60  # to work out and to hash one
STEP = 1000  # to work out one plain move of a walk
STEPS_TO_START = 250  # a walk that has less patience is not tried
STEPS_OF_SIZE = 2  # to give the rules one more block size
RULE_CALL = 700  # to give a rule one vertex, arc or size of an element
FUNCTION_CALL = 1000  # a guess at a user's function of a whole element
SEARCH_POINT = 60  # to search a small element for a pattern, for each of its points
COMPILED_VALUE = 30  # a compiled statistic, with no element made
KERNEL_CALL = 200  # to make an element, or to call one of its compiled methods
POWER = 1000  # passes over its result that a power of a small integer takes

# Units of memory
WORD = 8  # a machine word, and so also a pointer
ENTRY = 100  # an entry of a dict, with the head of its value
LINK = 40  # a link of a layer, and its share of what the unfolding leaves in the heap


class Cost(NamedTuple):
    """What a computation is expected to take."""

    work: int = 0
    memory: int = 0

    def times(self, count: int) -> "Cost":
        """Return the cost of so many."""
        return Cost(self.work * count, self.memory * count)

    def check(self, subject: object, at_least: bool = False, because: str = "") -> None:
        """Refuse the computation if it is past a limit."""
        check("memory", self.memory, subject, at_least, because)
        check("work", self.work, subject, at_least, because)

    def is_within_limits(self) -> bool:
        """Tell whether ``check`` would let it pass."""
        try:
            self.check("")
        except LimitError:
            return False
        return True


# The cost of one of each
PAIR_OF_ARCS = Cost(memory=200)  # in a list of crossings or nestings
VERTEX = Cost(memory=3 * ENTRY)  # in a list
GRAPH_ITEM = Cost(memory=500)  # a node or an edge of a networkx graph
POINTER = Cost(memory=WORD)  # an entry of a tuple or a list, whose value exists already
OVERLAP = Cost(work=10)  # a right endpoint under an arc, which the bijection scans a few times
BUMP = Cost(work=2 * PASS)  # in row insertion, a letter that passes through a row
DRAWN_ITEM = Cost(memory=9 * ENTRY)  # a curve, dot or label, laid out and written as SVG or TikZ
PLOTTED_ITEM = Cost(memory=150 * ENTRY)  # one of matplotlib's artists
BYTE_OF_FILE = Cost(memory=50)  # once its partitions have been read
OPERATION_IN_RING = Cost(work=STEP)  # a product and a sum of the user's own elements
OPERATION_OF_FLINT = Cost(work=4 * STEP, memory=ENTRY)  # the same for polynomials, less their terms
TERM_OF_FLINT = Cost(work=20, memory=WORD)
TERM_OF_DICT = Cost(work=STEP, memory=ENTRY)
TERM_OF_RESULT = Cost(work=STEP, memory=3 * ENTRY)  # as it is unpacked
ENTRY_OF_MATRIX = Cost(work=3 * TERM, memory=6 * WORD)
FEW_TERMS = 10**5  # a product of polynomials that has no more needs no price
SYMBOLIC_TERM = Cost(memory=1000)  # of a SymPy expression
CELL_OF_HEAT_MAP = Cost(memory=6 * WORD)  # matplotlib copies it several times
OTHER_OBJECT = Cost(memory=2 * ENTRY)  # or one value of theirs, in the dicts of a conjecture
CELL_OF_TABLE = Cost(memory=ENTRY)  # a count as text


def _words(bits: int) -> int:
    return bits // 64 + 1


def _factorial_words(n: int) -> int:
    return _words(n * n.bit_length())


def rough_recursion(calls: int, products: int, held: int, terms: int) -> Cost:
    """Of a recursion on blocks, before it calls its rules. Its values have so many terms."""
    each = TERM // 2 if terms == 1 else OPERATION_OF_FLINT.work + TERM_OF_FLINT.work * terms
    return Cost(work=3 * RULE_CALL * calls + each * products, memory=ENTRY * (calls + held))


def count_bits(points: int) -> int:
    """Return about those of a Bell number."""
    return 2 * points * points.bit_length() // 3 + 1


def _count_words(points: int, k: int | None) -> int:
    """Bound the length of a count of partitions, with k blocks unless k is None."""
    if k is None:
        return _factorial_words(points)
    return _words(min(points * k.bit_length(), 2 * max(points - k, 0) * points.bit_length()))


def passes_of_product(words: int) -> int:
    """Return GMP's passes over one factor, if the other has so many words. The FFT caps them."""
    return min(words, 500)


def slowdown(amount: int, plain: int) -> int:
    """Return how many times longer a ``plain`` operation takes, if it adds and hashes an amount."""
    return 1 + 4 * PASS * _words(amount.bit_length()) // plain


# One element


def occurrences(count: int, points: int) -> Cost:
    """Of the list of so many occurrences of a pattern on so many points."""
    return Cost(memory=count * (64 + 5 * WORD * points))


# Results


def list_of_elements(count: int, points: int) -> Cost:
    """Of a list of partitions. Past 256 points, each entry of a table is an object."""
    return Cost(memory=count * (130 + (WORD if points <= 256 else 5 * WORD) * points))


def list_of_sage_elements(count: int, points: int) -> Cost:
    """Of a list of Sage's partitions, in which each block is a set and each point an object."""
    return Cost(memory=count * (300 + 350 * points))


def list_of_counts(points: int, k: int | None) -> Cost:
    """Of a count for each size up to so many points. On average it has a third of the length."""
    nonzero = max(points + 1 - (k or 0), 0)
    return Cost(memory=WORD * points + nonzero * (32 + WORD * _count_words(points, k) // 3))


def smaller_results(sizes: int, answer: Any) -> Cost:
    """Of the distributions for so many sizes below one with this answer. Half may be empty."""
    counts = answer.values() if type(answer) in (dict, Counter) else ()
    return Cost(memory=sizes * sum(ENTRY + count.bit_length() // 8 for count in counts) // 8)


def dense_polynomial(degrees: Iterable[int]) -> Cost:
    """Of a polynomial that keeps its zero coefficients too."""
    return POINTER.times(prod(degree + 1 for degree in degrees))


def gamma_vector(degree: int) -> Cost:
    """Of peeling off a row of binomial coefficients for each entry."""
    return Cost(work=degree**2 // 8 * (TERM + PASS * _words(degree) ** 2))


def powers(count: int, bits: int, kept: int) -> Cost:
    """Of so many powers of so many bits. While it squares, GMP needs several times the result."""
    words = _words(bits)
    return Cost(
        work=count * PASS * words * passes_of_product(words),
        memory=(kept + 8) * WORD * words,
    )


def terms(each: Cost, count: int, bits: int, variables: int) -> Cost:
    """Of so many terms. FLINT keeps a coefficient of one word in place, and packs the exponents."""
    coefficient = 0 if bits < 62 else WORD * (_words(bits) + 5)
    return Cost(each.work + coefficient, each.memory + coefficient + WORD + variables).times(count)


def terms_of_power(length: int, degrees: Iterable[int], exponent: int) -> int:
    """Bound those of a power of a polynomial, by the multisets of its terms and by its degrees."""
    multisets = comb(exponent + length - 1, min(max(length - 1, 0), exponent, 100))
    return min(multisets, prod([exponent * max(degree, 0) + 1 for degree in degrees]))


def power_of_polynomial(exponent: int, height: float, length: int) -> Cost:
    """Of a power with so many terms, if each factor adds so many bits to the coefficients."""
    return powers(1, length * (exponent * int(64 * height) // 64 + 64), 1)


def power_in_any_ring(value: Any, exponent: int) -> Cost:
    """Of a high power, by how the text of the low ones grows. A dense polynomial has its degree."""
    if exponent < 100:
        return Cost()
    short, long = (len(str(value**k)) for k in (4, 8))
    degree = int(value.degree()) if callable(getattr(value, "degree", None)) else 0
    growth = int(log2(long / short) + 0.2) if long > 30 else 0
    return Cost(memory=long * (exponent // 8) ** max(growth, 0) + WORD * exponent * degree)


def conjugates(order: int, terms: int, height: float) -> Cost:
    """Of multiplying all the conjugates of a sum of so many roots of unity of an order."""
    return Cost(work=order**2 * terms * (TERM + PASS * _words(int(order * height))))


def eliminations(count: int, unknowns: int) -> Cost:
    """Of so many Gaussian eliminations modulo a prime, one at a time."""
    each = PASS * unknowns**3 // 3 + 2 * TERM * unknowns**2
    return Cost(work=count * each, memory=2 * ENTRY * unknowns**2)


def jacobi_levels(count: int, terms: int, bits: float) -> Cost:
    """Of the levels that so many terms have left, if each has so many terms of so many bits."""
    words = terms * _words(int(bits))
    return Cost(work=count**2 // 4 * (10 * STEP + 10 * PASS * words * passes_of_product(words)))


# The direct counts and samplers of the families


def sum_of_products(terms: int, points: int) -> Cost:
    """Of a sum whose terms are as long as n!, each a small multiple of the one before."""
    return Cost(work=5 * PASS * terms * _factorial_words(points))


def bell_or_stirling(points: int, k: int | None) -> Cost:
    """Of one such number: the n-th powers of 0, 1, ..., k, unless there are few arcs."""
    bases = points if k is None else k
    if k is not None and (points - k) ** 2 < k:
        return sum_of_products(points - k, points)
    return Cost(work=POWER * bases * points * bases.bit_length() // 64)


def triangle(points: int, k: int | None) -> Cost:
    """Of Bell's triangle, or of the part of Stirling's that leads to k blocks."""
    entries = points**2 // 2 if k is None else k * max(points + 1 - k, 0)
    return Cost(work=entries * (TERM + PASS * _count_words(points, k) // 2))


def size_counts(points: int, k: int | None, sizes: Sequence[int]) -> Cost:
    """Of counting by block sizes. With k blocks, the rows start at the fewest points."""
    rows = max(points - (k or 0) * sizes[0], 0) if sizes else 0
    return recurrence(points, rows, sizes, 3, kept=min(rows, sizes[-1]) if sizes else 0)


def size_draws(sizes: Sequence[int]) -> Cost:
    """Of a weight for each of the rising sizes. Their common denominator grows with the last."""
    words = _factorial_words(sizes[-1]) + _words(16 * sizes[-1])
    return Cost(work=10 * PASS * sizes[-1] * words, memory=len(sizes) * WORD * words)


def mixed_radix(digits: int, bits: int) -> Cost:
    """Of a rank in a class, one digit at a time."""
    return Cost(work=4 * PASS * digits * _words(bits))


# The routes


def enumeration(elements: int, each: int) -> Cost:
    """Of so many operations on each element. It starts with a small walk."""
    return Cost(work=300 * STEP + elements * each)


def q_product(heights: list[int]) -> Cost:
    """Of multiplying out q-integers, with three lists of the coefficients alive."""
    size = (sum(heights) - len(heights) + 1) * (ENTRY + int(sum(map(log2, heights))) // 8)
    return Cost(work=PASS * len(heights) * size // WORD, memory=3 * size)


def touchard_riordan(arcs: int) -> Cost:
    """Of as many running sums as there are arcs, with two lists of the coefficients alive."""
    size = arcs**2 // 2 * (ENTRY + WORD * _factorial_words(arcs))
    return Cost(work=PASS * arcs * size // WORD, memory=3 * size)


def inversions_and_maj(letters: int) -> Cost:
    """Of a packed polynomial in two variables for each rank of the last letter."""
    cells = (letters**2 // 2) ** 2
    size = cells * (letters * letters.bit_length() // 8 + 1)
    return Cost(
        work=PASS * letters**2 * size // WORD + STEP * cells,
        memory=3 * letters * size // 2 + 4 * ENTRY * cells,
    )


def recurrence(points: int, rows: int, sizes: Sequence[int], terms: int, kept: int) -> Cost:
    """Of so many rows of the recurrence on block sizes, the last with so many terms.

    A term is about a third as long as n!, and its binomial factor has at most about n/2 bits. On
    average a row meets half of the sizes, each with a third of that many terms.
    """
    words = _factorial_words(points) // 3 + 1
    binomial = min(points // 2, sizes[-1] * points.bit_length()) if sizes else 0
    product = TERM + words * max(_words(binomial) // 2, 4 * PASS)
    return Cost(
        work=rows * len(sizes) * terms * product // 6,
        memory=kept * terms * (ENTRY + WORD * words) // 2,
    )


def shapes(n: int, sizes: Sequence[int] | None = None, k: int | None = None) -> int:
    """Bound the partitions of an integer, by Hardy and Ramanujan's estimate or by their parts."""
    free = max(n - (k or 0), 1)
    bounds = [int(exp(min(pi * sqrt(2 * free / 3), 700)) / (4 * sqrt(3) * free)) + 1]
    if sizes is not None and len(sizes) < 20:
        parts = max(len(sizes) - 1, 0)
        bounds.append(prod([n // size + 1 for size in sizes[1:]]) // factorial(parts) + 1)
    if k is not None and 0 < k < 20:
        bounds.append(comb(n + k * (k - 1) // 2, k - 1) // factorial(k) + 1)
    return min(bounds)


def blocks(n: int, sizes: Sequence[int]) -> int:
    """Count the blocks of some sizes within [n], or the first few kinds if those are too many."""
    return sum([comb(n, size) for size in sizes[:64]])


def sets(n: int, sizes: Sequence[int]) -> tuple[int, int]:
    """Return the products and the sets of the recursion on sets.

    Where p points lie before the least, their blocks have taken some of the later ones.
    """
    products = held = 0
    blocks_within = [sum([comb(m, size - 1) for size in sizes]) for m in range(n)]
    for p in range(n):
        for taken in range(min(p * (max(sizes, default=1) - 1), n - p - 1) + 1):
            count = comb(n - p - 1, taken)
            held += count
            products += count * blocks_within[n - p - 1 - taken]
    return (products // 3, held // 3) if len(sizes) == 1 else (products, held)


def sum_in_ring(
    operation: Cost, term: Cost, products: int, held: int, length: int, bits: int, factor_bits: int
) -> Cost:
    """Of so many products and sums, with so many values held at once.

    The longest value has so many terms, with coefficients of so many bits. The mean is a third.
    """
    words, passes = _words(bits), passes_of_product(_words(factor_bits))
    each = term.work + PASS * words * passes // 4
    return Cost(
        work=products * (TERM + operation.work + length * each // 2),
        memory=held * (ENTRY + length * (term.memory + WORD * words) // 3) + 8 * WORD * words,
    )


def sweep(links: int, operations: int, added: int, values: int, held: int, longest: int) -> Cost:
    """Of a sweep that makes so many operations on values, over a graph of so many links.

    They add so many bytes in all. So many values are kept at once, and hold so many bytes. The
    allocator leaves gaps, and a sum in the making has a few copies of its longest term.
    """
    return Cost(
        work=TERM * operations + PASS * added // WORD,
        memory=LINK * links + ENTRY * values + held * 6 // 5 + 6 * longest,
    )
