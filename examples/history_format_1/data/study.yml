name: Potassium study
rules:
  - {id: exactly_five, when: '[potassium] = 5', message: Potassium is exactly 5}
