# Each target first creates .venv and installs the pinned versions, if they have changed.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
PYTEST := $(BIN)/python -m pytest -q

.PHONY: reports test lab lint test-browser test-wheel test-ranges bench refresh pins

reports: $(INSTALLED)
	$(BIN)/hydrocalc build

test: $(INSTALLED)
	$(PYTEST) --nbval --nbval-current-env -n 2 --dist loadscope

lab: $(INSTALLED)
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-browser test-wheel: test-%: $(INSTALLED)
	$(PYTEST) -m $* tests

test-ranges: $(INSTALLED)
	$(PYTEST) -m ranges -n 2 tests

bench: $(INSTALLED)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint requirements.txt --editable ".[bench]"
	$(BIN)/python -m benchmarks

refresh: $(INSTALLED)
	$(BIN)/python scripts/refresh.py --english

pins: $(INSTALLED)
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.txt

$(INSTALLED): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit("hydrocalc needs Python 3.11 or later: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	test -x $(BIN)/uv || $(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --requirement requirements.txt --editable .
	touch $@
