"""Runs the command line, as ``python -m combinat_pmaj``."""

from ._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
