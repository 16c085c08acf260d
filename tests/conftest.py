import os

import pytest
from hypothesis import settings

from combinat_pmaj import limits

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def restore_limits():
    saved = {name: getattr(limits, name) for name in limits.__slots__}
    yield
    for name, value in saved.items():
        setattr(limits, name, value)
