"""Counting block by block: take away the block of the least point, and count what is left.

It knows no element, no parent and no statistic. ``problem.py`` says what is asked. Each other file
is a *recursion*: one way to know what is left, by which it sums one weight in one ring.
"""
