"""The genus of a partition, and the arcs that raise it.

With the blocks as increasing cycles t, and s the cycle (1 2 ... n), the genus g is given by
2g = n + 1 - blocks - cycles(t^-1 s).

The genus can also be followed from left to right. The arcs that have closed span a surface, and
each open arc waits in one of its *faces*. A new arc opens in the *current* face. An arc that
closes from another face adds a *handle* to the surface, and so raises the genus by 1.
"""

from .arcs import ArcTable, blocks


def cycles(right: ArcTable) -> list[int]:
    """Return for each point, from 1 on, the least point of its cycle of t^-1 s. O(n)."""
    n = len(right) - 1
    previous = [0] * (n + 1)
    for block in blocks(right):
        for before, point in zip((block[-1], *block), block):
            previous[point] = before
    least = [0] * (n + 1)
    for start in range(1, n + 1):
        point = start
        while not least[point]:
            least[point] = start
            point = previous[point % n + 1]
    return least[1:]


def genus(right: ArcTable) -> int:
    """Return the genus of a table, by counting the cycles of t^-1 s."""
    # Each block has exactly one point at which no arc starts, so the zeros count the blocks.
    return (len(right) - right[1:].count(0) - len(set(cycles(right)))) // 2


def close(faces: list[list[int]], face: int, start: int) -> None:
    """Update the faces in place, as the arc from ``start`` closes. It lies in ``faces[face]``.

    Each face lists the left ends of its open arcs, and the first face is the current one. An arc of
    the current face cuts off what stands after it, as a new face. An arc of another face joins that
    face to the current one, and so adds a handle.
    """
    arcs = faces[face]
    place = arcs.index(start)
    before, after = arcs[:place], arcs[place + 1 :]
    if face:
        faces[0] += after + before
        del faces[face]
    else:
        faces[0] = before
        faces += [after] * bool(after)


def handles(right: ArcTable) -> list[bool]:
    """Tell for each point, from 0 on, whether an arc that raises the genus ends there."""
    left = {j: i for i, j in enumerate(right) if j}
    faces: list[list[int]] = [[]]
    found = [False] * len(right)
    for point, end in enumerate(right):
        if point in left:
            face = next(k for k, arcs in enumerate(faces) if left[point] in arcs)
            close(faces, face, left[point])
            found[point] = face > 0
        if end:
            faces[0].append(point)
    return found
