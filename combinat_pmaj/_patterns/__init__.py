"""Patterns: their occurrences in one partition, and in all the partitions of a walk.

``template``, ``pattern``
    What a pattern asks of its points, in each of the three senses, and the public class.
``partial``, ``dominance``
    Occurrences that are under way at some position, and which of them can be dropped.
``automata``, ``marks``
    The walk's ways to use those: for avoiders, for distributions, and for moments.
``synonyms``
    The patterns that are known statistics.
"""
