"""The names at a Sage prompt after the plugin's import line, for Sage's doctest runner."""

# ruff: noqa: F403, I001
try:
    from sage.all import *
except ModuleNotFoundError:
    from sage.all__sagemath_repl import *  # first, since it has Integer = int
    from sage.all__sagemath_combinat import *

from combinat_pmaj.sage import *
