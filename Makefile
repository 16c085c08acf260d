# Each target builds its own environment under .venv/, and reinstalls when the source changes.
PYTHON ?= python3
SOURCE := $(shell find combinat_pmaj -name '*.py' -o -name '*.pxd') setup.cfg setup.py pyproject.toml

EXTRAS_test := [test]
EXTRAS_pure := [test]
EXTRAS_sage := [sage,test]
EXTRAS_dev := [dev]
COMPILER_pure := CC=false

.PHONY: run test test-slow test-pure test-sage lint doc bench clean

run: .venv/run/installed
	@.venv/run/bin/combinat-pmaj --version
	@.venv/run/bin/combinat-pmaj class 8 1,2,3,5 4,6,7,8 --list

# The pytest script imports the installed package. "python -m pytest" would import the checkout.
test: .venv/test/installed
	.venv/test/bin/pytest -q

test-slow: .venv/test/installed
	.venv/test/bin/pytest -q -m slow

test-pure: .venv/pure/installed
	EXPECTED_BUILD="pure Python" .venv/pure/bin/pytest -q

test-sage: .venv/sage/installed
	.venv/sage/bin/pytest -q -o addopts= tests/sage

lint: .venv/dev/installed
	.venv/dev/bin/ruff check .
	.venv/dev/bin/ruff format --check .
	.venv/dev/bin/mypy

doc: .venv/dev/installed
	.venv/dev/bin/sphinx-build -q -E -W --keep-going doc build/html

bench: .venv/sage/installed
	.venv/sage/bin/python benchmarks/run.py

clean:
	rm -rf .venv build dist *.egg-info

.venv/%/installed: $(SOURCE)
	test -x .venv/$*/bin/pip || $(PYTHON) -m venv .venv/$*
	$(COMPILER_$*) .venv/$*/bin/pip install -q ".$(EXTRAS_$*)"
	touch $@
