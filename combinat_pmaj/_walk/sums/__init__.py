"""Products of the transfer matrices. ``sweep.py`` is the loop, and each semiring has a file."""
