"""The families: the parents that have no conditions. A class P_n(S, T) is one too.

``family.py`` has what they share. ``set_partitions.py``, ``matchings.py`` and ``minmax.py`` have
the public ones. ``any_sizes.py`` and ``block_sizes.py`` have the variants of ``SetPartitions``, and
``log_concave.py`` serves the samplers.
"""
