"""The built-in checks: a model in models/checks for each, and its default in seeds/checks.csv."""

import csv
from functools import cache

from studymart.resources import resource_folder

# It gathers a study's own SQL checks, which study.yml counts as `rule`.
STUDY_SQL = "study_sql"


@cache
def built_in_checks() -> dict[str, bool]:
    """Each check's id, and whether it is on unless study.yml says otherwise.

    The models give the ids, so that a check which the seed lacks still runs, and stops the build under its name.
    """
    with (resource_folder() / "seeds" / "checks.csv").open(encoding="utf-8-sig", newline="") as file:
        off = {row["check_id"] for row in csv.DictReader(file) if row["is_on"].lower() == "false"}
    ids = sorted(path.stem.removeprefix("chk_") for path in (resource_folder() / "models" / "checks").glob("chk_*.sql"))
    return {check_id: check_id not in off for check_id in ids if check_id != STUDY_SQL}
