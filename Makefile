# Each target sets up what it needs in .venv. Choose the interpreter with PYTHON=python3.12.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TOOLS ?= build/real-tools
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# pip does not compile an editable install, and without bytecode every start is slower.
COMPILE := $(BIN)/python -m compileall -q exactlp
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint real-tools install-check clean

demo: $(VENV)/runtime-installed
	@mkdir -p build/demo
	@set -e; for outcome in optimal infeasible unbounded; do \
	  model=examples/models/$$outcome.lp; proof=build/demo/$$outcome.json; \
	  printf '\n$$ exactlp solve %s --values --certificate %s\n' $$model $$proof; \
	  $(BIN)/exactlp solve $$model --values --certificate $$proof; \
	  printf '\n$$ exactlp check %s --model %s\n' $$proof $$model; \
	  $(BIN)/exactlp check $$proof --model $$model; \
	done

# The tests already fill the cores, and idle BLAS threads spin.
test: $(VENV)/dev-installed
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 8 --dist worksteal -ra

lint: $(VENV)/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Slow: has each real solver save and solve seeded models. Commercial wheels stay in their own venv.
real-tools: $(TOOLS)/installed
	$(TOOLS)/bin/python -m pytest -s tests/real_tools/round_trips.py

# Slow: installs each form of the package into a clean environment. See the script for options.
install-check: $(VENV)/dev-installed
	$(BIN)/python .ci/install_check.py

clean:
	rm -rf $(VENV) build dist exactlp.egg-info

$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/runtime-installed: pyproject.toml $(VENV)/created
	$(INSTALL) --editable .
	$(COMPILE)
	@touch $@

# To compile all of these libraries is slow. The tests cache the modules that they import.
$(VENV)/dev-installed: pyproject.toml $(VENV)/created
	$(INSTALL) --no-compile --editable '.[dev]'
	$(COMPILE)
	@touch $@ $(VENV)/runtime-installed

$(TOOLS)/installed: pyproject.toml tests/real_tools/requirements.txt
	$(PYTHON) -m venv $(TOOLS)
	$(TOOLS)/bin/python -m pip install --quiet --editable . -r tests/real_tools/requirements.txt
	@touch $@
