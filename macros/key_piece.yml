version: 2

macros:
  - name: key_piece
    description: >-
      One value of a key of several columns, closed by a bar. Bars in the value are escaped, so that two different keys
      never read the same.
    arguments:
      - {name: text, type: string, description: A text expression.}
