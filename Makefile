PYTHON ?= python3
BIN := .venv/bin
BENCHMARKS := compile advice indices aralia block_diagram daemon console forecast grids

.PHONY: demo test lint bench screenshots

demo: .venv/has-product
	$(BIN)/lineup demo

test: .venv/has-test
	$(BIN)/pytest -n 2 -q

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/has-bench .venv/has-test
	@for name in $(BENCHMARKS); do printf '\n## %s\n\n' $$name; $(BIN)/python -m benchmarks.$$name $(ARGS) || exit; done

screenshots: .venv/has-test
	$(BIN)/python -m docs.screenshots

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -c constraints.txt -e .
	@touch $@

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -c constraints.txt -e '.[$*]'
	@touch $@
