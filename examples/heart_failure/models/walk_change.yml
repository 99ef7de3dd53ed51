version: 2

models:
  - name: walk_change
    description: One row per patient who walked twice or more, with the change from the first walk to the last.
    columns:
      - name: record_id
        description: The patient's id.
        data_tests: [unique, not_null]
      - {name: allocation, description: The patient's treatment.}
      - {name: first_walk, description: "The first six-minute walk, in metres."}
      - {name: last_walk, description: "The last six-minute walk, in metres."}
      - {name: walk_change, description: "The last walk minus the first, in metres."}
      - {name: days_between, description: The days from the first walk to the last.}
