# Each target sets up .venv as far as it needs. Pass options as ARGS, for example
#   make run ARGS="junction --traffic auto"

PYTHON ?= $(firstword $(foreach name,python3 python3.14 python3.13 python3.12 python3.11 python,\
	$(shell $(name) -c 'import sys; sys.version_info >= (3, 11) and print("$(name)")' 2>/dev/null)))
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# These suites run whole commands many times over. They would take `make test` past 5 minutes.
LONG := tests/docs/test_examples.py tests/commissioning tests/hosts tests/hunt tests/release

.PHONY: run install test test-long coverage lint bench wheel-check

run: .venv/.run
	@exec $(BIN)/interlocking run $(ARGS)

install: .venv/.run

# One process more than a small machine has cores, since live tests mostly wait.
test: .venv/.test
	$(BIN)/pytest --numprocesses 3 --dist worksteal $(addprefix --ignore ,$(LONG)) $(ARGS)

test-long: .venv/.test
	$(BIN)/pytest --numprocesses 3 --dist worksteal $(LONG) $(ARGS)

# Fails unless the vital packages' own tests take every line and branch. The random walks and
# rounds are left out: they are slow, and what they reach by chance is not to be relied on.
coverage: .venv/.test
	$(BIN)/pytest --numprocesses 2 --dist worksteal --cov --quiet \
		tests/logic tests/link tests/core tests/standby \
		--ignore tests/logic/test_agreement.py --ignore tests/standby/test_rounds.py $(ARGS)

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome check --config-path .ci/biome.json simulator/workstation/static
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.test
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Installs the wheel, read-only and outside the checkout, and uses it without privileges.
wheel-check: .venv/.run
	$(BIN)/python -m tests.install

.venv/.run: pyproject.toml
	$(if $(PYTHON),,$(error Python 3.11 or later is needed. Install it, or name it: make PYTHON=PATH))
	@echo "Installing into .venv; the first time takes a minute or two."
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) --editable .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.run
	$(PIP) --editable '.[$*]'
	@touch $@
