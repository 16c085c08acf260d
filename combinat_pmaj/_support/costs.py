"""The cost model: every estimate that a limit or a choice of route rests on.

Work is in machine operations, of which a core does about 10^9 in a second. Memory is in
bytes. A *step* is the unit in which the size of a walk is measured, and a *word* is 64 bits. A
*pass* goes once over the words of a big integer. ``tests/test_costs.py`` holds the estimates of
memory against measured peaks.

First come the units, then ``Cost`` and the cost of one item of each kind, and then a function for
each computation whose cost depends on its size. A caller passes the sizes, and calls ``check`` on
the result before it starts.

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
ENTRY_OF_FUTURE = 60  # to work out and to hash one entry of the future of an open arc
STEP = 1000  # to work out one plain move of a walk
STEPS_TO_START = 250  # a walk is not tried if it may take fewer steps than this
STEPS_OF_SIZE = 2  # to give the rules one more block size
RULE_CALL = 700  # to give a rule one vertex, arc or size of an element
FUNCTION_CALL = 1000  # a guess at a user's function of a whole element
SEARCH_POINT = 60  # to search a small element for a pattern, for each of its points
COMPILED_VALUE = 30  # a compiled statistic, with no element made
KERNEL_CALL = 200  # to make an element, or to call one of its compiled methods
POWER = 20  # passes over its result that a power of a small integer takes

# Units of memory
WORD = 8  # a machine word, and so also a pointer
ENTRY = 100  # an entry of a dict, with the head of its value
LINK = 40  # a link of a layer, and its share of what the unfolding leaves in the heap


class Cost(NamedTuple):
    """The work and the memory that a computation is expected to take."""

    work: int = 0
    memory: int = 0

    def times(self, count: int) -> "Cost":
        """Return the cost of ``count`` such items, all held at once."""
        return Cost(self.work * count, self.memory * count)

    def check(self, subject: object, at_least: bool = False, because: str = "") -> None:
        """Raise ``LimitError`` if this is past a limit. For the arguments see ``limits.check``."""
        check("memory", self.memory, subject, at_least, because)
        check("work", self.work, subject, at_least, because)

    def is_within_limits(self) -> bool:
        """Tell whether this cost is within the limits on memory and work."""
        try:
            self.check("")
        except LimitError:
            return False
        return True


# The cost of one item of each kind
PAIR_OF_ARCS = Cost(memory=200)  # in a list of crossings or nestings
VERTEX = Cost(memory=3 * ENTRY)  # in a list
GRAPH_ITEM = Cost(memory=500)  # a node or an edge of a networkx graph
POINTER = Cost(memory=WORD)  # an entry of a tuple or a list, whose value exists already
OVERLAP = Cost(work=10)  # a right endpoint under an arc, which the bijection scans a few times
BUMP = Cost(work=1)  # in row insertion, a letter that passes through a row
DRAWN_ITEM = Cost(memory=9 * ENTRY)  # a curve, dot or label, laid out and written as SVG or TikZ
PLOTTED_ITEM = Cost(memory=150 * ENTRY)  # one of matplotlib's artists
BYTE_OF_FILE = Cost(memory=50)  # of an input file, once its partitions have been parsed
OPERATION_IN_RING = Cost(work=STEP)  # a product and a sum of the user's own elements
OPERATION_OF_FLINT = Cost(work=4 * STEP, memory=ENTRY)  # the same for polynomials, less their terms
TERM_OF_FLINT = Cost(work=20, memory=WORD)
TERM_OF_DICT = Cost(work=STEP, memory=ENTRY)
TERM_OF_RESULT = Cost(work=STEP, memory=3 * ENTRY)  # as it is unpacked
ENTRY_OF_MATRIX = Cost(work=3 * TERM, memory=6 * WORD)
FEW_TERMS = 10**5  # a product of polynomials with at most so many terms is not checked
SYMBOLIC_TERM = Cost(work=50 * STEP, memory=1000)  # of a SymPy expression
CELL_OF_HEAT_MAP = Cost(memory=6 * WORD)  # matplotlib copies it several times
# An object that is not a partition, or a value of one, in the dicts that test a conjecture.
OTHER_OBJECT = Cost(memory=2 * ENTRY)
CELL_OF_TABLE = Cost(memory=ENTRY)  # a count as text


def _words(bits: int) -> int:
    return bits // 64 + 1


def _factorial_words(n: int) -> int:
    """Return an upper bound on the length of n!, in words."""
    return _words(n * n.bit_length())


def rough_recursion(calls: int, products: int, held: int, terms: int) -> Cost:
    """Estimate the cost of a recursion on blocks, before its rules have been called.

    It makes ``calls`` calls of the rules and ``products`` products, and keeps ``held`` values. Each
    value is a polynomial with about ``terms`` terms.
    """
    each = TERM // 2 if terms == 1 else OPERATION_OF_FLINT.work + TERM_OF_FLINT.work * terms
    return Cost(work=3 * RULE_CALL * calls + each * products, memory=ENTRY * (calls + held))


def count_bits(points: int) -> int:
    """Estimate the length in bits of the number of partitions of so many points."""
    return 2 * points * points.bit_length() // 3 + 1


def _count_words(points: int, k: int | None) -> int:
    """Bound the length in words of a count of partitions, with k blocks unless k is None."""
    if k is None:
        return _factorial_words(points)
    return _words(min(points * k.bit_length(), 2 * max(points - k, 0) * points.bit_length()))


def passes_of_product(words: int) -> int:
    """Return how many passes GMP makes over one factor, if the other has so many words.

    For long factors it multiplies by the FFT, so the number stops growing.
    """
    return min(words, 500)


def slowdown(amount: int, plain: int) -> int:
    """Return the factor by which a long integer ``amount`` slows down an operation.

    The operation adds and hashes the amount. On a short one its work is ``plain``.
    """
    return 1 + 4 * PASS * _words(amount.bit_length()) // plain


# One element


def occurrences(count: int, points: int) -> Cost:
    """Return the cost of a list of ``count`` occurrences of a pattern on so many points."""
    return Cost(memory=count * (64 + 5 * WORD * points))


# Results


def list_of_elements(count: int, points: int) -> Cost:
    """Return the cost of a list of ``count`` partitions of so many points.

    Past 256 points, each entry of a table is an object of its own.
    """
    return Cost(memory=count * (130 + (WORD if points <= 256 else 5 * WORD) * points))


def list_of_sage_elements(count: int, points: int) -> Cost:
    """Return the cost of a list of ``count`` of Sage's partitions of so many points.

    There each block is a set, and each point is an object.
    """
    return Cost(memory=count * (300 + 350 * points))


def list_of_counts(points: int, k: int | None) -> Cost:
    """Return the cost of a list of the counts of partitions, for each size up to ``points``.

    They have k blocks unless k is None. On average a count is a third as long as the last.
    """
    nonzero = max(points + 1 - (k or 0), 0)
    return Cost(memory=WORD * points + nonzero * (32 + WORD * _count_words(points, k) // 3))


def smaller_results(sizes: int, answer: Any) -> Cost:
    """Estimate the memory for the distributions of ``sizes`` smaller sizes, from one ``answer``.

    Half of them may be empty. An answer that is not a dict of counts is taken to cost nothing.
    """
    counts = answer.values() if type(answer) in (dict, Counter) else ()
    return Cost(memory=sizes * sum(ENTRY + count.bit_length() // 8 for count in counts) // 8)


def dense_polynomial(degrees: Iterable[int]) -> Cost:
    """Return the cost of a polynomial with these degrees that stores its zero coefficients too."""
    return POINTER.times(prod(degree + 1 for degree in degrees))


def gamma_vector(degree: int) -> Cost:
    """Return the cost of the gamma vector of a polynomial of this degree.

    For each entry, a multiple of a row of binomial coefficients is subtracted.
    """
    return Cost(work=degree**2 // 8 * (TERM + PASS * _words(degree) ** 2))


def powers(count: int, bits: int, kept: int) -> Cost:
    """Return the cost of ``count`` powers of ``bits`` bits each, with ``kept`` held at once.

    While it squares, GMP needs several times the memory of the result.
    """
    words = _words(bits)
    return Cost(
        work=count * PASS * words * passes_of_product(words),
        memory=(kept + 8) * WORD * words,
    )


def terms(each: Cost, count: int, bits: int, variables: int) -> Cost:
    """Return the cost of ``count`` terms of a polynomial, with coefficients of ``bits`` bits.

    ``each`` is the basic cost of a term. FLINT keeps a coefficient of one word in place, and packs
    the exponents of the variables together.
    """
    coefficient = 0 if bits < 62 else WORD * (_words(bits) + 5)
    return Cost(each.work + coefficient, each.memory + coefficient + WORD + variables).times(count)


def terms_of_power(length: int, degrees: Iterable[int], exponent: int) -> int:
    """Bound the number of terms in a power of a polynomial with ``length`` terms.

    Each term comes from a multiset of the polynomial's terms. It also lies within the ``degrees``,
    one for each variable, times the exponent.
    """
    multisets = comb(exponent + length - 1, min(max(length - 1, 0), exponent, 100))
    return min(multisets, prod([exponent * max(degree, 0) + 1 for degree in degrees]))


def power_of_polynomial(exponent: int, height: float, length: int) -> Cost:
    """Return the cost of a power of a polynomial, if the result has ``length`` terms.

    Each factor adds about ``height`` bits to the coefficients.
    """
    return powers(1, length * (exponent * int(64 * height) // 64 + 64), 1)


def power_in_any_ring(value: Any, exponent: int) -> Cost:
    """Estimate the memory for a high power of an element of an unknown ring.

    The lengths of the 4th and 8th powers as text show how fast the powers grow. A value that has a
    degree may be a dense polynomial, which needs a word for each degree.
    """
    if exponent < 100:
        return Cost()
    short, long = (len(str(value**k)) for k in (4, 8))
    degree = int(value.degree()) if callable(getattr(value, "degree", None)) else 0
    growth = int(log2(long / short) + 0.2) if long > 30 else 0
    return Cost(memory=long * (exponent // 8) ** max(growth, 0) + WORD * exponent * degree)


def conjugates(order: int, terms: int, height: float) -> Cost:
    """Return the cost of multiplying all the conjugates of a sum of roots of unity.

    The sum has ``terms`` terms, and the roots have this ``order``. Each factor adds about
    ``height`` bits to the coefficients.
    """
    return Cost(work=order**2 * terms * (TERM + PASS * _words(int(order * height))))


def eliminations(count: int, unknowns: int) -> Cost:
    """Return the cost of ``count`` Gaussian eliminations modulo a prime, one at a time."""
    each = PASS * unknowns**3 // 3 + 2 * TERM * unknowns**2
    return Cost(work=count * each, memory=2 * ENTRY * unknowns**2)


def jacobi_levels(count: int, terms: int, bits: float) -> Cost:
    """Return the cost of the remaining levels of a Jacobi continued fraction.

    ``count`` coefficients of the series are left. Each is a polynomial with ``terms`` terms, whose
    own coefficients have ``bits`` bits.
    """
    words = terms * _words(int(bits))
    return Cost(work=count**2 // 4 * (10 * STEP + 10 * PASS * words * passes_of_product(words)))


# The direct counts and samplers of the families


def sum_of_products(terms: int, points: int) -> Cost:
    """Return the cost of a sum whose terms are as long as the factorial of ``points``.

    Each term is a small multiple of the one before.
    """
    return Cost(work=5 * PASS * terms * _factorial_words(points))


def bell_or_stirling(points: int, k: int | None) -> Cost:
    """Return the cost of one Bell number or, unless k is None, one Stirling number.

    It takes the n-th powers of 0, 1, ..., k, where n is ``points``. If the partitions have few
    arcs, a short sum does instead.
    """
    bases = points if k is None else k
    if k is not None and (points - k) ** 2 < k:
        return sum_of_products(points - k, points)
    return Cost(work=POWER * bases * points * bases.bit_length() // 64)


def triangle(points: int, k: int | None) -> Cost:
    """Return the cost of Bell's triangle, or of the part of Stirling's that leads to k blocks."""
    entries = points**2 // 2 if k is None else k * max(points + 1 - k, 0)
    return Cost(work=entries * (TERM + PASS * _count_words(points, k) // 2))


def size_counts(points: int, k: int | None, sizes: Sequence[int]) -> Cost:
    """Return the cost of counting the partitions whose blocks have the rising ``sizes``.

    With k blocks, the rows of the recurrence start at the fewest points that k blocks can have.
    """
    rows = max(points - (k or 0) * sizes[0], 0) if sizes else 0
    return recurrence(points, rows, sizes, 3, kept=min(rows, sizes[-1]) if sizes else 0)


def size_draws(sizes: Sequence[int]) -> Cost:
    """Return the cost of the weights by which a sampler draws from the rising block ``sizes``.

    The weights have a common denominator, which grows with the largest size.
    """
    words = _factorial_words(sizes[-1]) + _words(16 * sizes[-1])
    return Cost(work=10 * PASS * sizes[-1] * words, memory=len(sizes) * WORD * words)


def mixed_radix(digits: int, bits: int) -> Cost:
    """Return the cost of turning a rank of ``bits`` bits into digits, or back, one at a time."""
    return Cost(work=4 * PASS * digits * _words(bits))


# The routes


def enumeration(elements: int, each: int) -> Cost:
    """Return the cost of listing so many elements, with the work ``each`` on each.

    The constant is for the small walk with which a listing starts.
    """
    return Cost(work=300 * STEP + elements * each)


def q_product(heights: list[int]) -> Cost:
    """Return the cost of multiplying out the q-integers [h], for h in ``heights``.

    Three lists of the coefficients are held at once.
    """
    size = (sum(heights) - len(heights) + 1) * (ENTRY + int(sum(map(log2, heights))) // 8)
    return Cost(work=PASS * len(heights) * size // WORD, memory=3 * size)


def touchard_riordan(arcs: int) -> Cost:
    """Return the cost of the Touchard-Riordan formula, for the matchings with so many arcs.

    It takes a running sum for each arc, with two lists of the coefficients held at once.
    """
    size = arcs**2 // 2 * (ENTRY + WORD * _factorial_words(arcs))
    return Cost(work=PASS * arcs * size // WORD, memory=3 * size)


def inversions_and_maj(letters: int) -> Cost:
    """Return the cost of the joint distribution of inv and maj on permutations of so many letters.

    It keeps a polynomial in two variables, packed into an integer, for each rank of the last
    letter.
    """
    cells = (letters**2 // 2) ** 2
    size = cells * (letters * letters.bit_length() // 8 + 1)
    return Cost(
        work=PASS * letters**2 * size // WORD + STEP * cells,
        memory=3 * letters * size // 2 + 4 * ENTRY * cells,
    )


def recurrence(points: int, rows: int, sizes: Sequence[int], terms: int, kept: int) -> Cost:
    """Return the cost of ``rows`` rows of the recurrence on block sizes.

    The last row has ``terms`` terms, and ``kept`` rows are held at once. A term is about a third as
    long as n!, where n is ``points``, and its binomial factor has at most about n/2 bits. On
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
    """Estimate from above the number of integer partitions of n, with k parts if k is given.

    If ``sizes`` is given, the parts come from it. The result is the least of the estimate of Hardy
    and Ramanujan (1918), and of those that hold for few sizes or few parts.
    """
    free = max(n - (k or 0), 1)
    bounds = [int(exp(min(pi * sqrt(2 * free / 3), 700)) / (4 * sqrt(3) * free)) + 1]
    if sizes is not None and len(sizes) < 20:
        parts = max(len(sizes) - 1, 0)
        bounds.append(prod([n // size + 1 for size in sizes[1:]]) // factorial(parts) + 1)
    if k is not None and 0 < k < 20:
        bounds.append(comb(n + k * (k - 1) // 2, k - 1) // factorial(k) + 1)
    return min(bounds)


def blocks(n: int, sizes: Sequence[int]) -> int:
    """Count the subsets of [n] that have one of these sizes.

    Only the first 64 sizes are counted: with more, the count is too large for any use already.
    """
    return sum([comb(n, size) for size in sizes[:64]])


def sets(n: int, sizes: Sequence[int]) -> tuple[int, int]:
    """Estimate the products that the recursion on sets makes, and the sets that it reaches.

    The blocks have these ``sizes``. Where p points lie before the least point of a set, their
    blocks have taken some of the later points, and the set is known by which.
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
    """Return the cost of ``products`` products and sums in a ring, with ``held`` values kept.

    ``operation`` is the ring's cost for one operation, and ``term`` its cost for each term. The
    longest value has ``length`` terms, with coefficients of ``bits`` bits, and the mean value is a
    third of that. The factors that multiply the values have ``factor_bits`` bits.
    """
    words, passes = _words(bits), passes_of_product(_words(factor_bits))
    each = term.work + PASS * words * passes // 4
    return Cost(
        work=products * (TERM + operation.work + length * each // 2),
        memory=held * (ENTRY + length * (term.memory + WORD * words) // 3) + 8 * WORD * words,
    )


def sweep(links: int, operations: int, added: int, values: int, held: int, longest: int) -> Cost:
    """Return the cost of a sweep over a graph with so many links.

    It makes ``operations`` operations on values, which add up ``added`` bytes in all. It keeps
    ``values`` values at once, and they take ``held`` bytes. The allocator leaves gaps, and a sum in
    the making has a few copies of its longest term, which takes ``longest`` bytes.
    """
    return Cost(
        work=TERM * operations + PASS * added // WORD,
        memory=LINK * links + ENTRY * values + held * 6 // 5 + 6 * longest,
    )
