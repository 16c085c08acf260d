"""Counting block by block: take away the block of the least point, and count what is left.

A *recursion* is one way to describe what is left, by which it sums a weight in a ring. Which one
fits depends on what the rules read. This folder knows no element, no parent and no statistic:
``_routes/recursions.py`` translates a question for it. In reading order:

``problem.py``
    What a recursion is asked, and the base class ``Recursion``.
``sizes.py``
    Three recursions for rules on block sizes or on the shape.
``intervals.py``
    The recursion for rules that read the points of noncrossing blocks.
``sets.py``
    The recursion on subsets, for any rule on blocks or on arcs.
``cycles.py``
    A rotation or a reflection, its cycles on the points, and the orbits of blocks under it.
``symmetric.py``
    The recursions for the partitions that a symmetry fixes.
"""
