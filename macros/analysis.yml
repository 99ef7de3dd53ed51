version: 2

macros:
  - name: analysis_table
    description: >-
      The query of one table of the schema `analysis`, as int_analysis_column_sql lays it out. Its columns are selected
      from `visits` and `adverse_events`, at the rows that int_analysis_source_rows keeps.
    arguments:
      - {name: table_name, type: string, description: The table or one of its parts.}

  - name: comment_on_analysis_table
    description: A hook that comments on an analysis table's columns.

  - name: sql_name
    description: SQL that puts a text in double quotes, for a model that writes SQL.
    arguments:
      - {name: text, type: string, description: The SQL of the name.}

  - name: sql_text
    description: SQL that turns a text into a string literal, for a model that writes SQL.
    arguments:
      - {name: text, type: string, description: The SQL of the text.}

  - name: test_one_row_per_adverse_event
    description: The grain of `analysis.adverse_events`, whose key has `form` only where several forms feed it.
    arguments:
      - {name: model, type: relation, description: The table.}
