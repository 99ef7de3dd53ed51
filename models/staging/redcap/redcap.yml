version: 2

models:
  - name: stg_redcap__codes
    description: >-
      One row per distinct value of a coded column, with the code that it stands for. A label can look like another
      choice's code ("1, 0 | 2, 1"), so each file is judged as a whole.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: stg_redcap__variables
    description: >-
      One row per variable of a REDCap export: a field, one box of a checkbox, or a column that REDCap adds.
    data_tests:
      - unique_key: {arguments: {columns: [name]}}

  - name: stg_redcap__na_codes
    description: >-
      One row per row of a file that R wrote which has NA in a column where NA is also a code. The loader builds this
      model before it lands such a file, because the codes also tick boxes and tell a file from a copy.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, row_number]}}
    columns:
      - name: is_doubtful
        description: Whether the file never has the code in quotes, so that it cannot be told from a blank for sure.
      - name: forms_with_code
        description: The forms on which this row's NA is the code.
      - name: blank_places
        description: The columns, counted from 1, in which this row's NA is a blank.

  - name: stg_redcap__instances
    description: >-
      One row per row of a report without the repeat columns that is an instance of something. The loader builds this
      model before it lands such a file, because the keys also tell which files are copies and what repeats.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, row_number]}}
    columns:
      - name: repeat_instrument
        description: The form that repeats, or '' where the event does. It is null if the report has this column.
      - name: repeat_instance
        description: The row's number among those of its form and visit. It is null if the report has this column.

  - name: stg_redcap__doubtful_limits
    description: One row per limit of the dictionary that may have decimals or thousands, with the meaning it is given.
    data_tests:
      - unique_key: {arguments: {columns: [field, side]}}
    columns:
      - name: meant
        description: The limit as a plain number.
      - name: is_assumed
        description: Whether it gets a notice, as every limit does but one whose point is read as a decimal point.
