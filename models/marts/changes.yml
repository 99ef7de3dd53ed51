version: 2

models:
  - name: changes
    description: >-
      One row per change between today's data and the latest cut, or the cut of `--since`. Empty where there is no cut.
    config: {contract: {enforced: true}}
    columns:
      - name: record_id
        data_type: varchar
        description: The patient's id.
      - name: site
        data_type: varchar
        description: The patient's site today, or in the cut for what is removed.
      - name: event
        data_type: varchar
        description: The unique event name, or a study table's visit. NULL for a whole record, and for a change of site.
      - name: form
        data_type: varchar
        description: The form's name. NULL for a whole visit or record, and in a study table.
      - name: instance
        data_type: integer
        description: The repeat instance. NULL where nothing repeats.
      - name: field
        data_type: varchar
        description: The variable's name, which for a checkbox is the box's. NULL for a whole form, visit or record.
      - name: old_value
        data_type: varchar
        description: The value in the cut, as entered. A choice is its code.
      - name: new_value
        data_type: varchar
        description: The value today, as entered. A choice is its code.
      - name: kind
        data_type: varchar
        description: >-
          value_added, value_changed, value_cleared, form_added, form_removed, visit_added, visit_removed, record_added
          or record_removed.
        data_tests: [not_null]
      - name: query_id
        data_type: varchar
        description: The query that the change answers. NULL where none asked for it.
