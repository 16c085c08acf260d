"""The routes to a distribution: formulas, the walk and enumeration, each with its cost."""

from .question import Plan, Question


def plan_for(question: Question) -> Plan:
    """Return the best plan. The routes load on first use, to keep the import quick."""
    from .choice import best_plan

    return best_plan(question)
