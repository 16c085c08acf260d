"""Tests a conjectured equidistribution, or a conjectured bijection, parent by parent.

``search.py``
    The public ``find_counterexample``. It checks its arguments, and goes through the parents.
``counterexamples.py``
    The result ``Counterexample``, the test of a bijection between two parents, and a quick test of
    all the min-max classes of one size.
``other_objects.py``
    The same comparisons for lists, sets, ranges and Sage parents of any objects.
"""
