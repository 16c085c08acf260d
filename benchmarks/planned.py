"""Adds up the work that the library expects of a statement, to set beside the time that it takes.

That is the cost of each plan that is run, the steps of each walk that is unfolded, and each cost
that is checked outside the planner. A core does about 10^9 units of work in a second.

Some of a plan's cost shows only as it runs, and is checked then: that of writing out a long
answer, or of a recursion once its rules have been called. A plan counts for the greatest of these
figures and its own. A rough plan counts for its calls in place of its own figure.
"""

from combinat_pmaj._routes import planner, recursions
from combinat_pmaj._support import costs
from combinat_pmaj._walk import budget

work = 0
_depth = 0  # of the questions that are under way
_running = []  # the figures of the plan that is being run, if any
_run, _unfold_within, _check = planner._run, budget.unfold_within, costs.Cost.check
_weigh = recursions.BlockSums.__init__


def _add(more):
    global work
    work += more


def run(planning, *others):
    global _depth
    if _running:  # a plan has priced its own questions
        return _run(planning, *others)

    def priced():
        plan = planning()
        _running.append(0 if plan.is_rough else plan.cost.work)
        return plan

    _depth += 1
    try:
        return _run(priced, *others)
    finally:
        _depth -= 1
        _add(max(_running, default=0))
        _running.clear()


def unfold_within(problem, allowed, every_size):
    outcome = _unfold_within(problem, allowed, every_size)
    _add(costs.STEP * min(getattr(outcome, "steps", 0), allowed))
    return outcome


def check(cost, *arguments, **keywords):
    _check(cost, *arguments, **keywords)
    if _running:
        _running.append(cost.work)
    elif not _depth:
        _add(cost.work)


def weigh(sums, question, translation, recursion):
    _add(costs.rough_recursion(recursion.calls, 0, 0, 1).work)
    _weigh(sums, question, translation, recursion)


planner._run, budget.unfold_within, costs.Cost.check = run, unfold_within, check
recursions.BlockSums.__init__ = weigh
