version: 2

macros:
  - name: is_asked_for
    description: Whether study.yml has a check on, for a form and field.
    arguments:
      - {name: check, type: string, description: The alias of stg_settings__checks.}
      - {name: place, type: string, description: The alias of a relation that has a form and a field.}
  - name: study_check_rows
    description: The rows of all of the study's own SQL checks, in the same columns, with each check's id as `rule_id`.
