"""Listings: the ways in which a parent orders, ranks and samples its elements."""
