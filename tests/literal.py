"""The definitions, as slow and plain as they are printed. Nothing here uses the library.

A partition is a tuple of sorted tuples, by least element.
"""

from collections import namedtuple
from functools import cache
from itertools import chain, combinations, permutations, product
from operator import gt, lt


@cache
def partitions(n):
    if n == 0:
        return [()]
    return [
        (*P[:k], (*P[k], n), *P[k + 1 :]) if k < len(P) else (*P, (n,))
        for P in partitions(n - 1)
        for k in range(len(P) + 1)
    ]


def matchings(points):
    if not points:
        yield ()
    for k in range(1, len(points)):
        for rest in matchings(points[1:k] + points[k + 1 :]):
            yield ((points[0], points[k]), *rest)


def random_partition(n, blocks, generator):
    colours = [generator.randrange(blocks) for _ in range(n)]
    found = (tuple(v for v in range(1, n + 1) if colours[v - 1] == c) for c in set(colours))
    return tuple(sorted(found))


def random_matching(m, generator):
    points = generator.sample(range(1, 2 * m + 1), 2 * m)
    return tuple(sorted(tuple(sorted(points[k : k + 2])) for k in range(0, 2 * m, 2)))


def blocks_of(element):
    return tuple(tuple(sorted(block)) for block in element)


def arcs(P):
    return sorted(arc for block in P for arc in zip(block, block[1:]))


def minmax(P):
    return tuple(sorted(min(b) for b in P)), tuple(sorted(max(b) for b in P))


def cross(e, f):
    return e[0] < f[0] < e[1] < f[1]


def nest(e, f):
    return e[0] < f[0] < f[1] < e[1]


def pairs(P, related):
    return [(e, f) for e, f in combinations(arcs(P), 2) if related(e, f)]


def largest_family(P, related):
    families = [()]
    for f in arcs(P):
        families += [(*family, f) for family in families if all(related(e, f) for e in family)]
    return max(map(len, families))


def labels(P):
    return {arc: label for label, arc in enumerate(reversed(arcs(P)), 1)}


def sigma(P):
    label = labels(P)
    left = {k: arc[0] for arc, k in label.items()}
    result, word = {}, ()
    for arc in sorted(label, key=lambda arc: -arc[1]):
        word = (label[arc], *(a for a in word if left[a] < arc[1]))
        result[arc[1]] = word
    return result


def descents(word):
    return [i for i in range(1, len(word)) if word[i - 1] > word[i]]


def inv(word):
    return sum(a > b for a, b in combinations(word, 2))


def pmaj(P):
    return sum(len(descents(word)) for word in sigma(P).values())


def crossing_code(P):
    return [sum(cross(e, f) for e in arcs(P)) for f in arcs(P)]


def pmaj_code(P):
    code = []
    for i, _ in arcs(P):
        word = [-a for a, b in sorted(arcs(P), key=lambda arc: arc[1]) if a <= i < b]
        code.append(sum(descents(word)) - sum(descents([a for a in word if a != -i])))
    return code


def order_key(P):
    """The documented order of a family."""
    slot = {f[0]: t for f, t in zip(arcs(P), crossing_code(P))}
    ends = {j for _, j in arcs(P)}
    return [(v in ends, slot.get(v, -1)) for v in range(1, sum(map(len, P)) + 1)]


def with_loops(P):
    return sorted([*arcs(P), *((b[0], b[0]) for b in P if len(b) == 1)])


def count_pairs(found, related):
    return sum(related(*e, *f) for e, f in permutations(found, 2))


def atoms(P):
    points = range(1, sum(map(len, P)) + 1)
    return sum(not any(a <= i < b for a, b in arcs(P)) for i in points)


def components(P):
    def blocks_cross(A, B):
        pairs = product(combinations(A, 2), combinations(B, 2))
        return any(cross(e, f) or cross(f, e) for e, f in pairs)

    found = []
    for block in P:
        met = [group for group in found if any(blocks_cross(block, other) for other in group)]
        found = [group for group in found if group not in met] + [[block, *chain(*met)]]
    return len(found)


def wachs_white(side, size):
    def statistic(P):
        w = [k for _, k in sorted((v, k) for k, block in enumerate(P) for v in block)]
        beside = (w[:i] if side == "left" else w[i + 1 :] for i in range(len(w)))
        return sum(size(b, a) for a, letters in zip(w, beside) for b in set(letters))

    return statistic


def sagan_maj(P):
    return sum(i * sum(v > min(B) for v in A) for i, (A, B) in enumerate(zip(P, P[1:]), 1))


def genus(P):
    """2g = n + 1 - blocks - cycles(t^-1 s), for the blocks as cycles t and the long cycle s."""
    n = sum(map(len, P))
    t_inverse = {b: a for block in P for a, b in zip(block, block[1:] + block[:1])}
    cycles = set()
    for v in range(1, n + 1):
        cycle = [v]
        while (w := t_inverse[cycle[-1] % n + 1]) != v:
            cycle.append(w)
        cycles.add(frozenset(cycle))
    return (n + 1 - len(P) - len(cycles)) // 2


def up_to(P, v):
    return tuple(filter(None, (tuple(u for u in block if u <= v) for block in P)))


STATISTICS = {
    "pmaj": pmaj,
    "crossings": lambda P: len(pairs(P, cross)),
    "nestings": lambda P: len(pairs(P, nest)),
    "blocks": len,
    "singletons": lambda P: [len(b) for b in P].count(1),
    "max_crossing": lambda P: largest_family(P, cross),
    "max_nesting": lambda P: largest_family(P, nest),
    "dimension_index": lambda P: sum(max(b) - min(b) + 1 for b in P),
    "arcs": lambda P: len(arcs(P)),
    "transients": lambda P: len({i for i, _ in arcs(P)} & {j for _, j in arcs(P)}),
    "arc_length": lambda P: sum(j - i for i, j in arcs(P)),
    "short_arcs": lambda P: sum(j == i + 1 for i, j in arcs(P)),
    "alignments": lambda P: count_pairs(arcs(P), lambda a, b, c, d: b <= c),
    "enhanced_crossings": lambda P: count_pairs(with_loops(P), lambda a, b, c, d: a < c <= b < d),
    "enhanced_nestings": lambda P: count_pairs(with_loops(P), lambda a, b, c, d: a < c <= d < b),
    "atoms": atoms,
    "components": components,
    "max_block_size": lambda P: max(map(len, P), default=0),
    "ls": wachs_white("left", lt),
    "lb": wachs_white("left", gt),
    "rs": wachs_white("right", lt),
    "rb": wachs_white("right", gt),
    "sagan_maj": sagan_maj,
    "genus": genus,
}


@cache
class values(dict):
    """The values of a partition by name, each found on first use."""

    def __init__(self, P):
        self.P = P

    def __missing__(self, name):
        return self.setdefault(name, STATISTICS[name](self.P))


Vertex = namedtuple(
    "Vertex", "point closes opens height slot gain descents diagram word depth older letter handle"
)


def open_word(P, point):
    """The arcs from before the point to it or beyond, in closing order. The newest is 1."""
    found = [arc for arc in arcs(P) if arc[0] < point <= arc[1]]
    return tuple(len(found) - found.index(arc) for arc in sorted(found, key=lambda arc: arc[1]))


@cache
def greene_shape(word):
    """The first k rows hold as many letters as a subword can that has no k + 1 falling."""

    def falling(w):
        subwords = (s for k in range(len(w) + 1) for s in combinations(w, k))
        return max(len(s) for s in subwords if list(s) == sorted(s, reverse=True))

    subwords = [s for k in range(len(word) + 1) for s in combinations(word, k)]
    sums = [max(len(s) for s in subwords if falling(s) <= k) for k in range(falling(word) + 1)]
    return tuple(b - a for a, b in zip(sums, sums[1:]))


@cache
def vertices(P):
    starts, ends = [i for i, _ in arcs(P)], [j for _, j in arcs(P)]
    slot, gain = dict(zip(starts, crossing_code(P))), dict(zip(starts, pmaj_code(P)))
    letter = {v: k for k, block in enumerate(P) for v in block}
    return [
        Vertex(
            point=v,
            closes=v in ends,
            opens=v in starts,
            height=sum(i < v < j for i, j in arcs(P)),
            slot=slot.get(v, 0),
            gain=gain.get(v, 0),
            descents=tuple(descents(open_word(P, v))),
            diagram=greene_shape(open_word(P, v + 1)),
            word=open_word(P, v),
            depth=sum(nest(e, f) for e in arcs(P) for f in arcs(P) if f[1] == v),
            older=sum(i < v < j and letter[i] < letter[v] for i, j in arcs(P)),
            letter=letter[v],
            handle=genus(up_to(P, v)) > genus(up_to(P, v - 1)),
        )
        for v in range(1, sum(map(len, P)) + 1)
    ]


def halves(P):
    """The arcs of M(P), on the points 2v for v^0 and 2v + 1 for v^1."""
    return [(2 * i + 1, 2 * j) for i, j in arcs(P)]


def phi(P):
    """Return the sorted arcs of the image under the generalized Foata bijection."""
    left = {}  # from right endpoint to left endpoint
    for i, last in sorted(halves(P), key=lambda arc: arc[1]):
        R1, R2 = regions(left, i)[1:]
        algorithm_one(left, i, R1)
        algorithm_two(left, i, R2)
        left[last] = i
    return sorted((i // 2, j // 2) for j, i in left.items())


def regions(left, i):
    R = sorted(j for j in left if j > i)
    large = [(left[j], j) for j in R if left[j] < i]
    if not large:
        return R, [], []
    small = [(left[j], j) for j in R if left[j] > i and cross(large[-1], (left[j], j))]
    low, high = min(small) if small else (large[-1][1], large[-1][1])
    return [j for j in R if j > high], [j for j in R if low < j <= high], [j for j in R if j <= low]


def algorithm_one(left, i, R1):
    j1 = max(R1, default=None)
    for j2 in R1[-2::-1]:
        i1, i2 = left[j1], left[j2]
        if i2 < i:
            left[j2], left[j1], j1 = i1, i2, j2
        elif not any(min(i1, i2) < j < max(i1, i2) for j in left):
            j1 = j2
        elif i2 < i1:
            j3 = min(j for j in left if j > j1 and left[j] < i)
            left[j2], left[j3], left[j1], j1 = i1, i2, left[j3], j2


def algorithm_two(left, i, R2):
    if R2 and left[R2[-1]] > i:
        t0, t1 = R2[-1], min(j for j in left if j > R2[-1] and left[j] < i)
        left[t0], left[t1] = left[t1], left[t0]
    for j1, j2 in zip(R2[::-1], R2[-2::-1]):
        if left[j2] > i:
            left[j1], left[j2] = left[j2], left[j1]


def classical_foata(w):
    if len(w) <= 1:
        return list(w)
    a, rest = w[-1], classical_foata(w[:-1])
    cuts = [k + 1 for k, b in enumerate(rest) if (b > a if rest[-1] > a else b <= a)]
    factors = [rest[start:stop] for start, stop in zip([0, *cuts], cuts)]
    return [letter for factor in factors for letter in [factor[-1], *factor[:-1]]] + [a]


def occurrences(P, sense, word, minima=(), maxima=(), arcs_=(), adjacent=()):
    """The pattern has the points 1..k, and those with the same letter of the word share a block."""
    block = {v: k for k, B in enumerate(P) for v in B}
    S, T = minmax(P)
    found, k = set(arcs(P)), len(word)
    own = arcs([[i for i in range(1, k + 1) if word[i - 1] == a] for a in set(word)])

    def matches(x):
        pairs = [(word[i], word[j], block[x[i]], block[x[j]]) for i, j in combinations(range(k), 2)]
        if sense == "blocks":
            return all((a == b) == (A == B) for a, b, A, B in pairs)
        if sense == "word":
            return all((a < b, a > b) == (A < B, A > B) for a, b, A, B in pairs)
        return all((x[i - 1], x[j - 1]) in found for i, j in own)

    return [
        x
        for x in combinations(sorted(block), k)
        if matches(x)
        and all(x[i - 1] in S for i in minima)
        and all(x[i - 1] in T for i in maxima)
        and all((x[i - 1], x[j - 1]) in found for i, j in arcs_)
        and all(x[j - 1] == x[i - 1] + 1 for i, j in adjacent)
    ]
