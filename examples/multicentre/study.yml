name: Blood pressure in kidney disease (invented)

adverse_events: [adverse_event]

schedule:
  start: consent_date
  visit_date: [visit_date]
  exit: [exit_date]

checks:
  missing_form:
    forms: [enrolment, clinic_visit, blood_tests]
  implausible_change: true
