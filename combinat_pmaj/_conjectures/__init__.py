"""Tests a conjectured equidistribution, or a conjectured bijection, parent by parent."""
