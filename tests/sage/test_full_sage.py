"""What needs the whole of Sage: its command, and all the names at its prompt."""

import re
import subprocess
from pathlib import Path

import sage.all

import combinat_pmaj as core

SCRIPT = """
from combinat_pmaj.sage import *
import combinat_pmaj

def shifted(k):
    return k + 1

def f(P):
    return shifted(P.pmaj())

for C in with_pmaj(SetPartitions(6)), combinat_pmaj.SetPartitions(6):
    print(C.distribution(f, n_jobs=2).mean() - C.mean("pmaj"))
"""


def test_workers_run_a_function_of_a_sage_script(tmp_path):
    (tmp_path / "script.sage").write_text(SCRIPT)
    run = subprocess.run(["sage", "script.sage"], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout == "1\n1\n", run.stderr


def test_the_manual_lists_the_names_that_the_core_hides():
    manual = (Path(__file__).parents[2] / "doc" / "sage.rst").read_text()
    [listed] = re.findall(r"since its(.*?)would hide Sage's", manual, re.DOTALL)
    assert set(re.findall(r"``(\w+)``", listed)) == set(core.__all__) & set(vars(sage.all))
