name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: requirements.lock
      - name: The programs that read the exports back
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends pspp r-base-core r-cran-haven
      - name: Linters
        run: make lint
      - name: dbt build, with its unit tests
        run: make dbt
      - name: pytest
        run: make pytest
