# dbt refuses an installed package that is not declared. `studymart load` installs this one, so `dbt deps` is not needed.
# A packages.yml would pass the path on to every project that installs studymart, wherever that keeps its output.
packages:
  - name: study
    local: output/.packages/study
