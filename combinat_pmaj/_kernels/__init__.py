"""The inner loops of the library, mostly on plain integers. They do not check their input.

An *arc* (i, j) joins a point i to the next point j of its block. Each point, or *vertex*, has two
*halves*: an arc may close there, and then one may open. A half in which nothing happens is *flat*.
The *height* is the number of open arcs, and the heights form the *path* of the partition.

Two formats run through the library.

*Table*: a partition of [n] as a sequence ``right`` of n + 1 integers. ``right[i]`` is j
for an arc (i, j), and 0 where no arc starts. ``right[0]`` is 0. An element stores it as
bytes if n < 256, which are the cheapest to make, and otherwise as a tuple.

*Choices*: a list of 2n integers, one for each half of a vertex. Entry 2v - 2
is for closing an arc at the vertex v, and entry 2v - 1 for opening one. A flat half is
-1. What the other values mean depends on the reading, which is the bijection between
partitions and choices: see ``_walk/readings``.

Statistics and maps of one partition:

- ``table.py``: the storage of an element, and its most used methods.
- ``small.py``: fast versions for small partitions, by bit operations.
- ``arcs.py``: blocks, arcs, heights and other short scans of a table.
- ``growth.py``: the restricted growth word and its statistics.
- ``genus.py``: the genus.
- ``foata.py``: the bijection that turns pmaj into crossings.
- ``occurrences.py``: the search for a pattern.
- ``images.py``: the comparison of a partition with its rotations and reflections.

Between tables and choices:

- ``slots.py``: the crossing code.
- ``gains.py``: the pmaj code.
- ``rows.py`` and ``diagrams.py``: vacillating tableaux and their Young diagrams.
- ``open_words.py``: the open arcs as a permutation.
- ``lines.py``: the orders of the open arcs in which a choice is a place.

Listing and counting many partitions:

- ``states.py``: the states of a walk, and the links between them.
- ``matrices.py``: a sparse matrix times a vector.
- ``cursor.py``: iteration over the paths of a graph.
- ``counting.py``: a tally of statistics along such an iteration.
- ``block_cursor.py``: iteration block by block.
- ``combinations.py``: the combination with a given rank.
- ``subsets.py``: the loops of the recursion on sets.

A module with a ``.pxd`` file beside it is compiled by Cython where a C compiler is present. That
file gives the C types of its variables. A long compiled loop calls ``checkpoint``, from
``interrupt.py``, so that Ctrl-C can stop it.
"""

from . import table

COMPILED = not str(table.__file__).endswith(".py")  # they are built all together, or not at all
