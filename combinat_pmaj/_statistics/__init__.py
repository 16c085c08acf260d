"""Statistics, weights and the conditions of subsets: what a user asks about a partition.

A user's rule becomes a *term*. A statistic is a sum of terms, and a weight is a product of terms
and of powers of statistics. This folder evaluates them on single partitions, and gives each term to
the routes in the forms that they can count. In reading order:

``terms.py``
    A class for each kind of rule, and the base that ``Statistic`` and ``Weight`` share.
``statistic.py``
    ``Statistic``, and how a name or a function is turned into one.
``catalogue.py``
    The named statistics, such as ``"pmaj"`` and ``"crossings"``.
``conditions.py``
    The conditions of a subset: that a statistic has certain values, or that a predicate holds.
``symmetries.py``
    The groups of rotations and reflections, and the predicates of ``fixed_by`` and
    ``up_to_symmetry``.
``weight.py``
    ``Weight``, and the evaluation of its factors in a ring.
``indicators.py``
    Conditions that ask whether a rule fails on a partition, or gives a certain factor.
``errors.py``
    ``StatisticError``, and the checks on what a user's function returns.
"""

from . import catalogue as catalogue  # it registers the names
