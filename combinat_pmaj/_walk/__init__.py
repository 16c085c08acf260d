"""The walk: the transfer-matrix method on the Motzkin paths of set partitions.

Read a partition from left to right. At each point, or *vertex*, an arc may close, and then an arc
may open. These are the two *halves* of the vertex. The number of open arcs, the *height*, traces a
Motzkin path, and the partition is that path with a *choice* at each opening or closing. This is
due to Flajolet (1980).

A statistic is an automaton that reads the vertices. A *state* is all that the rest of the walk
depends on: the height, something about the open arcs, and the memory of each automaton. The links
from the states before a half to those after it form a sparse matrix, a *layer*. Every answer is a
product of the layers over some semiring.

Nothing here knows the classes of elements or of parents. ``doc/architecture.rst`` works an example
by hand, and has the glossary. "The paper" is Chen, Gessel, Yan and Yang (2008), and
``doc/references.rst`` has each source in full.

Each file builds on those that are listed before it.

``vertex.py``
    The fields of a vertex, and how the walk finds out which of them a rule reads.
``futures.py``
    What a rule on arcs or on blocks may still give for one open arc.
``automata.py``
    Statistics and conditions, as weighted automata.
``problem.py``
    What a walk is asked: which paths to follow, and which totals to keep.
``tags.py``
    Small numbers for the futures of the open arcs.
``readings/``
    What a choice on a path means, and so which fields are known.
``graph.py``
    The layers, as plain data.
``states.py``
    The states of a problem, and the links from each.
``unfolding.py``
    From the start to all the layers, with pruning and reversal.
``semirings.py``
    The sweep that multiplies the layers, and the semirings that it runs in.
``sums.py``
    Counts, distributions and moments from a graph, and the counts behind ranks.
``order.py``
    The paths one by one: iteration, rank and unrank.
``monotone.py``
    Which totals never fall, so that their levels can cut the walk short.
``budget.py``
    Builds a graph within a limit on steps, or words the refusal.
``plans.py``
    ``Walk``, the entry point. It chooses the semiring for a graph, and prices the sweep.
"""
