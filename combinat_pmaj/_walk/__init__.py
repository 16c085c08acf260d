"""The walk: counting and ordering partitions by the paths that they trace.

It knows no element and no parent. ``doc/architecture.rst`` has a glossary and a worked
example. The modules build on one another in this order:

``vertex``, ``futures``, ``automata``, ``block_sizes``, ``paths``, ``problem``
    What is asked: which types of vertex may occur, and what is added up along the way.
``meter``, ``readings``, ``tags``
    What a choice means, and so which fields of a vertex are known.
``halves``, ``links``, ``walk``
    The states, and the links between them.
``graph``, ``ceilings``, ``forecast``, ``reasons``, ``unfolding``
    The states in layers, unfolded as far as the limits allow.
``sweep``, ``weights``, ``packing``, ``packed``, ``lifting``, ``survey``, ``tally``
    Sums over all the paths of a graph.
``moments``, ``reversal``
    The same sweep for moments, and for all sizes at once.
``order``
    The paths one by one: iteration, rank and unrank.

>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.tally import tally_of
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> tally_of(graph_of(Problem("all partitions of [5]", Paths(5)))).counts()
{(): 52}
"""
