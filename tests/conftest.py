import inspect
import os
from functools import partial, wraps

import pytest
from hypothesis import settings

from combinat_pmaj import limits
from combinat_pmaj._routes import (
    enumeration,
    formulas,
    pattern_moments,
    planner,
    recursions,
    walking,
)
from combinat_pmaj._routes.planner import Method
from combinat_pmaj._routes.question import Sum
from combinat_pmaj._walk.budget import NoWalk

FORMULAS = formulas.by_product_formula, formulas.by_touchard_riordan, formulas.by_last_letter

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def restore_limits():
    saved = {name: getattr(limits, name) for name in limits.__slots__}
    yield
    for name, value in saved.items():
        setattr(limits, name, value)


def unless_fields_clash(row):
    @wraps(row.plan, assigned=())
    def route(question, budget):
        try:
            return row.plan(question, budget)
        except NoWalk:
            if question.every_size:
                raise
            plan = enumeration.of_family(question, budget)
            return (
                plan if isinstance(question.wanted, Sum) else plan.then(question.wanted.of_counts)
            )

    return row._replace(plan=route) if row.method == Method.WALK and not row.is_final else row


def parts_of(route):
    """Yield the function of a route, and the routes or recursions that it is made of."""
    route = inspect.unwrap(route)
    if isinstance(route, partial):
        yield route.func
        yield from parts_of(route.args[0])
    else:
        yield route


@pytest.fixture
def drop_routes(monkeypatch):
    """Return a function that drops some routes, or all those that a module defines."""

    def drop(*dropped):
        for wanted, rows in planner.ROUTES.items():
            kept = [
                row
                for row in rows
                if not any({x, inspect.getmodule(x)} & {*dropped} for x in parts_of(row.plan))
            ]
            monkeypatch.setitem(planner.ROUTES, wanted, kept)

    return drop


@pytest.fixture
def no_enumeration(monkeypatch, drop_routes):
    """Leave only the formulas and the walk, even where enumeration would be cheaper."""
    drop_routes(enumeration, pattern_moments.by_walk_if_quicker)
    for wanted, rows in planner.ROUTES.items():
        monkeypatch.setitem(planner.ROUTES, wanted, list(map(unless_fields_clash, rows)))


@pytest.fixture
def only_the_walk(no_enumeration, drop_routes):
    drop_routes(*FORMULAS, recursions)


@pytest.fixture
def only_blocks(drop_routes):
    drop_routes(enumeration, walking, pattern_moments, *FORMULAS)
