# Each target sets up what it needs in a virtual environment. To try another Python, give it
# an environment of its own: make test PYTHON=python3.13 VENV=.venv-3.13
PYTHON ?= python3
VENV ?= .venv
# Further arguments for the target's command: make lab ARGS=--no-browser
ARGS ?=

PINS := binder/constraints.txt
RUN := $(VENV)/bin/python -m
# Without a wheel, pip would try to compile HiGHS, and fail long afterwards for want of a compiler.
INSTALL := $(RUN) pip install --disable-pip-version-check --only-binary highspy,highspy-extras -c $(PINS)
EXPLAIN := { echo "If pip found no highspy, it has no wheel for this Python. Name another, as in: make lab PYTHON=python3.13 VENV=.venv-3.13" >&2; exit 1; }
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: help lab test test-sweeps test-browser test-site lint notebooks site badge bench

help:  ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/make \1: \2/p' Makefile

lab: $(VENV)/.installed  ## open the course in JupyterLab
	$(RUN) gcmc_teach lab $(ARGS)

test: $(VENV)/.installed-test  ## run the tests, and every notebook under nbval
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(RUN) pytest -n auto --maxprocesses 4 --dist loadscope $(ARGS)

test-sweeps: $(VENV)/.installed-test  ## run the long seeded sweeps, which `make test` leaves out
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(RUN) pytest -n auto --maxprocesses 4 -m sweep tests $(ARGS)

test-browser: $(VENV)/.installed-test $(VENV)/.installed-browser node_modules/.installed  ## move each explorer in Chromium
	$(RUN) pytest tests/browser $(ARGS)

test-site: site $(VENV)/.installed-test $(VENV)/.installed-browser  ## build the site, and use it in Chromium
	$(RUN) pytest tests/site $(ARGS)

lint: $(VENV)/.installed-test $(VENV)/.installed-lint node_modules/.installed  ## check style and types
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(VENV)/bin/lint-imports --no-cache
	node_modules/.bin/biome check --error-on-warnings
	node_modules/.bin/tsc

notebooks: $(VENV)/.installed-test  ## run the notebooks and store their outputs
	$(RUN) tests.refresh $(ARGS)

site: $(VENV)/.installed-site node_modules/.installed  ## build the site, book and slides in docs/_build/html
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(RUN) docs.publish site

badge: $(VENV)/.created  ## put this repository's Binder badge in the README
	$(RUN) docs.publish badge

bench: $(VENV)/.installed-test $(VENV)/.installed-browser $(VENV)/.installed-bench  ## run the benchmark
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(RUN) tests.benchmarks $(ARGS)

$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed; name one, as in: make lab PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/.installed: $(VENV)/.created pyproject.toml $(PINS)
	$(INSTALL) -e . || $(EXPLAIN)
	@touch $@

$(VENV)/.installed-%: $(VENV)/.created pyproject.toml $(PINS)
	$(INSTALL) -e ".[$*]" || $(EXPLAIN)
	@touch $@

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@

# Two runs of pip must not share an environment.
.NOTPARALLEL:
