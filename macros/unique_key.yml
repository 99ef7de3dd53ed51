version: 2

macros:
  - name: test_unique_key
    description: A generic test that no two rows agree in all the given columns. NULL counts as a value.
