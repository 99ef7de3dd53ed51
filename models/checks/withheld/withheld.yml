version: 2

models:
  - name: finding_cells
    description: >-
      One row per finding and cell that it rests on: its own, and those that its logic, calculation or limit reads.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form, field, check_id, cell_row_id, cell_field, is_own]}}

  - name: withheld_as_consequence
    description: >-
      One row per finding that follows from another cause, and that cause. It comes back if it outlasts the cause.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form, field, check_id, cause]}}

  - name: withheld_as_unknown
    description: One row per finding and reason why the export cannot show that it is true.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form, field, check_id, reason]}}

  - name: withheld_until_answered
    description: >-
      One row per finding that waits for the query on a cell that it reads, and that query's check. It is raised if it
      outlasts a correction, or if that query is confirmed, unfixable or withdrawn.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form, field, check_id, cause]}}
