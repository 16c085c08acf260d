"""The objects that are counted, and the parsers that make them from a user's input.

A partition of 1..n is stored as its *arc table* ``right``, or *table* for short. An arc joins a
point to the next one in its block. ``right[i]`` is j if (i, j) is an arc, and otherwise 0. Every
parser here either returns a valid table or says what is wrong, so other code trusts its tables.

- ``partition.py``: ``SetPartition``, with its statistics and maps.
- ``path.py``: ``LatticePath``, the path that records the minima and the maxima of the blocks.
- ``trace.py``: ``FoataTrace`` and ``FoataStage``, a run of the Foata bijection, arc by arc.
- ``permutations.py``: permutations as perfect matchings, and back.
- ``conversions.py``: tables from blocks, arcs, words, tableaux and graphs, and graphs from tables.
- ``notation.py``: the parser and the writers of a partition as text.
- ``letters.py``: splits the text of a word into its letters.
"""
