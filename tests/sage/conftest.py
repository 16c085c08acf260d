import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped:  # these tests exist to run against real Sage
        report.outcome = "failed"
    return report


pytest_make_collect_report = pytest_runtest_makereport
