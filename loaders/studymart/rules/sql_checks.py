"""A study's own SQL checks, laid out as dbt models."""

import re
from collections.abc import Sequence
from pathlib import Path

from studymart.errors import InputError
from studymart.shared.places import LIST_FOLDER, MODEL_FOLDER, MODEL_PREFIX


def find_sql_checks(study_folders: Sequence[Path]) -> dict[str, Path]:
    """The file of each check, by its id."""
    checks: dict[str, Path] = {}
    for folder in dict.fromkeys(folder.resolve() for folder in study_folders):
        for path in sorted((folder / "checks").glob("[!.]*.sql")):
            check_id = re.sub(r"[^a-z0-9]+", "_", path.stem.lower()).strip("_")
            if not check_id or check_id in checks:
                raise InputError(f"checks/{path.name}: the name gives no id of its own. Rename it, in Latin letters.")
            checks[check_id] = path
    return checks


def lay_out_sql_checks(checks: dict[str, Path], folder: Path) -> None:
    if not checks:
        return
    (folder / MODEL_FOLDER).mkdir()
    for check_id, path in checks.items():
        try:
            query = path.read_text(encoding="utf-8-sig").strip().rstrip(";")
        except (UnicodeError, OSError):
            raise InputError(f"checks/{path.name}: the file cannot be read as UTF-8 text. Save it as UTF-8.") from None
        # Naming the two needed columns makes a check without them fail under its own name.
        model = (
            "-- depends_on: {{ ref('visits') }} {{ ref('adverse_events') }} {{ ref('form_tables') }}"
            " {{ ref('cells') }} {{ ref('data_dictionary') }}\n"
            f"select record_id, message, * exclude (record_id, message) from (\n{query}\n) as study_check\n"
        )
        (folder / MODEL_FOLDER / f"{MODEL_PREFIX}{check_id}.sql").write_text(model, encoding="utf-8")
    (folder / LIST_FOLDER).mkdir()
    macro = f"{{% macro study_sql_checks() %}}{{{{ return({list(checks)}) }}}}{{% endmacro %}}\n"
    (folder / LIST_FOLDER / "study_sql_checks.sql").write_text(macro, encoding="utf-8")
