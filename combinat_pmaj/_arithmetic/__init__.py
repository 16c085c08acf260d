"""Exact arithmetic on the values of a user's weights, whichever library they come from.

A *factor* is a value that a weight multiplies in: a number, a polynomial, a symbolic expression, or
an element of any other exact commutative ring. This folder finds the common ring of some factors,
computes in the fastest representation that it has for that ring, and converts back once at the end.

``factors.py``
    Which values may be factors, and of which kind each is.
``common_ring.py``
    ``ring_of``, which finds the common ring of some factors and picks its representation.
``rings.py``
    The interface ``Ring``, and the plain representations: the user's own elements, or GMP's
    numbers.
``polynomials.py``
    Polynomials and rational functions over the rationals, represented by FLINT's.
``expressions.py``
    The symbolic expressions of SymPy and Sage, represented as such rational functions.
``libraries.py``
    Converts the polynomials of SymPy, Sage and FLINT to dicts of terms and back, and pickles them.

Only ``factors.py`` loads with the package.
"""
