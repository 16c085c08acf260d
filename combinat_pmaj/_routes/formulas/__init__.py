"""The closed formulas and recurrences. Each is a route, which ``choice.py`` lists."""
