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
  - name: refuse_earlier_load
    description: Stops the build where the raw tables are an earlier release's, which today's staging would misread.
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
      The query of `visits`, a further part of it, or `adverse_events`: cells spread over the columns that
      `int_table_columns` lists, with blanks as `int_blanks` describes them.
  - name: laid_over
    description: The numbers of a wide row, in order, with those of the layer below at the places that it lacks.
  - name: materialization_batched_table_duckdb
    description: Builds the query of `wide_table`, for one batch of rows at a time.
  - name: form_table
    description: The query of a form's table, from the typed columns of the wide tables that are named.
  - name: group_table
    description: The query of a repeating group's long table.
  - name: wide_table_ref
    description: The `ref` of `visits`, a further part of it, or `adverse_events`.
  - name: depends_on_wide_tables
    description: Makes a model depend on the wide tables that are named, or on all, which it may then choose from.
  - name: beside_wide_tables
    description: >-
      A from clause that lines wide tables up with a relation that has the rows of `int_rows`, sorted by `row_order`.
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
