PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
# The Sage kernel starts "python3", so the environment must come first.
export PATH := $(BIN):$(PATH)

KERNEL := setup.py $(wildcard sage_hadaloop/*/_kernel.pyx sage_hadaloop/*/kernel/*)
ATLAS := sage_hadaloop/database/atlas_data
GROUP_ORDERS := 1 2 4 8 12 16 20 24 28 32 36 40 44 48 52 56 60 64 68 72 76
LOOP_ORDERS := 1 2 4 8 12 16 20 24 28
MOUFANG_ORDERS := 12 16 20 24 28

.PHONY: demo test lint doctest doc notebook browser benchmarks checks atlas matrices seeds

demo: $(VENV)/.installed
	$(BIN)/hadaloop table

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

test: lint doctest doc
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

doctest: $(VENV)/.installed
	$(BIN)/sage -t --nthreads 2 sage_hadaloop doc/*.rst

doc: $(VENV)/.installed
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env doc build/manual

notebook: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet jupyterlab
	$(BIN)/jupyter lab $(JUPYTER_OPTIONS) notebooks

browser: doc
	$(BIN)/python -m pip install --quiet --editable ".[browser]"
	$(BIN)/python -m pytest tests/browser/displays.py

checks: $(VENV)/.installed
	$(BIN)/python checks/order_36.py --scan
	set -e; for name in second_methods loops_of_order_16 loop_cocyclic difference_sets; do \
	  $(BIN)/python checks/$$name.py; done

matrices: $(VENV)/.installed
	$(BIN)/python -c "from sage_hadaloop.database._all_matrices import write_matrices; write_matrices()"
	$(BIN)/python -c "from sage_hadaloop.database._certificates import write_certificates; write_certificates()"

seeds: $(VENV)/.installed
	$(BIN)/python -c "from sage_hadaloop.constructions._seeds import write_seeds; write_seeds()"

benchmarks: $(VENV)/.installed
	$(BIN)/python benchmarks/run.py

# Resumes from build/atlas.db. Delete that file to compute everything again.
atlas: $(VENV)/.installed
	mkdir -p build
	set -e; for n in $(GROUP_ORDERS); do \
	  $(BIN)/hadaloop census $$n --store build/atlas.db --save-atlas $(ATLAS); done
	set -e; for n in $(LOOP_ORDERS); do \
	  $(BIN)/hadaloop census $$n --loops all --store build/atlas.db --save-atlas $(ATLAS); done
	set -e; for n in $(MOUFANG_ORDERS); do \
	  $(BIN)/hadaloop census $$n --loops moufang --store build/atlas.db --save-atlas $(ATLAS); done
