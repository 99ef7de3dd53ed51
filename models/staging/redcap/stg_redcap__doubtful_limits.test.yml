version: 2

unit_tests:
  - name: a_limit_has_decimals_or_thousands_as_its_values_do
    model: stg_redcap__doubtful_limits
    given:
      - input: source('raw', 'doubtful_limits')
        rows:
          - {field: count, side: maximum, written: "20.000"}
          - {field: steps, side: maximum, written: "20,000"}
          - {field: dose, side: maximum, written: "5.000"}
          - {field: gravity, side: maximum, written: "1.030"}
          - {field: cost, side: maximum, written: "20.000"}
          - {field: density, side: maximum, written: "1,030"}
          - {field: platelets, side: minimum, written: "20,000"}
          - {field: age, side: minimum, written: "20.000"}
          - {field: balance, side: minimum, written: "-1.500"}
          - {field: unused, side: maximum, written: "2.500"}
      - input: source('raw', 'fields')
        rows:
          - {field: count, validation: integer}
          - {field: steps, validation: integer}
          - {field: dose, validation: number}
          - {field: gravity, validation: number}
          - {field: cost, validation: number_comma_decimal}
          - {field: density, validation: number_comma_decimal}
          - {field: platelets, validation: integer}
          - {field: age, validation: number}
          - {field: balance, validation: number}
          - {field: unused, validation: number}
      - input: source('raw', 'columns')
        rows:
          - {column_id: 1, variable: count}
          - {column_id: 2, variable: steps}
          - {column_id: 3, variable: dose}
          - {column_id: 4, variable: gravity}
          - {column_id: 5, variable: cost}
          - {column_id: 6, variable: density}
          - {column_id: 7, variable: platelets}
          - {column_id: 8, variable: age}
          - {column_id: 9, variable: balance}
          - {column_id: 10, variable: unused}
      - input: ref('stg_cells')
        rows:
          - {column_id: 1, value: "5"}
          - {column_id: 1, value: "12"}
          - {column_id: 1, value: "15000"}
          - {column_id: 2, value: "5"}
          - {column_id: 2, value: "12"}
          - {column_id: 3, value: "0"}
          - {column_id: 3, value: "0"}
          - {column_id: 3, value: "0"}
          - {column_id: 3, value: "2.5"}
          - {column_id: 3, value: "300"}
          - {column_id: 3, value: "1200.5"}
          - {column_id: 4, value: "1.015"}
          - {column_id: 4, value: "1.02"}
          - {column_id: 4, value: "1020"}
          - {column_id: 5, value: "300,5"}
          - {column_id: 5, value: "12"}
          - {column_id: 5, value: "1.5"}
          - {column_id: 5, value: "2.5"}
          - {column_id: 6, value: "1,015"}
          - {column_id: 7, value: "5000"}
          - {column_id: 7, value: "150000"}
          - {column_id: 7, value: "230000"}
          - {column_id: 8, value: "25"}
          - {column_id: 8, value: "31"}
          - {column_id: 9, value: "-300"}
          - {column_id: 9, value: "2"}
    expect:
      rows:
        - {field: count, meant: "20000", is_assumed: true}
        - {field: steps, meant: "20000", is_assumed: true}
        - {field: dose, meant: "5000", is_assumed: true}
        - {field: gravity, meant: "1.03", is_assumed: false}
        - {field: cost, meant: "20000", is_assumed: true}
        - {field: density, meant: "1.03", is_assumed: true}
        - {field: platelets, meant: "20000", is_assumed: true}
        - {field: age, meant: "20", is_assumed: false}
        - {field: balance, meant: "-1500", is_assumed: true}
        - {field: unused, meant: "2500", is_assumed: true}
