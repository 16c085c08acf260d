"""The parents: finite sets of partitions of [n], each in a fixed order.

A parent is a *family*, from ``families/``, or a ``Subset`` of one. ``base.py`` has their public
methods, and hands each question about counts to the planner in ``_routes/``.

The order of a parent is its *listing*, from ``listings.py``, ``block_listing.py`` or
``fixed_listing.py``. ``samplers.py`` draws from a subset without its order. The other files serve
one method each: ``sums.py``, ``sieving.py``, ``orbits.py``, ``galleries.py`` and ``list_guard.py``.
"""
