version: 2

macros:
  - name: generate_schema_name
    description: Uses a model's schema as it is written, without the target's in front.
  - name: materialization_direct_table_duckdb
    description: Builds a table in one statement.
  - name: materialization_portable_view_duckdb
    description: Builds a view in one statement, without the database's name, so that the file may be renamed.
  - name: listed_by_load
    description: >-
      The ids of the built-in `checks`, which are the models named chk_<id>, or of the study's `sql_checks`. dbt needs
      them while it parses, so `studymart load` lists them in the package `study`.
  - name: refuse_package
    description: Stops the build, and says how to install the package `study`.
  - name: replace_relation
    description: >-
      The body of both materializations. A post-hook is rendered and not run, so it must call `run_query` itself.
  - name: query_rows
    description: The rows of a query as dictionaries, while a model compiles. Empty while dbt only parses.
  - name: matches_pattern
    description: >-
      Whether a text matches a pattern from a seed. Each pattern is written out, because DuckDB compiles a pattern
      that comes from a column again for every row.
  - name: wide_table
    description: >-
      The query for one batch of rows of a wide table: the cells, spread over the columns that `int_table_columns` lists.
  - name: group_table
    description: The query for one repeating group's long table.
  - name: run_statement
    description: Runs a statement whose result is not needed, unless dbt only parses.
  - name: complete_wide_tables
    description: Builds the wide tables whose names match, and adds the further batches of rows of each.
  - name: complete_visits
    description: Completes `visits`, and builds visits_2 and onwards where a study is too wide for one table.
  - name: build_form_tables
    description: Builds each table that `form_tables` lists.
  - name: quoted
    description: A name as a quoted SQL identifier.
  - name: literal
    description: A text as a SQL string.
  - name: snake_case
    description: A text in lower case, with an underscore for each run of other characters than letters and digits.
  - name: without_numbering
    description: A title without its question number, sub-field number and trailing reference number.
  - name: without_formatting
    description: Equal for texts that differ only in letter case, white space or the spelling of a number.
  - name: ascii_digits
    description: A text with its full-width digits and signs, as Japanese keyboards type them, and its minus signs in ASCII.
  - name: is_day_number
    description: Whether a text is a number of five digits, as a spreadsheet's dates since 1927 are.
  - name: magnitude
    description: A number, date or time as one DOUBLE, so that limits of any type compare alike.
  - name: month_number
    description: The number of an English month name, or NULL.
  - name: clock_time
    description: A time of day, on the 24-hour clock or with am or pm.
  - name: truth
    description: Yes, true and 1 as true; no, false and 0 as false; else NULL.
  - name: same_value
    description: Whether two values are the same text, or the same number.
  - name: repeated_keys
    description: >-
      For tests: a row if a model has two rows with the same key.
