"""Algorithms on plain integers. They trust their input.

Two formats run through the library.

*Table*: a partition of [n] as a sequence ``right`` of n + 1 integers. ``right[i]`` is j
for an arc (i, j), and 0 where no arc starts. ``right[0]`` is 0. An element stores it as
bytes if n < 256, which are the cheapest to make, and otherwise as a tuple.

*Choices*: a list of 2n integers, one for each half of a vertex. Entry 2v - 2
is for closing an arc at the vertex v, and entry 2v - 1 for opening one. A flat half is
-1. What the other values mean depends on the reading: slots, gains or rows.

A module with a ``.pxd`` file beside it is compiled where a C compiler is present.
"""

from . import table

COMPILED = not str(table.__file__).endswith(".py")  # they are built all together, or not at all
