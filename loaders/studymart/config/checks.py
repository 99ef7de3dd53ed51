"""The built-in checks, as the models in models/checks declare them."""

from functools import cache

from studymart.resources import resource_folder

# It gathers a study's own SQL checks, which study.yml counts as `rule`.
STUDY_SQL = "study_sql"
OPT_IN_TAG = "tags=['opt_in']"


@cache
def built_in_checks() -> dict[str, bool]:
    """Each check's id, and whether it is on unless study.yml says otherwise."""
    models = sorted((resource_folder() / "models" / "checks").glob("chk_*.sql"))
    checks = {path.stem.removeprefix("chk_"): OPT_IN_TAG not in path.read_text(encoding="utf-8") for path in models}
    del checks[STUDY_SQL]
    return checks
