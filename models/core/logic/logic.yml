version: 2

models:
  - name: int_logic
    description: >-
      One row per row and use of an expression: a field's branching logic, calculation or limit, a form's display
      logic, or a rule. A condition is 'true', 'false' or 'sides differ' (the browser's and the server's); display logic
      may be 'undecided'. A calculation lists each result that REDCap may have stored, with chr(31) between them.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, purpose, subject]}}

  - name: int_logic_inputs
    description: >-
      One row per form on a row and block of expressions, with the inputs that are not blank. An input that cannot be
      known is chr(31), which no cell holds.
    data_tests:
      - unique_key: {arguments: {columns: [block_id, row_id]}}

  - name: int_logic_source_rows
    description: >-
      One row per form on a row and place that its logic reads from: the row that holds that place's values.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form, target_form, event_choice, instance_choice]}}

  - name: int_required_fields
    description: One row per required field that its logic shows, on each form that is open, and started or expected.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}
