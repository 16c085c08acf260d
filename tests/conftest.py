import os

import pytest
from hypothesis import settings

from combinat_pmaj import limits
from combinat_pmaj._routes import choice
from combinat_pmaj._routes.enumeration import FamilyEnumeration
from combinat_pmaj._routes.moments import MomentWalk
from combinat_pmaj._routes.walking import Walking
from combinat_pmaj._walk.budget import NoWalk

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def restore_limits():
    saved = {name: getattr(limits, name) for name in limits.__slots__}
    yield
    for name, value in saved.items():
        setattr(limits, name, value)


class WalkUnlessFieldsClash(Walking):
    def plan(self, question, budget):
        try:
            return super().plan(question, budget)
        except NoWalk:
            return FamilyEnumeration().plan(question, budget)


class MomentWalkUnlessFieldsClash(MomentWalk):
    def plan(self, question, budget):
        try:
            return super().plan(question, budget)
        except NoWalk:
            return choice.FromDistribution(FamilyEnumeration()).plan(question, budget)


@pytest.fixture
def no_enumeration(monkeypatch):
    """Leave only the formulas and the walk, even where enumeration would be cheaper."""
    monkeypatch.setattr(choice, "GENERAL", [WalkUnlessFieldsClash()])
    monkeypatch.setattr(choice, "MomentWalk", MomentWalkUnlessFieldsClash)


@pytest.fixture
def only_the_walk(monkeypatch, no_enumeration):
    monkeypatch.setattr(choice, "FORMULAS", [])
