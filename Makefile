# Each target builds its own environment under .venv/, and reinstalls when the source changes.
PYTHON ?= python3
COMMIT ?= HEAD
SOURCE := $(shell find combinat_pmaj -name '*.py' -o -name '*.pxd') setup.cfg setup.py pyproject.toml
PYTEST := pytest -q -n auto --dist worksteal

EXTRAS_test := [test]
EXTRAS_oldest := [test]
TOOLS_oldest := $(shell sed -n 's/^ *\([a-z0-9-]*\)>=/\1==/p' setup.cfg | sort -u)
EXTRAS_sage := [sage,plot]
TOOLS_sage := pytest pytest-xdist hypothesis distributed
EXTRAS_dev := [dev]
FLAGS_run := --no-compile

.PHONY: run edit test-newest test-oldest test test-slow test-pure test-sage test-full-sage lint doc pictures bench bench-plot compare clean

run: .venv/run/installed
	@.venv/run/bin/combinat-pmaj --version
	@.venv/run/bin/combinat-pmaj class 8 1,2,3,5 4,6,7,8 --list

# The pytest script imports the installed package. "python -m pytest" would import the checkout.
test: .venv/test/installed
	.venv/test/bin/$(PYTEST)

# No install and no binary: the checkout runs as plain Python, so an edit always counts.
edit: .venv/edit/installed
	EXPECTED_BUILD="pure Python" .venv/edit/bin/$(PYTEST) -x $(TESTS)

# .ci/run makes this environment with another Python. By hand: make test-newest PYTHON=python3.14
test-newest: .venv/newest/installed
	.venv/newest/bin/$(PYTEST) -m "interpreter and not slow"

# The oldest version of each requirement that setup.cfg allows.
test-oldest: .venv/oldest/installed
	.venv/oldest/bin/$(PYTEST) -m "dependencies and not slow"

test-slow: .venv/test/installed
	.venv/test/bin/$(PYTEST) -m slow

test-pure: .venv/pure/installed .venv/test/installed
	PYTHONPATH="$(CURDIR)/.venv/pure" EXPECTED_BUILD="pure Python" .venv/test/bin/$(PYTEST) \
		-m "kernels and not slow"

test-sage: .venv/sage/installed
	.venv/sage/bin/$(PYTEST) -o addopts= -m "not slow" --ignore tests/sage/test_full_sage.py tests/sage

# The whole of Sage, from conda-forge. It needs micromamba.
test-full-sage: .venv/full-sage/installed
	PATH="$(CURDIR)/.venv/full-sage/bin:$$PATH" $(PYTEST) -o addopts= -m "not slow" tests/sage

lint: .venv/dev/installed
	.venv/dev/bin/ruff check .
	.venv/dev/bin/ruff format --check .
	.venv/dev/bin/mypy

doc: .venv/dev/installed
	.venv/dev/bin/sphinx-build -q -E -W --keep-going doc build/html

pictures: .venv/dev/installed
	.venv/dev/bin/python doc/draw.py

bench: .venv/sage/installed
	.venv/sage/bin/python benchmarks/run.py $(JOBS)

bench-plot: .venv/sage/installed
	.venv/sage/bin/python benchmarks/growth.py

compare: .venv/sage/installed
	.venv/sage/bin/python benchmarks/compare.py $(COMMIT) $(JOBS)

clean:
	rm -rf .venv build dist *.egg-info

.venv/edit/installed: setup.cfg setup.py pyproject.toml
	test -x .venv/edit/bin/pip || $(PYTHON) -m venv .venv/edit
	.venv/edit/bin/pip install -q -e ".[test]"
	touch $@

# A build with no working compiler, which is put in front of the one in .venv/test.
.venv/pure/installed: $(SOURCE) | .venv/run/bin/pip
	@rm -rf .venv/pure
	@CC=false .venv/run/bin/pip install -q --no-deps --target .venv/pure .
	@touch $@

.venv/newest/installed: $(SOURCE) | .venv/newest/bin/pip
	@.venv/newest/bin/pip install -q ".[test]"
	@touch $@

.venv/full-sage/bin/sage:
	micromamba create -q -y -p "$(CURDIR)/.venv/full-sage" -c conda-forge sage=10.9 pip

.venv/full-sage/installed: $(SOURCE) | .venv/full-sage/bin/sage
	@.venv/full-sage/bin/pip install -q . $(TOOLS_sage)
	@touch $@

# The others share one wheel.
.venv/%/installed: .venv/wheel/built | .venv/%/bin/pip
	@echo "Fetching the dependencies into .venv/$*"
	@test ! -e $@ || .venv/$*/bin/pip uninstall -q -y combinat-pmaj
	@.venv/$*/bin/pip install -q $(FLAGS_$*) "$$(ls .venv/wheel/*.whl)$(EXTRAS_$*)" $(TOOLS_$*)
	@touch $@

.venv/wheel/built: $(SOURCE) | .venv/run/bin/pip
	@echo "Compiling the kernels, which takes about half a minute"
	@rm -rf .venv/wheel
	@.venv/run/bin/pip wheel -q --no-deps -w .venv/wheel .
	@touch $@

.PRECIOUS: .venv/%/bin/pip
.venv/%/bin/pip:
	@$(PYTHON) -m venv .venv/$*
