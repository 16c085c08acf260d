"""The one arithmetic. It finds the ring of some factors, computes there, and converts back once.

``factors.py``
    Which values are factors, and of which kind each is.
``finding.py``
    The common ring of some kinds, and the fastest form that it has.
``rings.py``, ``polynomials.py``
    The forms: GMP's numbers, FLINT's polynomials, or the user's own elements.
``libraries.py``, ``expressions.py``
    From the polynomials of SymPy, Sage and FLINT to their terms, and back.

Only the first loads with the package.
"""
