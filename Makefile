PYTHON ?= python3
BIN := .venv/bin
# The published press is there to fail its checks.
EXAMPLES := $(filter-out %-as-published,$(basename $(notdir $(wildcard mechdraft/examples/*.toml))))

.PHONY: examples test test-all lint bench

examples: .venv/installed
	@set -e; for example in $(EXAMPLES); do $(BIN)/mechdraft build $$example; done

# The test processes fill the cores, so threads of their own would only wait on each other.
test test-all: export OPENBLAS_NUM_THREADS = 1

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadfile -q -m "not slow"

test-all: .venv/installed
	$(BIN)/pytest -n auto --dist loadfile -q

bench: .venv/installed .venv-peers/installed
	$(BIN)/python -m benchmarks --peers .venv-peers/bin/python

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dask,fe,test]"
	touch $@

# They need another version of the CAD kernel.
.venv-peers/installed:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet draftwright==0.4.35 py-gearworks==0.0.23
	touch $@
