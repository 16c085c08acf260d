"""The walk: the transfer-matrix method on the Motzkin paths of set partitions.

That a partition is such a path with a choice at each step is due to Flajolet (1980). "The paper" is
Chen, Gessel, Yan and Yang (2008), and ``doc/references.rst`` has each source in full.

It knows no element and no parent. ``doc/architecture.rst`` works an example by hand, and has
the glossary. Each part builds on those above it:

``problem/``
    What is asked: the fields of a vertex, the paths, the automata and the totals.
``readings/``
    What a choice on a path means, and so which fields are known.
``graph/``
    The transfer matrices, one for each position.
``sums/``
    Their products over several semirings: counts, polynomials, moments and completions.
``order.py``
    The paths one by one: iteration, rank and unrank.
``monotone.py``
    Which levels can cut the walk short.
``steps.py``, ``estimates.py``, ``reasons.py``, ``budget.py``, ``plans.py``
    What all that costs, and so what is refused and which sweep is taken. Nothing above knows it.
"""
