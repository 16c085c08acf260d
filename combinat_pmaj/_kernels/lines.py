"""The three orders in which the open arcs can be kept, so that a choice is a place among them.

Such an order is a *line*. Each is named for the field of a vertex that gives the choice:

``slot``
    The arc that will close first stands last. An opening chooses its place, from that end.
``depth``
    The oldest arc stands first. A closing chooses its arc.
``older``
    As for ``depth``, but an arc has the age of its block. So an arc that goes on with a block
    takes the place of the one that has just closed.

In both functions ``line`` is an index into ``LINES``, and ``height`` arcs are open before the half.
Places count from 0.
"""

LINES = "slot", "depth", "older"


def closing_place(line: int, choice: int, height: int) -> int:
    """Return the place of the arc that closes."""
    return choice if line else height - 1


def opening_place(line: int, closed: int, choice: int, height: int) -> int:
    """Return the place of the arc that opens. ``closed`` is the choice of the first half, or -1."""
    if line == 0:
        return height - choice
    return closed if line == 2 and closed >= 0 else height
