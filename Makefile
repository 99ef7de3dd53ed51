PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
OLD_DUCKDB := .venv/duckdb-1.4
SCRATCH := target/check

.PHONY: demo test quick lint pytest coverage dbt bench examples lock

demo: $(INSTALLED)
	$(BIN)/studymart demo

# The linters and dbt mostly use one core each, so they run side by side.
test: $(INSTALLED)
	$(MAKE) --jobs 2 --no-print-directory lint dbt
	$(MAKE) --no-print-directory pytest

quick: lint
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow" --quiet

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/sqlfluff lint --processes 2 models tests examples

# Plain dbt on both examples, with the unit tests, and away from the user's own output folder.
dbt: $(INSTALLED)
	rm -rf $(SCRATCH)
	for example in sarcopenia heart_failure; do \
		STUDYMART_CACHE=target/cache $(BIN)/studymart load examples/$$example --out $(SCRATCH)/$$example && \
		STUDYMART_OUT=$(SCRATCH)/$$example $(BIN)/dbt build --quiet || exit 1; \
	done

pytest: $(INSTALLED) $(OLD_DUCKDB)
	$(BIN)/pytest -n 2 --dist loadfile

coverage: $(INSTALLED) $(OLD_DUCKDB)
	$(BIN)/pytest -n 2 --dist loadfile --cov

bench: $(INSTALLED)
	cd benchmarks && PYTHONPATH=../examples ../$(BIN)/python -m bench $(STUDIES)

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

$(INSTALLED): requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
