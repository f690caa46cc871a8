# Each target sets up its own environment in .venv, from Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo check test lint bench contract constraints clean

demo: .venv/.product
	@$(BIN)/backstop demo

# The linters and a cross-section of the tests, in about a minute.
check: lint
	$(BIN)/python -m pytest -q -n auto -m "not services" @tests/quick.txt

test: .venv/.tests
	$(BIN)/python -m pytest -n 2 $(ARGS)

lint: .venv/.linters
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tests
	$(BIN)/python -m benchmarks $(ARGS)

# Writes the JSON Schemas, the AsyncAPI document and the command reference again from the models.
contract: .venv/.product
	$(BIN)/backstop contract docs/contract
	$(BIN)/backstop reference > docs/reference.md

# Pins the newest versions that pyproject.toml allows.
constraints:
	rm -rf .venv
	: > constraints.txt
	$(MAKE) .venv/.linters
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf .venv backstop-demo

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else \
	  "Backstop needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Backstop into .venv"
	@$(INSTALL) -e .
	@touch $@

.venv/.tests: .venv/.product
	@echo "Installing the test tools"
	@$(INSTALL) -e '.[test]'
	@touch $@

.venv/.linters: .venv/.tests
	@echo "Installing the linters"
	@$(INSTALL) -e '.[lint]'
	@touch $@
