version: 2

macros:
  - name: is_only_on_patient_sheet
    description: >-
      Whether a row comes from a workbook's sheet of patients and fits no row of its other sheets, so that it is no visit.
    arguments:
      - {name: rows, type: string, description: The alias of int_rows.}
