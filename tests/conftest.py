import os

import pytest
from hypothesis import settings

from combinat_pmaj import limits
from combinat_pmaj._routes import choice
from combinat_pmaj._routes.walking import Walking

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def restore_limits():
    saved = {name: getattr(limits, name) for name in limits.__slots__}
    yield
    for name, value in saved.items():
        setattr(limits, name, value)


@pytest.fixture
def no_enumeration(monkeypatch):
    """Leave only the formulas and the walk, even where enumeration would be cheaper."""
    monkeypatch.setattr(choice, "GENERAL", [Walking()])


@pytest.fixture
def only_the_walk(monkeypatch, no_enumeration):
    monkeypatch.setattr(choice, "FORMULAS", [])
