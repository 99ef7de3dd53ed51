"""What a load adds to the query history: the answers that came back, and the names of the rules."""

from collections.abc import Mapping
from pathlib import Path

import duckdb

from studymart.commands.study import Study
from studymart.rounds.answers import land_answers
from studymart.rounds.history import store_answers
from studymart.rounds.ownership import claim_history
from studymart.rounds.renames import follow_rules
from studymart.rounds.returned import land_returned_sheets, unanswered_checksums
from studymart.sources.landing import Landing
from studymart.warehouse.raw import write_landing


def update_history(
    study: Study, sql_checks: Mapping[str, str], out: Path, landing: Landing, db: duckdb.DuckDBPyConnection
) -> None:
    """Call this once the export is in the raw tables. `sql_checks` has the text of each by its id."""
    claim_history(db, out)
    for table in study.inputs.answer_files:
        land_answers(table, landing)
    land_returned_sheets(study.inputs.paths, study.inputs.files, out, unanswered_checksums(db), landing)
    write_landing(landing, db)
    for check_id, text in sql_checks.items():
        db.execute("update raw.rules set logic = ? where rule_id = ?", [text, check_id])
    follow_rules(db, {rule.id: rule.was for rule in study.settings.config.rules})
    store_answers(db)
