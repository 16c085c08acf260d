"""Adds up the work that the library expects of a statement, to set beside the time that it takes.

That is the cost of each plan that is run, the steps of each walk that is unfolded, and each cost
that is checked outside the planner. A core does about 10^9 units of work in a second.
"""

from combinat_pmaj._routes import planner
from combinat_pmaj._support import costs
from combinat_pmaj._walk import budget

work = 0
_stages = ["outside"]  # of the planner: "planning" or "running"
_run, _unfold_within, _check = planner._run, budget.unfold_within, costs.Cost.check


def _add(more):
    global work
    work += more


def run(planning, *others):
    def priced():
        plan = planning()
        _add(0 if "running" in _stages else plan.cost.work)  # a plan has priced its own questions
        _stages[-1] = "running"
        return plan

    _stages.append("planning")
    try:
        return _run(priced, *others)
    finally:
        _stages.pop()


def unfold_within(problem, allowed, every_size):
    outcome = _unfold_within(problem, allowed, every_size)
    _add(costs.STEP * min(getattr(outcome, "steps", 0), allowed))
    return outcome


def check(cost, *arguments, **keywords):
    _check(cost, *arguments, **keywords)
    _add(cost.work if _stages == ["outside"] else 0)


planner._run, budget.unfold_within, costs.Cost.check = run, unfold_within, check
