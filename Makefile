PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test quick bench docs screens clean

run: $(VENV)/.run
	@$(BIN)/fintui $(CASE)

test: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

quick: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/pytest -q -n auto -m "not slow"

bench: $(VENV)/.test
	$(BIN)/python -m tests.benchmarks

docs: $(VENV)/.test
	$(BIN)/python -m tests.manual

screens: $(VENV)/.test
	KEEP_SCREENS=1 $(BIN)/pytest -q tests/tui/test_screens.py

clean:
	rm -rf $(VENV) build dist fintui.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fintui needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV), once..."
	$(BIN)/pip install -qq --editable ".[report]"
	@touch $@

$(VENV)/.test: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -qq --editable ".[report,test]"
	@touch $@ $(VENV)/.run
