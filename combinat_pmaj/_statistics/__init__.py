"""``Statistic``, the terms that it is made of, the catalogue of names, and levels."""

from . import catalogue as catalogue  # it registers the names
