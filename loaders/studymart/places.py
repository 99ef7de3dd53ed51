"""The names of what an output folder holds."""

from pathlib import Path

DATABASE = "study.duckdb"
# Where a command builds, until its work is whole.
BUILDING = ".building"
# The dbt package of the models that only this study has. dbt_project.yml looks for it beside study.duckdb.
STUDY_PACKAGE = Path(".packages", "study")
# Within it: the study's own models, and the start of the names of its SQL checks.
OWN_MODELS = "models/own"
MODEL_PREFIX = "study_check_"
PARSE_CACHE = ".cache"
CUTS = "cuts"
EARLIER_EXPORTS = ".exports.json"
DEIDENTIFICATION_KEY = "deidentification/key.json"
