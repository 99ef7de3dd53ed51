version: 2

models:
  - name: ntc_spellings
    description: A study table's rare answers that look like misspellings, and its columns that mix numbers and words.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject]}}
