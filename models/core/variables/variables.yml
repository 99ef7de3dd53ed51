version: 2

models:
  - name: int_editable_dictionary
    description: One row per kept column of a study table, in the format that `studymart run` reads back.
    columns:
      - name: original_name
        data_tests: [unique, not_null]

  - name: int_fields
    description: One row per field, which is what a query asks about. Only a checkbox has more than one variable.
    columns:
      - name: label
        description: What a query calls the field. Where `own_label` is vague, the words that lead to it come first.
      - name: field
        data_tests: [unique, not_null]

  - name: int_limits
    description: One row per variable that has limits. Each side comes from the weightiest origin that states it.
    columns:
      - name: variable_id
        data_tests: [unique, not_null]

  - name: int_typed_variables
    description: "One row per variable, with its type: the declared one, or else what its values and its name suggest."
    data_tests:
      - unique_key: {arguments: {columns: [variable_id]}}

  - name: int_variables
    description: One row per variable, with its final category and the names of its typed companions.
    columns:
      - name: is_plain_answer
        description: >-
          Whether each value is one typed-in answer, which shows that its form is started. That is not so for a box, a
          key, a calculation or a timestamp.
      - name: variable_id
        data_tests: [unique, not_null]
