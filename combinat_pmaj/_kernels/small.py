"""Statistics and maps of a partition of at most 62 points, with a set of points as a machine word.

``right`` is a table as bytes, and ``size`` its length. Bit v of a word stands for the point v.
Where no arc starts, ``right[v]`` is 0, so some loops set the bit 0 and then ignore it.

Each function has a twin for any size in another kernel. Some loops multiply by a truth value
in place of an ``if``, because the processor cannot guess the form of the next partition.
"""

from typing import Any

from .arcs import Arc

SIZE = 64  # every table here is shorter
Bytes = bytes | bytearray

# The statistics that ``value`` knows, by their index here.
STATISTICS = (
    "pmaj", "crossings", "nestings", "max_crossing", "blocks", "genus",
    "ls", "lb", "rs", "rb", "sagan_maj",
)  # fmt: skip
FIRST_ON_LETTERS = 6  # from this index on, they are statistics of the growth word

_ones_in_byte = bytearray([byte.bit_count() for byte in range(256)])

# A block within the points 1..14 is made once, and then shared.
_SHARED_SIZE = 15
_shared_blocks: list[Any] = [None] * (1 << (_SHARED_SIZE - 1))


def _bit(place: int) -> int:
    one = 1  # compiled, this variable has 64 bits, which a literal 1 would not
    return one << place


def _below(place: int) -> int:
    return _bit(place) - 1


def _ones(bits: int) -> int:
    """Count the set bits. A byte at a time is faster than a loop over the bits."""
    count = _ones_in_byte[bits & 0xFF] + _ones_in_byte[bits >> 8 & 0xFF]
    bits >>= 16
    while bits:
        count += _ones_in_byte[bits & 0xFF]
        bits >>= 8
    return count


def _highest(bits: int) -> int:
    """Keep only the highest bit, if there is one."""
    while bits & (bits - 1):
        bits &= bits - 1
    return bits


def _lowest(bits: int) -> int:
    """Keep only the lowest bit, if there is one."""
    return bits & -bits


def _closers(right: Bytes, size: int) -> int:
    """Return the set of the points at which an arc ends. The bit 0 means nothing."""
    ends = 0
    for v in range(1, size):
        ends |= _bit(right[v])
    return ends


# Structure


def minima(right: Bytes, size: int) -> list[int]:
    """Return the points at which no arc ends."""
    closers = _closers(right, size)
    return [v for v in range(1, size) if not closers & _bit(v)]


def arcs(right: Bytes, size: int) -> list[Arc]:
    """Return the arcs, block by block."""
    closers = _closers(right, size)
    found = []
    for least in range(1, size):
        v = 0 if closers & _bit(least) else least
        while right[v]:
            found.append((v, right[v]))
            v = right[v]
    return found


def blocks(right: Bytes, size: int) -> list[frozenset[int]]:
    """Return the blocks, by least element."""
    closers = _closers(right, size)
    found = []
    for least in range(1, size):
        if not closers & _bit(least):
            points = 0
            v = least
            while v:
                points |= _bit(v)
                v = right[v]
            found.append(_block(points))
    return found


def _block(points: int) -> Any:
    """Return the frozenset of the points whose bits are set."""
    shared = points < _bit(_SHARED_SIZE)
    block = _shared_blocks[points >> 1] if shared else None
    if block is None:
        members = []
        v = 0
        while points >> v:
            if points & _bit(v):
                members.append(v)
            v += 1
        block = frozenset(members)
        if shared:
            _shared_blocks[points >> 1] = block
    return block


def fill_letters(right: Bytes, size: int, letters: bytearray | list[int]) -> int:
    """Write the index of each point's block at its place, and return the number of blocks."""
    left = [0] * 64
    count = 0
    for v in range(1, size):
        letters[0] = count  # for a point with no left neighbour
        letters[v] = letters[left[v]]
        count += left[v] == 0
        left[right[v]] = v
    return count


def growth_word(right: Bytes, size: int) -> list[int]:
    """Return the index of each point's block."""
    letters = [0] * 64
    fill_letters(right, size, letters)
    return [letters[v] for v in range(1, size)]


def crossings(right: Bytes, size: int) -> list[tuple[Arc, Arc]]:
    """Return the pairs of arcs that cross, in lexicographic order."""
    return [
        ((a, right[a]), (b, right[b]))
        for a in range(1, size)
        for b in range(a + 1, right[a])
        if right[b] > right[a]
    ]


# Scans that follow the open arcs. Most keep the set ``ends`` of their right ends, which is in the
# order in which they will close.


def pairs(right: Bytes, size: int, nested: bool) -> int:
    """Count the nested pairs of arcs if ``nested``, or else the crossing pairs."""
    total = 0
    ends = 0
    later = ~_below(1)  # the points after this one
    for v in range(1, size):
        later <<= 1
        arc = _bit(right[v])
        ends &= later
        # The new arc nests under the open arcs that end after it, and crosses the others.
        if nested:
            total += _ones(ends & -arc) * (right[v] != 0)
        else:
            total += _ones(ends & (arc - 1))
        ends |= arc
    return total


def pmaj(right: Bytes, size: int) -> int:
    """Return pmaj: the sum, over the closings, of the number of descents among the open arcs.

    An open arc is a *top* if it is older than the next one to close, so each descent has one top. A
    new arc is the youngest, so it makes a top of the arc that closes just before it. That arc stays
    a top until it closes.

    Here the point v is the bit 63 - v, since the lowest bit of a word is quick to find.
    """
    total = 0
    ends = 0
    tops = 0  # their right ends
    descents = 0  # how many tops are open
    origin = here = _bit(63)
    for v in range(1, size):
        here >>= 1
        total += descents * ((ends & here) != 0)
        descents -= (tops & here) != 0
        ends &= here - 1
        arc = origin >> right[v]
        top = _lowest(ends & -arc) & ~tops
        descents += top != 0
        tops |= top
        ends |= arc
    return total


def code(right: Bytes, size: int, of_gains: bool) -> list[int]:
    """Return an entry for each arc, by left end: its gain if ``of_gains``, or else its slot.

    ``slots.py`` and ``gains.py`` define these, and ``pmaj`` says what the ``tops`` are.
    """
    found = []
    ends = 0
    tops = 0
    for v in range(1, size):
        end = right[v]
        if end:
            ends &= ~_below(v + 1)
            tops &= ends
            entry = _ones(ends & _below(end))
            if of_gains:
                before = _highest(ends & _below(end))
                entry = _ones(tops >> end) + (0 if tops & before else entry)
                tops |= before
            found.append(entry)
            ends |= _bit(end)
    return found


def slot_choices(right: Bytes, size: int) -> list[int]:
    """Return the choices of the table, with a slot at each opening."""
    choices = [-1] * (2 * size - 2)
    ends = 0
    for v in range(1, size):
        if ends & _bit(v):
            choices[2 * v - 2] = 0
            ends &= ends - 1
        end = right[v]
        if end:
            choices[2 * v - 1] = _ones(ends & _below(end))
            ends |= _bit(end)
    return choices


def max_crossing(right: Bytes, size: int) -> int:
    """Return the largest number of arcs that cross pairwise.

    Such arcs are all open at the start v of the last one, and their right ends rise. So for each v,
    find the longest rising sequence among the right ends of the open arcs.
    """
    best = 0
    for v in range(1, size):
        if right[v]:
            piles = 0  # of patience sorting: the least end of a rising chain of each length
            for i in range(1, v + 1):
                end = right[i]
                if end > v:
                    # This end replaces the least pile that is above it, or starts a new pile.
                    later = piles & ~_below(end)
                    piles = (piles & _below(end)) | _bit(end) | (later & (later - 1))
            best = max(best, _ones(piles))
    return best


def kasraoui_zeng(right: Bytes, size: int) -> bytes:
    """Return the table of the image under the involution of Kasraoui and Zeng (2006).

    Wherever the k-th oldest open arc closes, close the k-th newest instead.
    """
    image = [0] * 64
    closers = _closers(right, size)
    for v in range(2, size):
        if closers & _bit(v):
            # Count the open arcs that are older than the one that ends at v.
            age = 0
            i = 1
            while right[i] != v:
                age += right[i] > v
                i += 1
            # Going left, pass that many left ends that are free in the image, and take the next.
            i = v
            while age >= 0:
                i -= 1
                age -= right[i] != 0 and image[i] == 0
            image[i] = v
    return bytes(image[:size])


def genus(right: Bytes, size: int) -> int:
    """Return the genus, from 2g = arcs + 1 - cycles.

    The cycles are those of the map that takes a point to the next one round its block, and then
    back by one round the circle. That is the inverse of the permutation in ``genus.py``.
    """
    least = [0] * 64
    following = [0] * 64
    edges = 0
    for v in range(1, size):
        first = least[v] or v
        least[right[v]] = first
        following[v] = (right[v] or first) - 1 or size - 1
        edges += right[v] != 0
    cycles = 0
    for v in range(1, size):
        cycles += following[v] != 0
        point = v
        while following[point]:
            image = following[point]
            following[point] = 0
            point = image
    return (edges + 1 - cycles) >> 1


# The growth word, once ``fill_letters`` has written it


def _to_the_left(letters: bytearray, size: int, statistic: int) -> int:
    """Return ls, lb or Sagan's index, for the statistic 0, 1 or 2."""
    total = 0
    biggest = 0
    for v in range(1, size):
        letter = letters[v]
        biggest = max(biggest, letter)
        if statistic == 0:
            total += letter
        elif statistic == 1:
            total += biggest - letter
        elif letter < biggest:
            total += letter + 1
    return total


def _to_the_right(letters: bytearray, size: int, smaller: bool) -> int:
    """Return rs if ``smaller``, or else rb."""
    total = 0
    later = 0  # the letters that are still to come
    for v in range(size - 1, 0, -1):
        letter = letters[v]
        total += _ones(later & _below(letter) if smaller else later >> (letter + 1))
        later |= _bit(letter)
    return total


def value(statistic: int, right: Bytes, size: int, letters: bytearray) -> int:
    """Return the value on a table of the statistic with this index in ``STATISTICS``.

    From the index ``FIRST_ON_LETTERS`` on, ``fill_letters`` must have written ``letters`` first.
    """
    if statistic == 0:
        return pmaj(right, size)
    if statistic <= 2:
        return pairs(right, size, statistic == 2)
    if statistic == 3:
        return max_crossing(right, size)
    if statistic == 4:
        return fill_letters(right, size, letters)
    if statistic == 5:
        return genus(right, size)
    if statistic <= 7:
        return _to_the_left(letters, size, statistic - 6)
    if statistic <= 9:
        return _to_the_right(letters, size, statistic == 8)
    return _to_the_left(letters, size, 2)
