PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Some tools call others by name.
export PATH := $(abspath $(BIN)):$(PATH)
CORE := setup.py pyproject.toml $(wildcard cython_ext/*.* cython_ext/laws/*)

.PHONY: run test lint sanitize benchmark clean

run: $(VENV)/built
	$(BIN)/isobridge run models/configuration_1.yaml --out out/configuration_1

test: $(VENV)/with-test
	$(BIN)/python -m pytest -n auto

lint: $(VENV)/with-lint $(VENV)/with-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint cython_ext/*.pyx cython_ext/*.pxi cython_ext/laws/*.pxi
	$(BIN)/mypy
	$(BIN)/lint-imports

sanitize: $(VENV)/with-test $(VENV)/with-build
	PYTHON=$(abspath $(BIN))/python bash .ci/sanitize

benchmark: $(VENV)/with-benchmark
	status=0; for script in $(filter-out %/peer.py,$(wildcard benchmarks/*.py)); do \
		echo "== $$script"; OMP_NUM_THREADS=1 $(BIN)/python $$script || status=1; \
	done; exit $$status

clean:
	rm -rf $(VENV) build out *.egg-info isobridge/_core/*.so

$(VENV)/built: $(CORE)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --upgrade pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

# A group of tools from pyproject.toml.
$(VENV)/with-%: $(VENV)/built
	$(BIN)/python -m pip install --quiet --group $*
	touch $@
