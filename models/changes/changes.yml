version: 2

models:
  - name: int_cut_variables
    description: One row per variable, as a cut keeps it.
    data_tests:
      - unique_key: {arguments: {columns: [name]}}

  - name: int_cut_rows
    description: One row per row of `visits`, as a cut keeps it.
    data_tests:
      - unique_key: {arguments: {columns: [row_number]}}

  - name: int_cut_values
    description: >-
      One row per distinct value of a variable, as a cut keeps it. `standard` is equal for two spellings of a number,
      date, time or yes and no.
    data_tests:
      - unique_key: {arguments: {columns: [variable, value]}}

  - name: int_change_variables
    description: One row per variable of the cut or of today's export, with its counterpart. Empty without a cut.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id]}}

  - name: int_change_values
    description: One row per distinct value of a variable on either side. The cut's have negative ids.
    data_tests:
      - unique_key: {arguments: {columns: [value_id]}}

  - name: int_change_cells
    description: One row per cell that holds a value on either side. The cut's rows have negative ids.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}

  - name: int_change_rows
    description: One row per row on either side, with its place, and whether the other side has the same row.
    data_tests:
      - unique_key: {arguments: {columns: [row_id]}}

  - name: int_change_pairs
    description: One row per row that differs, with the row on the other side that it was or became.
    data_tests:
      - unique_key: {arguments: {columns: [pair_id]}}

  - name: int_added_or_removed
    description: One row per record or visit that only one side has.
    data_tests:
      - unique_key: {arguments: {columns: [row_ids]}}

  - name: int_change_differences
    description: One row per form or value that differs, within the records and visits that both sides have.
    data_tests:
      - unique_key: {arguments: {columns: [pair_id, form, variable_id]}}

  - name: int_changes
    description: One row per change since the cut, with the labels and marks that the report and the app need.
    data_tests:
      - unique_key: {arguments: {columns: [position]}}

  - name: int_change_answers
    description: One row per change that answers a query.
    data_tests:
      - unique_key: {arguments: {columns: [position]}}

  - name: int_export_profile
    description: >-
      One row: the figures by which the next run tells whether its export is older than this one, or has lost records.
    data_tests:
      - unique_key: {arguments: {columns: [source]}}
