"""The names of what an output folder holds."""

DATABASE = "study.duckdb"
# dbt_project.yml looks for these two folders beside study.duckdb.
MODEL_FOLDER = ".checks"
LIST_FOLDER = ".check_list"
MODEL_PREFIX = "study_check_"
