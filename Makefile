# Paths stay relative, so that the clone may lie in a folder with spaces in its name.
VENV ?= .venv
BIN := $(VENV)/bin
# The Sage kernel starts "python3", so the environment must come first.
ACTIVE := PATH="$$(cd "$(BIN)" && pwd):$$PATH"

KERNEL := setup.py $(wildcard sage_hadaloop/*/_kernel.pyx sage_hadaloop/*/kernel/*)
# The C++ files that are formatted and linted. Add each new one.
TIDY := $(wildcard sage_hadaloop/search/kernel/piece*.hpp) $(addprefix sage_hadaloop/search/kernel/,spectral_sieve.hpp stages.hpp) \
  $(addprefix sage_hadaloop/hadamard/kernel/,quadruples.hpp canonical.hpp profile_sums.hpp lines.hpp \
    closed_colours.hpp signed_colours.hpp subtree.hpp pair_scan.hpp least_triple.hpp triples.hpp \
    forms.hpp planes.hpp) benchmarks/inner_loops.cpp
PROGRAMS := $(addprefix checks/,plain_search.cpp plain_cube.cpp invariants.cpp regular_subgroups.cpp)
ATLAS := sage_hadaloop/database/atlas_data
GROUP_ORDERS := 1 2 4 8 12 16 20 24 28 32 36 40 44 48 52 56 60 64 68 72 76 84 88 92 100
LOOP_ORDERS := 1 2 4 8 12 16 20 24 28
MOUFANG_ORDERS := 12 16 20 24 28 32 36 40 44

.PHONY: environment demo test test-long lint doctest doc notebook browser benchmarks checks sanitize \
  wheel arm atlas matrices arrays seeds group-table

demo: $(VENV)/.usable
	$(BIN)/hadaloop table

environment:
	@PYTHON="$(PYTHON)" sh scripts/environment.sh "$(VENV)"

$(VENV)/pyvenv.cfg: environment
	@:

$(VENV)/.usable: pyproject.toml $(KERNEL) $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python scripts/mend_first_lines.py
	touch $@

$(VENV)/.installed: pyproject.toml $(KERNEL) $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python scripts/mend_first_lines.py
	touch $(VENV)/.usable $@

test: $(VENV)/.installed
	$(MAKE) --no-print-directory --jobs 2 lint doc doctest
	$(ACTIVE) python -m pytest --numprocesses 2 --dist worksteal -m "not long"

test-long: $(VENV)/.installed
	$(ACTIVE) python -m pytest --numprocesses 2 --dist worksteal -m long

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(TIDY) $(PROGRAMS)
	$(BIN)/python scripts/tidy.py $(TIDY)
	$(BIN)/clang-tidy --quiet $(PROGRAMS) -- -std=c++17 -Wno-deprecated-declarations

doctest: $(VENV)/.installed
	$(ACTIVE) sage -t --nthreads 2 sage_hadaloop doc/*.rst

doc: $(VENV)/.installed
	$(ACTIVE) sphinx-build --quiet --fail-on-warning --fresh-env doc build/manual

notebook: $(VENV)/.usable
	$(BIN)/python -m pip install --quiet jupyterlab
	$(ACTIVE) jupyter lab $(JUPYTER_OPTIONS) notebooks

browser: doc
	$(BIN)/python -m pip install --quiet --editable ".[browser]"
	$(ACTIVE) python -m pytest tests/browser/displays.py

sanitize: $(VENV)/.installed
	$(ACTIVE) bash scripts/sanitize.sh

wheel: $(VENV)/.installed
	rm -rf build/wheel
	$(BIN)/python -m build --outdir build/wheel
	$(ACTIVE) auditwheel repair --wheel-dir dist build/wheel/*.whl
	$(BIN)/abi3audit --strict dist/*.whl

arm: $(VENV)/.installed
	$(ACTIVE) bash scripts/arm.sh

# Resumes from build/checks. For one part: make checks PARTS="splits:84 sizes".
checks: $(VENV)/.installed
	$(ACTIVE) python checks/run.py $(PARTS)

matrices: $(VENV)/.installed
	$(BIN)/python -c "from sage_hadaloop.database._all_matrices import write_matrices; write_matrices()"
	$(BIN)/python -c "from sage_hadaloop.database._certificates import write_certificates; write_certificates()"

arrays: $(VENV)/.installed
	$(BIN)/python -c "from sage_hadaloop.database._all_arrays import write_lists_of_arrays as write; write()"

seeds: $(VENV)/.installed
	$(BIN)/python -c "from sage_hadaloop.constructions._seeds import write_seeds; write_seeds()"

# Resumes from build/group_table.jsonl. More seconds for each group decide more groups.
SECONDS_PER_GROUP ?= 30
group-table: $(VENV)/.installed
	$(BIN)/python scripts/group_table.py $(SECONDS_PER_GROUP)

benchmarks: $(VENV)/.installed
	$(ACTIVE) python benchmarks/run.py

# Resumes from build/atlas.db. Delete that file to compute everything again.
atlas: $(VENV)/.installed
	mkdir -p build
	set -e; for n in $(GROUP_ORDERS) "80 --without 49"; do \
	  $(BIN)/hadaloop census $$n --store build/atlas.db --save-atlas $(ATLAS); done
	set -e; for n in $(LOOP_ORDERS); do \
	  $(BIN)/hadaloop census $$n --loops all --store build/atlas.db --save-atlas $(ATLAS); done
	set -e; for n in $(MOUFANG_ORDERS); do \
	  $(BIN)/hadaloop census $$n --loops moufang --store build/atlas.db --save-atlas $(ATLAS); done
