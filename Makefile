PYTHON ?= python3
BIN = .venv/bin
PORT ?= 8000
# As pip does for any install that is not editable.
COMPILE = $(BIN)/python -m compileall -q site registry qc search publishing workflows
CATALOGUES = $(wildcard site/termhouse/locale/*/LC_MESSAGES/*.po)

.PHONY: run test test-slow lint bench messages

# The demo keeps its data in the checkout, apart from any real registry.
run: .venv/installed
	TERMHOUSE_HOME="$${TERMHOUSE_HOME:-$(CURDIR)/.demo}" $(BIN)/termhouse serve --demo --port $(PORT)

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow" $(TESTS)

test-slow: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadgroup -m slow $(TESTS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks $(BENCHMARKS)

messages: .venv/installed-dev
	$(BIN)/python manage.py makemessages --all --add-location file --no-obsolete --no-wrap \
		--ignore .venv --ignore tests --ignore benchmarks --ignore docs --ignore build

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml $(CATALOGUES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(COMPILE)
	touch $@

.venv/installed-%: pyproject.toml $(CATALOGUES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	$(COMPILE)
	touch $@ .venv/installed
