"""The routes to a distribution: formulas, the walk and enumeration, each with its cost."""
