"""Patterns: their occurrences in one partition, and in all the partitions of a walk.

A pattern has one of three *senses*: its points must match in their blocks, in their arcs, or in the
order of their letters in the growth word. In reading order:

``pattern.py``
    The public class ``Pattern``, a statistic that counts occurrences.
``arguments.py``
    Parses and checks the arguments of a pattern.
``templates.py``
    A pattern as plain data, and how an occurrence is matched from left to right.
``automata.py``
    The automata by which a walk avoids a pattern, or counts its occurrences.
``marks.py``
    The readings by which a walk finds the moments of patterns.
``synonyms.py``
    The patterns that are named statistics, or whose avoidance is a bound on one.

The search for the occurrences in a single partition is in ``_kernels/occurrences.py``.
"""
