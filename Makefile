PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
OLD_DUCKDB := .venv/duckdb-1.4
SCRATCH := target/check
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder
SQL := models tests examples
# The files of a kind that differ from the branch BASE, or a dot where git cannot tell.
BASE := main
changed = $(shell git diff --name-only --diff-filter=d --merge-base $(BASE) -- $(1) 2> /dev/null \
	&& git ls-files --others --exclude-standard -- $(1) || echo .)
CHANGED_SQL = $(patsubst .,$(SQL),$(call changed,$(SQL:%='%/*.sql')))
DBT_FILES := dbt_project.yml models macros seeds tests/invariants tests/unit
CHANGED_DBT = $(call changed,$(DBT_FILES))
CHANGED_OTHER = $(call changed,$(DBT_FILES:%=':!%') ':!*.md')

# Plain dbt on an example, away from the user's own output folder.
dbt_build = rm -rf $(SCRATCH)/$(1) \
	&& STUDYMART_CACHE=target/cache $(BIN)/studymart load examples/$(1) --out $(SCRATCH)/$(1) \
	&& STUDYMART_OUT=$(SCRATCH)/$(1) $(BIN)/dbt build --quiet $(2)

.PHONY: demo install test beside-pytest quick quick-dbt quick-layout quick-pytest lint lint-python lint-sql pytest
.PHONY: coverage dbt bench compare examples lock

demo: $(INSTALLED)
	$(BIN)/studymart demo

install: $(INSTALLED) $(OLD_DUCKDB)

# The linters and dbt run beside pytest at a lower priority, and so use the time in which a test waits.
test: install
	$(MAKE) --jobs 3 --no-print-directory pytest beside-pytest

beside-pytest:
	nice -n 5 $(MAKE) --no-print-directory lint dbt

# The Python half is left out where only the dbt project and the docs have changed.
quick: $(INSTALLED)
	$(MAKE) --jobs 2 --no-print-directory SQL="$(CHANGED_SQL)" $(if $(CHANGED_DBT),quick-dbt quick-layout) lint-sql \
		$(if $(if $(CHANGED_DBT),$(CHANGED_OTHER),all),lint-python quick-pytest)

quick-dbt: $(INSTALLED)
	$(call dbt_build,heart_failure,--exclude test_type:generic)

quick-layout: $(INSTALLED)
	$(BIN)/pytest --quiet tests/python/project/test_descriptions.py tests/python/project/test_layout.py

quick-pytest: $(INSTALLED)
	$(PYTEST) -m "not slow" --quiet

lint: lint-python lint-sql

lint-python: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

lint-sql: $(INSTALLED)
	$(if $(strip $(SQL)),$(BIN)/sqlfluff lint --processes 2 $(SQL))

# The unit tests bring their own rows, so one example is enough for them.
dbt: $(INSTALLED)
	$(call dbt_build,heart_failure)
	$(call dbt_build,sarcopenia,--exclude test_type:unit)

pytest: install
	$(PYTEST)

coverage: install
	$(PYTEST) --cov

bench: $(INSTALLED)
	cd benchmarks && PYTHONPATH=../examples ../$(BIN)/python -m bench $(STUDIES)

# The shell must not expand the patterns in STUDIES.
compare: $(INSTALLED)
	set -f; PYTHONPATH=scripts:examples:benchmarks $(BIN)/python -m compare --base $(BASE) --jobs $(or $(JOBS),1) $(STUDIES)

examples: $(INSTALLED)
	cd examples && for example in sarcopenia heart_failure multicentre; do \
		../$(BIN)/python -m generators.$$example || exit 1; \
	done

# Needs uv. The lock names versions only, so it installs from any package index.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate --quiet \
		--output-file requirements.lock

# A test opens the output with it, as most R and BI clients would.
$(OLD_DUCKDB): | $(INSTALLED)
	$(BIN)/python -m pip install --quiet --no-deps --target $@ 'duckdb==1.4.*'

# pip would compile on one core, and the libraries' own tests too. Like pip, pass over files that do not compile.
$(INSTALLED): requirements.lock pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib loaders || true
	touch $@
