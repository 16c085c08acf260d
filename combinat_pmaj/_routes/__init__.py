"""The ways to an answer, and the planner that picks one.

A *route* is a function from a question to a *plan*, which has a cost and can be run. Start with
``question.py``, which defines these, and ``planner.py``, which has the table of routes.

======================  ==========================================================================
``parent_base.py``      what a route may ask of a parent
``simplifying.py``      takes constants and repeats out of a question
``formulas.py``         closed formulas for distributions
``second_moments.py``   means, variances and covariances of pmaj, crossings and nestings
``burnside.py``         sums over orbits, by Burnside's lemma
``differences.py``      sums over a difference of parents, by subtraction
``connected.py``        connected partitions, as free cumulants
``half_diagrams.py``    a formula for the crossings of the matchings that a symmetry fixes
``walking.py``          the walk
``pattern_moments.py``  moments of patterns, by walks with marked occurrences
``recursions.py``       the recursions on blocks
``enumeration.py``      listing the elements; ``batches.py`` shares that out among workers
``ring_sums.py``        puts any question as the sum of one weight in one ring
``existence.py``        whether some element has a given factor, or makes a rule fail
======================  ==========================================================================

The planner loads on first use, to keep the import of the package quick.
"""
