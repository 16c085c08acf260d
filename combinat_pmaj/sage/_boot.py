"""Starts Sage, or says how to get it. Import this before anything of Sage's."""

from contextlib import suppress
from importlib import import_module

for name in "sage.all", "sage.all__sagemath_combinat":  # full Sage, or else passagemath
    with suppress(ModuleNotFoundError):
        import_module(name)
        break
else:
    raise ImportError(
        "combinat_pmaj.sage needs Sage. In the project's folder, run 'sage -pip install .' to "
        "install into Sage ('pip install .' in conda's), or "
        "'pip install \".[sage]\"' to get Sage from the passagemath packages"
    )
